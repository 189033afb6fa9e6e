//! Declarations of variables and functions.

use super::Parser;
use crate::lang::common::Ident;
use crate::lang::ezl::syntax::lexer::Kind;
use crate::lang::ezl::syntax::tree::{Declarator, DeclaratorId, Expr, Function, Statement};
use crate::lang::ezl::syntax::unsupported::Feature;
use crate::lang::ezl::syntax::value::Type;
use crate::source::Diagnostic;
use crate::source::wording::did_you_mean;

/// What comes before the names. No type means one that has had its error.
#[derive(Clone, Copy)]
struct Specifiers {
    declared: Option<Type>,
    is_constant: bool,
}

fn written_type(kind: Kind) -> Option<Type> {
    Some(match kind {
        Kind::Int => Type::Int,
        Kind::Float => Type::Float,
        Kind::Char => Type::Char,
        Kind::Bool => Type::Bool,
        Kind::Void => Type::Void,
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn at_declaration(&self) -> bool {
        use Kind::{Assign, Comma, Name, Open, OpenList, Semicolon};
        let has_unknown_type = matches!(
            [0, 1, 2].map(|ahead| self.cursor.nth(ahead)),
            [Name, Name, Assign | Comma | Semicolon | Open | OpenList]
        );
        self.cursor.peek().starts_type()
            || ((has_unknown_type || self.at_untyped_function()) && !self.cursor.is_lost())
    }

    /// `main() {`, as old C allowed.
    fn at_untyped_function(&self) -> bool {
        let kinds = self.cursor.rest().iter().map(|token| token.kind).skip(2);
        let mut after_parameters =
            kinds.skip_while(|&kind| kind.starts_type() || matches!(kind, Kind::Name | Kind::Comma));
        self.cursor.at(Kind::Name)
            && self.cursor.nth(1) == Kind::Open
            && [after_parameters.next(), after_parameters.next()]
                == [Some(Kind::Close), Some(Kind::OpenBrace)]
    }

    pub(super) fn at_function(&self) -> bool {
        self.cursor.peek().starts_type()
            && self.cursor.nth(1) == Kind::Name
            && self.cursor.nth(2) == Kind::Open
    }

    pub(super) fn declaration(&mut self) -> Statement {
        self.cursor.resume();
        let specifiers = self.specifiers();
        if specifiers.declared.is_none() && self.cursor.eat(Kind::Semicolon) {
            return Statement::Empty;
        }
        let mut declarators = vec![self.declarator(specifiers, true)];
        if self.cursor.at(Kind::Open) && !self.cursor.is_lost() {
            return self.function(declarators[0]);
        }
        while self.cursor.eat(Kind::Comma) {
            declarators.push(self.declarator(specifiers, true));
        }
        self.end_statement();
        Statement::Declare(declarators.into())
    }

    fn specifiers(&mut self) -> Specifiers {
        let (mut declared, mut is_constant, mut is_foreign) = (None, false, false);
        loop {
            match self.cursor.peek() {
                Kind::Const => is_constant = self.cursor.eat(Kind::Const),
                Kind::Storage => self.unsupported_word(),
                Kind::OtherType if is_foreign => _ = self.cursor.bump(),
                Kind::OtherType | Kind::Aggregate => {
                    let is_aggregate = self.cursor.at(Kind::Aggregate);
                    self.unsupported_word();
                    if is_aggregate && self.cursor.at(Kind::Name) {
                        self.skip();
                    }
                    self.skip_braces();
                    is_foreign = true;
                }
                kind if declared.is_none() && written_type(kind).is_some() => {
                    declared = written_type(kind);
                    self.cursor.bump();
                }
                _ if declared.is_none() && !is_foreign => {
                    self.not_a_type();
                    return Specifiers { declared, is_constant };
                }
                _ => return Specifiers { declared: declared.filter(|_| !is_foreign), is_constant },
            }
        }
    }

    fn not_a_type(&mut self) {
        const WORDS: [&str; 8] = ["int", "float", "char", "bool", "void", "const", "return", "else"];
        let (word, span) = (self.cursor.spelling(), self.cursor.span());
        let is_known = self.tree.names.find(&word).is_some_and(|name| self.tree.doubtful.contains(&name));
        let error =
            self.cursor.expected("a type").hint("the types are `int`, `float`, `char`, `bool` and `void`");
        match &*word {
            "string" | "String" => self.unsupported(Feature::Strings, span),
            _ if is_known => {}
            _ => self.cursor.report(error.maybe_hint(did_you_mean(&word, WORDS))),
        }
        if self.cursor.at(Kind::Name) && matches!(self.cursor.nth(1), Kind::Name | Kind::Star) {
            self.skip();
        }
    }

    fn declarator(
        &mut self,
        Specifiers { mut declared, is_constant }: Specifiers,
        needs_name: bool,
    ) -> DeclaratorId {
        while let kind @ (Kind::Star | Kind::Ampersand) = self.cursor.peek() {
            let span = self.cursor.bump();
            if declared.take().is_some() {
                self.unsupported(
                    if kind == Kind::Star { Feature::Pointers } else { Feature::References },
                    span,
                );
            }
        }
        let ident = if self.cursor.at(Kind::Name) {
            self.cursor.take_ident(&mut self.tree.names)
        } else {
            if needs_name {
                self.fail(self.cursor.missing("a name"));
            }
            let span = self.cursor.after_previous();
            Ident { name: self.tree.names.intern(&format!("#{}", span.start())), span }
        };
        while self.cursor.at(Kind::OpenList) {
            let span = self.cursor.skip_bracketed(Kind::OpenList, Kind::CloseList);
            if declared.take().is_some() {
                self.unsupported(Feature::Arrays, span);
            }
        }
        let initial = self.cursor.eat(Kind::Assign).then(|| {
            let start = self.cursor.span();
            if declared.is_some() || !self.cursor.at(Kind::OpenBrace) {
                return self.expression();
            }
            self.skip_braces();
            self.add(Expr::Broken([].into()), start)
        });
        let declared = declared.filter(|_| !self.cursor.is_lost());
        self.tree.declarators.alloc(Declarator { ident, declared, is_constant, initial })
    }

    fn function(&mut self, header: DeclaratorId) -> Statement {
        let parameters = if self.cursor.nth(1) == Kind::Void && self.cursor.nth(2) == Kind::Close {
            self.cursor.skip_bracketed(Kind::Open, Kind::Close);
            Box::default()
        } else {
            self.list(Self::parameter)
        };
        let name = self.tree.declarators[header].ident;
        if self.cursor.is_lost() || !self.cursor.at(Kind::OpenBrace) {
            self.tree.doubtful.insert(name.name);
        }
        if self.cursor.at(Kind::Semicolon) && self.cursor.nth(1) != Kind::OpenBrace {
            self.unsupported(Feature::Prototypes, name.span);
            self.end_statement();
            return Statement::Empty;
        }
        if !self.cursor.at(Kind::OpenBrace) {
            self.fail(self.cursor.missing("`{`"));
            self.cursor.eat(Kind::Semicolon);
        }
        if !self.cursor.at(Kind::OpenBrace) {
            return Statement::Empty;
        }
        let (body, closing_brace) = self.block();
        Statement::Function(Function { header, parameters, body, closing_brace })
    }

    fn parameter(&mut self) -> DeclaratorId {
        let specifiers = self.specifiers();
        let parameter = self.declarator(specifiers, false);
        if let Some(default) = self.tree.declarators[parameter].initial.take() {
            let error =
                Diagnostic::error(self.tree.exprs[default].span, "a parameter cannot have a default value");
            self.cursor.report(error.hint("pass every argument in every call"));
        }
        parameter
    }
}
