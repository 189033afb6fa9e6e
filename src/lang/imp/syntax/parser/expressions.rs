//! Expressions, loosest operator first.

use super::Parser;
use crate::lang::common::{MOST_DIAGNOSTICS, deep};
use crate::lang::imp::syntax::lexer::Kind;
use crate::lang::pi::syntax::{Operator, Term, TermId};
use crate::machine::Int;
use crate::source::{Diagnostic, Span};

/// The operators that nest to the left.
#[derive(Clone, Copy, PartialEq)]
enum Precedence {
    Equality,
    Order,
    Sum,
    Product,
}

/// The slips `=`, `<>` and `%` are here too, so that parsing goes on after their errors.
fn left_operator(kind: Kind) -> Option<(Precedence, Operator)> {
    Some(match kind {
        Kind::EqualEqual | Kind::NotEqual | Kind::Equal | Kind::Diamond => {
            (Precedence::Equality, Operator::Eq)
        }
        Kind::Less => (Precedence::Order, Operator::Lt),
        Kind::LessEqual => (Precedence::Order, Operator::Le),
        Kind::Greater => (Precedence::Order, Operator::Gt),
        Kind::GreaterEqual => (Precedence::Order, Operator::Ge),
        Kind::Plus => (Precedence::Sum, Operator::Sum),
        Kind::Minus => (Precedence::Sum, Operator::Sub),
        Kind::Star => (Precedence::Product, Operator::Mul),
        Kind::Slash | Kind::Percent => (Precedence::Product, Operator::Div),
        _ => return None,
    })
}

pub fn is_binary_operator(kind: Kind) -> bool {
    left_operator(kind).is_some() || matches!(kind, Kind::And | Kind::Or)
}

