//! What to say where a command or an operand was expected, and something else is written.

use super::Parser;
use crate::lang::imp::syntax::lexer::Kind;
use crate::lang::pi::syntax::TermId;
use crate::source::wording::did_you_mean;
use crate::source::{Diagnostic, Span};

pub const KEYWORDS: [&str; 13] =
    ["while", "if", "then", "else", "end", "let", "var", "const", "print", "do", "fn", "rec", "return"];

impl Parser<'_> {
    /// `for (…)` looks like a call, but nobody means it as one.
    pub(super) fn at_foreign_keyword(&self) -> bool {
        self.cursor.spelling() == "for" && self.terms.names.find("for").is_none()
    }

    pub(super) fn not_a_command(&mut self) -> TermId {
        let (kind, word) = (self.cursor.peek(), self.cursor.spelling());
        let error = self.why_not_a_command();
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

    fn why_not_a_command(&mut self) -> Diagnostic {
        let (kind, next, word) = (self.cursor.peek(), self.cursor.nth(1), self.cursor.spelling());
        let here = |message: &str| Diagnostic::error(self.cursor.span(), message);
        let is_increment = next == Kind::Append && self.is_increment(1);
        let extends_list = match next {
            Kind::Plus => self.context.has_lists,
            next => matches!(next, Kind::Concat | Kind::Conc | Kind::Append),
        };
        match (kind, &*word, next) {
            (Kind::Name, "go_to_ret", _) => here("Imp has no `go_to_ret`")
                .hint("write `return` and the result here: a function may have several"),
            (Kind::Name, "return", _) if self.context.procedures.is_empty() => {
                here("`return` is outside any procedure").hint("use `print` to show a result")
            }
            (Kind::Name, "return", _) => {
                here("`return` is a name in this file, which declares or assigns it")
                    .hint("rename that variable, and this will return")
            }
            (Kind::Name, "for", _) => here("Imp has no `for` loop").hint("write it with `while`"),
            (Kind::Name, "elif" | "elsif" | "elseif", _) => {
                here(&format!("Imp has no `{word}`")).hint("write `else if`")
            }
            (Kind::Star, _, _) if self.starts_command(0) => here("Imp cannot assign through a pointer")
                .hint("pass `&x` to a procedure: its parameter is then another name for `x`"),
            _ if kind.is_name() && (next == Kind::Update || is_increment) => {
                here("Imp has no `+=` or `++`").hint(format!("write it out: `{word} := {word} + 1`"))
            }
            _ if kind.is_name() && extends_list => {
                let operator = if next == Kind::Append { "++" } else { "<<" };
                here("an expression is not a command, and changes no list")
                    .hint(format!("assign the longer list: `{word} := {word} {operator} …`"))
            }
            (Kind::ConcatOf | Kind::AppendOf, ..) => {
                here(&format!("`{word}` makes a new list, and changes none"))
                    .hint(format!("assign it: `l := {word}(l, …)`"))
            }
            (_, _, Kind::EqualEqual | Kind::Colon) if kind.is_name() => {
                let target = self.cursor.bump();
                self.not_an_assignment(target)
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
        }
    }

    /// Whether the `++` that is `ahead` tokens on has no list after it on its line.
    pub(super) fn is_increment(&self, ahead: usize) -> bool {
        let [plus, next, ..] = self.cursor.rest()[ahead..] else { return true };
        let gap = self.cursor.written(Span::new(plus.span.end(), next.span.start()));
        !next.kind.starts_expression() || (gap.contains('\n') && self.starts_command(ahead + 1))
    }

    /// Something other than `:=` follows the variable or element at `target`.
    pub(super) fn not_an_assignment(&self, target: Span) -> Diagnostic {
        let target = self.cursor.written(target);
        if matches!(self.cursor.peek(), Kind::Update | Kind::Append) {
            return Diagnostic::error(self.cursor.span(), "Imp has no `+=` or `++`")
                .hint(format!("write it out: `{target} := {target} + 1`"));
        }
        self.cursor.missing("`:=`").hint(format!("assignment is written `{target} := …`"))
    }

    /// Reports an operator that Imp lacks. The parser goes on as if it had it.
    pub(super) fn check_operator(&mut self, kind: Kind, span: Span) {
        let (message, hint) = match kind {
            Kind::Equal => ("`=` does not compare", "compare with `==`, and assign with `:=`"),
            Kind::Diamond => ("Imp has no `<>`", "write `!=`"),
            Kind::Percent if self.context.has_lists => (
                "Imp has no `%`",
                "add an element to a list with `l << e`; the remainder of `a / b` is `a - a / b * b`",
            ),
            Kind::Percent => ("Imp has no `%`", "the remainder of `a / b` is `a - a / b * b`"),
            _ => return,
        };
        self.cursor.report(Diagnostic::error(span, message).hint(hint));
    }

    /// Reports `&l[0]` and `*p[0]`, where the index would bind first.
    pub(super) fn check_unindexed(&mut self, prefix: Kind, name: Span) {
        if !self.cursor.at(Kind::OpenList) {
            return;
        }
        let name = self.cursor.written(name);
        let (message, hint) = match prefix {
            Kind::Ampersand => {
                ("an element has no location of its own", format!("pass `&{name}` and the index"))
            }
            _ => (
                "`*` takes a name, and not an element",
                format!("write `(*{name})[…]` to index the list that `{name}` points to"),
            ),
        };
        let index = self.cursor.skip_bracketed(Kind::OpenList, Kind::CloseList);
        self.cursor.report(Diagnostic::error(index, message).hint(hint));
    }

    pub(super) fn not_an_operand(&mut self) -> TermId {
        match self.cursor.peek() {
            Kind::Decimal => {
                let error = Diagnostic::error(self.cursor.bump(), "Imp has only integers");
                self.cursor.report(error.hint("leave out the decimal point; `/` truncates"));
            }
            Kind::Text => {
                let error = Diagnostic::error(self.cursor.bump(), "Imp has no strings");
                self.cursor.report(error.hint("its values are integers, booleans, locations and lists"));
            }
            _ => {
                let hint = (self.cursor.previous().kind == Kind::Append)
                    .then_some("`++` joins two lists; to add one, write `x + 1`");
                self.cursor.fail(self.cursor.missing("an expression").maybe_hint(hint));
            }
        }
        self.nothing()
    }
}
