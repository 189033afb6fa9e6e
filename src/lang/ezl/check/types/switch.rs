//! `switch`, its labels, and the constant expressions that they need.

use std::collections::HashMap;

use super::Checker;
use crate::lang::ezl::check::constants::{Obstacle, evaluate};
use crate::lang::ezl::check::scopes::Symbol;
use crate::lang::ezl::syntax::tree::{ExprId, StatementId};
use crate::lang::ezl::syntax::value::{Type, Value};
use crate::source::{Diagnostic, Span};

pub struct OpenSwitch {
    labels: Vec<(StatementId, Option<i32>)>,
    seen: HashMap<Option<i32>, Span>,
    /// How many of the initialised variables in scope no label has yet jumped past.
    initialised: usize,
}

impl Checker<'_> {
    pub(super) fn switch(&mut self, id: StatementId, subject: ExprId, body: StatementId) {
        self.integer(subject, "a `switch` needs an integer, but this is a `float`");
        self.switches.push(OpenSwitch {
            labels: Vec::new(),
            seen: HashMap::new(),
            initialised: self.initialised.len(),
        });
        self.branch(body);
        self.symbols.labels.extend(self.switches.pop().map(|switch| (id, switch.labels)));
    }

    fn integer(&mut self, expr: ExprId, problem: &str) -> Option<Type> {
        match self.value(expr)? {
            Type::Float => self.report(Diagnostic::error(self.tree.exprs[expr].span, problem)),
            integer => Some(integer),
        }
    }

    pub(super) fn label(&mut self, id: StatementId, written: Option<ExprId>) {
        let keyword = self.tree.statements[id].keyword;
        let word = if written.is_some() { "case" } else { "default" };
        if self.switches.is_empty() {
            self.report(Diagnostic::error(keyword, format!("`{word}` is outside any `switch`")));
            return;
        }
        let value = written.map(|expr| self.label_value(expr));
        let Some(switch) = self.switches.last_mut().filter(|_| value != Some(None)) else { return };
        let (value, span) = (value.flatten(), written.map_or(keyword, |expr| self.tree.exprs[expr].span));
        switch.labels.push((id, value));
        let error = if let Some(first) = switch.seen.insert(value, span) {
            let label = value.map_or("a `default`".to_owned(), |value| format!("a `case` for {value}"));
            Diagnostic::error(span, format!("this `switch` already has {label}"))
                .related(first, "the first is here")
        } else if self.initialised.len() > switch.initialised {
            let crossed = &self.symbols.variables[self.initialised[switch.initialised]];
            self.initialised.truncate(switch.initialised);
            Diagnostic::error(
                keyword,
                format!("this `{word}` jumps past the initialisation of `{}`", crossed.name),
            )
            .related(crossed.span, "it is initialised here")
            .hint("put the earlier case's statements in braces")
        } else {
            return;
        };
        self.report(error);
    }

    fn label_value(&mut self, expr: ExprId) -> Option<i32> {
        self.integer(expr, "a `case` needs an integer, but this is a `float`")?;
        let error = match self.constant(expr) {
            Ok(value) => return Some(value.as_int()),
            Err((Obstacle::Undefined(why), at)) => {
                Diagnostic::error(self.tree.exprs[at].token, format!("{why} in a `case` label"))
            }
            Err((_, at)) => Diagnostic::error(
                self.tree.exprs[at].token,
                "a `case` label must be constant, but this is not",
            )
            .hint("use a literal, or a `const` whose own value is constant"),
        };
        self.report(error);
        None
    }

    pub(super) fn constant(&self, expr: ExprId) -> Result<Value, (Obstacle, ExprId)> {
        evaluate(self.tree, expr, &|id, _| match self.symbols.uses.get(id) {
            Some(&Symbol::Variable(variable)) => self.symbols.variables[variable].constant,
            Some(&Symbol::Constant(value)) => Some(value),
            _ => None,
        })
    }
}
