//! The grammar of every edition, with and without braces.

mod bindings;
mod control;
mod expressions;
mod loops;
mod types;

use std::collections::HashSet;

use super::lexer::Kind;
use super::tree::{Binder, BinderId, Expr, ExprId, Literal, Role, Tree};
use crate::lang::common::{self, Cursor, Highlight, Ident, deep};
use crate::machine::Tone;
use crate::source::{Diagnostic, Span};

pub struct Parsed {
    pub tree: Tree,
    pub root: ExprId,
    pub errors: Vec<Diagnostic>,
}

/// The `outer` names are bound around the text. An empty program is `()`.
pub fn parse(text: &str, outer: &[&str]) -> Parsed {
    let mut parser = Parser::new(text, outer);
    let root = parser.program();
    Parsed { tree: parser.tree, root, errors: parser.cursor.finish() }
}

/// Only the parser knows where a soft word is a name.
pub fn highlights(text: &str) -> Vec<Highlight> {
    let mut highlights = common::highlights::<Kind>(text);
    let mut parser = Parser::new(text, &[]);
    if parser.cursor.rest().iter().any(|token| token.kind.is_soft_word()) {
        parser.program();
        for highlight in &mut highlights {
            if parser.soft_names.contains(&highlight.span) {
                highlight.tone = Tone::Name;
            }
        }
    }
    highlights
}

struct Parser<'s> {
    cursor: Cursor<'s, Kind>,
    tree: Tree,
    /// By name, how many of its bindings are in scope.
    bindings: Vec<u32>,
    outer: HashSet<&'s str>,
    /// Where a soft word was taken as a name.
    soft_names: HashSet<Span>,
    /// The `while`s that have a `do`.
    loops_with_do: HashSet<Span>,
    /// In the condition of a `while` that has no `do`, a `(` begins the body and not an argument.
    awaits_loop_body: bool,
}

