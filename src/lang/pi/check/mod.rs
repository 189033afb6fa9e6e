//! What is known of a term before it runs.

mod names;
mod query;
mod rules;
mod scopes;
mod sites;
mod warnings;

pub use query::PiQuery;
pub use rules::Rule;
pub use scopes::{Declaration, DeclarationId, Level, OriginId, Role, ScopeId, Scopes};
pub use sites::Control;
pub use warnings::not_in_scope;

use super::syntax::{Parsed, Term, TermId, Terms};
use crate::lang::common::{Setting, id_at};
use crate::machine;
use crate::source::Diagnostic;

/// Parses an expression typed at the debugger's prompt.
pub type ExpressionParser = fn(&str) -> Parsed;

pub struct PiProgram {
    pub terms: Terms,
    pub root: TermId,
    pub scopes: Scopes,
    pub rules: Vec<machine::Rule>,
    parse_expression: ExpressionParser,
}

impl PiProgram {
    pub fn new(
        text: &str,
        mut terms: Terms,
        root: TermId,
        settings: &[Setting],
        parse_expression: ExpressionParser,
    ) -> Self {
        let scopes = names::resolve(text, &mut terms, root, settings);
        Self { terms, root, scopes, rules: Rule::catalogue(), parse_expression }
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let stray_returns = self.scopes.stray_returns.iter().map(|&id| {
            Diagnostic::error(self.terms.span(id), "this `return` is outside every procedure")
                .hint("to show a value, write `print`")
        });
        let mut diagnostics: Vec<_> = stray_returns.collect();
        diagnostics.extend(warnings::about_names(&self.terms, &self.scopes));
        diagnostics.extend(warnings::about_results(&self.terms, &self.scopes));
        diagnostics
    }

    /// Of a `Ref`.
    pub fn origin_of(&self, id: TermId) -> OriginId {
        self.scopes.facts(id).origin.unwrap_or(id_at(0))
    }

    /// What marks the end of `call`, which enters `abs`.
    pub fn ending_of(&self, call: TermId, abs: TermId) -> Control {
        match self.terms[call] {
            Term::Apply(..) => Control::EndApply(abs),
            _ if self.scopes.facts(abs).is_function => Control::EndCall(abs),
            _ => Control::BlkCmd(abs),
        }
    }

    pub fn name_of(&self, declaration: DeclarationId) -> &str {
        &self.terms.names[self.scopes.declarations[declaration].ident.name]
    }

    /// Every variable, constant and parameter.
    pub fn variables(&self) -> Vec<&str> {
        let variables = self.scopes.declarations.iter().filter(|(_, it)| !it.role.is_procedure());
        variables.map(|(id, _)| self.name_of(id)).collect()
    }
}
