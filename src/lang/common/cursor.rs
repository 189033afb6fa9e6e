//! The part of a recovering parser that is the same for every grammar.
//!
//! After a syntax error the cursor is *lost*, and reports nothing more until the parser finds a
//! place that it is sure of and calls [`Cursor::resume`]. That is how one mistake gives one error.

use std::borrow::Cow;

use super::tokens::tokenize;
use super::{Ident, MOST_DIAGNOSTICS, Names, Token, TokenKind};
use crate::machine::{Int, Tone};
use crate::source::wording::quoted;
use crate::source::{Diagnostic, Span, spelling};

const MAX_NESTING: usize = 1000;

pub struct Cursor<'s, K> {
    text: &'s str,
    tokens: Vec<Token<K>>,
    position: usize,
    nesting: usize,
    lost: bool,
    abandoned: bool,
    errors: Vec<Diagnostic>,
}

impl<'s, K: TokenKind> Cursor<'s, K> {
    pub fn new(text: &'s str) -> Self {
        let mut tokens = tokenize::<K>(text);
        tokens.retain(|token| token.kind.tone() != Tone::Comment);
        Self::over(text, tokens)
    }

    /// For tokens that a preprocessor has made.
    pub fn over(text: &'s str, tokens: Vec<Token<K>>) -> Self {
        Self { text, tokens, position: 0, nesting: 0, lost: false, abandoned: false, errors: Vec::new() }
    }

    pub fn finish(self) -> Vec<Diagnostic> {
        self.errors
    }

    /// How many tokens have been taken.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The tokens from here on.
    pub fn rest(&self) -> &[Token<K>] {
        &self.tokens[self.position..]
    }

    pub fn nth(&self, ahead: usize) -> K {
        self.rest().get(ahead).map_or(K::END_OF_FILE, |token| token.kind)
    }

    pub fn peek(&self) -> K {
        self.nth(0)
    }

    pub fn at(&self, kind: K) -> bool {
        self.peek() == kind
    }

    pub fn at_end(&self) -> bool {
        self.at(K::END_OF_FILE)
    }

    /// The current token's span; at the end of the file, the place just after the last token.
    pub fn span(&self) -> Span {
        self.rest().first().map_or_else(|| self.after_previous(), |token| token.span)
    }

    pub fn previous(&self) -> Token<K> {
        let before_any = Token { kind: K::END_OF_FILE, span: Span::default() };
        self.tokens[..self.position].last().copied().unwrap_or(before_any)
    }

    pub fn after_previous(&self) -> Span {
        Span::empty_at(self.previous().span.end())
    }

    /// From the start of `first` to the end of the last token taken.
    pub fn since(&self, first: Span) -> Span {
        Span::new(first.start(), self.previous().span.end())
    }

