//! Expressions, at C's precedence.

use super::Parser;
use crate::lang::common::deep;
use crate::lang::ezl::syntax::lexer::Kind;
use crate::lang::ezl::syntax::literal;
use crate::lang::ezl::syntax::tree::{Expr, ExprId, Fixity, Logic, Prefix};
use crate::lang::ezl::syntax::unsupported::Feature;
use crate::lang::ezl::syntax::value::{Binary, Unary, Value};
use crate::machine::Comparison;
use crate::source::{Diagnostic, Span, Splices};

#[derive(Clone, Copy)]
enum Infix {
    Logic(Logic),
    Binary(Binary),
}

/// An operator and how tightly it binds.
fn infix(kind: Kind) -> Option<(Infix, u8)> {
    let (binary, power) = match kind {
        Kind::OrOr => return Some((Infix::Logic(Logic::Or), 1)),
        Kind::AndAnd => return Some((Infix::Logic(Logic::And), 2)),
        Kind::Bar => (Binary::Or, 3),
        Kind::Caret => (Binary::Xor, 4),
        Kind::Ampersand => (Binary::And, 5),
        Kind::Equal => (Binary::Compare(Comparison::Equal), 6),
        Kind::Unequal => (Binary::Compare(Comparison::Unequal), 6),
        Kind::Less => (Binary::Compare(Comparison::Less), 7),
        Kind::LessEqual => (Binary::Compare(Comparison::AtMost), 7),
        Kind::Greater => (Binary::Compare(Comparison::Greater), 7),
        Kind::GreaterEqual => (Binary::Compare(Comparison::AtLeast), 7),
        Kind::ShiftLeft => (Binary::Shl, 8),
        Kind::ShiftRight => (Binary::Shr, 8),
        Kind::Plus => (Binary::Add, 9),
        Kind::Minus => (Binary::Sub, 9),
        Kind::Star => (Binary::Mul, 10),
        Kind::Slash => (Binary::Div, 10),
        Kind::Percent => (Binary::Mod, 10),
        _ => return None,
    };
    Some((Infix::Binary(binary), power))
}

fn increment(kind: Kind) -> Unary {
    if kind == Kind::Increment { Unary::Inc } else { Unary::Dec }
}

