//! The operators that compute a value, on numbers and on pointers.

use super::Checker;
use crate::lang::ezl::check::typed::{Node, TermId};
use crate::lang::ezl::check::types::Type;
use crate::lang::ezl::syntax::tree::{Expr, ExprId, ExprNode, Prefix};
use crate::lang::ezl::syntax::{Binary, Scalar, Unary, Value};
use crate::source::{Diagnostic, Span};

impl Checker<'_> {
    /// `-2147483648` is an `int`, though its digits alone are a `long`.
    fn is_least_int(&self, node: &ExprNode) -> bool {
        let Expr::Prefix(Prefix::Minus, operand) = node.expr else { return false };
        let operand = &self.tree.exprs[operand];
        matches!(operand.expr, Expr::Literal(value) if value == Value::long(1 << 31))
            && !self.written(operand.span).ends_with(['l', 'L'])
    }

    pub(super) fn prefix(&mut self, prefix: Prefix, written: ExprId, node: &ExprNode) -> Option<TermId> {
        if prefix == Prefix::Not {
            let operand = self.truth(written)?;
            let operand = self.convert(operand, Scalar::Bool.into());
            return Some(self.add(Node::Unary(Unary::Not, operand), Scalar::Bool, node.span));
        }
        let operand = match self.is_least_int(node) {
            true => self.literal(Value::int(i32::MIN), self.tree.exprs[written].span),
            false => self.value(written)?,
        };
        let working = self.operand_type(operand, prefix == Prefix::Complement, node.token)?.promoted();
        let operand = self.convert(operand, working.into());
        let result = match prefix {
            Prefix::Minus => Node::Unary(Unary::Neg, operand),
            Prefix::Complement => Node::Unary(Unary::Not, operand),
            _ => Node::Convert(operand),
        };
        Some(self.add(result, working, node.span))
    }

    fn operand_type(&mut self, id: TermId, needs_integer: bool, token: Span) -> Option<Scalar> {
        if let Some(refusal) = self.uncalled(id) {
            return refusal;
        }
        let of = self.type_of(id);
        let name = self.type_name(&of);
        let error = match of.number() {
            Some(number) if number.is_integer() || !needs_integer => return Some(number),
            Some(_) => {
                Diagnostic::error(token, format!("this operator needs integers, but has a {name} operand"))
                    .hint("cast it to `int`; `fmod` gives the remainder of a floating division")
            }
            None if self.written(token) == "&" && self.written(self.term(id).span).starts_with('"') => {
                Diagnostic::error(token, "a `,` is missing before this `&`")
            }
            None => Diagnostic::error(token, format!("this operator does not apply to {name}"))
                .related(self.term(id).span, "this is not a number"),
        };
        self.fail(error)
    }

    pub(super) fn working_type(
        &mut self,
        operator: Binary,
        left: TermId,
        right: TermId,
        token: Span,
    ) -> Option<Scalar> {
        let left = self.operand_type(left, operator.needs_integers(), token)?;
        let right = self.operand_type(right, operator.needs_integers(), token)?;
        Some(operator.working_type(left, right))
    }

    pub(super) fn binary(
        &mut self,
        operator: Binary,
        left: ExprId,
        right: ExprId,
        node: &ExprNode,
    ) -> Option<TermId> {
        let written = [left, right];
        let (mut operands, effects) = self.operands(&written, false, |checker, _, id| checker.value(id))?;
        for (index, id) in written.into_iter().enumerate() {
            let compares_ints = matches!(operator, Binary::Compare(_))
                && self.term(operands[1 - index]).scalar().promoted() == Scalar::Int;
            if self.is_c() && self.is_least_int(&self.tree.exprs[id]) && !compares_ints {
                operands[index] = self.convert(operands[index], Scalar::Long.into());
            }
        }
        let result = self.operation(operator, operands[0], operands[1], node)?;
        if self.is_c() && self.term(operands[1]).has_effects {
            self.call_graph.operations.push(result);
        }
        Some(self.after(effects, result))
    }

    fn operation(
        &mut self,
        operator: Binary,
        left: TermId,
        right: TermId,
        node: &ExprNode,
    ) -> Option<TermId> {
        let [a, b] = [left, right].map(|id| self.type_of(id));
        let is_pointer = |of: &Type| of.pointee().is_some_and(|it| it.signature().is_none());
        let is_comparable = |of: &Type| of.pointee().is_some() || of.is_integer();
        match operator {
            Binary::Add if is_pointer(&a) && b.is_integer() => self.offset(left, right, 1, node.span),
            Binary::Add if is_pointer(&b) && a.is_integer() => self.offset(right, left, 1, node.span),
            Binary::Sub if is_pointer(&a) && b.is_integer() => self.offset(left, right, -1, node.span),
            Binary::Sub if is_pointer(&a) && is_pointer(&b) => self.distance(left, right, node),
            Binary::Compare(_)
                if is_comparable(&a) && is_comparable(&b) && !(a.is_integer() && b.is_integer()) =>
            {
                self.check_comparison(left, right, node.token)?;
                let [left, right] = [left, right].map(|id| self.convert(id, Scalar::Pointer.into()));
                Some(self.add(Node::Binary(operator, left, right), Scalar::Bool, node.span))
            }
            _ => {
                let working = self.working_type(operator, left, right, node.token)?;
                let [left, right] = [left, right].map(|id| self.convert(id, working.into()));
                Some(self.add(Node::Binary(operator, left, right), operator.result_type(working), node.span))
            }
        }
    }

    fn check_comparison(&mut self, left: TermId, right: TermId, token: Span) -> Option<()> {
        if self.is_null(left) || self.is_null(right) {
            return Some(());
        }
        let [a, b] = [left, right].map(|id| self.type_of(id));
        let message = format!("this compares {} with {}", self.type_name(&a), self.type_name(&b));
        let array = |id| match self.term(id).node {
            Node::Address(place) if self.term(place).of.element().is_some_and(Type::is_character) => {
                Some(place)
            }
            _ => None,
        };
        let is_literal = |id| array(id).is_some_and(|it| matches!(self.term(it).node, Node::Text(_)));
        let are_strings =
            is_literal(left) || is_literal(right) || (array(left).is_some() && array(right).is_some());
        match (a.pointee(), b.pointee()) {
            (Some(_), Some(_)) if are_strings => {
                let warning =
                    Diagnostic::warning(token, "this compares where two strings are, and not what they say");
                self.report(warning.hint("write `strcmp(a, b) == 0`"));
            }
            (Some(a), Some(b)) if a.is_void() || b.is_void() || a.matches(b) => {}
            (Some(_), Some(_)) => self.frown(Diagnostic::error(token, message)),
            _ => {
                if let Some(refusal) = self.uncalled(left).or_else(|| self.uncalled(right)) {
                    return refusal;
                }
                let hint = are_strings.then_some("a character goes between single quotes");
                self.frown(Diagnostic::error(token, message).maybe_hint(hint));
            }
        }
        Some(())
    }

    /// An index, and how many bytes a pointer of type `of` moves for each unit of it.
    pub(super) fn scaled(&mut self, of: &Type, index: TermId, span: Span) -> Option<(TermId, i64)> {
        let size = self.size_of(of.pointee()?, span)?;
        if let Node::Constant(size) = self.term(size).node {
            return Some((index, size.as_long()));
        }
        let index = self.convert(index, Scalar::ULong.into());
        Some((self.add(Node::Binary(Binary::Mul, index, size), Scalar::ULong, span), 1))
    }

    pub(super) fn offset(&mut self, pointer: TermId, index: TermId, sign: i64, span: Span) -> Option<TermId> {
        let of = self.type_of(pointer);
        let (index, stride) = self.scaled(&of, index, span)?;
        Some(self.add(Node::Offset { pointer, index, stride: sign * stride }, of, span))
    }

    fn distance(&mut self, left: TermId, right: TermId, node: &ExprNode) -> Option<TermId> {
        let [a, b] = [left, right].map(|id| self.type_of(id));
        if !a.matches(&b) {
            let message = format!("{} cannot be subtracted from {}", self.type_name(&b), self.type_name(&a));
            return self.fail(Diagnostic::error(node.token, message));
        }
        let size = self.size_of(a.pointee()?, node.span)?;
        let [left, right, size] = [left, right, size].map(|id| self.convert(id, Scalar::Long.into()));
        let bytes = self.add(Node::Binary(Binary::Sub, left, right), Scalar::Long, node.span);
        Some(self.add(Node::Binary(Binary::Div, bytes, size), Scalar::Long, node.span))
    }

    pub(super) fn conditional(
        &mut self,
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
        node: &ExprNode,
    ) -> Option<TermId> {
        let condition = self.truth(condition);
        let [then, otherwise] = [then, otherwise].map(|id| self.expression(id).and_then(|it| self.decay(it)));
        let (then, otherwise) = (then?, otherwise?);
        let [a, b] = [then, otherwise].map(|id| self.type_of(id));
        let differ = |checker: &Self| {
            let [a, b] = [&a, &b].map(|of| checker.type_name(of));
            Diagnostic::error(node.token, format!("one branch of this `?:` is {a}, and the other is {b}"))
        };
        let of = match (a.scalar(), b.scalar()) {
            _ if a.is_void() || b.is_void() => Type::void(),
            (None, None) if a.matches(&b) => a.clone(),
            (Some(Scalar::Pointer), Some(_)) if self.is_null(otherwise) => a.clone(),
            (Some(_), Some(Scalar::Pointer)) if self.is_null(then) => b.clone(),
            (Some(Scalar::Pointer), Some(Scalar::Pointer)) if a.matches(&b) => a.clone(),
            (Some(Scalar::Pointer), Some(Scalar::Pointer)) => Scalar::Pointer.into(),
            (Some(Scalar::Pointer), Some(other)) | (Some(other), Some(Scalar::Pointer))
                if other.is_integer() =>
            {
                self.frown(differ(self));
                if a.is_integer() { b.clone() } else { a.clone() }
            }
            (Some(x), Some(y)) if x == y && !self.is_c() => a.clone(),
            (Some(x), Some(y)) if x != Scalar::Pointer && y != Scalar::Pointer => x.common(y).into(),
            _ => return self.fail(differ(self)),
        };
        let [then, otherwise] = [then, otherwise].map(|id| self.convert(id, of.clone()));
        Some(self.add(Node::Conditional(condition?, then, otherwise), of, node.span))
    }
}