impl<'s> Parser<'s> {
    fn new(text: &'s str, outer: &[&'s str]) -> Self {
        let cursor = Cursor::new(text);
        Self {
            loops_with_do: loops::with_do(cursor.rest()),
            cursor,
            tree: Tree::default(),
            bindings: Vec::new(),
            outer: outer.iter().copied().collect(),
            soft_names: HashSet::new(),
            awaits_loop_body: false,
        }
    }

    fn program(&mut self) -> ExprId {
        if self.cursor.at_end() {
            return self.nothing();
        }
        let root = self.statement(Self::sequence);
        while !self.cursor.at_end() {
            if !self.cursor.has_errors() {
                let error = self.cursor.expected("an operator, `;` or the end of the program");
                self.fail(error.maybe_hint(self.stray_hint()));
            }
            self.cursor.skip_while(|it| !it.at(Kind::Semicolon));
            if self.cursor.eat(Kind::Semicolon) && self.peek().starts_term() {
                self.cursor.resume();
                self.sequence();
            }
        }
        root
    }

    /// For a token that cannot go on with the whole expression before it.
    fn stray_hint(&self) -> Option<&'static str> {
        match self.peek() {
            Kind::Comma => Some("a pair is `(a, b)`, and three values are `(a, (b, c))`"),
            Kind::Bar => Some("a `match` has exactly two arms"),
            kind if !kind.starts_term() => None,
            _ if !self.cursor.starts_line() && self.cursor.previous().kind.can_be_name() => {
                Some("put an argument like this in parentheses, or `;` between two expressions")
            }
            _ => Some("put `;` between two expressions"),
        }
    }

    /// The next token, which is a name if it is a soft word that is bound here.
    fn peek(&self) -> Kind {
        let kind = self.cursor.peek();
        if !kind.is_soft_word() {
            return kind;
        }
        let word = self.cursor.spelling();
        let bindings = self.tree.names.find(&word).and_then(|name| self.bindings.get(name.index()));
        if bindings.is_some_and(|&count| count > 0) || self.outer.contains(&*word) {
            Kind::Name
        } else {
            kind
        }
    }

    fn take_ident(&mut self) -> Ident {
        if self.cursor.peek().is_soft_word() {
            self.soft_names.insert(self.cursor.span());
        }
        self.cursor.take_ident(&mut self.tree.names)
    }

    fn binder(&mut self, role: Role) -> BinderId {
        if !self.cursor.peek().can_be_name() {
            let hint = self
                .cursor
                .at(Kind::Open)
                .then_some("only a name is bound; take a pair apart with `fst` and `snd`");
            self.fail(self.cursor.missing("a name").maybe_hint(hint));
        }
        let ident = self.take_ident();
        self.tree.binders.alloc(Binder { ident, declared: None, role })
    }

    fn in_scope_of<T>(&mut self, binders: &[BinderId], parse: impl FnOnce(&mut Self) -> T) -> T {
        self.bindings.resize(self.tree.names.len(), 0);
        for &binder in binders {
            self.bindings[self.tree.binders[binder].ident.name.index()] += 1;
        }
        let parsed = parse(self);
        for &binder in binders {
            self.bindings[self.tree.binders[binder].ident.name.index()] -= 1;
        }
        parsed
    }

    fn add(&mut self, expr: Expr, start: Span) -> ExprId {
        self.tree.add(expr, self.cursor.since(start))
    }

    /// Stands in for what is missing.
    fn nothing(&mut self) -> ExprId {
        self.tree.add(Expr::Literal(Literal::Unit), self.cursor.after_previous())
    }

    fn fail(&mut self, error: Diagnostic) {
        let unclosed = Diagnostic::error(self.cursor.span(), "this comment never ends")
            .hint("close it with `*)`; comments nest");
        self.cursor.fail(if self.cursor.at(Kind::UnclosedComment) { unclosed } else { error });
    }

    fn statement(&mut self, parse: impl FnOnce(&mut Self) -> ExprId) -> ExprId {
        let id = deep(|| parse(self));
        self.tree.nodes[id].is_statement = !matches!(self.tree[id], Expr::Seq(..));
        id
    }

    fn sequence(&mut self) -> ExprId {
        let start = self.cursor.span();
        let first = self.assignment();
        if self.cursor.is_lost() {
            self.cursor.skip_while(|it| !it.peek().is_landmark() && !it.starts_line());
        }
        let semicolon = self.cursor.span();
        if !self.cursor.eat(Kind::Semicolon) {
            return first;
        }
        self.cursor.resume();
        match self.peek() {
            Kind::Close | Kind::CloseBrace => return first,
            kind if kind != Kind::Semicolon && (kind.is_landmark() || kind == Kind::End) => {
                let error = Diagnostic::error(semicolon, "a trailing `;`: nothing comes after it");
                self.cursor.report(error.hint("in L2 `;` goes between two expressions, so remove this one"));
                return first;
            }
            _ => {}
        }
        self.statement(|_| first);
        let rest = self.statement(Self::sequence);
        self.add(Expr::Seq(first, rest), start)
    }

    /// Reads from an opening bracket to its `close`.
    fn bracketed<T>(&mut self, close: Kind, spelled: &str, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.cursor.enter();
        let opened = self.cursor.bump();
        let awaited = std::mem::take(&mut self.awaits_loop_body);
        let inner = deep(|| inside(self));
        self.awaits_loop_body = awaited;
        self.cursor.leave();
        self.word(close, spelled, opened);
        inner
    }

    /// Takes the word that goes on with the construct at `opened`.
    fn word(&mut self, kind: Kind, spelled: &str, opened: Span) {
        if self.cursor.eat(kind) {
            return;
        }
        let hint = match kind {
            Kind::Else => Some("an `if` always has an `else`; write `else ()` to do nothing"),
            Kind::Bar => Some("a `match` has two arms: `nil` and `x :: xs`, or `nothing` and `just x`"),
            _ if kind.is_closing() || !self.peek().starts_term() => self.stray_hint(),
            _ => None,
        };
        let note = format!("this `{}` is still open", self.cursor.written(opened));
        self.fail(self.cursor.missing(spelled).related(opened, note).maybe_hint(hint));
        let is_only_left_out = self.peek().starts_term() && !kind.is_closing();
        self.cursor.skip_while(|it| {
            !is_only_left_out && !it.at(kind) && !it.peek().is_landmark() && !it.starts_line()
        });
        self.cursor.eat(kind);
    }

    /// A block, or else what `unbraced` reads.
    fn body(&mut self, unbraced: fn(&mut Self) -> ExprId) -> ExprId {
        self.statement(if self.cursor.at(Kind::OpenBrace) { Self::atom } else { unbraced })
    }

    /// A body that is a level of nesting even without brackets, as a `let`'s or an `else`'s is not.
    fn nested_body(&mut self, unbraced: fn(&mut Self) -> ExprId) -> ExprId {
        if matches!(self.cursor.peek(), Kind::Open | Kind::OpenBrace) {
            return self.body(unbraced);
        }
        self.cursor.enter();
        let body = self.body(unbraced);
        self.cursor.leave();
        body
    }
}
