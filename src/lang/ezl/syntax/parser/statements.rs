//! Statements.

use super::Parser;
use crate::lang::common::deep;
use crate::lang::ezl::syntax::lexer::Kind;
use crate::lang::ezl::syntax::tree::{Expr, ExprId, Label, Statement, StatementId, StatementNode};
use crate::lang::ezl::syntax::unsupported::Feature;
use crate::source::{Diagnostic, Span};

impl Parser<'_> {
    pub(super) fn statement(&mut self) -> StatementId {
        let keyword = self.cursor.span();
        let statement = deep(|| self.statement_kind());
        self.tree.statements.alloc(StatementNode { statement, keyword, span: self.cursor.since(keyword) })
    }

    fn statement_kind(&mut self) -> Statement {
        let kind = self.cursor.peek();
        if self.at_foreign_statement() {
            return self.foreign_statement();
        }
        if self.at_declaration() {
            return self.declaration();
        }
        if kind.is_statement_keyword() {
            self.cursor.bump();
            self.cursor.resume();
        }
        let statement = match kind {
            Kind::OpenBrace => {
                let (statements, _) = self.block();
                return Statement::Block(statements);
            }
            Kind::If => return self.if_else(),
            Kind::While => {
                return Statement::For {
                    start: None,
                    condition: Some(self.condition()),
                    step: None,
                    body: self.body(),
                };
            }
            Kind::For => return self.scoped(Self::for_loop),
            Kind::Switch => return Statement::Switch(self.condition(), self.body()),
            Kind::Case => return self.case(),
            Kind::Default => return self.labelled(Label::Default),
            Kind::Name if self.cursor.nth(1) == Kind::Colon => {
                let label = Label::Named(self.take_ident());
                return self.labelled(label);
            }
            Kind::Else => return self.stray_else(),
            Kind::Goto => self.expect_ident("a label").map_or(Statement::Empty, Statement::Goto),
            Kind::StaticAssert if self.cursor.nth(1) == Kind::Open => {
                self.cursor.bump();
                self.list(Self::expression).first().copied().map_or(Statement::Empty, Statement::StaticAssert)
            }
            Kind::Do => self.do_while(),
            Kind::Break => Statement::Break,
            Kind::Continue => Statement::Continue,
            Kind::Return => Statement::Return(self.expressions_before(Kind::Semicolon)),
            Kind::Semicolon => Statement::Empty,
            _ => self.expression_statement(),
        };
        self.end_statement();
        statement
    }

    fn expression_statement(&mut self) -> Statement {
        let start = self.cursor.position();
        let expr = self.expressions();
        // Something must be taken, or the same token would begin the next statement too.
        if self.cursor.position() == start && !self.cursor.at(Kind::CloseBrace) {
            self.skip();
        }
        let ends_well = self.cursor.at(Kind::Semicolon) || self.cursor.starts_line();
        if self.cursor.is_lost() || !ends_well { Statement::Empty } else { Statement::Expr(expr) }
    }

    /// The statements between braces, and the closing brace.
    pub(super) fn block(&mut self) -> (Box<[StatementId]>, Span) {
        self.cursor.resume();
        self.nested(|parser| {
            let opened = parser.cursor.bump();
            let mut statements = Vec::new();
            // With a `}` missing from the file, the next function shows where.
            let is_over = |it: &Self| it.cursor.at_end() || (it.unclosed_braces > 0 && it.at_function());
            parser.scoped(|parser| {
                while !parser.cursor.at(Kind::CloseBrace) && !is_over(parser) {
                    statements.push(parser.statement());
                }
            });
            let closing = parser.cursor.span();
            if !parser.cursor.close(Kind::CloseBrace, "`}`", opened) {
                parser.unclosed_braces = parser.unclosed_braces.saturating_sub(1);
            }
            (statements.into(), closing)
        })
    }

    /// A level of nesting, with or without braces.
    fn body(&mut self) -> StatementId {
        if self.cursor.at(Kind::OpenBrace) {
            return self.statement();
        }
        self.scoped(|parser| parser.nested(Self::statement))
    }

    fn condition(&mut self) -> ExprId {
        let opened = self.cursor.span();
        self.cursor.expect(Kind::Open, "`(`");
        let condition = self.expressions();
        self.close(Kind::Close, "an operator or `)`", opened);
        condition
    }

    fn if_else(&mut self) -> Statement {
        let condition = self.condition();
        let then = self.body();
        let mut otherwise = None;
        if self.cursor.eat(Kind::Else) {
            otherwise = Some(if self.cursor.at(Kind::If) { self.statement() } else { self.body() });
        }
        Statement::If(condition, then, otherwise)
    }

    fn do_while(&mut self) -> Statement {
        let body = self.body();
        let condition = match self.cursor.expect(Kind::While, "`while` and a condition") {
            true => self.condition(),
            false => self.add(Expr::Broken([].into()), self.cursor.after_previous()),
        };
        Statement::Do(body, condition)
    }

    fn for_loop(&mut self) -> Statement {
        let opened = self.cursor.span();
        if self.at_commas_for_semicolons() {
            let parts = self.cursor.skip_bracketed(Kind::Open, Kind::Close);
            let error = Diagnostic::error(parts, "a `for` needs a `;` between its three parts");
            self.cursor.report(error.hint("write it as in `for (i = 0; i < n; i++)`"));
            return Statement::For { start: None, condition: None, step: None, body: self.body() };
        }
        self.cursor.expect(Kind::Open, "`(`");
        if self.cursor.peek().is_statement_keyword() || self.cursor.at(Kind::OpenBrace) {
            self.fail(self.cursor.expected("a declaration, an expression or `;`"));
            return Statement::Empty;
        }
        let start = Some(self.nested(Self::statement));
        let condition = self.expressions_before(Kind::Semicolon);
        self.cursor.expect(Kind::Semicolon, "`;`");
        let step = self.expressions_before(Kind::Close);
        self.close(Kind::Close, "an operator or `)`", opened);
        Statement::For { start, condition, step, body: self.body() }
    }

    /// As in `(i = 0, i < n, i++)`.
    fn at_commas_for_semicolons(&self) -> bool {
        const MOST_SEARCHED: usize = 100;
        let mut open = 0;
        let mut has_comma = false;
        for kind in (0..MOST_SEARCHED).map(|ahead| self.cursor.nth(ahead)) {
            match kind {
                Kind::Open => open += 1,
                Kind::Close if open == 1 => return has_comma,
                Kind::Close if open > 1 => open -= 1,
                Kind::Comma if open == 1 => has_comma = true,
                _ if open == 0 || kind == Kind::Semicolon => break,
                _ => {}
            }
        }
        false
    }

    fn expressions_before(&mut self, end: Kind) -> Option<ExprId> {
        if self.cursor.at(end) { None } else { Some(self.expressions()) }
    }

    fn case(&mut self) -> Statement {
        let first = self.conditional();
        let last = if self.cursor.eat(Kind::Ellipsis) { Some(self.conditional()) } else { None };
        self.labelled(Label::Case { first, last })
    }

    fn labelled(&mut self, label: Label) -> Statement {
        if !self.cursor.expect(Kind::Colon, "`:`") {
            self.cursor.eat(Kind::Semicolon);
        }
        if !self.cursor.at(Kind::CloseBrace) {
            return Statement::Label(label, self.statement());
        }
        let span = self.cursor.after_previous();
        let empty = StatementNode { statement: Statement::Empty, keyword: span, span };
        Statement::Label(label, self.tree.statements.alloc(empty))
    }

    fn stray_else(&mut self) -> Statement {
        let error = Diagnostic::error(self.cursor.bump(), "this `else` has no `if`");
        self.cursor
            .report(error.hint("a branch of several statements needs braces, and `if (…)` takes no `;`"));
        Statement::Empty
    }

    fn at_foreign_statement(&self) -> bool {
        let is_foreign = match self.cursor.nth(1) {
            Kind::Scope => true,
            Kind::ShiftLeft | Kind::ShiftRight => matches!(self.spelling(0), "cout" | "cin"),
            _ => self.spelling(0) == "using",
        };
        is_foreign && self.cursor.at(Kind::Name) && self.meaning(0).is_none()
    }

    fn foreign_statement(&mut self) -> Statement {
        self.unsupported(Feature::Streams, self.cursor.span());
        while !matches!(self.cursor.peek(), Kind::Semicolon | Kind::CloseBrace | Kind::EndOfFile) {
            if self.cursor.at(Kind::OpenBrace) { self.skip_braces() } else { self.skip() }
        }
        self.end_statement();
        Statement::Empty
    }
}
