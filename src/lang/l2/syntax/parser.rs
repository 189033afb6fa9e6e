//! The grammar of every edition, with and without braces.

use super::lexer::Kind;
use super::tree::{Expr, ExprId, Operator, Precedence, Tree, Type, Value};
use crate::lang::common::{Cursor, Ident, deep};
use crate::machine::{Arithmetic, Int};
use crate::source::{Diagnostic, Span};

/// An empty program is `()`.
pub fn parse(text: &str) -> (Tree, ExprId, Vec<Diagnostic>) {
    let mut parser = Parser { cursor: Cursor::new(text), tree: Tree::default() };
    let root = if parser.cursor.at_end() { parser.nothing() } else { parser.program() };
    (parser.tree, root, parser.cursor.finish())
}

/// `%` is here too, so that parsing goes on after its error.
fn operator(kind: Kind) -> Option<Operator> {
    use crate::machine::Comparison::*;
    Some(match kind {
        Kind::Or => Operator::Or,
        Kind::And => Operator::And,
        Kind::Equal | Kind::EqualEqual => Operator::Comparison(Equal),
        Kind::Unequal => Operator::Comparison(Unequal),
        Kind::Less => Operator::Comparison(Less),
        Kind::LessEqual => Operator::Comparison(AtMost),
        Kind::Greater => Operator::Comparison(Greater),
        Kind::GreaterEqual => Operator::Comparison(AtLeast),
        Kind::Plus => Operator::Arithmetic(Arithmetic::Add),
        Kind::Minus => Operator::Arithmetic(Arithmetic::Subtract),
        Kind::Star => Operator::Arithmetic(Arithmetic::Multiply),
        Kind::Slash => Operator::Arithmetic(Arithmetic::Divide),
        Kind::Mod | Kind::Percent => Operator::Arithmetic(Arithmetic::Remainder),
        _ => return None,
    })
}

struct Parser<'s> {
    cursor: Cursor<'s, Kind>,
    tree: Tree,
}

