//! Statements.

use super::Checker;
use crate::lang::common::deep;
use crate::lang::ezl::check::typed::{Action, ActionId, ActionNode, Loop, TermId};
use crate::lang::ezl::syntax::tree::{Expr, ExprId, Statement, StatementId, StatementNode, Storage};
use crate::source::{Diagnostic, Span};

impl Checker<'_> {
    pub(super) fn statement(&mut self, id: StatementId) -> ActionId {
        let node = &self.tree.statements[id];
        let action = deep(|| self.action(node));
        self.add_action(action, node)
    }

    fn add_action(&mut self, action: Action, node: &StatementNode) -> ActionId {
        self.typed.actions.alloc(ActionNode { action, keyword: node.keyword, span: node.span })
    }

    fn action(&mut self, node: &StatementNode) -> Action {
        let misplaced = |message: &str| Diagnostic::error(node.keyword, message);
        match node.statement {
            Statement::Empty => Action::Empty,
            Statement::Expr(expr) => Action::Evaluate(self.full(expr, Self::discarded)),
            Statement::Declare(ref declaration) => {
                self.accesses.clear();
                self.declaration(declaration, node.span)
            }
            Statement::Function(ref function) => {
                let error = Diagnostic::error(
                    function.header.declarator.span,
                    "a function cannot be defined inside another",
                );
                self.report(error.hint("move it to global scope"));
                self.function(function);
                Action::Empty
            }
            Statement::StaticAssert(condition) => {
                if self.integer_constant(condition, "a static assertion").is_some_and(|it| !it.is_true()) {
                    self.report(Diagnostic::error(node.span, "this static assertion does not hold"));
                }
                Action::Empty
            }
            Statement::Block(ref statements) => self.scoped(node.span, |checker| checker.block(statements)),
            Statement::If(condition, then, otherwise) => {
                if otherwise.is_none() {
                    self.warn_of_empty_branch(then);
                }
                Action::If(self.condition(condition), self.branch(then), otherwise.map(|it| self.branch(it)))
            }
            Statement::For { start, condition, step, body } => self.scoped(node.span, |checker| {
                Action::For(Loop {
                    start: start.map(|it| checker.loop_start(it)),
                    condition: condition.map(|it| checker.condition(it)),
                    step: step.map(|it| checker.full(it, Self::discarded)),
                    body: checker.loop_body(body),
                })
            }),
            Statement::Do(body, condition) => Action::Do(
                self.scoped(node.span, |checker| checker.loop_body(body)),
                self.condition(condition),
            ),
            Statement::Switch(subject, body) => self.switch(subject, body),
            Statement::Label(label, labelled) => self.label(label, node.keyword, labelled),
            Statement::Goto(label) => self.goto(label),
            Statement::Break if self.context.loops == 0 && self.context.switches.is_empty() => {
                self.report(misplaced("`break` is outside any loop or `switch`"));
                Action::Empty
            }
            Statement::Continue if self.context.loops == 0 => {
                self.report(misplaced("`continue` is outside any loop"));
                Action::Empty
            }
            Statement::Break => Action::Break,
            Statement::Continue => Action::Continue,
            Statement::Return(None) => {
                self.returned(node.keyword, None);
                Action::Return(None)
            }
            Statement::Return(Some(value)) => Action::Return(Some(self.full(value, |checker, id| {
                let value = checker.expression(id)?;
                checker.returned(node.keyword, Some(value))
            }))),
        }
    }

    fn block(&mut self, statements: &[StatementId]) -> Action {
        Action::Block(statements.iter().map(|&it| self.statement(it)).collect())
    }

    fn condition(&mut self, id: ExprId) -> TermId {
        let node = &self.tree.exprs[id];
        if matches!(node.expr, Expr::Assign(None, ..)) && !node.is_parenthesised {
            let warning =
                Diagnostic::warning(node.token, "this `=` assigns, and the condition is the value assigned");
            self.report(
                warning.hint("to compare, write `==`; if the assignment is meant, put it in parentheses"),
            );
        }
        self.full(id, Self::truth)
    }

    fn warn_of_empty_branch(&mut self, then: StatementId) {
        let span = self.tree.statements[then].span;
        if self.written(span) == ";" {
            let warning = Diagnostic::warning(span, "this `;` is all that the `if` governs");
            self.report(warning.hint("remove it, so that the next statement is the branch"));
        }
    }

    /// A scope of its own, with or without braces.
    pub(super) fn branch(&mut self, id: StatementId) -> ActionId {
        self.scoped(self.tree.statements[id].span, |checker| checker.statement(id))
    }

    fn loop_start(&mut self, id: StatementId) -> ActionId {
        let node = &self.tree.statements[id];
        let is_sound = match &node.statement {
            Statement::Declare(it) => it.specifiers.storage.is_none_or(|it| it == Storage::Auto),
            other => matches!(other, Statement::Expr(_) | Statement::Empty),
        };
        if !is_sound {
            self.report(Diagnostic::error(
                node.keyword,
                "a `for` begins with an expression, or declares plain variables",
            ));
        }
        self.statement(id)
    }

    /// In EZL, as in C++, the body shares its scope with what a `for` declares.
    fn loop_body(&mut self, id: StatementId) -> ActionId {
        let node = &self.tree.statements[id];
        self.context.loops += 1;
        let body = match &node.statement {
            Statement::Block(statements) if !self.is_c() => {
                let block = self.block(statements);
                self.add_action(block, node)
            }
            _ => self.statement(id),
        };
        self.context.loops -= 1;
        body
    }

    fn returned(&mut self, keyword: Span, value: Option<TermId>) -> Option<TermId> {
        let function = &self.symbols.functions[self.context.function?];
        let result = function.signature.result.clone();
        let name = &function.name;
        let error = |message| {
            Diagnostic::error(keyword, message).related(function.span, format!("`{name}` is declared here"))
        };
        let owed = |given| {
            error(format!("`{name}` must return a value of type {}, but {given}", self.type_name(&result)))
        };
        match value.map(|it| self.term(it).of.is_void()) {
            _ if result.is_broken() => return None,
            None | Some(true) if result.is_void() => {}
            Some(false) if result.is_void() => {
                self.frown(error(format!("`{name}` is `void`, so it cannot return a value")))
            }
            None => self.frown(owed("this returns nothing")),
            Some(true) => return self.fail(owed("this call has no value")),
            Some(false) => {
                let value = self.read(value?)?;
                return self.assignable(value, &result);
            }
        }
        self.decay(value?)
    }
}
