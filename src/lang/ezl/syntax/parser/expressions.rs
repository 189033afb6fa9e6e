//! Expressions, at C's precedence.

use super::Parser;
use crate::lang::common::deep;
use crate::lang::ezl::syntax::lexer::Kind;
use crate::lang::ezl::syntax::operators::{Binary, Unary};
use crate::lang::ezl::syntax::tree::{
    Association, Expr, ExprId, ExprNode, Fixity, Logic, Prefix, Selector, TypeName,
};
use crate::lang::ezl::syntax::unsupported::Feature;
use crate::machine::Comparison;
use crate::source::Span;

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

fn compound_assignment(kind: Kind) -> Option<Binary> {
    Some(match kind {
        Kind::PlusAssign => Binary::Add,
        Kind::MinusAssign => Binary::Sub,
        Kind::StarAssign => Binary::Mul,
        Kind::SlashAssign => Binary::Div,
        Kind::PercentAssign => Binary::Mod,
        Kind::AmpersandAssign => Binary::And,
        Kind::BarAssign => Binary::Or,
        Kind::CaretAssign => Binary::Xor,
        Kind::ShiftLeftAssign => Binary::Shl,
        Kind::ShiftRightAssign => Binary::Shr,
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn add(&mut self, expr: Expr, start: Span) -> ExprId {
        self.add_operation(expr, start, self.cursor.since(start))
    }

    fn add_operation(&mut self, expr: Expr, start: Span, token: Span) -> ExprId {
        self.tree.exprs.alloc(ExprNode {
            expr,
            span: self.cursor.since(start),
            token,
            is_parenthesised: false,
        })
    }

    /// With the comma operator.
    pub(super) fn expressions(&mut self) -> ExprId {
        let start = self.cursor.span();
        let mut expr = self.expression();
        while self.cursor.at(Kind::Comma) && !self.cursor.is_lost() {
            let comma = self.cursor.bump();
            let next = self.expression();
            expr = self.add_operation(Expr::Comma(expr, next), start, comma);
        }
        expr
    }

    pub(super) fn expression(&mut self) -> ExprId {
        let start = self.cursor.span();
        let left = self.conditional();
        let operator = compound_assignment(self.cursor.peek());
        if operator.is_none() && !self.cursor.at(Kind::Assign) {
            return left;
        }
        let token = self.cursor.bump();
        let right = deep(|| self.expression());
        self.add_operation(Expr::Assign(operator, left, right), start, token)
    }

    pub(super) fn conditional(&mut self) -> ExprId {
        let start = self.cursor.span();
        let condition = self.binary(1);
        if !self.cursor.at(Kind::Question) {
            return condition;
        }
        let token = self.cursor.bump();
        let then = deep(|| self.expressions());
        if !self.cursor.expect(Kind::Colon, "`:`") {
            return self.add(Expr::Broken([condition, then].into()), start);
        }
        let otherwise = deep(|| self.conditional());
        self.add_operation(Expr::Conditional(condition, then, otherwise), start, token)
    }

    fn binary(&mut self, least_power: u8) -> ExprId {
        let start = self.cursor.span();
        let mut left = self.unary();
        while let Some((operator, power)) = infix(self.cursor.peek())
            && power >= least_power
        {
            let token = self.cursor.bump();
            let right = self.binary(power + 1);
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
        let start = self.cursor.span();
        let kind = self.cursor.peek();
        match kind {
            Open if self.at_type(1) => return self.cast(),
            Sizeof | Alignof => return self.size_of(),
            Plus | Minus | Bang | Tilde | Increment | Decrement | Ampersand | Star => self.cursor.bump(),
            _ => {
                let primary = self.primary();
                return self.postfix(primary, start);
            }
        };
        let operand = deep(|| self.unary());
        let expr = match kind {
            Plus => Expr::Prefix(Prefix::Plus, operand),
            Minus => Expr::Prefix(Prefix::Minus, operand),
            Bang => Expr::Prefix(Prefix::Not, operand),
            Tilde => Expr::Prefix(Prefix::Complement, operand),
            Ampersand => Expr::Address(operand),
            Star => Expr::Deref(operand),
            _ => Expr::Increment(increment(kind), Fixity::Prefix, operand),
        };
        self.add_operation(expr, start, start)
    }

    fn cast(&mut self) -> ExprId {
        let start = self.cursor.span();
        let written = self.parenthesised_type();
        if self.cursor.at(Kind::OpenBrace) {
            return self.compound_literal(written, start);
        }
        let token = self.cursor.since(start);
        let operand = deep(|| self.unary());
        self.add_operation(Expr::Cast(written, operand), start, token)
    }

    fn compound_literal(&mut self, written: Box<TypeName>, start: Span) -> ExprId {
        let initialiser = self.initialiser();
        let literal = self.add(Expr::Compound(written, initialiser), start);
        self.postfix(literal, start)
    }

    fn size_of(&mut self) -> ExprId {
        let is_size = self.cursor.at(Kind::Sizeof);
        let start = self.cursor.bump();
        let opened = self.cursor.span();
        let expr = if self.cursor.at(Kind::Open) && self.at_type(1) {
            match self.parenthesised_type() {
                written if !is_size => Expr::AlignOf(written),
                written if self.cursor.at(Kind::OpenBrace) => {
                    Expr::SizeOfValue(self.compound_literal(written, opened))
                }
                written => Expr::SizeOfType(written),
            }
        } else {
            if !is_size {
                self.fail(self.cursor.expected("a type in parentheses"));
            }
            Expr::SizeOfValue(deep(|| self.unary()))
        };
        self.add_operation(expr, start, start)
    }

    fn postfix(&mut self, mut expr: ExprId, start: Span) -> ExprId {
        loop {
            let mut token = self.cursor.span();
            let outer = match self.cursor.peek() {
                kind @ (Kind::Increment | Kind::Decrement) => {
                    self.cursor.bump();
                    Expr::Increment(increment(kind), Fixity::Postfix, expr)
                }
                Kind::OpenList => Expr::Index(expr, self.bracketed(Kind::CloseList, "an operator or `]`")),
                kind @ (Kind::Dot | Kind::Arrow) => {
                    self.cursor.bump();
                    let selector = if kind == Kind::Dot { Selector::Dot } else { Selector::Arrow };
                    match self.expect_ident("a field's name") {
                        Some(field) => Expr::Member(expr, selector, field),
                        None => Expr::Broken([expr].into()),
                    }
                }
                Kind::Open => {
                    token = self.tree.exprs[expr].span;
                    let arguments = self.list(Self::expression).into();
                    if self.cursor.is_lost() { Expr::Broken(arguments) } else { Expr::Call(expr, arguments) }
                }
                _ => return expr,
            };
            expr = self.add_operation(outer, start, token);
        }
    }

    fn primary(&mut self) -> ExprId {
        match self.cursor.peek() {
            Kind::Name
                if self.spelling(0) == "L" && matches!(self.cursor.nth(1), Kind::Text | Kind::Character) =>
            {
                let span = self.cursor.bump().to(self.cursor.bump());
                self.unsupported(Feature::WideText, span);
                self.add(Expr::Broken([].into()), span)
            }
            Kind::Name if self.at_extension(0, &["_Generic"]) => self.generic(),
            Kind::Name => {
                let ident = self.take_ident();
                self.add(Expr::Name(ident.name), ident.span)
            }
            Kind::Open => {
                let inner = self.bracketed(Kind::Close, "an operator or `)`");
                self.tree.exprs[inner].is_parenthesised = true;
                inner
            }
            Kind::Text => self.text(),
            Kind::Number => self.number(),
            Kind::Character => self.character(),
            _ => {
                self.fail(self.cursor.missing("an expression"));
                self.add(Expr::Broken([].into()), self.cursor.after_previous())
            }
        }
    }

    fn generic(&mut self) -> ExprId {
        let start = self.cursor.bump();
        self.nested(|parser| {
            let opened = parser.cursor.bump();
            let subject = parser.expression();
            let mut associations = Vec::new();
            while !parser.cursor.is_lost() && parser.cursor.eat(Kind::Comma) {
                let of = match parser.cursor.eat(Kind::Default) {
                    true => None,
                    false => Some(TypeName {
                        specifiers: parser.specifiers(),
                        declarator: parser.declarator(false),
                    }),
                };
                parser.cursor.expect(Kind::Colon, "`:`");
                associations.push(Association { of, value: parser.expression() });
            }
            parser.close(Kind::Close, "`,` or `)`", opened);
            parser.add_operation(Expr::Generic(subject, associations.into()), start, start)
        })
    }

    pub(super) fn bracketed(&mut self, close: Kind, what: &str) -> ExprId {
        self.nested(|parser| {
            let opened = parser.cursor.bump();
            let inner = parser.expressions();
            parser.close(close, what, opened);
            inner
        })
    }
}
