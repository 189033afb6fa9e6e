//! Declarations, and `let`.

use super::Parser;
use crate::lang::imp::syntax::lexer::Kind;
use crate::lang::pi::syntax::{Term, TermId};
use crate::source::Span;

impl Parser<'_> {
    pub(super) fn starts_declaration(&self, ahead: usize) -> bool {
        match self.cursor.nth(ahead) {
            Kind::Var | Kind::Const | Kind::Fn | Kind::Rec => true,
            Kind::Val | Kind::Def => self.cursor.nth(ahead + 1).is_name(),
            _ => false,
        }
    }

    /// Returns its bindings: `var a = 1, b = 2` has two.
    pub(super) fn declaration(&mut self) -> Vec<TermId> {
        let kind = self.cursor.peek();
        let mut start = self.cursor.bump();
        if matches!(kind, Kind::Fn | Kind::Def | Kind::Rec) {
            return vec![self.nested(|parser| parser.procedure(kind == Kind::Rec, start))];
        }
        let mut bindings = vec![self.binding(kind == Kind::Var, start)];
        while self.cursor.at(Kind::Comma) && self.cursor.nth(1).is_name() && is_binder(self.cursor.nth(2)) {
            self.cursor.bump();
            start = self.cursor.span();
            bindings.push(self.binding(kind == Kind::Var, start));
        }
        bindings
    }

    fn binding(&mut self, is_variable: bool, start: Span) -> TermId {
        let name = self.name("a name");
        if !is_binder(self.cursor.peek()) {
            let keyword = if is_variable { "var" } else { "const" };
            let hint = format!(
                "a declaration gives a value and no type: `{keyword} {} = 0`",
                &self.terms.names[name.name]
            );
            self.cursor.fail(self.cursor.missing("`=` and a value").hint(hint));
            return self.nothing();
        }
        self.cursor.bump();
        let value_start = self.cursor.span();
        let mut value = self.expression();
        if is_variable {
            value = self.add(Term::Ref(value), value_start);
        }
        self.add(Term::Bind(name, value), start)
    }

    fn procedure(&mut self, is_recursive: bool, start: Span) -> TermId {
        if is_recursive {
            self.cursor.eat(Kind::Fn);
        }
        let name = self.name("the procedure's name");
        let formals_start = self.cursor.span();
        let formals = self.parenthesised_list(|parser| parser.name("a parameter's name"));
        if self.cursor.at(Kind::Assign) || self.cursor.at(Kind::Colon) {
            self.cursor.report(self.cursor.expected("`=`").hint("a procedure is declared as `fn f(x) = …`"));
            self.cursor.bump();
        }
        self.cursor.eat(Kind::Equal);
        self.recover();
        let body = if self.cursor.at(Kind::OpenBrace) {
            self.braced()
        } else {
            let commands = self.commands().terms;
            self.joined(Term::CSeq, &commands)
        };
        let abstraction = self.add(Term::Abs(formals, body, self.block_end()), formals_start);
        self.add(
            if is_recursive { Term::Rbnd(name, abstraction) } else { Term::Bind(name, abstraction) },
            start,
        )
    }

    pub(super) fn let_block(&mut self) -> TermId {
        let keyword = self.cursor.bump();
        let mut bindings = Vec::new();
        loop {
            if self.starts_declaration(0) {
                bindings.extend(self.declaration());
            } else if self.cursor.peek().is_name()
                && is_binder(self.cursor.nth(1))
                && self.in_follows(&bindings)
            {
                let hint = format!("say what it is: `let var {} = …`", self.cursor.spelling());
                self.cursor.report(self.cursor.expected("`var`, `const` or `fn`").hint(hint));
                bindings.push(self.binding(true, self.cursor.span()));
            } else {
                break;
            }
            self.recover();
            self.separator();
        }
        let opener = self.cursor.span();
        self.keyword_in(keyword);
        let body = self.body(keyword, opener);
        if bindings.is_empty() {
            return body;
        }
        let declaration = self.joined(Term::DSeq, &bindings);
        self.add(Term::Blk(declaration, body, self.block_end()), keyword)
    }

    /// Tells `let x = 1 in`, which lacks a `var`, from an assignment after a missing `in`.
    fn in_follows(&self, bindings: &[TermId]) -> bool {
        bindings.is_empty() || self.cursor.nth(1) == Kind::Equal
    }

    fn keyword_in(&mut self, keyword: Span) {
        // After an error in a procedure, these are what is left of the construct that it spoilt.
        if self.cursor.has_errors() && matches!(self.cursor.peek(), Kind::End | Kind::Else) {
            self.cursor.skip_while(|it| !it.at(Kind::In));
        }
        if !self.cursor.at(Kind::In) {
            let hint = match self.cursor.peek() {
                Kind::End => "a procedure takes no `end` of its own: its body runs up to the `in`",
                _ => "a `let` is written `let var x = 1 in commands end`",
            };
            let error = self.cursor.missing("`in`").related(keyword, "this `let` is still open");
            self.cursor.fail(error.hint(hint));
            if self.cursor.at(Kind::End) && self.cursor.nth(1) == Kind::In {
                self.cursor.bump();
            }
            self.recover();
        }
        if self.cursor.eat(Kind::In) {
            self.cursor.resume();
        }
    }

    /// The `end` or `}` just taken, or the place where one was left out.
    fn block_end(&self) -> Span {
        let last = self.cursor.previous();
        if matches!(last.kind, Kind::End | Kind::CloseBrace) {
            last.span
        } else {
            self.cursor.after_previous()
        }
    }
}

fn is_binder(kind: Kind) -> bool {
    matches!(kind, Kind::Equal | Kind::Assign)
}
