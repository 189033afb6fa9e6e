//! Expressions typed at the debugger's prompt.

use super::PiProgram;
use crate::lang::common::{Ident, Name, faults};
use crate::lang::pi::syntax::{self, Meaning, Operator, Parsed, Sort, Term, TermId, Terms};
use crate::source::{Diagnostic, Span};

pub struct PiQuery {
    pub terms: Terms,
    pub root: TermId,
    /// For each of the query's names, the program's.
    names: Vec<Name>,
}

impl PiQuery {
    pub fn new(program: &PiProgram, text: &str) -> Result<Self, Diagnostic> {
        let Parsed { terms, root, diagnostics } = parse(program, text);
        if let Some(error) = diagnostics.into_iter().find(Diagnostic::is_error) {
            return Err(error);
        }
        if terms.iter().any(|(_, term)| matches!(term, Term::Ref(_))) {
            return Err(Diagnostic::error(terms.span(root), "`Ref` would change the state"));
        }
        if let Some((call, _)) = terms.iter().find(|(_, term)| matches!(term, Term::Apply(..))) {
            let message = "a call cannot be evaluated here, since it takes steps and may change the state";
            return Err(Diagnostic::error(terms.span(call), message)
                .hint("step into it, and `out` says what it returns"));
        }
        let in_program = |name| {
            let name = &terms.names[name];
            let declared =
                program.terms.names.find(name).filter(|&it| program.scopes.find_anywhere(it).is_some());
            declared.ok_or_else(|| faults::unknown_name(Span::default(), name, &program.variables()))
        };
        let names = terms.names.all().map(in_program).collect::<Result<_, _>>()?;
        Ok(Self { terms, root, names })
    }

    /// One of the query's names, as the program knows it.
    pub fn in_program(&self, ident: Ident) -> Name {
        self.names[ident.name.index()]
    }

    /// The name that the query is, or is an element of.
    pub fn variable(&self) -> Option<Ident> {
        let mut term = self.root;
        loop {
            match self.terms[term] {
                Term::Id(ident) => return Some(ident),
                Term::Binary(Operator::Index, list, _) => term = list,
                _ => return None,
            }
        }
    }

    pub fn can_be_boolean(&self) -> bool {
        match self.terms[self.root] {
            Term::Binary(operator, ..) => {
                !matches!(operator.meaning(), Meaning::Arithmetic(_) | Meaning::Concat | Meaning::Append)
            }
            Term::Num(_) | Term::DeRef(_) | Term::List(_) | Term::Size(_) => false,
            _ => true,
        }
    }
}

/// Takes the front end's syntax, or a term, or any text that a `.pi` file has quoted as a name.
fn parse(program: &PiProgram, text: &str) -> Parsed {
    if program.terms.names.find(text).is_some() {
        let mut terms = Terms::default();
        let ident = Ident { name: terms.names.intern(text), span: Span::default() };
        return Parsed { root: terms.add(Term::Id(ident), ident.span), terms, diagnostics: Vec::new() };
    }
    let as_term = syntax::parse(text);
    let is_term = as_term.diagnostics.is_empty() && as_term.terms[as_term.root].sort() == Sort::Expression;
    if is_term { as_term } else { (program.parse_expression)(text) }
}
