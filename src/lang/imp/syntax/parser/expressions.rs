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
    List,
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
        Kind::Concat | Kind::Conc => (Precedence::List, Operator::Concat),
        Kind::Append => (Precedence::List, Operator::Append),
        Kind::Plus => (Precedence::Sum, Operator::Sum),
        Kind::Minus => (Precedence::Sum, Operator::Sub),
        Kind::Star => (Precedence::Product, Operator::Mul),
        Kind::Slash | Kind::Percent => (Precedence::Product, Operator::Div),
        _ => return None,
    })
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
            Precedence::Order => parser.left_chain(Precedence::List),
            Precedence::List => parser.left_chain(Precedence::Sum),
            Precedence::Sum => parser.left_chain(Precedence::Product),
            Precedence::Product => parser.prefixed(),
        };
        let start = self.cursor.span();
        let mut left = operand(self);
        while let Some((_, operator)) = left_operator(self.cursor.peek()).filter(|it| it.0 == precedence)
            && !self.starts_command(0)
        {
            let (token, span) = (self.cursor.peek(), self.cursor.bump());
            self.check_operator(token, span);
            let right = operand(self);
            left = self.add(Term::Binary(operator, left, right), start);
            if token == Kind::NotEqual {
                left = self.add(Term::Not(left), start);
            }
        }
        left
    }

    fn prefixed(&mut self) -> TermId {
        let (kind, start) = (self.cursor.peek(), self.cursor.span());
        if !matches!(kind, Kind::Not | Kind::Minus | Kind::Size | Kind::Ampersand | Kind::Star) {
            return self.indexed();
        }
        self.cursor.bump();
        let term = match kind {
            Kind::Not => Term::Not(deep(|| self.prefixed())),
            Kind::Size => Term::Size(deep(|| self.prefixed())),
            Kind::Minus if self.cursor.at(Kind::Integer) => Term::Num(self.cursor.take_integer(true)),
            Kind::Minus => {
                let zero = self.add(Term::Num(Int::Small(0)), start);
                Term::Binary(Operator::Sub, zero, deep(|| self.prefixed()))
            }
            Kind::Ampersand => Term::DeRef(self.name("a variable's name after `&`")),
            _ => Term::ValRef(self.name("a pointer's name after `*`")),
        };
        if let Term::DeRef(name) | Term::ValRef(name) = term {
            self.check_unindexed(kind, name.span);
        }
        self.add(term, start)
    }

    fn indexed(&mut self) -> TermId {
        let start = self.cursor.span();
        let mut operand = self.atom();
        while self.cursor.at(Kind::OpenList) && !self.cursor.is_lost() {
            let index = self.nested(Self::index);
            operand = self.add(Term::Binary(Operator::Index, operand, index), start);
        }
        operand
    }

    pub(super) fn index(&mut self) -> TermId {
        let opened = self.cursor.bump();
        let index = self.expression();
        let hint = match self.cursor.peek() {
            Kind::Comma => Some("an element of an element is `m[i][j]`"),
            Kind::Colon => Some("Imp has no slices: copy the elements in a loop"),
            _ => None,
        };
        if let Some(hint) = hint {
            self.cursor.fail(self.cursor.expected("`]`").hint(hint));
        }
        self.close_bracket(Kind::CloseList, "an operator or `]`", opened);
        index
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
            Kind::OpenList => self.nested(Self::list),
            _ if kind.is_list_function() => self.nested(Self::list_function),
            // A name before `:=` on a new line begins the next command, so the operand is missing.
            _ if kind.is_name() && !(self.cursor.nth(1) == Kind::Assign && self.cursor.starts_line()) => {
                self.named_operand()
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
        self.close_bracket(Kind::Close, "an operator or `)`", opened);
        inner
    }

    fn list(&mut self) -> Term {
        let opened = self.cursor.bump();
        let elements = self.separated(Kind::CloseList, Self::expression);
        self.close_bracket(Kind::CloseList, "`,` or `]`", opened);
        Term::List(elements)
    }
}
