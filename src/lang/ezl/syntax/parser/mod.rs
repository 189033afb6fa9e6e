//! A recovering parser. It reads more than C, so that the checker can say what is out of place.

mod declarations;
mod declarators;
mod expressions;
mod literals;
mod old_style;
mod specifiers;
mod statements;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::dialect::Dialect;
use super::headers;
use super::lexer::{Kind, Word};
use super::tree::{ExprId, Tree};
use super::unsupported::Feature;
use crate::lang::common::{Cursor, Ident, MOST_DIAGNOSTICS, Name, Token, deep};
use crate::source::{Diagnostic, Span};

pub struct Words {
    pub program: Vec<Word>,
    /// See [`Tree::library`].
    pub library: Vec<Word>,
}

pub fn file(text: &str, words: Words, dialect: Dialect, diagnostics: &mut Vec<Diagnostic>) -> Tree {
    let mut parser = Parser::new(text, words.library, Dialect::C, Tree::default());
    parser.items();
    let mut tree = parser.tree;
    tree.library = std::mem::take(&mut tree.items);
    tree.declared.clear();

    let mut parser = Parser::new(text, words.program, dialect, tree);
    parser.items();
    diagnostics.extend(parser.cursor.finish());
    diagnostics.extend(parser.warnings);
    parser.tree
}

/// `is_type` says whether a name is a type's, if the program declares it.
pub fn expression(
    text: &str,
    words: Vec<Word>,
    dialect: Dialect,
    is_type: &dyn Fn(&str) -> Option<bool>,
) -> Result<(Tree, ExprId), Diagnostic> {
    let mut parser = Parser::new(text, words, dialect, Tree::default());
    for spelling in parser.spellings.clone() {
        if let Some(is_type) = is_type(&spelling) {
            let name = parser.tree.names.intern(&spelling);
            parser.note_meaning(name, if is_type { Meaning::Type } else { Meaning::Value });
        }
    }
    let root = parser.expressions();
    if !parser.cursor.at_end() {
        parser.fail(parser.cursor.expected("an operator"));
    }
    parser.cursor.finish().into_iter().next().map_or(Ok((parser.tree, root)), Err)
}

/// `a * b;` cannot be read without knowing this of `a`.
#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Value,
    Type,
}

struct Parser<'s> {
    cursor: Cursor<'s, Kind>,
    /// By token.
    spellings: Vec<Rc<str>>,
    dialect: Dialect,
    tree: Tree,
    warnings: Vec<Diagnostic>,
    /// How many more `{` than `}` the file has, less those already reported.
    unclosed_braces: usize,
    /// By name, from the outermost scope in.
    meanings: HashMap<Name, Vec<Meaning>>,
    /// The names of the open scopes.
    in_scope: Vec<Name>,
    /// Those that were used as types and are none. Each has had its error.
    missing_types: HashSet<Name>,
    /// Each with its keyword, for a hint.
    tags: HashMap<Name, &'static str>,
    is_in_function: bool,
}

impl<'s> Parser<'s> {
    fn new(text: &'s str, words: Vec<Word>, dialect: Dialect, tree: Tree) -> Self {
        let count = |kind| words.iter().filter(|word| word.kind == kind).count();
        Self {
            unclosed_braces: count(Kind::OpenBrace).saturating_sub(count(Kind::CloseBrace)),
            cursor: Cursor::over(
                text,
                words.iter().map(|it| Token { kind: it.kind, span: it.span }).collect(),
            ),
            spellings: words.into_iter().map(|word| word.text).collect(),
            dialect,
            tree,
            warnings: Vec::new(),
            meanings: HashMap::new(),
            in_scope: Vec::new(),
            missing_types: HashSet::new(),
            tags: HashMap::new(),
            is_in_function: false,
        }
    }

    fn items(&mut self) {
        while !self.cursor.at_end() {
            if self.cursor.at(Kind::CloseBrace) {
                let error = Diagnostic::error(self.cursor.bump(), "this `}` closes nothing");
                if !self.cursor.has_errors() {
                    self.cursor.report(error.hint("a `{` is missing before it, or there is a `}` too many"));
                }
                self.tree.has_extra_brace = true;
                continue;
            }
            let errors_before = self.cursor.error_count();
            let item = self.statement();
            self.tree.items.push(item);
            // The body of a function whose header could not be read.
            if self.cursor.error_count() > errors_before {
                self.skip_braces();
            }
        }
    }

    fn spelling(&self, ahead: usize) -> &str {
        self.spellings.get(self.cursor.position() + ahead).map_or("", |it| it)
    }

    fn take_ident(&mut self) -> Ident {
        let name = self.tree.names.intern(&self.spellings[self.cursor.position()]);
        Ident { name, span: self.cursor.bump() }
    }

    fn expect_ident(&mut self, what: &str) -> Option<Ident> {
        if !self.cursor.at(Kind::Name) {
            self.fail(self.cursor.missing(what));
            return None;
        }
        Some(self.take_ident())
    }

    fn meaning(&self, ahead: usize) -> Option<Meaning> {
        let spelling = self.spelling(ahead);
        let name = self.tree.names.find(spelling);
        if let Some(&meaning) = name.and_then(|name| self.meanings.get(&name)?.last()) {
            return Some(meaning);
        }
        let is_missing = name.is_some_and(|name| self.missing_types.contains(&name));
        (is_missing || headers::type_named(spelling).is_some()).then_some(Meaning::Type)
    }

