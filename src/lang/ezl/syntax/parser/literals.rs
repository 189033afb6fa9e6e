//! Numbers, characters and strings.

use super::Parser;
use crate::lang::ezl::syntax::lexer::Kind;
use crate::lang::ezl::syntax::literal;
use crate::lang::ezl::syntax::scalar::Value;
use crate::lang::ezl::syntax::tree::{Expr, ExprId};
use crate::lang::ezl::syntax::unsupported::Feature;
use crate::source::Diagnostic;

impl Parser<'_> {
    pub(super) fn number(&mut self) -> ExprId {
        let read = literal::number(self.spelling(0), self.dialect);
        let is_long_double = literal::is_long_double(self.spelling(0));
        let span = self.cursor.bump();
        match read {
            Ok(value) => return self.add(Expr::Literal(value), span),
            Err(_) if is_long_double => self.unsupported(Feature::LongDouble, span),
            Err(problem) => self.cursor.report(Diagnostic::error(span, problem)),
        }
        self.add(Expr::Broken([].into()), span)
    }

    pub(super) fn character(&mut self) -> ExprId {
        let span = self.cursor.span();
        let bytes = self.take_quoted();
        if let [byte] = bytes[..] {
            return self.add(Expr::Literal(Value::char(byte)), span);
        }
        let error = match String::from_utf8_lossy(&bytes).chars().count() {
            1 => Diagnostic::error(span, "a `char` is one byte, so it holds only ASCII characters"),
            _ => Diagnostic::error(span, "single quotes hold exactly one character"),
        };
        if bytes.is_empty() {
            self.cursor.report(error);
        } else {
            self.frown(error.hint("a string goes between double quotes"));
        }
        let packed = bytes.iter().fold(0, |packed, &byte| packed << 8 | i32::from(byte));
        self.add(Expr::Literal(Value::int(packed)), span)
    }

    /// Strings that follow one another are one.
    pub(super) fn text(&mut self) -> ExprId {
        let start = self.cursor.span();
        let mut bytes = Vec::new();
        while self.cursor.at(Kind::Text) {
            bytes.extend(self.take_quoted());
        }
        self.add(Expr::Text(bytes), start)
    }

    fn take_quoted(&mut self) -> Vec<u8> {
        let unquoted = literal::unquote(self.spelling(0));
        let span = self.cursor.bump();
        if unquoted.has_unknown_escape {
            let error = Diagnostic::error(span, "this has a `\\` escape that C does not know");
            self.frown(error.hint("a backslash itself is written `\\\\`"));
        }
        unquoted.bytes
    }
}
