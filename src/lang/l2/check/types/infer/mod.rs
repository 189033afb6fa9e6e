//! The typing rules.

mod bindings;
mod demands;

use std::collections::HashSet;

use super::errors::{Demand, Need, Reporter};
use super::table::{Kind, Level, TypeId, Types};
use crate::lang::common::{Name, deep};
use crate::lang::l2::check::scopes::Scopes;
use crate::lang::l2::syntax::{
    Arms, BinderId, Expr, ExprId, Literal, Operator, Pattern, Prefix, Tree, TypeForm,
};
use crate::source::Diagnostic;

/// The outermost bindings that `given` has no type for have their written ones, or else any.
pub fn infer(
    text: &str,
    tree: &Tree,
    root: ExprId,
    scopes: &Scopes,
    mut given: Types,
) -> Result<Types, Vec<Diagnostic>> {
    given.table.work = 0;
    let mut checker = Checker {
        reporter: Reporter { text, tree },
        tree,
        scopes,
        types: given,
        level: Level::OUTERMOST,
        scope: None,
        unbound: HashSet::new(),
        has_given_up: false,
        errors: Vec::new(),
    };
    checker.bind_presets();
    checker.infer(root);
    checker.types.table.finish();
    if checker.errors.is_empty() { Ok(checker.types) } else { Err(checker.errors) }
}

struct Checker<'a> {
    reporter: Reporter<'a>,
    tree: &'a Tree,
    scopes: &'a Scopes,
    types: Types,
    level: Level,
    /// The innermost binding of Γ.
    scope: Option<BinderId>,
    /// Each is reported once.
    unbound: HashSet<Name>,
    has_given_up: bool,
    errors: Vec<Diagnostic>,
}

