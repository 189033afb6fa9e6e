//! Operators, application and the forms that need no keyword.

use super::Parser;
use crate::lang::common::deep;
use crate::lang::l2::syntax::lexer::Kind;
use crate::lang::l2::syntax::operators::{Operator, Precedence, Prefix};
use crate::lang::l2::syntax::tree::{Expr, ExprId, ListStyle, Literal};
use crate::machine::{Arithmetic, Comparison, Int};
use crate::source::{Diagnostic, Span};

/// `%` is here too, so that parsing goes on after its error.
fn operator(kind: Kind) -> Option<Operator> {
    Some(match kind {
        Kind::Or => Operator::Or,
        Kind::And => Operator::And,
        Kind::Equal | Kind::EqualEqual => Operator::Comparison(Comparison::Equal),
        Kind::Unequal => Operator::Comparison(Comparison::Unequal),
        Kind::Less => Operator::Comparison(Comparison::Less),
        Kind::LessEqual => Operator::Comparison(Comparison::AtMost),
        Kind::Greater => Operator::Comparison(Comparison::Greater),
        Kind::GreaterEqual => Operator::Comparison(Comparison::AtLeast),
        Kind::Plus => Operator::Arithmetic(Arithmetic::Add),
        Kind::Minus => Operator::Arithmetic(Arithmetic::Subtract),
        Kind::Star => Operator::Arithmetic(Arithmetic::Multiply),
        Kind::Slash | Kind::Div => Operator::Arithmetic(Arithmetic::Divide),
        Kind::Mod | Kind::Percent => Operator::Arithmetic(Arithmetic::Remainder),
        _ => return None,
    })
}

fn infix_precedence(kind: Kind) -> Option<Precedence> {
    match kind {
        Kind::Pipe => Some(Precedence::Pipe),
        Kind::Cons => Some(Precedence::Cons),
        _ => operator(kind).map(Operator::precedence),
    }
}

