//! Quadruples for statements.

use super::{Compiler, Exits};
use crate::lang::common::deep;
use crate::lang::ezl::check::code::{LabelId, Quad};
use crate::lang::ezl::check::scopes::VariableId;
use crate::lang::ezl::check::typed::{Action, ActionId, Case, Loop, Switch, Target, TermId};
use crate::lang::ezl::syntax::{Binary, Scalar, Value};
use crate::machine::Comparison;
use crate::source::Span;

impl Compiler<'_> {
    pub(super) fn statement(&mut self, id: ActionId) {
        let node = &self.typed.actions[id];
        let (keyword, span) = (node.keyword, node.span);
        self.statement = Some(span);
        self.frame.pointers_in_use = 0;
        deep(|| match node.action {
            Action::Empty => {}
            Action::Evaluate(term) => self.effect(term),
            Action::Declare(ref all) => {
                let start = self.here();
                for declared in all {
                    self.declare(declared, start);
                }
            }
            Action::Block(ref actions) => self.scoped(|compiler| {
                for &action in actions {
                    compiler.statement(action);
                }
            }),
            Action::If(condition, then, otherwise) => self.if_else(condition, then, otherwise, keyword),
            Action::For(parts) => self.scoped(|compiler| {
                if let Some(start) = parts.start {
                    compiler.statement(start);
                }
                compiler.statement = Some(span);
                compiler.for_loop(parts, keyword);
            }),
            Action::Do(body, condition) => self.scoped(|compiler| compiler.do_while(body, condition)),
            Action::Switch(ref switch) => self.switch(switch, keyword),
            Action::Case(target, labelled) => {
                let label = self.label_of(target);
                self.place(label);
                self.statement(labelled);
            }
            Action::Label(target, labelled) => {
                let label = self.label_of(target);
                self.open_round(label);
                self.statement(labelled);
            }
            Action::Goto(target) => {
                let label = self.label_of(target);
                self.jump(Some(label), span);
            }
            Action::Break => self.jump(self.frame.exits.on_break, span),
            Action::Continue => self.jump(self.frame.exits.on_continue, span),
            Action::Return(Some(value)) => self.return_value(value, span),
            Action::Return(None) => {
                if !self.return_nothing(span) {
                    self.jump(self.frame.end, span);
                }
            }
        });
        self.statement = None;
    }

    fn jump(&mut self, label: Option<LabelId>, span: Span) {
        if let Some(label) = label {
            self.quad(Quad::Jump(label), span);
        }
    }

    fn label_of(&mut self, target: Target) -> LabelId {
        *self.targets.entry(target).or_insert_with(|| self.code.labels.alloc(Default::default()))
    }

    fn return_value(&mut self, value: TermId, span: Span) {
        let Some(function) = self.frame.function.map(|id| &self.symbols.functions[id]) else { return };
        let result = function.signature.result.clone();
        let destination = function.parameters.first().copied().filter(|_| result.record().is_some());
        if result.is_void() {
            self.effect(value);
        } else {
            self.value(value);
        }
        if let Some(destination) = destination {
            self.quad(Quad::Read(destination), span);
            self.store(&result, span);
            self.quad(Quad::Read(destination), span);
        }
        self.quad(Quad::Return, span);
    }

    fn branch(&mut self, id: ActionId, exits: Exits) {
        let outer = std::mem::replace(&mut self.frame.exits, exits);
        self.scoped(|compiler| compiler.statement(id));
        self.frame.exits = outer;
    }

    fn if_else(&mut self, condition: TermId, then: ActionId, otherwise: Option<ActionId>, keyword: Span) {
        let not_taken = self.new_label();
        self.jump_on(Quad::JumpIfZero, condition, not_taken);
        self.branch(then, self.frame.exits);
        let Some(otherwise) = otherwise else { return self.place(not_taken) };
        let end = self.new_label();
        self.quad(Quad::Jump(end), keyword);
        self.place(not_taken);
        self.branch(otherwise, self.frame.exits);
        self.place(end);
    }

    fn for_loop(&mut self, Loop { condition, step, body, .. }: Loop, keyword: Span) {
        let (top, end) = (self.new_label(), self.new_label());
        let next = if step.is_some() { self.new_label() } else { top };
        let statement = self.statement;
        self.open_round(top);
        if let Some(condition) = condition {
            self.jump_on(Quad::JumpIfZero, condition, end);
        }
        self.branch(body, Exits { on_break: Some(end), on_continue: Some(next) });
        // Each round begins the loop's statement once: at its condition, or else here.
        self.statement = statement.filter(|_| condition.is_none());
        if let Some(step) = step {
            self.place(next);
            self.effect(step);
        }
        self.quad(Quad::Jump(top), keyword);
        self.place(end);
    }

    fn do_while(&mut self, body: ActionId, condition: TermId) {
        let [top, next, end] = [(); 3].map(|()| self.new_label());
        self.open_round(top);
        self.branch(body, Exits { on_break: Some(end), on_continue: Some(next) });
        self.place(next);
        self.statement = Some(self.term(condition).span);
        self.jump_on(Quad::JumpIfNotZero, condition, top);
        self.place(end);
    }

    fn switch(&mut self, switch: &Switch, keyword: Span) {
        self.value(switch.subject);
        let subject = self.hold(self.term(switch.subject));
        let end = self.new_label();
        for case in &switch.cases {
            let label = self.label_of(case.target);
            if case.first == case.last {
                self.compare(subject, Comparison::Equal, case.first, case);
                self.quad(Quad::JumpIfNotZero(Scalar::Bool, label), case.span);
                continue;
            }
            let below = self.new_label();
            self.compare(subject, Comparison::AtLeast, case.first, case);
            self.quad(Quad::JumpIfZero(Scalar::Bool, below), case.span);
            self.compare(subject, Comparison::AtMost, case.last, case);
            self.quad(Quad::JumpIfNotZero(Scalar::Bool, label), case.span);
            self.place(below);
        }
        let otherwise = switch.default.map_or(end, |target| self.label_of(target));
        self.quad(Quad::Jump(otherwise), keyword);
        self.branch(switch.body, Exits { on_break: Some(end), ..self.frame.exits });
        self.place(end);
    }

    fn compare(&mut self, subject: VariableId, comparison: Comparison, value: Value, case: &Case) {
        self.quad(Quad::Read(subject), case.span);
        self.quad(Quad::Push(value), case.span);
        self.quad(Quad::Binary(Binary::Compare(comparison), value.of), case.span);
    }
}