impl Parser<'_> {
    fn program(&mut self) -> ExprId {
        let root = self.statement(Self::sequence);
        while !self.cursor.at_end() {
            if !self.cursor.has_errors() {
                self.fail(self.cursor.expected("an operator, `;` or the end of the program"));
            }
            self.cursor.skip_while(|it| !it.at(Kind::Semicolon));
            if self.cursor.eat(Kind::Semicolon) && self.cursor.peek().starts_term() {
                self.cursor.resume();
                self.sequence();
            }
        }
        root
    }

    fn add(&mut self, expr: Expr, start: Span) -> ExprId {
        self.tree.add(expr, self.cursor.since(start))
    }

    /// Stands in for what is missing.
    fn nothing(&mut self) -> ExprId {
        self.tree.add(Expr::Literal(Value::Unit), self.cursor.after_previous())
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
        if self.cursor.peek().is_landmark() && !self.cursor.at(Kind::Semicolon) {
            let error = Diagnostic::error(semicolon, "a trailing `;`: nothing comes after it");
            self.cursor.report(error.hint("in L2 `;` goes between two expressions, so remove this one"));
            return first;
        }
        self.statement(|_| first);
        let rest = self.statement(Self::sequence);
        self.add(Expr::Seq(first, rest), start)
    }

    fn assignment(&mut self) -> ExprId {
        let start = self.cursor.span();
        let target = self.binary(Precedence::Or);
        if !self.cursor.eat(Kind::Assign) {
            return target;
        }
        let value = deep(|| self.assignment());
        self.add(Expr::Assign(target, value), start)
    }

    fn binary(&mut self, least: Precedence) -> ExprId {
        let start = self.cursor.span();
        let mut left = deep(|| self.unary());
        while let Some(operator) = operator(self.cursor.peek()).filter(|it| it.precedence() >= least) {
            if self.cursor.at(Kind::Percent) {
                self.cursor
                    .report(Diagnostic::error(self.cursor.span(), "L2 has no `%`").hint("write `mod`"));
            }
            self.cursor.bump();
            let right = self.binary(operator.precedence().tighter());
            left = self.add(Expr::Binary(operator, left, right), start);
        }
        left
    }

    fn unary(&mut self) -> ExprId {
        let (kind, start) = (self.cursor.peek(), self.cursor.span());
        if !matches!(kind, Kind::Bang | Kind::New | Kind::Not | Kind::Print | Kind::Minus) {
            return self.atom();
        }
        self.cursor.bump();
        if kind == Kind::Minus && self.cursor.at(Kind::Integer) {
            let number = self.cursor.take_integer(true);
            return self.add(Expr::Literal(Value::Int(number)), start);
        }
        let operand = deep(|| self.unary());
        let expr = match kind {
            Kind::Bang => Expr::Deref(operand),
            Kind::New => Expr::New(operand),
            Kind::Not => Expr::Not(operand),
            Kind::Print => Expr::Print(operand),
            _ => {
                let zero = self.tree.add(Expr::Literal(Value::Int(Int::Small(0))), start);
                Expr::Binary(Operator::Arithmetic(Arithmetic::Subtract), zero, operand)
            }
        };
        self.add(expr, start)
    }

    fn atom(&mut self) -> ExprId {
        let (kind, start) = (self.cursor.peek(), self.cursor.span());
        let expr = match kind {
            Kind::Integer => Expr::Literal(Value::Int(self.cursor.take_integer(false))),
            Kind::Name => Expr::Var(self.cursor.take_ident(&mut self.tree.names)),
            Kind::Open if self.cursor.nth(1) != Kind::Close => {
                return self.bracketed(Kind::Close, "`)`", Self::sequence);
            }
            Kind::OpenBrace => return self.bracketed(Kind::CloseBrace, "`}`", Self::sequence),
            Kind::Let => self.let_in(),
            Kind::If => self.if_then_else(),
            Kind::While => self.while_do(),
            Kind::For => self.for_to_do(),
            Kind::True | Kind::False | Kind::Open | Kind::Read | Kind::Decimal => self.constant(),
            _ => {
                let hint = (kind == Kind::Ref).then_some("a cell is made with `new`");
                self.fail(self.cursor.missing("an expression").maybe_hint(hint));
                return self.nothing();
            }
        };
        self.add(expr, start)
    }

    fn constant(&mut self) -> Expr {
        let (kind, span) = (self.cursor.peek(), self.cursor.bump());
        match kind {
            Kind::Read if self.cursor.eat(Kind::Open) && self.cursor.eat(Kind::Close) => return Expr::Read,
            Kind::Read => self.fail(self.cursor.missing("`()`").hint("write `read ()`")),
            Kind::Decimal => self.cursor.report(Diagnostic::error(span, "L2 has only integers")),
            Kind::Open => _ = self.cursor.bump(),
            _ => return Expr::Literal(Value::Bool(kind == Kind::True)),
        }
        Expr::Literal(Value::Unit)
    }

    fn bracketed<T>(&mut self, close: Kind, spelled: &str, inside: fn(&mut Self) -> T) -> T {
        self.cursor.enter();
        let opened = self.cursor.bump();
        let inner = deep(|| inside(self));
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
            Kind::Close | Kind::CloseBrace if self.cursor.peek().starts_term() => {
                Some("put `;` between two expressions")
            }
            _ => None,
        };
        let note = format!("this `{}` is still open", self.cursor.written(opened));
        self.fail(self.cursor.missing(spelled).related(opened, note).maybe_hint(hint));
        let is_only_left_out =
            self.cursor.peek().starts_term() && !matches!(kind, Kind::Close | Kind::CloseBrace);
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

    fn name(&mut self) -> Ident {
        if !self.cursor.at(Kind::Name) {
            self.fail(self.cursor.missing("a name"));
        }
        self.cursor.take_ident(&mut self.tree.names)
    }

    fn let_in(&mut self) -> Expr {
        let keyword = self.cursor.bump();
        let name = self.name();
        let written = if self.cursor.eat(Kind::Colon) {
            self.written_type()
        } else {
            let hint =
                format!("every `let` states its type: `let {} : int = …`", &self.tree.names[name.name]);
            self.fail(self.cursor.missing("`:` and a type").hint(hint));
            Type::UNIT
        };
        self.word(Kind::Equal, "`=`", keyword);
        let bound = self.sequence();
        self.word(Kind::In, "`in`", keyword);
        if self.cursor.previous().kind == Kind::In {
            self.cursor.resume();
        }
        Expr::Let(name, written, bound, self.body(Self::sequence))
    }

    fn written_type(&mut self) -> Type {
        let simple = match self.cursor.peek() {
            Kind::Int => Type::INT,
            Kind::Bool => Type::BOOL,
            Kind::Unit => Type::UNIT,
            Kind::Open => return self.bracketed(Kind::Close, "`)`", Self::written_type),
            Kind::Ref => {
                self.cursor.bump();
                return deep(|| self.written_type()).reference();
            }
            _ => {
                self.fail(
                    self.cursor
                        .missing("a type")
                        .hint("the types are `int`, `bool`, `unit` and `ref` of a type"),
                );
                return Type::UNIT;
            }
        };
        self.cursor.bump();
        if self.cursor.at(Kind::Ref) {
            self.fail(self.cursor.expected("`=`").hint(format!("`ref` comes first: `ref {simple}`")));
        }
        simple
    }

    fn if_then_else(&mut self) -> Expr {
        let keyword = self.cursor.bump();
        let condition = self.sequence();
        self.word(Kind::Then, "`then`", keyword);
        let then = self.nested_body(Self::sequence);
        self.word(Kind::Else, "`else`", keyword);
        Expr::If(condition, then, self.body(Self::assignment))
    }

    fn while_do(&mut self) -> Expr {
        let keyword = self.cursor.bump();
        let condition = self.sequence();
        if self.cursor.at(Kind::Open) {
            return Expr::While(condition, self.statement(Self::atom));
        }
        Expr::While(condition, self.do_body(keyword))
    }

    fn for_to_do(&mut self) -> Expr {
        let keyword = self.cursor.bump();
        let counter = self.name();
        self.word(Kind::Equal, "`=`", keyword);
        let first = self.sequence();
        self.word(Kind::To, "`to`", keyword);
        let last = self.sequence();
        Expr::For(counter, first, last, self.do_body(keyword))
    }

    fn do_body(&mut self, keyword: Span) -> ExprId {
        if self.cursor.at(Kind::OpenBrace) {
            self.cursor.report(self.cursor.expected("`do`").hint("write `do` before the body"));
        } else {
            self.word(Kind::Do, "`do`", keyword);
        }
        self.nested_body(Self::assignment)
    }
}
