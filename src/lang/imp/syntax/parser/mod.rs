//! The parser's state, whole programs, and sequences with their recovery.

mod calls;
mod commands;
mod declarations;
mod expressions;
mod mistakes;

use self::calls::DoubtfulCall;
use super::context::{self, Context, Text};
use super::lexer::Kind;
use crate::lang::common::{Cursor, Ident, TokenKind, deep};
use crate::lang::pi::syntax::{Parsed, Term, TermId, Terms};
use crate::machine::Tone;
use crate::source::{Diagnostic, Span};

/// The commands of a `while`, `if` or `let` that has no braces.
pub struct Body {
    pub keyword: Span,
    /// The keyword again, or the `else` or `in` that this body follows.
    pub opener: Span,
    /// The first token of each command.
    pub commands: Vec<Span>,
    /// The `end` or `else` that closed it.
    pub end: Option<Span>,
}

pub fn parse(text: &str) -> (Parsed, Vec<Body>) {
    let mut parser = Parser::new(text, Text::Program);
    let root = if parser.is_one_expression() { parser.lone_expression() } else { parser.items(None) };
    let bodies = std::mem::take(&mut parser.bodies);
    (parser.finish(root), bodies)
}

pub fn parse_expression(text: &str) -> Parsed {
    let mut parser = Parser::new(text, Text::Query);
    let root = parser.lone_expression();
    parser.finish(root)
}

struct Parser<'s> {
    cursor: Cursor<'s, Kind>,
    terms: Terms,
    warnings: Vec<Diagnostic>,
    /// The bodies with no braces, for the check of their indentation.
    bodies: Vec<Body>,
    /// The tokens that the constructs now open are waiting for.
    awaited: Vec<Kind>,
    cut_short: Option<CutShort>,
    context: Context<'s>,
    doubtful_calls: Vec<DoubtfulCall>,
}

/// The last `while`, `if` or `let` that a declaration ended.
#[derive(Clone, Copy)]
struct CutShort {
    keyword: Span,
    declaration: Span,
}

/// One command or more.
#[derive(Default)]
struct Commands {
    terms: Vec<TermId>,
    first_tokens: Vec<Span>,
}

enum Item {
    Command(TermId, Span),
    Declaration(TermId),
}

impl<'s> Parser<'s> {
    fn new(source: &'s str, text: Text) -> Self {
        let (mut tokens, context) = context::read(source, text);
        tokens.retain(|token| token.kind != Kind::Comment);
        Self {
            cursor: Cursor::over(source, tokens),
            terms: Terms::default(),
            warnings: Vec::new(),
            bodies: Vec::new(),
            awaited: Vec::new(),
            cut_short: None,
            context,
            doubtful_calls: Vec::new(),
        }
    }

    fn finish(self, root: TermId) -> Parsed {
        let mut diagnostics = self.cursor.finish();
        calls::blame(self.doubtful_calls, &mut diagnostics);
        diagnostics.extend(self.warnings);
        Parsed { terms: self.terms, root, diagnostics }
    }

    fn is_one_expression(&self) -> bool {
        use Kind::*;
        let only_in_commands =
            |kind| matches!(kind, Assign | Let | Var | Const | Fn | Rec | While | If | OpenBrace);
        self.cursor.peek().starts_expression()
            && !self.starts_command(0)
            && !self.starts_declaration(0)
            && !self.cursor.rest().iter().any(|token| only_in_commands(token.kind))
    }

    fn lone_expression(&mut self) -> TermId {
        let root = self.expression();
        if !self.cursor.at_end() {
            let error = self.cursor.expected("an operator or the end of the expression");
            self.cursor
                .fail(error.hint("a program is one expression, or commands such as `x := 1` and `print x`"));
        }
        root
    }

    /// Adds a term that runs from `start` to the last token taken.
    fn add(&mut self, term: Term, start: Span) -> TermId {
        self.terms.add(term, self.cursor.since(start))
    }

    /// A `Nop` that is not written: a missing `else`, or what stands in for a mistake.
    fn nothing(&mut self) -> TermId {
        self.terms.add(Term::Nop, self.cursor.after_previous())
    }

    fn name(&mut self, what: &str) -> Ident {
        if self.cursor.peek().is_name() {
            return self.cursor.take_ident(&mut self.terms.names);
        }
        let is_word = self.cursor.spelling().starts_with(char::is_alphabetic) && !self.cursor.starts_line();
        let reserved =
            is_word.then(|| format!("`{}` is a reserved word: choose another name", self.cursor.spelling()));
        self.cursor.fail(self.cursor.missing(what).maybe_hint(reserved));
        let is_used_as_a_name = matches!(self.cursor.nth(1), Kind::Equal | Kind::Assign | Kind::Open);
        if is_word && (is_used_as_a_name || !self.cursor.peek().is_closer()) {
            self.cursor.bump();
        }
        Ident { name: self.terms.names.intern("?"), span: self.cursor.after_previous() }
    }

    /// Parses the inside of a construct that `closers` may end.
    fn awaiting<T>(&mut self, closers: &[Kind], parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.awaited.len();
        self.awaited.extend(closers);
        let parsed = deep(|| parse(self));
        self.awaited.truncate(outer);
        parsed
    }