    fn at_type(&self, ahead: usize) -> bool {
        match self.cursor.nth(ahead) {
            Kind::Name => self.meaning(ahead) == Some(Meaning::Type) || self.at_type_of(ahead),
            kind => kind.starts_type(),
        }
    }

    /// At `name(`, for a name that is a keyword unless the program declares it.
    fn at_extension(&self, ahead: usize, names: &[&str]) -> bool {
        names.contains(&self.spelling(ahead))
            && self.cursor.nth(ahead + 1) == Kind::Open
            && self.meaning(ahead).is_none()
    }

    fn at_type_of(&self, ahead: usize) -> bool {
        self.at_extension(ahead, &["typeof", "__typeof", "__typeof__"])
    }

    fn note_meaning(&mut self, name: Name, meaning: Meaning) {
        self.meanings.entry(name).or_default().push(meaning);
        self.in_scope.push(name);
    }

    fn declare(&mut self, ident: Ident, meaning: Meaning) {
        self.note_meaning(ident.name, meaning);
        self.tree.declared.entry(ident.name).or_insert(ident.span);
    }

    fn scoped<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.in_scope.len();
        let parsed = parse(self);
        for name in self.in_scope.drain(outer..) {
            self.meanings.entry(name).or_default().pop();
        }
        parsed
    }

    fn fail(&mut self, error: Diagnostic) {
        let span = self.cursor.span();
        self.cursor.fail(match self.cursor.peek() {
            Kind::UnclosedComment => {
                Diagnostic::error(span, "this comment never ends").hint("close it with `*/`")
            }
            Kind::Unknown if self.spelling(0).starts_with(['"', '\'']) => {
                Diagnostic::error(span, "this quote is not closed on its line")
            }
            _ => error,
        });
    }

    /// Reports what gcc accepts.
    fn frown(&mut self, error: Diagnostic) {
        match self.dialect {
            Dialect::Ezl => self.cursor.report(error),
            Dialect::C if self.warnings.len() < MOST_DIAGNOSTICS => {
                self.warnings.push(self.dialect.soften(error))
            }
            Dialect::C => {}
        }
    }

    fn unsupported(&mut self, feature: Feature, span: Span) {
        if let Some(error) = self.tree.unsupported.name(feature, span) {
            self.cursor.report(error);
        }
    }

    /// Passes over a token, which if it is a name may be one that is declared there.
    fn skip(&mut self) {
        if self.cursor.at(Kind::Name) {
            let name = self.take_ident().name;
            self.tree.doubtful.insert(name);
        } else {
            self.cursor.bump();
        }
    }

    fn skip_braces(&mut self) {
        let mut open = 0;
        while self.cursor.at(Kind::OpenBrace) || (open > 0 && !self.cursor.at_end()) {
            open += usize::from(self.cursor.at(Kind::OpenBrace));
            open -= usize::from(self.cursor.at(Kind::CloseBrace));
            self.skip();
        }
    }

    fn at_statement_start(&self) -> bool {
        let kind = self.cursor.peek();
        kind.is_statement_keyword()
            || (self.cursor.starts_line() && (kind.starts_type() || kind == Kind::Name))
    }

    /// Takes the `;`. After an error, it first skips what is left of the statement.
    fn end_statement(&mut self) {
        if !self.cursor.at(Kind::Semicolon) {
            self.fail(self.cursor.missing("`;`"));
        }
        self.skip_rest(Kind::Semicolon);
        if self.cursor.eat(Kind::Semicolon) || !self.cursor.at_end() {
            self.cursor.resume();
        }
    }

    /// Takes the `)` or `]`. After an error, it first skips what is left inside the brackets.
    fn close(&mut self, kind: Kind, what: &str, opened: Span) {
        if !self.cursor.at(kind) {
            let bracket = if kind == Kind::Close { '(' } else { '[' };
            self.fail(self.cursor.missing(what).related(opened, format!("this `{bracket}` is still open")));
        }
        self.skip_rest(kind);
        self.cursor.eat(kind);
    }

    /// Skips to `wanted`, or to whatever shows that the statement is over.
    fn skip_rest(&mut self, wanted: Kind) {
        use Kind::{CloseBrace, Else, EndOfFile, OpenBrace, Semicolon};
        let is_landmark =
            |kind| kind == wanted || matches!(kind, Semicolon | OpenBrace | CloseBrace | Else | EndOfFile);
        while !is_landmark(self.cursor.peek()) && !self.at_statement_start() {
            self.skip();
        }
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        self.cursor.enter();
        let parsed = deep(|| parse(self));
        self.cursor.leave();
        parsed
    }

    /// `(a, b)`, from its `(`.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        self.nested(|parser| {
            let opened = parser.cursor.bump();
            let mut items = Vec::new();
            let mut has_more = !parser.cursor.at(Kind::Close);
            while has_more {
                items.push(item(parser));
                has_more = parser.cursor.eat(Kind::Comma);
            }
            parser.close(Kind::Close, "`,` or `)`", opened);
            items
        })
    }
}
