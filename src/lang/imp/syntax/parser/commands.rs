//! Commands.

use super::mistakes::KEYWORDS;
use super::{Body, CutShort, Parser};
use crate::lang::common::deep;
use crate::lang::imp::syntax::lexer::Kind;
use crate::lang::pi::syntax::{Term, TermId};
use crate::source::wording::did_you_mean;
use crate::source::{Diagnostic, Span};

/// No lookahead for the end of a bracket goes further.
pub const FURTHEST_AHEAD: usize = 2000;

impl Parser<'_> {
    /// Whether a command, or a recognisable attempt at one, begins `ahead` tokens on.
    pub(super) fn starts_command(&self, ahead: usize) -> bool {
        let parentheses =
            (ahead..ahead + FURTHEST_AHEAD).take_while(|&at| self.cursor.nth(at) == Kind::Open).count();
        let [first, second, third] = [0, 1, 2].map(|offset| self.cursor.nth(ahead + parentheses + offset));
        match first {
            Kind::While | Kind::If | Kind::Let | Kind::OpenBrace | Kind::Return => true,
            Kind::Star => second.is_name() && third == Kind::Assign,
            _ if !first.is_name() => false,
            _ if matches!(second, Kind::Assign | Kind::Open | Kind::Update) => true,
            _ if second == Kind::Equal => parentheses == 0,
            Kind::Print => second.starts_expression(),
            Kind::Nop => !second.is_infix(),
            _ if second == Kind::Append => !third.starts_expression(),
            _ => second == Kind::OpenList && self.assigns_after_indices(ahead + parentheses + 1),
        }
    }

    fn assigns_after_indices(&self, mut ahead: usize) -> bool {
        while self.cursor.nth(ahead) == Kind::OpenList && ahead < FURTHEST_AHEAD {
            ahead = self.after_bracket(ahead, Kind::OpenList, Kind::CloseList);
        }
        matches!(self.cursor.nth(ahead), Kind::Assign | Kind::Update)
    }

    /// How far ahead the token is that follows the bracket which opens `ahead` tokens on.
    pub(super) fn after_bracket(&self, ahead: usize, open: Kind, close: Kind) -> usize {
        let mut unclosed = 0;
        let inside = self.cursor.rest().iter().skip(ahead).take(FURTHEST_AHEAD).take_while(|token| {
            unclosed += isize::from(token.kind == open) - isize::from(token.kind == close);
            unclosed > 0
        });
        ahead + inside.count() + 1
    }

    pub(super) fn command(&mut self) -> TermId {
        let start = self.cursor.span();
        let next = self.cursor.nth(1);
        match self.cursor.peek() {
            Kind::While => self.nested(Self::while_loop),
            Kind::If => self.nested(Self::conditional),
            Kind::Let => self.nested(Self::let_block),
            Kind::Open => self.nested(Self::parenthesised),
            Kind::OpenBrace => self.nested(Self::braced),
            kind if kind.is_name() && matches!(next, Kind::Assign | Kind::Equal) => self.assignment(),
            Kind::Return => self.return_command(),
            Kind::Print if next == Kind::OpenList && self.assigns_after_indices(1) => self.assignment(),
            Kind::Print if next != Kind::Open || !self.context.procedures.contains("print") => {
                self.cursor.bump();
                let value = self.expression();
                self.add(Term::Print(value), start)
            }
            Kind::Nop if next != Kind::Open || self.starts_command(1) => {
                self.cursor.bump();
                self.add(Term::Nop, start)
            }
            kind if kind.is_name() && next == Kind::OpenList => self.assignment(),
            kind if kind.is_name() && next == Kind::Open && !self.at_foreign_keyword() => self.call(),
            _ => self.not_a_command(),
        }
    }

    pub(super) fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        self.cursor.enter();
        let parsed = deep(|| parse(self));
        self.cursor.leave();
        parsed
    }

    fn assignment(&mut self) -> TermId {
        let target = self.cursor.take_ident(&mut self.terms.names);
        let mut indices = Vec::new();
        while self.cursor.at(Kind::OpenList) {
            indices.push(self.nested(Self::index));
        }
        if !self.cursor.at(Kind::Assign) {
            let error = self.not_an_assignment(self.cursor.since(target.span));
            if !self.cursor.at(Kind::Equal) {
                self.cursor.fail(error);
                return self.nothing();
            }
            self.cursor.report(error);
        }
        self.cursor.bump();
        let value = self.expression();
        if indices.is_empty() {
            return self.add(Term::Assign(target, value), target.span);
        }
        self.add(Term::AssignIndex(target, indices.into(), value), target.span)
    }

    fn return_command(&mut self) -> TermId {
        let keyword = self.cursor.bump();
        let next = self.cursor.peek();
        let leads_on = self.cursor.starts_line() && self.cursor.nth(1) == Kind::Assign;
        if !next.starts_expression() || leads_on {
            let error = Diagnostic::error(keyword, "`return` needs a value");
            self.cursor.report(error.hint("write `return 0` to leave a procedure whose result is not used"));
            return self.nothing();
        }
        let value = self.expression();
        self.add(Term::Return(value), keyword)
    }

    pub(super) fn parenthesised_list<T>(&mut self, item: impl Fn(&mut Self) -> T) -> Box<[T]> {
        let opened = self.cursor.span();
        if !self.cursor.expect(Kind::Open, "`(`") {
            return Box::default();
        }
        let items = self.separated(Kind::Close, item);
        self.close_bracket(Kind::Close, "`,` or `)`", opened);
        items
    }

    /// Items with commas between them, or none if `closer` comes first.
    pub(super) fn separated<T>(&mut self, closer: Kind, item: impl Fn(&mut Self) -> T) -> Box<[T]> {
        let mut items = Vec::new();
        while if items.is_empty() { !self.cursor.at(closer) } else { self.cursor.eat(Kind::Comma) } {
            items.push(item(self));
        }
        items.into()
    }

    /// After a mistake inside the brackets, it looks for `closer` on the rest of the line.
    pub(super) fn close_bracket(&mut self, closer: Kind, what: &str, opened: Span) {
        if !self.cursor.close(closer, what, opened) {
            let is_end = |kind: Kind| kind == closer || kind.is_closer() || starts_body(kind);
            self.cursor.skip_while(|it| !it.starts_line() && !is_end(it.peek()));
            self.cursor.eat(closer);
        }
    }

    fn while_loop(&mut self) -> TermId {
        let keyword = self.cursor.bump();
        let condition = self.condition(Kind::Do, Kind::Then);
        let body = self.body(keyword, keyword);
        self.add(Term::Loop(condition, body), keyword)
    }

    fn conditional(&mut self) -> TermId {
        let keyword = self.cursor.bump();
        let condition = self.condition(Kind::Then, Kind::Do);
        let braced = self.cursor.at(Kind::OpenBrace);
        let then = if braced { self.braced() } else { self.open_body(keyword, keyword) };
        let otherwise = if self.cursor.at(Kind::Else) {
            let else_keyword = self.cursor.bump();
            self.cursor.resume();
            // An `else if` continues a chain, and the braces of an `else` are this level, not another.
            let is_same_level =
                matches!(self.cursor.peek(), Kind::If) || (braced && self.cursor.at(Kind::OpenBrace));
            let parse = |it: &mut Self| if braced { it.command() } else { it.body(keyword, else_keyword) };
            if is_same_level { self.unnested(parse) } else { parse(self) }
        } else {
            if !braced {
                self.end_body();
            }
            self.nothing()
        };
        self.add(Term::Cond(condition, then, otherwise), keyword)
    }

    fn unnested<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        self.cursor.leave();
        let parsed = parse(self);
        self.cursor.enter();
        parsed
    }

    /// A condition and the optional word after it.
    fn condition(&mut self, word: Kind, mistaken_word: Kind) -> TermId {
        let condition = self.expression();
        let spelled = if word == Kind::Do { "`do`" } else { "`then`" };
        if self.cursor.at(mistaken_word) || self.cursor.at(Kind::Colon) {
            self.cursor.report(self.cursor.expected(spelled).hint("write `while … do` and `if … then`"));
            self.cursor.bump();
        } else if self.cursor.at(Kind::Assign) {
            self.cursor.fail(self.cursor.expected(spelled).hint("`:=` assigns; compare with `==`"));
        } else if !self.cursor.at(word) && !self.cursor.starts_line() && !self.starts_command(0) {
            let hint = did_you_mean(&self.cursor.spelling(), KEYWORDS);
            self.cursor.fail(self.cursor.expected(&format!("an operator or {spelled}")).maybe_hint(hint));
        }
        if self.cursor.is_lost() {
            self.cursor.skip_while(|it| !it.starts_line() && !starts_body(it.peek()));
        }
        if self.cursor.eat(word) || self.cursor.at(Kind::OpenBrace) {
            self.cursor.resume();
        }
        self.recover();
        condition
    }

    /// The body of the construct at `keyword`, which begins after the word at `opener`.
    pub(super) fn body(&mut self, keyword: Span, opener: Span) -> TermId {
        if self.cursor.at(Kind::OpenBrace) {
            return self.braced();
        }
        let body = self.open_body(keyword, opener);
        self.end_body();
        body
    }

    fn open_body(&mut self, keyword: Span, opener: Span) -> TermId {
        let commands = self.awaiting(&[Kind::End], Self::commands);
        let declaration = self.cursor.span();
        if self.starts_declaration(0) && self.cut_short.is_none_or(|it| it.declaration != declaration) {
            self.cut_short = Some(CutShort { keyword, declaration });
        }
        let has_end = matches!(self.cursor.peek(), Kind::End | Kind::Else);
        self.bodies.push(Body {
            keyword,
            opener,
            commands: commands.first_tokens,
            end: has_end.then(|| self.cursor.span()),
        });
        self.joined(Term::CSeq, &commands.terms)
    }

    fn end_body(&mut self) {
        if self.cursor.eat(Kind::End) {
            self.cursor.resume();
        }
    }

    pub(super) fn braced(&mut self) -> TermId {
        let opened = self.cursor.bump();
        let items = self.awaiting(&[Kind::CloseBrace], |parser| parser.items(Some(opened)));
        if self.cursor.close(Kind::CloseBrace, "`}`", opened) {
            self.cursor.resume();
        }
        items
    }

    fn parenthesised(&mut self) -> TermId {
        let opened = self.cursor.bump();
        let commands = self.awaiting(&[Kind::Close], Self::commands);
        self.cursor.close(Kind::Close, "`)`", opened);
        self.joined(Term::CSeq, &commands.terms)
    }
}

fn starts_body(kind: Kind) -> bool {
    matches!(kind, Kind::Do | Kind::Then | Kind::OpenBrace)
}