pub fn no_lists(span: Span) -> Diagnostic {
    Diagnostic::error(span, "Imp has no lists").hint("its values are integers, booleans and locations")
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> TermId {
        let mut first_and = None;
        let (expression, first_or) = self.right_chain(Kind::Or, Operator::Or, |parser| {
            let (conjunction, and) = parser.right_chain(Kind::And, Operator::And, Self::negation);
            first_and = first_and.or(and);
            conjunction
        });
        if let (Some(and), Some(or)) = (first_and, first_or)
            && self.warnings.len() < MOST_DIAGNOSTICS
        {
            let warning = Diagnostic::warning(and, "`and` and `or` are mixed without parentheses")
                .related(or, "here `or` is applied last, but course tools disagree")
                .hint("add parentheses to say which you mean");
            self.warnings.push(warning);
        }
        expression
    }

    /// Returns the place of the first operator too.
    fn right_chain(
        &mut self,
        token: Kind,
        operator: Operator,
        mut operand: impl FnMut(&mut Self) -> TermId,
    ) -> (TermId, Option<Span>) {
        let (mut lefts, mut first_operator) = (Vec::new(), None);
        let mut last = (self.cursor.span(), operand(self));
        while self.cursor.at(token) {
            first_operator = first_operator.or(Some(self.cursor.bump()));
            lefts.push(std::mem::replace(&mut last, (self.cursor.span(), operand(self))));
        }
        let nest = |right, (start, left)| self.add(Term::Binary(operator, left, right), start);
        (lefts.into_iter().rev().fold(last.1, nest), first_operator)
    }

    fn negation(&mut self) -> TermId {
        if !self.cursor.at(Kind::Not) {
            return self.left_chain(Precedence::Equality);
        }
        let start = self.cursor.bump();
        let operand = deep(|| self.negation());
        self.add(Term::Not(operand), start)
    }

    fn left_chain(&mut self, precedence: Precedence) -> TermId {
        let operand = |parser: &mut Self| match precedence {
            Precedence::Equality => parser.left_chain(Precedence::Order),
            Precedence::Order => parser.left_chain(Precedence::Sum),
            Precedence::Sum => parser.left_chain(Precedence::Product),
            Precedence::Product => parser.prefixed(),
        };
        let start = self.cursor.span();
        let mut left = operand(self);
        while let Some((_, operator)) = left_operator(self.cursor.peek()).filter(|it| it.0 == precedence)
            && !self.starts_command(0)
        {
            let token = self.operator();
            let right = operand(self);
            left = self.add(Term::Binary(operator, left, right), start);
            if token == Kind::NotEqual {
                left = self.add(Term::Not(left), start);
            }
        }
        left
    }

    fn operator(&mut self) -> Kind {
        let (kind, span) = (self.cursor.peek(), self.cursor.bump());
        let (message, hint) = match kind {
            Kind::Equal => ("`=` does not compare", "compare with `==`, and assign with `:=`"),
            Kind::Diamond => ("Imp has no `<>`", "write `!=`"),
            Kind::Percent => ("Imp has no `%`", "the remainder of `a / b` is `a - a / b * b`"),
            _ => return kind,
        };
        self.cursor.report(Diagnostic::error(span, message).hint(hint));
        kind
    }

    fn prefixed(&mut self) -> TermId {
        let (kind, start) = (self.cursor.peek(), self.cursor.span());
        if !matches!(kind, Kind::Not | Kind::Minus | Kind::Ampersand | Kind::Star) {
            return self.atom();
        }
        self.cursor.bump();
        let term = match kind {
            Kind::Not => Term::Not(deep(|| self.prefixed())),
            Kind::Minus if self.cursor.at(Kind::Integer) => Term::Num(self.cursor.take_integer(true)),
            Kind::Minus => {
                let zero = self.add(Term::Num(Int::Small(0)), start);
                Term::Binary(Operator::Sub, zero, deep(|| self.prefixed()))
            }
            Kind::Ampersand => Term::DeRef(self.name("a variable's name after `&`")),
            _ => Term::ValRef(self.name("a pointer's name after `*`")),
        };
        self.add(term, start)
    }

    fn atom(&mut self) -> TermId {
        let (kind, start) = (self.cursor.peek(), self.cursor.span());
        let term = match kind {
            Kind::Integer => Term::Num(self.cursor.take_integer(false)),
            Kind::True | Kind::False => {
                self.cursor.bump();
                Term::Boo(kind == Kind::True)
            }
            Kind::Open => return self.nested(Self::grouped),
            // A name before `:=` on a new line begins the next command, so the operand is missing.
            _ if kind.is_name() && !(self.cursor.nth(1) == Kind::Assign && self.cursor.starts_line()) => {
                self.variable()
            }
            _ => return self.not_an_operand(),
        };
        self.add(term, start)
    }

    fn grouped(&mut self) -> TermId {
        let opened = self.cursor.bump();
        let inner = self.expression();
        if self.cursor.at(Kind::Assign) {
            self.cursor.fail(self.cursor.expected("`)`").hint("`:=` assigns; compare with `==`"));
        }
        self.close_parenthesis("an operator or `)`", opened);
        inner
    }

    fn variable(&mut self) -> Term {
        let name = self.cursor.take_ident(&mut self.terms.names);
        if self.cursor.at(Kind::OpenList) {
            let index = self.cursor.skip_bracketed(Kind::OpenList, Kind::CloseList);
            self.cursor.report(no_lists(index));
        } else if self.cursor.at(Kind::Open) && !self.cursor.starts_line() && !self.starts_command(0) {
            let call = name.span.to(self.cursor.skip_bracketed(Kind::Open, Kind::Close));
            let error = Diagnostic::error(call, "a call is a command, and has no value")
                .hint("let the procedure assign its result to a variable, and use that");
            self.cursor.report(error);
        }
        Term::Id(name)
    }

    fn not_an_operand(&mut self) -> TermId {
        match self.cursor.peek() {
            Kind::Decimal => {
                let error = Diagnostic::error(self.cursor.bump(), "Imp has only integers");
                self.cursor.report(error.hint("leave out the decimal point; `/` truncates"));
            }
            Kind::Text => {
                let error = Diagnostic::error(self.cursor.bump(), "Imp has no strings");
                self.cursor.report(error.hint("its values are integers, booleans and locations"));
            }
            Kind::OpenList => {
                let list = self.cursor.skip_bracketed(Kind::OpenList, Kind::CloseList);
                self.cursor.report(no_lists(list));
            }
            _ => self.cursor.fail(self.cursor.missing("an expression")),
        }
        self.nothing()
    }
}
