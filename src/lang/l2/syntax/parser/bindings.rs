//! `let`, `let rec` and `fn`.

use super::Parser;
use crate::lang::common::Ident;
use crate::lang::l2::syntax::lexer::Kind;
use crate::lang::l2::syntax::tree::{Binder, BinderId, Expr, ExprId, Role};
use crate::lang::l2::syntax::types::{TypeForm, WrittenTypeId};
use crate::source::{Diagnostic, Span};

impl Parser<'_> {
    pub(super) fn let_in(&mut self) -> Expr {
        let keyword = self.cursor.bump();
        let is_recursive = self.cursor.at(Kind::Rec) && self.cursor.nth(1).can_be_name();
        if is_recursive {
            self.cursor.bump();
        }
        let name = self.binder(Role::Let);
        let bound = if is_recursive {
            self.in_scope_of(&[name], |parser| parser.definition(name, keyword))
        } else {
            self.definition(name, keyword)
        };
        if matches!(self.tree[bound], Expr::Fn(..)) {
            self.tree.binders[name].role = Role::Function;
        } else if is_recursive {
            let error =
                Diagnostic::error(self.tree.span(bound), "the right side of `let rec` must be a `fn`");
            self.cursor
                .report(error.hint("only a function can call itself; for any other value leave out `rec`"));
        }
        self.word(Kind::In, "`in`", keyword);
        if self.cursor.previous().kind == Kind::In {
            self.cursor.resume();
        }
        let body = self.in_scope_of(&[name], |parser| parser.body(Self::sequence));
        if self.peek() == Kind::End {
            self.cursor.bump();
        }
        if is_recursive { Expr::LetRec(name, bound, body) } else { Expr::Let(name, bound, body) }
    }

    /// What comes between the name of a `let` and its `in`.
    fn definition(&mut self, name: BinderId, keyword: Span) -> ExprId {
        let start = self.cursor.span();
        let parameters = self.parameters();
        let written = self.annotation();
        self.tree.binders[name].declared = self.whole_type(&parameters, written);
        self.word(Kind::Equal, "`=`", keyword);
        if parameters.is_empty() {
            return self.sequence();
        }
        let body = self.in_scope_of(&parameters, |parser| parser.statement(Self::sequence));
        self.curried(&parameters, written, body, start)
    }

    /// The type of a function, if those of its parameters and of its result are all written.
    fn whole_type(
        &mut self,
        parameters: &[BinderId],
        result: Option<WrittenTypeId>,
    ) -> Option<WrittenTypeId> {
        let mut whole = result?;
        for &parameter in parameters.iter().rev() {
            let Binder { ident, declared, .. } = self.tree.binders[parameter];
            let span = ident.span.to(self.tree.types[whole].span);
            whole = self.tree.add_type(TypeForm::Function(declared?, whole), span);
        }
        Some(whole)
    }

    pub(super) fn function(&mut self) -> ExprId {
        let keyword = self.cursor.bump();
        let parameters = self.parameters();
        match parameters[..] {
            [] => self.fail(self.cursor.missing("a parameter").hint("write `fn x => …`, or `fn () => …`")),
            [lone] if self.cursor.at(Kind::Colon) => self.lone_annotation(lone),
            _ => {}
        }
        if self.cursor.at(Kind::Arrow) {
            self.cursor
                .report(self.cursor.expected("`=>`").hint("a function is `fn x => …`; `->` is for its type"));
            self.cursor.bump();
        } else {
            self.word(Kind::FatArrow, "`=>`", keyword);
        }
        let body = self.in_scope_of(&parameters, |parser| parser.body(Self::sequence));
        self.curried(&parameters, None, body, keyword)
    }

    fn lone_annotation(&mut self, parameter: BinderId) {
        let Binder { declared: earlier, role, .. } = self.tree.binders[parameter];
        if earlier.is_some() && role != Role::UnitParameter {
            return;
        }
        let Some(written) = self.annotation() else { return };
        if role == Role::UnitParameter && self.tree.types[written].form != TypeForm::Unit {
            let message = format!("the parameter `()` has type unit, not {}", self.tree.type_text(written));
            self.cursor.report(Diagnostic::error(self.tree.types[written].span, message));
        }
        self.tree.binders[parameter].declared = Some(written);
    }

    /// Each is a level of nesting, which [`Self::curried`] leaves.
    fn parameters(&mut self) -> Vec<BinderId> {
        let mut parameters = Vec::new();
        while !self.cursor.is_lost() && (self.cursor.peek().can_be_name() || self.cursor.at(Kind::Open)) {
            parameters.push(self.parameter());
            self.cursor.enter();
        }
        parameters
    }

    fn parameter(&mut self) -> BinderId {
        if !self.cursor.at(Kind::Open) {
            return self.binder(Role::Parameter);
        }
        if self.cursor.nth(1) == Kind::Close {
            let span = self.cursor.bump().to(self.cursor.bump());
            let ident = Ident { name: self.tree.names.intern("()"), span };
            let declared = Some(self.tree.add_type(TypeForm::Unit, span));
            return self.tree.binders.alloc(Binder { ident, declared, role: Role::UnitParameter });
        }
        self.bracketed(Kind::Close, "`)`", |parser| {
            let parameter = parser.binder(Role::Parameter);
            parser.tree.binders[parameter].declared = parser.annotation();
            if parser.cursor.at(Kind::Comma) {
                let hint = "write parameters one after another: `f x y`, or `f (x : int) (y : int)`";
                parser.fail(parser.cursor.expected("`)`").hint(hint));
            }
            parameter
        })
    }

    /// One `fn` for each parameter.
    fn curried(
        &mut self,
        parameters: &[BinderId],
        mut result: Option<WrittenTypeId>,
        body: ExprId,
        start: Span,
    ) -> ExprId {
        let mut function = body;
        for (index, &parameter) in parameters.iter().enumerate().rev() {
            self.cursor.leave();
            let start = if index == 0 { start } else { self.tree.binders[parameter].ident.span };
            function = self.add(Expr::Fn(parameter, result.take(), function), start);
        }
        function
    }
}
