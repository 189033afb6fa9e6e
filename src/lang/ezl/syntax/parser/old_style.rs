//! Functions as C was first written, and as some textbooks still teach it: `int add(a, b) int a, b; { … }`.

use super::Parser;
use crate::lang::common::Ident;
use crate::lang::ezl::syntax::dialect::Dialect;
use crate::lang::ezl::syntax::lexer::Kind;
use crate::lang::ezl::syntax::scalar::Scalar;
use crate::lang::ezl::syntax::tree::{Base, Declarator, Derived, Parameters, Specifiers, TypeName};
use crate::source::Diagnostic;
use crate::source::wording::quoted;

impl Parser<'_> {
    /// At the `(` of `(a, b)`.
    pub(super) fn at_parameter_names(&self) -> bool {
        let is_name = |ahead| self.cursor.nth(ahead) == Kind::Name && !self.at_type(ahead);
        let mut ahead = 1;
        while is_name(ahead) && self.cursor.nth(ahead + 1) == Kind::Comma {
            ahead += 2;
        }
        self.dialect == Dialect::C && is_name(ahead) && self.cursor.nth(ahead + 1) == Kind::Close
    }

    pub(super) fn parameter_names(&mut self) -> Parameters {
        let start = self.cursor.span();
        let list = self.list(|parser| an_int(parser.take_ident()));
        let error = Diagnostic::error(self.cursor.since(start), "these parameters have no types");
        self.frown(error.hint("write each with its type, as in `(int a, int b)`"));
        Parameters { list, has_only_names: true, ..Parameters::default() }
    }

    /// Takes the declarations between a function's parameters and its body.
    pub(super) fn parameter_declarations(&mut self, function: &mut Declarator) {
        let Some(Derived::Function(parameters @ Parameters { has_only_names: true, .. })) =
            function.derived.last_mut()
        else {
            return;
        };
        while self.at_type(0) && !self.cursor.is_lost() {
            let mut has_more = true;
            let first = self.specifiers();
            while has_more {
                let declarator = self.declarator(true);
                let name = declarator.ident.map(|it| it.name);
                let listed =
                    parameters.list.iter_mut().find(|it| it.declarator.ident.map(|it| it.name) == name);
                match (listed, first.shared()) {
                    (Some(listed), Some(specifiers)) => *listed = TypeName { specifiers, declarator },
                    (None, _) => {
                        let message =
                            format!("{} is not a parameter", quoted(self.cursor.written(declarator.span)));
                        self.fail(
                            Diagnostic::error(declarator.span, message)
                                .hint("is a `;` or a `{` missing above?"),
                        );
                    }
                    (_, None) => {
                        self.fail(Diagnostic::error(first.span, "define this type above the function"))
                    }
                }
                has_more = self.cursor.eat(Kind::Comma);
            }
            self.end_statement();
        }
        // With no body it is a prototype, in which names alone say nothing.
        if !self.cursor.at(Kind::OpenBrace) {
            *parameters = Parameters { is_unspecified: true, ..Parameters::default() };
        }
    }
}

impl Specifiers {
    /// A copy for one more declarator, unless these define a type.
    fn shared(&self) -> Option<Specifiers> {
        let base = match self.base {
            Base::Void => Base::Void,
            Base::Number(scalar) => Base::Number(scalar),
            Base::Twin(scalar) => Base::Twin(scalar),
            Base::Named(ident) => Base::Named(ident),
            Base::Record { kind, tag, members: None, packing } => {
                Base::Record { kind, tag, members: None, packing }
            }
            Base::Enum { tag, members: None } => Base::Enum { tag, members: None },
            Base::Broken => Base::Broken,
            _ => return None,
        };
        Some(Specifiers { base, ..*self })
    }
}

fn an_int(ident: Ident) -> TypeName {
    let span = ident.span;
    TypeName {
        specifiers: Specifiers { base: Base::Number(Scalar::Int), storage: None, is_const: false, span },
        declarator: Declarator { ident: Some(ident), derived: Vec::new(), span, initial: None },
    }
}