impl Parser<'_> {
    pub(super) fn add(&mut self, expr: Expr, start: Span) -> ExprId {
        let span = self.cursor.since(start);
        self.tree.add_expr(expr, span, span)
    }

    fn add_operation(&mut self, expr: Expr, start: Span, operator: Span) -> ExprId {
        self.tree.add_expr(expr, self.cursor.since(start), operator)
    }

    /// What is written with a feature that EZL lacks.
    fn lacking(&mut self, feature: Feature, token: Span, parts: &[ExprId], start: Span) -> ExprId {
        self.unsupported(feature, token);
        self.add(Expr::Broken(parts.into()), start)
    }

    /// Where C would allow the comma operator.
    pub(super) fn expressions(&mut self) -> ExprId {
        let start = self.cursor.span();
        let mut expr = self.expression();
        while self.cursor.at(Kind::Comma) && !self.cursor.is_lost() {
            let (comma, next) = (self.cursor.bump(), self.expression());
            expr = self.lacking(Feature::CommaOperator, comma, &[expr, next], start);
        }
        expr
    }

    pub(super) fn expression(&mut self) -> ExprId {
        let start = self.cursor.span();
        let left = self.binary(1);
        let (kind, token) = (self.cursor.peek(), self.cursor.span());
        let operator = match kind {
            Kind::Assign | Kind::OtherAssign | Kind::Question => None,
            Kind::PlusAssign => Some(Binary::Add),
            Kind::MinusAssign => Some(Binary::Sub),
            Kind::StarAssign => Some(Binary::Mul),
            Kind::SlashAssign => Some(Binary::Div),
            Kind::PercentAssign => Some(Binary::Mod),
            _ => return left,
        };
        self.cursor.bump();
        let right = deep(|| self.expression());
        match kind {
            Kind::OtherAssign => self.lacking(Feature::BitwiseAssignment, token, &[left, right], start),
            Kind::Question => {
                let otherwise = if self.cursor.eat(Kind::Colon) { deep(|| self.expression()) } else { left };
                let parts = [left, right, otherwise];
                self.lacking(Feature::Conditional, token, &parts[..2 + usize::from(otherwise != left)], start)
            }
            _ => self.add_operation(Expr::Assign(operator, left, right), start, token),
        }
    }

    fn binary(&mut self, least_power: u8) -> ExprId {
        let start = self.cursor.span();
        let mut left = deep(|| self.unary());
        while let Some((operator, power)) = infix(self.cursor.peek()).filter(|it| it.1 >= least_power) {
            let (token, right) = (self.cursor.bump(), self.binary(power + 1));
            let expr = match operator {
                Infix::Logic(logic) => Expr::Logic(logic, left, right),
                Infix::Binary(binary) => Expr::Binary(binary, left, right),
            };
            left = self.add_operation(expr, start, token);
        }
        left
    }

    fn unary(&mut self) -> ExprId {
        use Kind::*;
        let (kind, start) = (self.cursor.peek(), self.cursor.span());
        if kind == Open && self.cursor.nth(1).starts_type() {
            let (cast, operand) = (self.cursor.skip_bracketed(Open, Close), deep(|| self.unary()));
            return self.lacking(Feature::Casts, cast, &[operand], start);
        }
        if !matches!(kind, Plus | Minus | Bang | Tilde | Increment | Decrement | Ampersand | Star) {
            return self.postfix();
        }
        self.cursor.bump();
        let operand = deep(|| self.unary());
        let expr = match kind {
            Plus => Expr::Prefix(Prefix::Plus, operand),
            Minus => Expr::Prefix(Prefix::Minus, operand),
            Bang => Expr::Prefix(Prefix::Not, operand),
            Tilde => Expr::Prefix(Prefix::Complement, operand),
            Ampersand => Expr::Address(operand),
            Star => return self.lacking(Feature::Pointers, start, &[operand], start),
            _ => Expr::Increment(increment(kind), Fixity::Prefix, operand),
        };
        self.add_operation(expr, start, start)
    }

    fn postfix(&mut self) -> ExprId {
        let start = self.cursor.span();
        let mut expr = self.primary();
        loop {
            expr = match self.cursor.peek() {
                kind @ (Kind::Increment | Kind::Decrement) => {
                    let token = self.cursor.bump();
                    self.add_operation(Expr::Increment(increment(kind), Fixity::Postfix, expr), start, token)
                }
                Kind::OpenList => {
                    let index = self.cursor.skip_bracketed(Kind::OpenList, Kind::CloseList);
                    self.lacking(Feature::Arrays, index, &[expr], start)
                }
                Kind::Member => {
                    let dot = self.cursor.bump();
                    self.cursor.eat(Kind::Name);
                    self.lacking(Feature::Structs, dot, &[expr], start)
                }
                _ => return expr,
            };
        }
    }

    fn primary(&mut self) -> ExprId {
        let (kind, start) = (self.cursor.peek(), self.cursor.span());
        let literal = match kind {
            Kind::Name => return self.name_or_call(),
            Kind::Open => return self.nested(Self::grouped),
            Kind::Text => return self.text(),
            Kind::True | Kind::False => Ok(Value::bool(kind == Kind::True)),
            Kind::Number => {
                literal::number(&self.cursor.spelling(), self.cursor.previous().kind == Kind::Minus)
            }
            Kind::Character => literal::character(&self.cursor.spelling()),
            _ if (kind == Kind::Sizeof || kind.starts_type()) && self.cursor.nth(1) == Kind::Open => {
                self.cursor.bump();
                self.cursor.skip_bracketed(Kind::Open, Kind::Close);
                let feature =
                    if kind == Kind::Sizeof { Feature::Word("sizeof".to_owned()) } else { Feature::Casts };
                return self.lacking(feature, start, &[], start);
            }
            _ => {
                self.fail(self.cursor.missing("an expression"));
                return self.add(Expr::Broken([].into()), self.cursor.after_previous());
            }
        };
        self.cursor.bump();
        self.literal(literal.map(Expr::Literal), start)
    }

    fn literal(&mut self, read: Result<Expr, &str>, start: Span) -> ExprId {
        let read = read.map_err(|problem| self.cursor.report(Diagnostic::error(start, problem)));
        self.add(read.unwrap_or(Expr::Broken([].into())), start)
    }

    /// Strings that follow one another are one.
    fn text(&mut self) -> ExprId {
        let (start, mut parts) = (self.cursor.span(), Vec::new());
        while self.cursor.at(Kind::Text) {
            let span = self.cursor.bump();
            parts.push(literal::string(&Splices::Joined.apply(self.cursor.written(span))));
        }
        let joined = parts.into_iter().collect::<Result<Vec<_>, _>>().map(|parts| parts.concat());
        self.literal(joined.map(Expr::Text), start)
    }

    fn name_or_call(&mut self) -> ExprId {
        let ident = self.cursor.take_ident(&mut self.tree.names);
        if !self.cursor.at(Kind::Open) {
            return self.add(Expr::Name(ident.name), ident.span);
        }
        let arguments = self.list(Self::expression);
        let call = if self.cursor.is_lost() { Expr::Broken(arguments) } else { Expr::Call(ident, arguments) };
        self.add_operation(call, ident.span, ident.span)
    }

    fn grouped(&mut self) -> ExprId {
        let (opened, inner) = (self.cursor.bump(), self.expressions());
        self.close_parenthesis("an operator or `)`", opened);
        inner
    }
}