    /// Commands and declarations, to the end of the file or to the `}` of the brace at `opened`.
    fn items(&mut self, opened: Option<Span>) -> TermId {
        let mut items = Vec::new();
        loop {
            self.recover();
            let start = self.cursor.span();
            if self.cursor.at_end() || (opened.is_some() && self.cursor.at(Kind::CloseBrace)) {
                break;
            } else if self.starts_declaration(0) {
                let declaration = self.declaration();
                items.push(Item::Declaration(self.joined(Term::DSeq, &declaration)));
            } else if self.cursor.peek().is_closer() {
                self.stray_closer();
            } else {
                items.push(Item::Command(self.command(), self.cursor.since(start)));
            }
            self.separator();
        }
        let end = if opened.is_some() && !self.cursor.at_end() {
            self.cursor.span()
        } else {
            self.cursor.after_previous()
        };
        let last = self.cursor.previous().span;
        let mut rest = None;
        for item in items.into_iter().rev() {
            rest = Some(match (item, rest) {
                (Item::Command(command, _), None) => command,
                (Item::Command(command, span), Some(rest)) => {
                    self.terms.add(Term::CSeq(command, rest), span.to(self.terms.span(rest)))
                }
                (Item::Declaration(declaration), _) => {
                    let body = rest.unwrap_or_else(|| self.nothing());
                    self.terms.add(Term::Blk(declaration, body, end), self.terms.span(declaration).to(last))
                }
            });
        }
        rest.unwrap_or_else(|| self.nothing())
    }

    /// As far as they go.
    fn commands(&mut self) -> Commands {
        let mut commands = Commands::default();
        loop {
            commands.first_tokens.push(self.cursor.span());
            commands.terms.push(self.command());
            self.recover();
            let comma_leads_on = self.cursor.at(Kind::Comma)
                && (self.starts_declaration(1) || matches!(self.cursor.nth(1), Kind::In));
            if !comma_leads_on {
                self.separator();
            }
            while self.is_stray_closer() {
                self.stray_closer();
                self.separator();
            }
            if comma_leads_on || self.cursor.peek().is_closer() || self.starts_declaration(0) {
                return commands;
            }
        }
    }

    fn separator(&mut self) {
        if !self.cursor.is_lost() && matches!(self.cursor.peek(), Kind::Semicolon | Kind::Comma) {
            self.cursor.bump();
        }
    }

    /// Nests terms to the right: `A B C` is `join(A, join(B, C))`.
    fn joined(&mut self, join: fn(TermId, TermId) -> Term, terms: &[TermId]) -> TermId {
        let joined = terms.iter().copied().rev().reduce(|rest, first| {
            self.terms.add(join(first, rest), self.terms.span(first).to(self.terms.span(rest)))
        });
        joined.unwrap_or_else(|| self.nothing())
    }

    /// After an error, skips to the next thing that is surely a command or the end of one.
    fn recover(&mut self) {
        while self.cursor.is_lost() && !self.cursor.at_end() {
            let kind = self.cursor.peek();
            let is_sure = match kind {
                Kind::Semicolon | Kind::OpenBrace => true,
                Kind::Close => self.is_awaited(kind),
                _ if kind.is_closer() => true,
                _ if self.starts_declaration(0) => true,
                _ => self.starts_command(0) && (self.cursor.starts_line() || kind.tone() == Tone::Keyword),
            };
            if is_sure {
                // What is still open must not report this token again, so a closer leaves it lost.
                if !kind.is_closer() {
                    self.cursor.resume();
                    self.cursor.eat(Kind::Semicolon);
                }
                return;
            }
            self.cursor.bump();
        }
    }

    fn is_awaited(&self, kind: Kind) -> bool {
        self.awaited.iter().rev().any(|&awaited| awaited == kind)
    }

    fn is_stray_closer(&self) -> bool {
        matches!(self.cursor.peek(), Kind::Close | Kind::CloseBrace | Kind::End)
            && !self.is_awaited(self.cursor.peek())
    }

    fn stray_closer(&mut self) {
        let (kind, span) = (self.cursor.peek(), self.cursor.span());
        let (problem, hint) = match kind {
            Kind::End => (
                "closes nothing",
                "only `while`, `if` and `let` take an `end`; a procedure or a body in braces takes none",
            ),
            Kind::Else => ("has no `if`", "an `end` or a declaration before it has already closed the `if`"),
            Kind::In => ("has no `let`", "write `let` before the declarations: `let var x = 1 in …`"),
            _ => ("closes nothing", "remove it, or add the bracket that opens it"),
        };
        // After an earlier error, an extra closer most likely belongs to what was skipped.
        if !self.cursor.has_errors() {
            let message = format!("this `{}` {problem}", self.cursor.spelling());
            let error = Diagnostic::error(span, message).hint(hint);
            self.cursor.report(match self.cut_short.filter(|_| matches!(kind, Kind::End | Kind::Else)) {
                Some(CutShort { keyword, declaration }) => error
                    .related(
                        declaration,
                        format!("this declaration has already ended the `{}`", self.cursor.written(keyword)),
                    )
                    .hint("inside a body, declare with `let … in … end`, or put the body in braces"),
                None => error,
            });
        }
        self.cursor.bump();
    }
}
