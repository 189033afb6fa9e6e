//! Declarations of variables, types and functions.

use super::{Meaning, Parser};
use crate::lang::ezl::syntax::lexer::Kind;
use crate::lang::ezl::syntax::tree::{
    Base, Declaration, Declarator, Derived, Function, Specifiers, Statement, Storage, TypeName,
};
use crate::source::Diagnostic;

impl Parser<'_> {
    pub(super) fn at_declaration(&self) -> bool {
        if !self.cursor.at(Kind::Name) {
            return self.at_type(0);
        }
        if self.cursor.nth(1) == Kind::Colon {
            return false;
        }
        self.at_type(0) || (!self.cursor.is_lost() && (self.at_unknown_type() || self.at_untyped_function()))
    }

    /// `Node n;` or `Node *next;`, where nothing is called `Node`.
    fn at_unknown_type(&self) -> bool {
        use Kind::{Assign, Comma, Name, Open, OpenList, Semicolon, Star};
        let stars = (1..4).take_while(|&ahead| self.cursor.nth(ahead) == Star).count();
        (stars == 0 || (self.meaning(0).is_none() && self.meaning(1 + stars).is_none()))
            && self.cursor.nth(1 + stars) == Name
            && matches!(self.cursor.nth(2 + stars), Assign | Comma | Semicolon | Open | OpenList)
    }

    /// `main() {`, as old C allowed.
    fn at_untyped_function(&self) -> bool {
        if self.is_in_function || self.cursor.nth(1) != Kind::Open {
            return false;
        }
        let close = (2..)
            .find(|&ahead| matches!(self.cursor.nth(ahead), Kind::Close | Kind::Semicolon | Kind::EndOfFile));
        close.is_some_and(|close| {
            self.cursor.nth(close) == Kind::Close
                && (self.cursor.nth(close + 1) == Kind::OpenBrace
                    || self.at_type(2)
                    || self.at_type(close + 1))
        })
    }

    pub(super) fn at_function(&self) -> bool {
        let name = 1 + usize::from(self.cursor.nth(1) == Kind::Star);
        self.at_type(0) && self.cursor.nth(name) == Kind::Name && self.cursor.nth(name + 1) == Kind::Open
    }

    pub(super) fn declaration(&mut self) -> Statement {
        self.cursor.resume();
        let specifiers = self.specifiers();
        let mut declarators = Vec::new();
        if self.lacks_semicolon_after_braces() {
            let error = Diagnostic { span: self.cursor.after_previous(), ..self.cursor.expected("`;`") };
            self.cursor.report(error.hint("the `}` of a struct, a union or an enum is followed by `;`"));
            return Statement::Declare(Box::new(Declaration { specifiers, declarators }));
        }
        let mut has_more = !self.cursor.at(Kind::Semicolon);
        while has_more {
            let mut declarator = self.declarator(true);
            if let Some(ident) = declarator.ident {
                let is_type = specifiers.storage == Some(Storage::Typedef);
                self.declare(ident, if is_type { Meaning::Type } else { Meaning::Value });
            }
            self.parameter_declarations(&mut declarator);
            if declarators.is_empty() && self.at_body_of(&declarator) {
                return self.function(specifiers, declarator);
            }
            if self.cursor.eat(Kind::Assign) {
                declarator.initial = Some(self.initialiser());
            }
            if self.cursor.is_lost() {
                declarator.derived.push(Derived::Broken);
            }
            declarators.push(declarator);
            has_more = self.cursor.eat(Kind::Comma);
        }
        if declarators.is_empty() && matches!(specifiers.base, Base::Void | Base::Number(_) | Base::Named(_))
        {
            self.frown(Diagnostic::error(specifiers.span, "this declares nothing").hint("a name is missing"));
        }
        self.end_statement();
        Statement::Declare(Box::new(Declaration { specifiers, declarators }))
    }

    fn at_body_of(&mut self, declarator: &Declarator) -> bool {
        if !matches!(declarator.derived.last(), Some(Derived::Function(_))) {
            return false;
        }
        if !self.is_in_function && self.cursor.at(Kind::Semicolon) && self.cursor.nth(1) == Kind::OpenBrace {
            self.fail(self.cursor.missing("`{`").hint("a function's definition has no `;` before its body"));
            self.cursor.bump();
        }
        self.cursor.at(Kind::OpenBrace)
    }

    fn function(&mut self, specifiers: Specifiers, declarator: Declarator) -> Statement {
        if self.cursor.is_lost() {
            self.tree.doubtful.extend(declarator.ident.map(|it| it.name));
        }
        let was_in_function = std::mem::replace(&mut self.is_in_function, true);
        let (body, closing_brace) = self.scoped(|parser| {
            if let Some(Derived::Function(parameters)) = declarator.derived.last() {
                for ident in parameters.list.iter().filter_map(|it| it.declarator.ident) {
                    parser.declare(ident, Meaning::Value);
                }
            }
            parser.block()
        });
        self.is_in_function = was_in_function;
        Statement::Function(Box::new(Function {
            header: TypeName { specifiers, declarator },
            body,
            closing_brace,
        }))
    }
}