    pub fn written(&self, span: Span) -> &'s str {
        self.text.get(span.range()).unwrap_or_default()
    }

    pub fn spelling(&self) -> Cow<'s, str> {
        match K::SPLICES.apply(self.written(self.span())) {
            Cow::Borrowed(text) => spelling(text),
            Cow::Owned(text) => spelling(&text).into_owned().into(),
        }
    }

    /// The spaces and comments between the previous token and this one.
    pub fn gap(&self) -> &'s str {
        self.written(Span::new(self.previous().span.end(), self.span().start()))
    }

    pub fn starts_line(&self) -> bool {
        self.position == 0 || self.gap().contains('\n')
    }

    pub fn bump(&mut self) -> Span {
        let span = self.span();
        self.position = (self.position + 1).min(self.tokens.len());
        span
    }

    pub fn eat(&mut self, kind: K) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    pub fn skip_while(&mut self, skip: impl Fn(&Self) -> bool) {
        while !self.at_end() && skip(self) {
            self.bump();
        }
    }

    /// Skips from an `open` token to its `close`, and returns all that was skipped.
    pub fn skip_bracketed(&mut self, open: K, close: K) -> Span {
        let first = self.bump();
        let mut unclosed = 1;
        while unclosed > 0 && !self.at_end() {
            unclosed += usize::from(self.at(open));
            unclosed -= usize::from(self.at(close));
            self.bump();
        }
        self.since(first)
    }

    pub fn take_ident(&mut self, names: &mut Names) -> Ident {
        Ident { name: names.intern(&self.spelling()), span: self.bump() }
    }

    /// Takes a token of digits.
    pub fn take_integer(&mut self, negative: bool) -> Int {
        let digits = self.spelling();
        let parsed = Int::parse(&if negative { format!("-{digits}").into() } else { digits });
        let span = self.bump();
        let reported = parsed.map_err(|error| self.report(Diagnostic::error(span, error.to_string())));
        reported.ok().flatten().unwrap_or(Int::Small(0))
    }

    /// "expected `what`, found …", at the token that is there or the place where one is missing.
    pub fn expected(&self, what: &str) -> Diagnostic {
        if self.at_end() {
            return Diagnostic::error(self.span(), format!("expected {what}, found the end of the file"));
        }
        let written = self.written(self.span());
        match written.chars().next().filter(|_| self.at(K::UNKNOWN)) {
            Some(odd) if !odd.is_ascii_graphic() => {
                let message = format!("expected {what}, found `{odd}` (U+{:04X})", odd as u32);
                Diagnostic::error(self.span(), message)
                    .hint("if this was pasted from a slide or a PDF, type it again")
            }
            _ => Diagnostic::error(self.span(), format!("expected {what}, found {}", quoted(written))),
        }
    }

    /// As [`Self::expected`], for what belongs on the line that has just ended.
    pub fn missing(&self, what: &str) -> Diagnostic {
        let span = if self.starts_line() && self.position > 0 { self.after_previous() } else { self.span() };
        Diagnostic { span, ..self.expected(what) }
    }

    pub fn expect(&mut self, kind: K, what: &str) -> bool {
        let found = self.eat(kind);
        if !found {
            self.fail(self.missing(what));
        }
        found
    }

    /// Takes the token that closes the bracket at `opened`.
    pub fn close(&mut self, kind: K, what: &str, opened: Span) -> bool {
        let found = self.eat(kind);
        if !found {
            let note = format!("this `{}` is still open", self.written(opened));
            self.fail(self.missing(what).related(opened, note));
        }
        found
    }

    /// Reports a mistake that the parser understands well enough to go straight on.
    pub fn report(&mut self, error: Diagnostic) {
        let repeated = self.errors.last().is_some_and(|last| last.span.start() == error.span.start());
        // What is still open at the end was most likely closed in text that an earlier error spoilt.
        let is_left_open = self.at_end() && self.has_errors() && !error.related.is_empty();
        if self.lost || self.abandoned || repeated || is_left_open {
            return;
        }
        self.errors.push(error);
        if self.errors.len() >= MOST_DIAGNOSTICS {
            self.abandon();
        }
    }

    /// Reports a mistake after which the parser is lost.
    pub fn fail(&mut self, error: Diagnostic) {
        self.report(error);
        self.lost = true;
    }

    pub fn is_lost(&self) -> bool {
        self.lost
    }

    pub fn resume(&mut self) {
        self.lost = false;
    }

    pub fn error_count(&self) -> usize {
        self.errors.len()
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    fn abandon(&mut self) {
        self.abandoned = true;
        self.position = self.tokens.len();
    }

    /// Goes one level into a bracket or block. Past the limit, the rest of the file is not read.
    pub fn enter(&mut self) {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            let message = "this is nested deeper than the limit of 1,000 levels of brackets or blocks";
            self.resume();
            self.report(Diagnostic::error(self.span(), message));
            self.abandon();
        }
    }

    pub fn leave(&mut self) {
        self.nesting -= 1;
    }
}
