//! `if`, the loops, `match` and `try`.

use super::Parser;
use crate::lang::l2::syntax::lexer::Kind;
use crate::lang::l2::syntax::tree::{Arms, Expr, ExprId, Pattern, Role};
use crate::lang::l2::syntax::types::TypeForm;
use crate::source::{Diagnostic, Span};

#[derive(Clone, Copy)]
enum Case {
    Nil,
    Nothing,
    Full(Pattern),
}

struct Arm {
    /// `None` after an error.
    case: Option<Case>,
    span: Span,
    body: ExprId,
}

impl Parser<'_> {
    pub(super) fn if_then_else(&mut self) -> Expr {
        let keyword = self.cursor.bump();
        let condition = self.sequence();
        self.word(Kind::Then, "`then`", keyword);
        let then = self.nested_body(Self::sequence);
        self.word(Kind::Else, "`else`", keyword);
        Expr::If(condition, then, self.body(Self::assignment))
    }

    pub(super) fn while_do(&mut self) -> Expr {
        let keyword = self.cursor.bump();
        let lacks_do = !self.loops_with_do.contains(&keyword);
        let awaited = std::mem::replace(&mut self.awaits_loop_body, lacks_do);
        let condition = self.sequence();
        self.awaits_loop_body = awaited;
        if matches!(self.cursor.peek(), Kind::Open | Kind::OpenBrace) {
            return Expr::While(condition, self.statement(Self::atom));
        }
        Expr::While(condition, self.do_body(keyword))
    }

    pub(super) fn for_to_do(&mut self) -> Expr {
        let keyword = self.cursor.bump();
        let counter = self.binder(Role::Counter);
        let int = self.tree.add_type(TypeForm::Int, self.tree.binders[counter].ident.span);
        self.tree.binders[counter].declared = Some(int);
        self.word(Kind::Equal, "`=`", keyword);
        let first = self.sequence();
        self.word(Kind::To, "`to`", keyword);
        let last = self.sequence();
        Expr::For(counter, first, last, self.in_scope_of(&[counter], |parser| parser.do_body(keyword)))
    }

    fn do_body(&mut self, keyword: Span) -> ExprId {
        if self.cursor.at(Kind::OpenBrace) {
            self.cursor.report(self.cursor.expected("`do`").hint("write `do` before the body"));
        } else {
            self.word(Kind::Do, "`do`", keyword);
        }
        self.nested_body(Self::assignment)
    }

    pub(super) fn try_with(&mut self) -> Expr {
        let keyword = self.cursor.bump();
        let body = self.statement(Self::sequence);
        self.word(Kind::With, "`with`", keyword);
        Expr::Try(body, self.body(Self::sequence))
    }

    pub(super) fn match_with(&mut self) -> Expr {
        let keyword = self.cursor.bump();
        let subject = self.sequence();
        self.word(Kind::With, "`with`", keyword);
        self.cursor.eat(Kind::Bar);
        let first = self.arm(keyword);
        self.word(Kind::Bar, "`|` and a second arm", keyword);
        let second = self.arm(keyword);
        for (empty, full) in [(&first, &second), (&second, &first)] {
            if let (Some(Case::Nil), Some(Case::Full(pattern @ Pattern::Cons(..))))
            | (Some(Case::Nothing), Some(Case::Full(pattern @ Pattern::Just(_)))) = (empty.case, full.case)
            {
                return Expr::Match(subject, Arms { empty: empty.body, pattern, full: full.body });
            }
        }
        if let (Some(case), Some(_)) = (first.case, second.case) {
            let wanted = match case {
                Case::Nil => "x :: xs",
                Case::Nothing => "just x",
                Case::Full(Pattern::Cons(..)) => "nil",
                Case::Full(Pattern::Just(_)) => "nothing",
            };
            let error = Diagnostic::error(second.span, format!("expected the arm `{wanted}`"));
            self.cursor.report(error.related(first.span, "to go with this one"));
        }
        Expr::Raise
    }

    fn arm(&mut self, keyword: Span) -> Arm {
        let start = self.cursor.span();
        let case = self.case();
        let span = self.cursor.since(start);
        if case.is_none() {
            let hint = "the patterns are `nil`, `x :: xs`, `nothing` and `just x`, with names for x and xs";
            self.fail(self.cursor.missing("a pattern").hint(hint));
        }
        if !self.cursor.eat(Kind::FatArrow) {
            self.word(Kind::Arrow, "`->`", keyword);
        }
        let binders = if let Some(Case::Full(pattern)) = case { pattern.binders() } else { Vec::new() };
        let body = self.in_scope_of(&binders, |parser| parser.statement(Self::sequence));
        Arm { case, span, body }
    }

    fn case(&mut self) -> Option<Case> {
        let kind = self.cursor.peek();
        if kind.can_be_name() && self.cursor.nth(1) == Kind::Cons {
            let head = self.binder(Role::Pattern);
            self.cursor.bump();
            return Some(Case::Full(Pattern::Cons(head, self.binder(Role::Pattern))));
        }
        if kind == Kind::OpenBracket && self.cursor.nth(1) == Kind::CloseBracket {
            self.cursor.bump();
            self.cursor.bump();
            return Some(Case::Nil);
        }
        if self.cursor.eat(Kind::Just) {
            return Some(Case::Full(Pattern::Just(self.binder(Role::Pattern))));
        }
        if self.cursor.eat(Kind::Nil) {
            return Some(Case::Nil);
        }
        self.cursor.eat(Kind::Nothing).then_some(Case::Nothing)
    }
}