fn prefix_word(kind: Kind) -> Option<Prefix> {
    Some(match kind {
        Kind::New => Prefix::New,
        Kind::Not => Prefix::Not,
        Kind::Print => Prefix::Print,
        Kind::Fst => Prefix::Fst,
        Kind::Snd => Prefix::Snd,
        Kind::Hd => Prefix::Hd,
        Kind::Tl => Prefix::Tl,
        Kind::IsEmpty => Prefix::IsEmpty,
        Kind::Just => Prefix::Just,
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn assignment(&mut self) -> ExprId {
        let start = self.cursor.span();
        let target = self.binary(Precedence::Pipe);
        if !self.cursor.eat(Kind::Assign) {
            return target;
        }
        let value = deep(|| self.assignment());
        self.add(Expr::Assign(target, value), start)
    }

    fn binary(&mut self, least: Precedence) -> ExprId {
        let start = self.cursor.span();
        let mut left = deep(|| self.unary());
        while let Some(precedence) = infix_precedence(self.peek()).filter(|&it| it >= least) {
            let kind = self.peek();
            if kind == Kind::Percent {
                self.cursor
                    .report(Diagnostic::error(self.cursor.span(), "L2 has no `%`").hint("write `mod`"));
            }
            self.cursor.bump();
            let right =
                deep(|| self.binary(if kind == Kind::Cons { precedence } else { precedence.tighter() }));
            let expr = match operator(kind) {
                Some(operator) => Expr::Binary(operator, left, right),
                None if kind == Kind::Cons => Expr::Cons(left, right, ListStyle::Infix),
                None => Expr::Pipe(left, right),
            };
            left = self.add(expr, start);
        }
        left
    }

    fn unary(&mut self) -> ExprId {
        if self.cursor.at(Kind::Minus) {
            return self.negation();
        }
        let Some(prefix) = prefix_word(self.peek()) else { return self.application() };
        let start = self.cursor.bump();
        let operand = deep(|| self.unary());
        self.add(Expr::Prefix(prefix, operand), start)
    }

    fn negation(&mut self) -> ExprId {
        let start = self.cursor.bump();
        if self.cursor.at(Kind::Integer) {
            let number = self.cursor.take_integer(true);
            return self.add(Expr::Literal(Literal::Int(number)), start);
        }
        let operand = deep(|| self.unary());
        let zero = self.tree.add(Expr::Literal(Literal::Int(Int::Small(0))), start);
        self.add(Expr::Binary(Operator::Arithmetic(Arithmetic::Subtract), zero, operand), start)
    }

    fn application(&mut self) -> ExprId {
        let start = self.cursor.span();
        let mut function = self.head();
        while self.at_argument() {
            let argument = self.argument();
            function = self.add(Expr::App(function, argument), start);
        }
        function
    }

    fn at_argument(&self) -> bool {
        let is_loop_body = self.awaits_loop_body && self.cursor.at(Kind::Open);
        self.peek().starts_argument() && !is_loop_body && !self.cursor.is_lost()
    }

    fn head(&mut self) -> ExprId {
        if !self.cursor.at(Kind::Bang) {
            return self.atom();
        }
        let start = self.cursor.bump();
        let is_unary = self.cursor.at(Kind::Minus) || prefix_word(self.peek()).is_some();
        let cell = deep(|| if is_unary { self.unary() } else { self.head() });
        self.add(Expr::Prefix(Prefix::Deref, cell), start)
    }

    fn argument(&mut self) -> ExprId {
        if !self.cursor.at(Kind::Bang) {
            return self.atom();
        }
        let start = self.cursor.bump();
        let cell = deep(|| self.argument());
        self.add(Expr::Prefix(Prefix::Deref, cell), start)
    }

    pub(super) fn atom(&mut self) -> ExprId {
        let start = self.cursor.span();
        let expr = match self.peek() {
            Kind::Integer => Expr::Literal(Literal::Int(self.cursor.take_integer(false))),
            Kind::Name => Expr::Var(self.take_ident()),
            Kind::Open if self.cursor.nth(1) != Kind::Close => return self.parenthesized(),
            Kind::OpenBrace => return self.bracketed(Kind::CloseBrace, "`}`", Self::sequence),
            Kind::OpenBracket => return self.list(),
            Kind::Fn | Kind::Fun => return self.function(),
            Kind::Let => self.let_in(),
            Kind::If => self.if_then_else(),
            Kind::While => self.while_do(),
            Kind::For => self.for_to_do(),
            Kind::Match => self.match_with(),
            Kind::Try => self.try_with(),
            Kind::True | Kind::False | Kind::Open | Kind::Read | Kind::Decimal => self.constant(),
            Kind::Skip | Kind::Raise | Kind::Nil | Kind::Nothing => self.constant(),
            // Out of its place, a word such as `list` is a name that nothing binds.
            Kind::List | Kind::Maybe | Kind::Rec => Expr::Var(self.take_ident()),
            kind => {
                let hint = (kind == Kind::Ref).then_some("a cell is made with `new`");
                self.fail(self.cursor.missing("an expression").maybe_hint(hint));
                return self.nothing();
            }
        };
        self.add(expr, start)
    }

    fn constant(&mut self) -> Expr {
        let kind = self.cursor.peek();
        let span = self.cursor.bump();
        match kind {
            Kind::True | Kind::False => return Expr::Literal(Literal::Bool(kind == Kind::True)),
            Kind::Raise => return Expr::Raise,
            Kind::Nil => return Expr::Nil(self.element_type()),
            Kind::Nothing => return Expr::Nothing(self.element_type()),
            Kind::Read if self.cursor.eat(Kind::Open) && self.cursor.eat(Kind::Close) => return Expr::Read,
            Kind::Read => self.fail(self.cursor.missing("`()`").hint("write `read ()`")),
            Kind::Decimal => self.cursor.report(Diagnostic::error(span, "L2 has only integers")),
            Kind::Open => _ = self.cursor.bump(),
            _ => {}
        }
        Expr::Literal(Literal::Unit)
    }

    fn parenthesized(&mut self) -> ExprId {
        let start = self.cursor.span();
        let (first, second) = self.bracketed(Kind::Close, "`)`", |parser| {
            let first = parser.sequence();
            if !parser.cursor.eat(Kind::Comma) {
                return (first, None);
            }
            (first, Some(parser.sequence()))
        });
        match second {
            Some(second) => self.add(Expr::Pair(first, second), start),
            None => first,
        }
    }

    fn list(&mut self) -> ExprId {
        let start = self.cursor.span();
        let elements = self.bracketed(Kind::CloseBracket, "`,` or `]`", Self::elements);
        let end = self.cursor.previous().span;
        let mut list = self.tree.add(Expr::Nil(None), end);
        for &element in elements.iter().rev() {
            let span = Span::new(self.tree.span(element).start(), end.end());
            list = self.tree.add(Expr::Cons(element, list, ListStyle::Brackets), span);
        }
        self.tree.nodes[list].span = self.cursor.since(start);
        list
    }

    fn elements(&mut self) -> Vec<ExprId> {
        let mut elements = Vec::new();
        if self.cursor.at(Kind::CloseBracket) {
            return elements;
        }
        loop {
            elements.push(self.sequence());
            if !self.cursor.eat(Kind::Comma) {
                return elements;
            }
        }
    }
}