impl Checker<'_> {
    fn infer(&mut self, id: ExprId) -> TypeId {
        let inferred = deep(|| self.apply_rule(id));
        self.types.of_term.insert(id, inferred);
        inferred
    }

    fn apply_rule(&mut self, id: ExprId) -> TypeId {
        if self.gives_up_at(id) {
            return self.types.table.wrong();
        }
        let form = match self.tree[id] {
            Expr::Literal(Literal::Int(_)) | Expr::Read => TypeForm::Int,
            Expr::Literal(Literal::Bool(_)) => TypeForm::Bool,
            Expr::Literal(Literal::Unit) => TypeForm::Unit,
            Expr::Nil(element) => TypeForm::List(self.written_or_any(element, self.tree.span(id))),
            Expr::Nothing(element) => TypeForm::Maybe(self.written_or_any(element, self.tree.span(id))),
            Expr::Pair(first, second) => TypeForm::Pair(self.infer(first), self.infer(second)),
            Expr::Binary(operator, left, right) => self.operation(id, operator, left, right),
            Expr::Assign(target, value) => {
                let [held, _] = self.take_apart(id, target, TypeForm::Ref(()), Need::Target);
                self.agree(id, value, held, Need::ForCell(target));
                // With a `;` missing before it, it is a part of another assignment.
                if self.types.table.kind(held) == Kind::Wrong && matches!(self.tree[target], Expr::App(..)) {
                    return held;
                }
                TypeForm::Unit
            }
            Expr::While(condition, body) => {
                self.require(id, condition, TypeForm::Bool, Need::Condition);
                self.require(id, body, TypeForm::Unit, Need::Body);
                TypeForm::Unit
            }
            Expr::For(counter, first, last, body) => self.counted_loop(id, counter, [first, last], body),
            Expr::Var(ident) => return self.variable(id, ident.name),
            Expr::Raise => return self.written_or_any(None, self.tree.span(id)),
            Expr::Prefix(prefix, operand) => return self.prefixed(id, prefix, operand),
            Expr::Cons(head, tail, _) => return self.list(id, head, tail),
            Expr::App(function, argument) => {
                let [from, to] =
                    self.take_apart(id, function, TypeForm::Function((), ()), Need::Function(argument));
                self.agree(id, argument, from, Need::Argument(function));
                return to;
            }
            Expr::Pipe(argument, function) => {
                let found = self.infer(argument);
                let [from, to] =
                    self.take_apart(id, function, TypeForm::Function((), ()), Need::Function(argument));
                self.compare(
                    Demand { rule: id, part: argument, need: Need::Argument(function) },
                    from,
                    found,
                );
                return to;
            }
            Expr::If(condition, then, otherwise) => {
                self.require(id, condition, TypeForm::Bool, Need::Condition);
                let first = self.infer(then);
                return self.agree(id, otherwise, first, Need::Else(then));
            }
            Expr::Try(body, handler) => {
                let first = self.infer(body);
                return self.agree(id, handler, first, Need::Handler(body));
            }
            Expr::Seq(first, rest) => {
                self.require(id, first, TypeForm::Unit, Need::BeforeSemicolon);
                return self.infer(rest);
            }
            Expr::Match(subject, arms) => return self.arms(id, subject, arms),
            Expr::Let(name, bound, body) | Expr::LetRec(name, bound, body) => {
                self.definition(id, name, bound);
                return self.within(name, |checker| checker.infer(body));
            }
            Expr::Fn(..) => return self.function(id, None),
        };
        self.types.table.make(form, self.tree.span(id))
    }

    fn variable(&mut self, id: ExprId, name: Name) -> TypeId {
        if let Some(&binder) = self.scopes.uses.get(id) {
            return self.types.table.instantiate(self.types.of_binder[binder], self.level);
        }
        if self.unbound.insert(name) {
            self.errors.push(self.reporter.unbound(id, name, self.scopes, self.scope));
        }
        self.types.table.wrong()
    }

    fn operation(&mut self, id: ExprId, operator: Operator, left: ExprId, right: ExprId) -> TypeForm<TypeId> {
        let between = self.reporter.between(left, right);
        let table = &mut self.types.table;
        let (operands, result) = match operator {
            Operator::Comparison(it) if it.is_equality() => (table.comparable(between), TypeForm::Bool),
            Operator::Comparison(_) => (table.make(TypeForm::Int, between), TypeForm::Bool),
            Operator::Arithmetic(_) => (table.make(TypeForm::Int, between), TypeForm::Int),
            Operator::And | Operator::Or => (table.make(TypeForm::Bool, between), TypeForm::Bool),
        };
        let operands = self.agree(id, left, operands, Need::Operand);
        self.agree(id, right, operands, Need::Operand);
        result
    }

    fn prefixed(&mut self, id: ExprId, prefix: Prefix, operand: ExprId) -> TypeId {
        let mut parts = |form| self.take_apart(id, operand, form, Need::Operand);
        let form = match prefix {
            Prefix::Deref => return parts(TypeForm::Ref(()))[0],
            Prefix::Fst => return parts(TypeForm::Pair((), ()))[0],
            Prefix::Snd => return parts(TypeForm::Pair((), ()))[1],
            Prefix::Hd => return parts(TypeForm::List(()))[0],
            Prefix::Tl => TypeForm::List(parts(TypeForm::List(()))[0]),
            Prefix::IsEmpty => {
                parts(TypeForm::List(()));
                TypeForm::Bool
            }
            Prefix::Not => return self.require(id, operand, TypeForm::Bool, Need::Operand),
            Prefix::Print => {
                self.require(id, operand, TypeForm::Int, Need::Printed);
                TypeForm::Unit
            }
            Prefix::New => TypeForm::Ref(self.infer(operand)),
            Prefix::Just => TypeForm::Maybe(self.infer(operand)),
        };
        match form.parts().next() {
            Some(part) if self.types.table.kind(part) == Kind::Wrong => part,
            _ => self.types.table.make(form, self.tree.span(id)),
        }
    }

    /// The whole of a chain of `::`, so that an error is at the element that differs.
    fn list(&mut self, id: ExprId, first: ExprId, mut rest: ExprId) -> TypeId {
        let element = self.infer(first);
        let list = self.types.table.make(TypeForm::List(element), self.tree.span(id));
        while let Expr::Cons(head, tail, _) = self.tree[rest] {
            self.types.of_term.insert(rest, list);
            self.agree(id, head, element, Need::Element(first));
            rest = tail;
        }
        self.agree(id, rest, list, Need::Tail(first))
    }

    fn counted_loop(
        &mut self,
        id: ExprId,
        counter: BinderId,
        [first, last]: [ExprId; 2],
        body: ExprId,
    ) -> TypeForm<TypeId> {
        self.require(id, first, TypeForm::Int, Need::FirstBound);
        self.require(id, last, TypeForm::Int, Need::LastBound);
        let int = self.declared_or_any(counter);
        self.types.of_binder.insert(counter, int);
        self.within(counter, |checker| checker.require(id, body, TypeForm::Unit, Need::Body));
        TypeForm::Unit
    }

    fn arms(&mut self, id: ExprId, subject: ExprId, arms: Arms<ExprId>) -> TypeId {
        let (form, named, innermost) = match arms.pattern {
            Pattern::Cons(head, tail) => (TypeForm::List(()), head, tail),
            Pattern::Just(element) => (TypeForm::Maybe(()), element, element),
        };
        let [element, _] = self.take_apart(id, subject, form, Need::Subject(named));
        let list = self.types.table.make(TypeForm::List(element), self.tree.binders[innermost].ident.span);
        self.types.of_binder.insert(innermost, list);
        self.types.of_binder.insert(named, element);
        if self.tree.span(arms.empty).start() < self.tree.span(arms.full).start() {
            let first = self.infer(arms.empty);
            return self
                .within(innermost, |checker| checker.agree(id, arms.full, first, Need::Arm(arms.empty)));
        }
        let first = self.within(innermost, |checker| checker.infer(arms.full));
        self.agree(id, arms.empty, first, Need::Arm(arms.full))
    }
}
