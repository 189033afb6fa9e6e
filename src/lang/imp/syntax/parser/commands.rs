//! Commands.

use super::{Body, CutShort, Parser};
use crate::lang::common::deep;
use crate::lang::imp::syntax::lexer::Kind;
use crate::lang::pi::syntax::{Term, TermId};
use crate::source::wording::did_you_mean;
use crate::source::{Diagnostic, Span};

const KEYWORDS: [&str; 12] =
    ["while", "if", "then", "else", "end", "let", "var", "const", "print", "do", "fn", "rec"];

impl Parser<'_> {
    /// Whether a command, or a recognisable attempt at one, begins `ahead` tokens on.
    pub(super) fn starts_command(&self, ahead: usize) -> bool {
        const MOST_PARENTHESES: usize = 2000;
        let parentheses =
            (ahead..ahead + MOST_PARENTHESES).take_while(|&at| self.cursor.nth(at) == Kind::Open).count();
        let [first, second, third] = [0, 1, 2].map(|offset| self.cursor.nth(ahead + parentheses + offset));
        match first {
            Kind::While | Kind::If | Kind::Let | Kind::OpenBrace => true,
            Kind::Star => second.is_name() && third == Kind::Assign,
            _ if !first.is_name() => false,
            _ if matches!(second, Kind::Assign | Kind::Open | Kind::Update) => true,
            _ if second == Kind::Equal => parentheses == 0,
            Kind::Print => second.starts_expression(),
            Kind::Nop => !super::expressions::is_binary_operator(second),
            _ => false,
        }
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
            Kind::Print if next != Kind::Open || !self.print_is_declared => {
                self.cursor.bump();
                let value = self.expression();
                self.add(Term::Print(value), start)
            }
            Kind::Nop if next != Kind::Open || self.starts_command(1) => {
                self.cursor.bump();
                self.add(Term::Nop, start)
            }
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
        if self.cursor.at(Kind::Equal) {
            let name = &self.terms.names[target.name];
            self.cursor
                .report(self.cursor.expected("`:=`").hint(format!("assignment is written `{name} := …`")));
        }
        self.cursor.bump();
        let value = self.expression();
        self.add(Term::Assign(target, value), target.span)
    }

    fn call(&mut self) -> TermId {
        let procedure = self.cursor.take_ident(&mut self.terms.names);
        let arguments = self.parenthesised_list(Self::expression);
        self.add(Term::Call(procedure, arguments), procedure.span)
    }

    pub(super) fn parenthesised_list<T>(&mut self, item: impl Fn(&mut Self) -> T) -> Box<[T]> {
        let opened = self.cursor.span();
        let mut items = Vec::new();
        if self.cursor.expect(Kind::Open, "`(`") {
            while !self.cursor.at(Kind::Close) && items.is_empty()
                || !items.is_empty() && self.cursor.eat(Kind::Comma)
            {
                items.push(item(self));
            }
            self.close_parenthesis("`,` or `)`", opened);
        }
        items.into()
    }

    /// Takes the `)`. After a mistake inside the parentheses it looks for it on the rest of the line.
    pub(super) fn close_parenthesis(&mut self, what: &str, opened: Span) {
        if !self.cursor.close(Kind::Close, what, opened) {
            self.cursor
                .skip_while(|it| !it.starts_line() && !it.peek().is_closer() && !starts_body(it.peek()));
            self.cursor.eat(Kind::Close);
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

    /// `return (1)` and `for (…)` look like calls, but nobody means them as calls.
    fn at_foreign_keyword(&self) -> bool {
        let is_declared = |word| self.terms.names.find(word).is_some();
        ["return", "for"].into_iter().any(|word| self.cursor.spelling() == word && !is_declared(word))
    }

    fn not_a_command(&mut self) -> TermId {
        let (kind, next, word) = (self.cursor.peek(), self.cursor.nth(1), self.cursor.spelling());
        let here = |message: &str| Diagnostic::error(self.cursor.span(), message);
        let error = match (kind, &*word, next) {
            (Kind::Name, "return", _) => here("Imp has no `return`")
                .hint("assign the result to an outer variable, or to a parameter that is passed as `&x`"),
            (Kind::Name, "for", _) => here("Imp has no `for` loop").hint("write it with `while`"),
            (Kind::Name, "elif" | "elsif" | "elseif", _) => {
                here(&format!("Imp has no `{word}`")).hint("write `else if`")
            }
            (Kind::Star, _, _) if self.starts_command(0) => here("Imp cannot assign through a pointer")
                .hint("pass `&x` to a procedure: its parameter is then another name for `x`"),
            (_, _, Kind::OpenList) if kind.is_name() => super::expressions::no_lists(self.cursor.span()),
            (_, _, Kind::Update) if kind.is_name() => {
                here("Imp has no `+=` or `++`").hint(format!("write it out: `{word} := {word} + 1`"))
            }
            (_, _, Kind::EqualEqual | Kind::Colon) if kind.is_name() => {
                self.cursor.bump();
                self.cursor.expected("`:=`").hint(format!("assignment is written `{word} := …`"))
            }
            (Kind::Name, "int" | "bool", Kind::Name) => {
                self.cursor.expected("a command").hint("Imp has no types: declare a variable with `var`")
            }
            (Kind::Name, ..) => (self.cursor.expected("a command"))
                .hint(format!("write `{word} := …` to assign, `{word}(…)` to call, or `print {word}`"))
                .maybe_hint(did_you_mean(&word, KEYWORDS)),
            _ if kind.is_closer() => {
                self.cursor.missing("a command").hint("write `nop` for a body that does nothing")
            }
            _ if self.starts_declaration(0) => (self.cursor.expected("a command"))
                .hint("declare it with `let … in`, or put the body in braces"),
            (Kind::Semicolon | Kind::Comma, ..) => {
                self.cursor.expected("a command").hint(format!("remove this `{word}`"))
            }
            _ => self.cursor.expected("a command"),
        };
        self.cursor.fail(error);
        if self.starts_declaration(0) {
            self.declaration();
        } else if matches!(&*word, "for" | "elif" | "elsif" | "elseif") {
            self.cursor.bump();
            self.cursor.skip_while(|it| !it.starts_line() && !it.at(Kind::OpenBrace));
        } else if !kind.is_closer() {
            self.cursor.bump();
        }
        self.nothing()
    }
}

fn starts_body(kind: Kind) -> bool {
    matches!(kind, Kind::Do | Kind::Then | Kind::OpenBrace)
}
