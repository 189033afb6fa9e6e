//! T-Let, T-LetRec and T-Fn.

use super::Checker;
use crate::lang::common::deep;
use crate::lang::l2::check::types::errors::{Demand, Need};
use crate::lang::l2::check::types::table::{Level, TypeId};
use crate::lang::l2::syntax::{BinderId, Expr, ExprId, Prefix, Role, TypeForm};

impl Checker<'_> {
    pub(super) fn bind_presets(&mut self) {
        for &binder in &self.scopes.outermost {
            if self.tree.binders[binder].role != Role::Preset {
                return;
            }
            self.scope = Some(binder);
            if !self.types.of_binder.contains_idx(binder) {
                self.level = Level::GENERIC;
                let given = self.declared_or_any(binder);
                self.level = Level::OUTERMOST;
                self.types.of_binder.insert(binder, given);
            }
        }
    }

    pub(super) fn declared_or_any(&mut self, binder: BinderId) -> TypeId {
        let binder = self.tree.binders[binder];
        self.written_or_any(binder.declared, binder.ident.span)
    }

    pub(super) fn within(&mut self, binder: BinderId, check: impl FnOnce(&mut Self) -> TypeId) -> TypeId {
        let outer = self.scope.replace(binder);
        let inferred = check(self);
        self.scope = outer;
        inferred
    }

    /// Gives a type to the name of the `let` at `id`.
    pub(super) fn definition(&mut self, id: ExprId, name: BinderId, bound: ExprId) {
        let outer = self.level;
        if self.is_value(bound) {
            self.level = outer.deeper();
        }
        let mut wanted = self.tree.binders[name].declared.map(|declared| self.written(declared));
        let found = match self.tree[id] {
            Expr::LetRec(..) => {
                let itself = *wanted.get_or_insert_with(|| self.signature(bound));
                self.types.of_binder.insert(name, itself);
                self.within(name, |checker| checker.function(bound, Some(itself)))
            }
            _ if matches!(self.tree[bound], Expr::Fn(..)) => self.function(bound, wanted),
            _ => self.infer(bound),
        };
        let demand = Demand { rule: id, part: bound, need: Need::Declared(name) };
        let given = wanted.map_or(found, |wanted| self.compare(demand, wanted, found));
        self.types.table.generalize(name, given, outer.deeper());
        self.level = outer;
        self.types.of_binder.insert(name, given);
    }

    /// Only a value is polymorphic, since a cell must keep one type.
    fn is_value(&self, id: ExprId) -> bool {
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            match self.tree[id] {
                Expr::Literal(_) | Expr::Var(_) | Expr::Nil(_) | Expr::Nothing(_) | Expr::Fn(..) => {}
                Expr::Pair(left, right) | Expr::Cons(left, right, _) => pending.extend([right, left]),
                Expr::Prefix(Prefix::Just, element) => pending.push(element),
                _ => return false,
            }
        }
        true
    }

    /// What the heading of a function says of its type.
    fn signature(&mut self, id: ExprId) -> TypeId {
        let span = self.tree.span(id);
        let Expr::Fn(parameter, result, body) = self.tree[id] else { return self.written_or_any(None, span) };
        let from = self.declared_or_any(parameter);
        let to = match result {
            Some(result) => self.written(result),
            None => deep(|| self.signature(body)),
        };
        self.types.table.make(TypeForm::Function(from, to), span)
    }

    /// What is `expected` of the function is asked of its parts, so that an error is in the part at fault.
    pub(super) fn function(&mut self, id: ExprId, expected: Option<TypeId>) -> TypeId {
        let Expr::Fn(parameter, result, body) = self.tree[id] else { return self.infer(id) };
        let from = self.declared_or_any(parameter);
        self.types.of_binder.insert(parameter, from);
        let mut wanted = None;
        if let Some(TypeForm::Function(expected_from, expected_to)) =
            expected.and_then(|it| self.types.form(it))
            && self.types.table.unify(expected_from, from).is_ok()
        {
            wanted = Some(expected_to);
        }
        if let Some(result) = result {
            wanted = Some(self.written(result));
        }
        let to = self.within(parameter, |checker| {
            let found = deep(|| checker.function(body, wanted));
            let demand = Demand { rule: id, part: body, need: Need::Result };
            let Some(wanted) = wanted else { return found };
            checker.compare(demand, wanted, found);
            wanted
        });
        let whole = self.types.table.make(TypeForm::Function(from, to), self.tree.span(id));
        self.types.of_term.insert(id, whole);
        whole
    }
}
