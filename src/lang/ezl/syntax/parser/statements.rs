//! Statements.

use super::Parser;
use crate::lang::common::deep;
use crate::lang::ezl::syntax::lexer::Kind;
use crate::lang::ezl::syntax::tree::{Expr, ExprId, Statement, StatementId, StatementNode};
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
        if self.at_declaration() {
            return self.declaration();
        }
        if kind.is_statement_keyword() {
            self.cursor.bump();
            self.cursor.resume();
        }
        let statement = match kind {
            Kind::OpenBrace => return Statement::Block(self.block().0),
            Kind::If => return self.if_else(),
            Kind::While => {
                return Statement::For {
                    start: None,
                    condition: Some(self.condition()),
                    step: None,
                    body: self.body(),
                };
            }
            Kind::For => return self.for_loop(),
            Kind::Switch => return Statement::Switch(self.condition(), self.body()),
            Kind::Case | Kind::Default => return self.label(kind == Kind::Case),
            Kind::Directive | Kind::Else => return self.misplaced(),
            Kind::Do => self.do_while(),
            Kind::Break => Statement::Break,
            Kind::Continue => Statement::Continue,
            Kind::Return => Statement::Return((!self.cursor.at(Kind::Semicolon)).then(|| self.expressions())),
            Kind::Semicolon => Statement::Empty,
            _ if self.at_foreign_statement() => return self.foreign_statement(),
            _ => self.expression_statement(),
        };
        self.end_statement();
        statement
    }

    fn expression_statement(&mut self) -> Statement {
        let start = self.cursor.span();
        let expr = self.expressions();
        // Something must be taken, or the same token would begin the next statement too.
        if self.cursor.span() == start && !self.cursor.at(Kind::CloseBrace) {
            self.skip();
        }
        let ends_well = self.cursor.at(Kind::Semicolon) || self.cursor.starts_line();
        if self.cursor.is_lost() || !ends_well { Statement::Empty } else { Statement::Expr(expr) }
    }

    /// The statements between braces, and the closing brace.
    pub(super) fn block(&mut self) -> (Box<[StatementId]>, Span) {
        self.cursor.resume();
        self.nested(|parser| {
            let (opened, mut statements) = (parser.cursor.bump(), Vec::new());
            // With a `}` missing from the file, the next function shows where.
            let is_over = |it: &Self| it.cursor.at_end() || (it.unclosed_braces > 0 && it.at_function());
            while !parser.cursor.at(Kind::CloseBrace) && !is_over(parser) {
                statements.push(parser.statement());
            }
            let closing = parser.cursor.span();
            if !parser.cursor.close(Kind::CloseBrace, "`}`", opened) {
                parser.unclosed_braces = parser.unclosed_braces.saturating_sub(1);
            }
            (statements.into(), closing)
        })
    }

    /// A level of nesting, with or without braces.
    fn body(&mut self) -> StatementId {
        if self.cursor.at(Kind::OpenBrace) { self.statement() } else { self.nested(Self::statement) }
    }

    fn condition(&mut self) -> ExprId {
        let opened = self.cursor.span();
        self.cursor.expect(Kind::Open, "`(`");
        let condition = self.expressions();
        self.close_parenthesis("an operator or `)`", opened);
        condition
    }

    fn if_else(&mut self) -> Statement {
        let (condition, then) = (self.condition(), self.body());
        let otherwise = self
            .cursor
            .eat(Kind::Else)
            .then(|| if self.cursor.at(Kind::If) { self.statement() } else { self.body() });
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
        self.cursor.expect(Kind::Open, "`(`");
        if self.cursor.peek().is_statement_keyword() || self.cursor.at(Kind::OpenBrace) {
            self.fail(self.cursor.expected("a declaration, an expression or `;`"));
            return Statement::Empty;
        }
        let start = Some(self.nested(Self::statement));
        let condition = (!self.cursor.at(Kind::Semicolon)).then(|| self.expressions());
        self.cursor.expect(Kind::Semicolon, "`;`");
        let step = (!self.cursor.at(Kind::Close)).then(|| self.expressions());
        self.close_parenthesis("an operator or `)`", opened);
        Statement::For { start, condition, step, body: self.body() }
    }

    fn label(&mut self, has_value: bool) -> Statement {
        let value = has_value.then(|| self.expression());
        if !self.cursor.expect(Kind::Colon, "`:`") {
            self.cursor.eat(Kind::Semicolon);
        }
        if !self.cursor.at(Kind::CloseBrace) {
            return Statement::Label(value, self.statement());
        }
        let span = self.cursor.after_previous();
        Statement::Label(
            value,
            self.tree.statements.alloc(StatementNode { statement: Statement::Empty, keyword: span, span }),
        )
    }

    fn misplaced(&mut self) -> Statement {
        let (line, is_else) = (self.cursor.spelling(), self.cursor.at(Kind::Else));
        let span = self.cursor.bump();
        if is_else {
            let hint = "a branch of several statements needs braces, and `if (…)` takes no `;`";
            self.cursor.report(Diagnostic::error(span, "this `else` has no `if`").hint(hint));
        } else {
            self.unsupported(Feature::Preprocessor, span);
            let defined =
                line.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty()).nth(1);
            self.tree.doubtful.extend(defined.map(|name| self.tree.names.intern(name)));
        }
        Statement::Empty
    }

    fn at_foreign_statement(&self) -> bool {
        match (self.cursor.peek(), self.cursor.nth(1)) {
            (Kind::OtherStatement, _) | (Kind::Name, Kind::Scope | Kind::Colon) => true,
            (Kind::Name, Kind::ShiftLeft | Kind::ShiftRight) => {
                matches!(&*self.cursor.spelling(), "cout" | "cin")
            }
            _ => false,
        }
    }

    fn foreign_statement(&mut self) -> Statement {
        match (self.cursor.peek(), self.cursor.nth(1)) {
            (Kind::OtherStatement, _) => self.unsupported_word(),
            (_, Kind::Colon) => {
                let label = self.cursor.bump().to(self.cursor.bump());
                self.unsupported(Feature::Word("goto".to_owned()), label);
                return Statement::Empty;
            }
            _ => self.unsupported(Feature::Streams, self.cursor.span()),
        }
        while !matches!(self.cursor.peek(), Kind::Semicolon | Kind::CloseBrace | Kind::EndOfFile) {
            if self.cursor.at(Kind::OpenBrace) { self.skip_braces() } else { self.skip() }
        }
        self.end_statement();
        Statement::Empty
    }
}
