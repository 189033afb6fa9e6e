//! Quadruples for statements.

use super::{Emitter, Exits};
use crate::lang::common::deep;
use crate::lang::ezl::check::code::{LabelId, Pc, Quad};
use crate::lang::ezl::check::scopes::Symbol;
use crate::lang::ezl::syntax::tree::{DeclaratorId, ExprId, Statement, StatementId};
use crate::lang::ezl::syntax::value::{Binary, Type, Value};
use crate::machine::Comparison;
use crate::source::Span;

impl Emitter<'_> {
    pub(super) fn statement(&mut self, id: StatementId) {
        let node = &self.tree.statements[id];
        let (keyword, span) = (node.keyword, node.span);
        self.statement = Some(span);
        deep(|| match node.statement {
            Statement::Empty | Statement::Function(_) => {}
            Statement::Expr(expr) => self.effect(expr),
            Statement::Declare(ref declarators) => {
                let start = self.here();
                for &declarator in declarators {
                    self.declaration(declarator, start);
                }
            }
            Statement::Block(ref statements) => {
                self.scoped(|emitter| statements.iter().for_each(|&it| emitter.statement(it)))
            }
            Statement::If(condition, then, otherwise) => self.if_else(condition, then, otherwise, keyword),
            Statement::For { start, condition, step, body } => self.scoped(|emitter| {
                start.into_iter().for_each(|start| emitter.statement(start));
                emitter.statement = Some(span);
                emitter.for_loop(condition, step, body, keyword);
            }),
            Statement::Do(body, condition) => self.do_while(body, condition),
            Statement::Switch(subject, body) => self.switch(id, subject, body, keyword),
            Statement::Label(_, labelled) => {
                self.case_labels.get(id).copied().into_iter().for_each(|label| self.place(label));
                self.statement(labelled);
            }
            Statement::Break => {
                self.exits.on_break.into_iter().for_each(|label| self.quad(Quad::Jump(label), span))
            }
            Statement::Continue => {
                self.exits.on_continue.into_iter().for_each(|label| self.quad(Quad::Jump(label), span))
            }
            Statement::Return(value) => {
                let result = self.function.and_then(|id| self.symbols.functions[id].result);
                value.into_iter().for_each(|value| self.value_as(value, result.unwrap_or(Type::Int)));
                self.quad(Quad::Return, span);
            }
        });
        self.statement = None;
    }

    fn scoped(&mut self, emit: impl FnOnce(&mut Self)) {
        let outer = self.in_scope.len();
        emit(self);
        let end = self.here();
        self.in_scope.drain(outer..).for_each(|variable| self.symbols.variables[variable].scope.end = end);
    }

    fn branch(&mut self, id: StatementId, exits: Exits) {
        let outer = std::mem::replace(&mut self.exits, exits);
        self.scoped(|emitter| emitter.statement(id));
        self.exits = outer;
    }

    fn declaration(&mut self, id: DeclaratorId, statement_start: Pc) {
        let Some(&Symbol::Variable(variable_id)) = self.symbols.declared.get(id) else { return };
        let (declarator, variable) = (&self.tree.declarators[id], &self.symbols.variables[variable_id]);
        let (of, is_local) = (variable.value_type(), variable.owner.is_some());
        if variable.may_be_unset {
            self.code.forgettable.push(self.slot(variable_id));
        }
        if let Some(initial) = declarator.initial.filter(|_| variable.preset.is_none()) {
            self.value_as(initial, of);
            self.pop_into(variable_id, declarator.ident.span.to(self.tree.exprs[initial].span));
        }
        if is_local {
            let here = self.here();
            let variable = &mut self.symbols.variables[variable_id];
            variable.declared_from = statement_start;
            variable.scope.start = here;
            self.next_slot = variable.slot + 1;
            self.in_scope.push(variable_id);
        }
    }

    fn if_else(
        &mut self,
        condition: ExprId,
        then: StatementId,
        otherwise: Option<StatementId>,
        keyword: Span,
    ) {
        let not_taken = self.new_label();
        self.jump_on(Quad::JumpIfZero, condition, not_taken);
        self.branch(then, self.exits);
        let Some(otherwise) = otherwise else { return self.place(not_taken) };
        let end = self.new_label();
        self.quad(Quad::Jump(end), keyword);
        self.place(not_taken);
        self.branch(otherwise, self.exits);
        self.place(end);
    }

    /// Places the top of a loop, and has `emit` make the rest from it and its end.
    fn looping(&mut self, emit: impl FnOnce(&mut Self, LabelId, LabelId)) {
        let (top, end, first_forgotten) = (self.new_label(), self.new_label(), self.code.forgettable.len());
        let first_slot = self.next_slot;
        self.place(top);
        emit(self, top, end);
        self.code.labels[top].renews = first_slot..self.next_slot;
        self.code.labels[top].forgets = first_forgotten..self.code.forgettable.len();
        self.place(end);
    }

    fn for_loop(
        &mut self,
        condition: Option<ExprId>,
        step: Option<ExprId>,
        body: StatementId,
        keyword: Span,
    ) {
        self.looping(|emitter, top, end| {
            let (statement, next) =
                (emitter.statement, if step.is_some() { emitter.new_label() } else { top });
            condition.into_iter().for_each(|condition| emitter.jump_on(Quad::JumpIfZero, condition, end));
            emitter.branch(body, Exits { on_break: Some(end), on_continue: Some(next) });
            // Each round begins the loop's statement once: at its condition, or else here.
            emitter.statement = statement.filter(|_| condition.is_none());
            if let Some(step) = step {
                emitter.place(next);
                emitter.effect(step);
            }
            emitter.quad(Quad::Jump(top), keyword);
        });
    }

    fn do_while(&mut self, body: StatementId, condition: ExprId) {
        self.looping(|emitter, top, end| {
            let next = emitter.new_label();
            emitter.branch(body, Exits { on_break: Some(end), on_continue: Some(next) });
            emitter.place(next);
            emitter.statement = Some(emitter.tree.exprs[condition].span);
            emitter.jump_on(Quad::JumpIfNotZero, condition, top);
        });
    }

    fn switch(&mut self, id: StatementId, subject: ExprId, body: StatementId, keyword: Span) {
        self.value_as(subject, Type::Int);
        let subject = self.pop_into_temporary(Type::Int, self.tree.exprs[subject].span);
        let end = self.new_label();
        let mut otherwise = end;
        for (statement, value) in self.symbols.labels.remove(id).unwrap_or_default() {
            let (label, node) = (self.new_label(), &self.tree.statements[statement]);
            self.case_labels.insert(statement, label);
            let (Some(value), &Statement::Label(Some(written), _)) = (value, &node.statement) else {
                otherwise = label;
                continue;
            };
            let span = node.keyword.to(self.tree.exprs[written].span);
            self.push_from(subject, span);
            self.quad(Quad::Push(Value::int(value)), span);
            self.quad(Quad::Binary(Binary::Compare(Comparison::Equal), Type::Int), span);
            self.quad(Quad::JumpIfNotZero(Type::Bool, label), span);
        }
        self.quad(Quad::Jump(otherwise), keyword);
        self.branch(body, Exits { on_break: Some(end), ..self.exits });
        self.place(end);
    }
}
