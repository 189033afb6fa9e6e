//! A recovering parser. It reads more than EZL, so that the checker can say what is out of place.

mod declarations;
mod expressions;
mod statements;

use super::lexer::Kind;
use super::tree::{ExprId, Tree};
use super::unsupported::Feature;
use crate::lang::common::{Cursor, deep};
use crate::source::{Diagnostic, Span};

pub fn parse(text: &str) -> (Tree, Vec<Diagnostic>) {
    let mut parser = Parser::new(text);
    while !parser.cursor.at_end() {
        if parser.cursor.at(Kind::CloseBrace) {
            let error = Diagnostic::error(parser.cursor.bump(), "this `}` closes nothing");
            if !parser.cursor.has_errors() {
                parser.cursor.report(error.hint("a `{` is missing before it, or there is a `}` too many"));
            }
            parser.tree.has_extra_brace = true;
        } else {
            let errors_before = parser.cursor.error_count();
            let item = parser.statement();
            parser.tree.items.push(item);
            // The body of a function whose header could not be read.
            if parser.cursor.error_count() > errors_before {
                parser.skip_braces();
            }
        }
    }
    (parser.tree, parser.cursor.finish())
}

pub fn parse_expression(text: &str) -> (Tree, ExprId, Vec<Diagnostic>) {
    let mut parser = Parser::new(text);
    let root = parser.expression();
    if !parser.cursor.at_end() {
        parser.fail(parser.cursor.expected("an operator"));
    }
    (parser.tree, root, parser.cursor.finish())
}

struct Parser<'s> {
    cursor: Cursor<'s, Kind>,
    tree: Tree,
    /// How many more `{` than `}` the file has, less those already reported.
    unclosed_braces: usize,
}

impl<'s> Parser<'s> {
    fn new(text: &'s str) -> Self {
        let cursor = Cursor::<Kind>::new(text);
        let count = |kind| cursor.rest().iter().filter(|token| token.kind == kind).count();
        let unclosed_braces = count(Kind::OpenBrace).saturating_sub(count(Kind::CloseBrace));
        Self { cursor, tree: Tree::default(), unclosed_braces }
    }

    fn fail(&mut self, error: Diagnostic) {
        let (span, spelling) = (self.cursor.span(), self.cursor.spelling());
        self.cursor.fail(match self.cursor.peek() {
            Kind::UnclosedComment => {
                Diagnostic::error(span, "this comment never ends").hint("close it with `*/`")
            }
            Kind::Unknown if spelling.starts_with(['"', '\'']) => {
                Diagnostic::error(span, "this quote is not closed on its line")
            }
            _ => error,
        });
    }

    fn unsupported(&mut self, feature: Feature, span: Span) {
        self.tree.unsupported.name(feature, span).into_iter().for_each(|error| self.cursor.report(error));
    }

    /// Takes a keyword that EZL lacks.
    fn unsupported_word(&mut self) {
        let feature = match &*self.cursor.spelling() {
            "struct" => Feature::Structs,
            "using" => Feature::Streams,
            word => Feature::Word(word.to_owned()),
        };
        let span = self.cursor.bump();
        self.unsupported(feature, span);
    }

    /// Passes over a token, which if it is a name may be one that is declared there.
    fn skip(&mut self) {
        if self.cursor.at(Kind::Name) {
            self.tree.doubtful.insert(self.cursor.take_ident(&mut self.tree.names).name);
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

    /// Takes the `)`. After an error, it first skips what is left inside the parentheses.
    fn close_parenthesis(&mut self, what: &str, opened: Span) {
        if !self.cursor.at(Kind::Close) {
            self.fail(self.cursor.missing(what).related(opened, "this `(` is still open"));
        }
        self.skip_rest(Kind::Close);
        self.cursor.eat(Kind::Close);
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
    fn list<T>(&mut self, item: fn(&mut Self) -> T) -> Box<[T]> {
        self.nested(|parser| {
            let (opened, mut items) = (parser.cursor.bump(), Vec::new());
            while if items.is_empty() {
                !parser.cursor.at(Kind::Close)
            } else {
                parser.cursor.eat(Kind::Comma)
            } {
                items.push(item(parser));
            }
            parser.close_parenthesis("`,` or `)`", opened);
            items.into()
        })
    }
}
