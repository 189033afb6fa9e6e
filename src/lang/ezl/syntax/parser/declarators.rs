//! Declarators, which wrap a name in pointers, arrays and functions, and initialisers.

use super::{Meaning, Parser};
use crate::lang::ezl::syntax::lexer::Kind;
use crate::lang::ezl::syntax::tree::{
    Declarator, Derived, Designated, Designator, Initialiser, Parameters, TypeName,
};
use crate::lang::ezl::syntax::unsupported::Feature;
use crate::source::Diagnostic;

impl Parser<'_> {
    pub(super) fn declarator(&mut self, needs_name: bool) -> Declarator {
        let mut derived = self.pointers();
        let mut inner =
            Declarator { ident: None, derived: Vec::new(), span: self.cursor.span(), initial: None };
        let at_parameters = !needs_name && (self.at_type(1) || self.cursor.nth(1) == Kind::Close);
        if self.cursor.at(Kind::Name) {
            inner.ident = Some(self.take_ident());
        } else if self.cursor.at(Kind::Open) && !at_parameters {
            inner = self.nested(|parser| {
                let opened = parser.cursor.bump();
                let inner = parser.declarator(needs_name);
                parser.close(Kind::Close, "`)`", opened);
                inner
            });
        } else if needs_name {
            self.fail(self.cursor.missing("a name"));
        }
        derived.extend(self.suffixes().into_iter().rev());
        derived.append(&mut inner.derived);
        Declarator { derived, ..inner }
    }

    fn pointers(&mut self) -> Vec<Derived> {
        let mut derived = Vec::new();
        loop {
            if self.cursor.at(Kind::Ampersand) {
                let span = self.cursor.bump();
                self.unsupported(Feature::References, span);
                derived.push(Derived::Broken);
            } else if self.cursor.eat(Kind::Star) {
                derived.push(Derived::Pointer { is_const: self.qualifiers() });
            } else {
                return derived;
            }
        }
    }

    /// Returns whether `const` is among them.
    fn qualifiers(&mut self) -> bool {
        let mut is_const = false;
        while matches!(self.cursor.peek(), Kind::Const | Kind::Qualifier) || self.spelling(0) == "restrict" {
            is_const |= self.cursor.at(Kind::Const);
            self.cursor.bump();
        }
        is_const
    }

    fn suffixes(&mut self) -> Vec<Derived> {
        let mut suffixes = Vec::new();
        while !self.cursor.is_lost() {
            suffixes.push(match self.cursor.peek() {
                Kind::OpenList => self.nested(Self::dimension),
                Kind::Open => Derived::Function(self.scoped(Self::parameters)),
                _ => break,
            });
        }
        suffixes
    }

    fn dimension(&mut self) -> Derived {
        let opened = self.cursor.bump();
        while matches!(self.cursor.peek(), Kind::Static | Kind::Const | Kind::Qualifier) {
            self.cursor.bump();
        }
        let length = if self.cursor.at(Kind::CloseList) { None } else { Some(self.expression()) };
        self.close(Kind::CloseList, "`]`", opened);
        Derived::Array(length)
    }

    fn parameters(&mut self) -> Parameters {
        let is_unspecified = self.cursor.nth(1) == Kind::Close;
        if self.cursor.nth(1) == Kind::Void && self.cursor.nth(2) == Kind::Close {
            self.cursor.skip_bracketed(Kind::Open, Kind::Close);
            return Parameters::default();
        }
        if self.at_parameter_names() {
            return self.parameter_names();
        }
        let mut is_variadic = false;
        let list = self.list(|parser| {
            is_variadic = parser.cursor.nth(1) == Kind::Close && parser.cursor.eat(Kind::Ellipsis);
            if is_variadic { None } else { Some(parser.parameter()) }
        });
        Parameters {
            list: list.into_iter().flatten().collect(),
            is_variadic,
            is_unspecified,
            has_only_names: false,
        }
    }

    fn parameter(&mut self) -> TypeName {
        let parameter = TypeName { specifiers: self.specifiers(), declarator: self.declarator(false) };
        if let Some(ident) = parameter.declarator.ident {
            self.declare(ident, Meaning::Value);
        }
        if self.cursor.eat(Kind::Assign) {
            let default = self.expression();
            let error =
                Diagnostic::error(self.tree.exprs[default].span, "a parameter cannot have a default value");
            self.cursor.report(error.hint("pass every argument in every call"));
        }
        parameter
    }

    /// `(int *)`, from its `(`.
    pub(super) fn parenthesised_type(&mut self) -> Box<TypeName> {
        self.nested(|parser| {
            let opened = parser.cursor.bump();
            let written = TypeName { specifiers: parser.specifiers(), declarator: parser.declarator(false) };
            if let Some(ident) = written.declarator.ident {
                parser.cursor.fail(Diagnostic::error(ident.span, "a type in parentheses declares no name"));
            } else if written.specifiers.storage.is_some() {
                let message = "a type in parentheses cannot be `static`, `extern` or a `typedef`";
                parser.cursor.report(Diagnostic::error(written.specifiers.span, message));
            }
            parser.close(Kind::Close, "`)`", opened);
            Box::new(written)
        })
    }

    pub(super) fn initialiser(&mut self) -> Initialiser {
        if !self.cursor.at(Kind::OpenBrace) {
            return Initialiser::Value(self.expression());
        }
        self.nested(|parser| {
            let opened = parser.cursor.bump();
            let mut items = Vec::new();
            while !parser.cursor.at(Kind::CloseBrace) {
                items.push(Designated { designators: parser.designators(), value: parser.initialiser() });
                if parser.cursor.is_lost() || !parser.cursor.eat(Kind::Comma) {
                    break;
                }
            }
            parser.close_braces(opened);
            Initialiser::List(items, parser.cursor.since(opened))
        })
    }

    fn designators(&mut self) -> Vec<Designator> {
        let mut designators = Vec::new();
        loop {
            if self.cursor.eat(Kind::Dot) {
                designators.extend(self.expect_ident("a field's name").map(Designator::Member));
            } else if self.cursor.at(Kind::OpenList) {
                let opened = self.cursor.bump();
                designators.push(Designator::Index(self.conditional()));
                self.close(Kind::CloseList, "`]`", opened);
            } else {
                break;
            }
        }
        if !designators.is_empty() {
            self.cursor.expect(Kind::Assign, "`=`");
        }
        designators
    }
}
