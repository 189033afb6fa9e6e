//! Quadruples for expressions, in the order of evaluation that C++17 gives them.

use super::Emitter;
use crate::lang::common::deep;
use crate::lang::ezl::check::code::{LabelId, Quad};
use crate::lang::ezl::check::format::Builtin;
use crate::lang::ezl::check::scopes::{Symbol, VariableId};
use crate::lang::ezl::syntax::tree::{Expr, ExprId, Fixity, Logic};
use crate::lang::ezl::syntax::value::{Binary, Type, Value};

impl Emitter<'_> {
    fn type_of(&self, id: ExprId) -> Type {
        self.symbols.types.get(id).copied().unwrap_or(Type::Int)
    }

    pub(super) fn value_as(&mut self, id: ExprId, wanted: Type) {
        self.value(id);
        self.convert(self.type_of(id), wanted, self.tree.exprs[id].span);
    }

    pub(super) fn jump_on(&mut self, jump: fn(Type, LabelId) -> Quad, condition: ExprId, label: LabelId) {
        self.value(condition);
        self.quad(jump(self.type_of(condition), label), self.tree.exprs[condition].span);
    }

    /// Leaves nothing on the stack.
    pub(super) fn effect(&mut self, id: ExprId) {
        let node = &self.tree.exprs[id];
        if self.symbols.types.contains_idx(id) && matches!(node.expr, Expr::Assign(..) | Expr::Increment(..))
        {
            self.lvalue(id);
            return;
        }
        self.value(id);
        if self.type_of(id) != Type::Void {
            self.quad(Quad::Discard(self.type_of(id)), node.span);
        }
    }

    fn value(&mut self, id: ExprId) {
        let (node, found) = (&self.tree.exprs[id], self.type_of(id));
        if !self.symbols.types.contains_idx(id) {
            return self.broken(id);
        }
        deep(|| match node.expr {
            Expr::Literal(value) => self.quad(Quad::Push(value), node.span),
            Expr::Name(_) if let Some(&Symbol::Constant(value)) = self.symbols.uses.get(id) => {
                self.quad(Quad::Push(value), node.span)
            }
            Expr::Prefix(prefix, operand) => {
                self.value_as(operand, found);
                prefix.operation().into_iter().for_each(|it| self.quad(Quad::Unary(it, found), node.span));
            }
            Expr::Binary(operator, left, right) => {
                let common = self.type_of(left).common(self.type_of(right));
                self.value_as(left, common);
                self.value_as(right, common);
                self.quad(Quad::Binary(operator, common), node.span);
            }
            Expr::Logic(logic, left, right) => self.logic(id, logic, [left, right]),
            Expr::Increment(operation, Fixity::Postfix, target) => {
                let Some(variable) = self.lvalue(target) else { return };
                (0..2).for_each(|_| self.push_from(variable, self.tree.exprs[target].span));
                self.quad(Quad::Unary(operation, found), node.span);
                self.pop_into(variable, node.span);
            }
            Expr::Call(_, ref arguments) => self.call(id, arguments),
            _ => self.lvalue(id).into_iter().for_each(|variable| self.push_from(variable, node.span)),
        });
    }

    /// Every variable in an expression with an error counts as assigned, so that it causes no other.
    fn broken(&mut self, id: ExprId) {
        let parts = match self.tree.exprs[id].expr {
            Expr::Literal(_) | Expr::Text(_) => Vec::new(),
            Expr::Name(_) => {
                return self.lvalue(id).into_iter().for_each(|it| self.pop_into(it, Default::default()));
            }
            Expr::Address(a) | Expr::Prefix(_, a) | Expr::Increment(.., a) => vec![a],
            Expr::Binary(_, a, b) | Expr::Logic(_, a, b) | Expr::Assign(_, a, b) => vec![a, b],
            Expr::Call(_, ref parts) | Expr::Broken(ref parts) => parts.to_vec(),
        };
        parts.into_iter().for_each(|part| deep(|| self.broken(part)));
    }

    fn logic(&mut self, id: ExprId, logic: Logic, operands: [ExprId; 2]) {
        let (decided, end, span) = (self.new_label(), self.new_label(), self.tree.exprs[id].span);
        let jump = if logic == Logic::And { Quad::JumpIfZero } else { Quad::JumpIfNotZero };
        operands.into_iter().for_each(|operand| self.jump_on(jump, operand, decided));
        self.quad(Quad::Push(Value::bool(logic == Logic::And)), span);
        self.quad(Quad::Jump(end), span);
        self.place(decided);
        self.quad(Quad::Push(Value::bool(logic == Logic::Or)), span);
        self.place(end);
    }

    /// Emits what an lvalue does, leaving the stack as it was, and returns its variable.
    fn lvalue(&mut self, id: ExprId) -> Option<VariableId> {
        let (node, of) = (&self.tree.exprs[id], self.type_of(id));
        let variable = deep(|| match node.expr {
            // The right side is evaluated before the left.
            Expr::Assign(None, target, value) => {
                self.value_as(value, of);
                self.lvalue(target)
            }
            Expr::Assign(Some(operator), target, value) => self.compound(id, operator, target, value),
            Expr::Increment(operation, _, target) => self.lvalue(target).inspect(|&variable| {
                self.push_from(variable, self.tree.exprs[target].span);
                self.quad(Quad::Unary(operation, of), node.span);
            }),
            _ => None,
        });
        variable.into_iter().for_each(|variable| self.pop_into(variable, node.span));
        match self.symbols.uses.get(id) {
            Some(&Symbol::Variable(named)) => Some(named),
            _ => variable,
        }
    }

    /// Leaves the result of `target op value` on the stack, in the target's type.
    fn compound(
        &mut self,
        id: ExprId,
        operator: Binary,
        target: ExprId,
        value: ExprId,
    ) -> Option<VariableId> {
        let [whole, left, right] = [id, target, value].map(|id| &self.tree.exprs[id]);
        let (of, common) = (self.type_of(id), self.type_of(id).common(self.type_of(value)));
        // The value must come first where that can matter, and has to wait somewhere meanwhile.
        let waiting = (left.has_effects || right.has_effects).then(|| {
            self.value_as(value, common);
            self.pop_into_temporary(common, right.span)
        });
        let variable = self.lvalue(target)?;
        self.push_from(variable, left.span);
        self.convert(of, common, left.span);
        match waiting {
            Some(temporary) => self.push_from(temporary, right.span),
            None => self.value_as(value, common),
        }
        self.quad(Quad::Binary(operator, common), whole.span);
        self.convert(common, of, whole.span);
        Some(variable)
    }

    fn call(&mut self, id: ExprId, arguments: &[ExprId]) {
        let span = self.tree.exprs[id].span;
        match self.symbols.uses.get(id).copied() {
            Some(Symbol::Function(function)) => {
                let types: Vec<_> =
                    self.symbols.parameters(function).map(|parameter| parameter.value_type()).collect();
                arguments.iter().zip(types).rev().for_each(|(&argument, of)| self.value_as(argument, of));
                self.quad(Quad::Call(function), span);
            }
            Some(Symbol::Builtin(format)) if self.symbols.formats[format].builtin == Builtin::Printf => {
                arguments[1..].iter().rev().for_each(|&argument| self.value(argument));
                self.quad(Quad::Builtin(format), span);
            }
            // `scanf` pushes what it reads, so that each variable is written by a step of its own.
            Some(Symbol::Builtin(format)) => {
                self.quad(Quad::Builtin(format), span);
                for node in arguments[1..].iter().map(|&argument| &self.tree.exprs[argument]) {
                    let variable = if let Expr::Address(name) = node.expr { self.lvalue(name) } else { None };
                    variable.into_iter().for_each(|variable| self.pop_into(variable, node.span));
                }
            }
            _ => {}
        }
    }
}
