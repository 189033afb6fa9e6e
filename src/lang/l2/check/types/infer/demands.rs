//! What a rule asks of the parts of its term. A part that does not comply is then of the wrong type, which fits anywhere.

use super::Checker;
use crate::lang::common::{MOST_DIAGNOSTICS, deep};
use crate::lang::l2::check::types::errors::{Demand, Mismatch, Need};
use crate::lang::l2::check::types::table::{Kind, TypeId};
use crate::lang::l2::syntax::{ExprId, TypeForm, WrittenTypeId};
use crate::source::Span;

/// Polymorphic types can double in size at each `let`, in a way that no sharing undoes.
const MOST_WORK: usize = 32 << 20;
const MORE_WORK_FOR_EACH_TERM: usize = 256;

impl Checker<'_> {
    pub(super) fn require(
        &mut self,
        rule: ExprId,
        part: ExprId,
        form: TypeForm<TypeId>,
        need: Need,
    ) -> TypeId {
        let wanted = self.types.table.make(form, self.reporter.keyword(rule));
        self.agree(rule, part, wanted, need)
    }

    pub(super) fn agree(&mut self, rule: ExprId, part: ExprId, wanted: TypeId, need: Need) -> TypeId {
        let found = self.infer(part);
        self.compare(Demand { rule, part, need }, wanted, found)
    }

    pub(super) fn compare(&mut self, demand: Demand, wanted: TypeId, found: TypeId) -> TypeId {
        let Err(clash) = self.types.table.unify(wanted, found) else { return wanted };
        self.report(demand, Mismatch::Types { wanted, clash }, found)
    }

    /// The parts of the type of `part`, which must have that form. One part comes twice.
    pub(super) fn take_apart(
        &mut self,
        rule: ExprId,
        part: ExprId,
        form: TypeForm<()>,
        need: Need,
    ) -> [TypeId; 2] {
        let demand = Demand { rule, part, need };
        let found = self.infer(part);
        let table = &mut self.types.table;
        if table.kind(found) == Kind::Variable {
            let origin = self.tree.span(rule);
            let general = form.map(|()| table.variable(self.level, origin));
            let general = table.make(general, origin);
            self.compare(demand, general, found);
        }
        match self.types.table.kind(found) {
            Kind::Form(TypeForm::Ref(only) | TypeForm::List(only) | TypeForm::Maybe(only))
                if self.has_form(found, form) =>
            {
                [only; 2]
            }
            Kind::Form(TypeForm::Pair(left, right) | TypeForm::Function(left, right))
                if self.has_form(found, form) =>
            {
                [left, right]
            }
            Kind::Wrong => [found; 2],
            _ => [self.report(demand, Mismatch::Form(form), found); 2],
        }
    }

    fn has_form(&self, id: TypeId, form: TypeForm<()>) -> bool {
        self.types.form(id).is_some_and(|it| it.is_like(form))
    }

    fn report(&mut self, demand: Demand, mismatch: Mismatch, found: TypeId) -> TypeId {
        if self.errors.len() < MOST_DIAGNOSTICS {
            self.errors.push(self.reporter.mismatch(&self.types, demand, mismatch, found));
        }
        self.types.table.wrong()
    }

    /// Whether to check no more, since there are too many errors or the types are too large.
    pub(super) fn gives_up_at(&mut self, id: ExprId) -> bool {
        let most_work = MOST_WORK + MORE_WORK_FOR_EACH_TERM * self.tree.nodes.len();
        if !self.has_given_up && self.types.table.work > most_work {
            self.errors.push(self.reporter.too_large(id));
            self.has_given_up = true;
        }
        self.has_given_up || self.errors.len() >= MOST_DIAGNOSTICS
    }

    pub(super) fn written(&mut self, id: WrittenTypeId) -> TypeId {
        let written = &self.tree.types[id];
        let form = written.form.map(|part| deep(|| self.written(part)));
        self.types.table.make(form, written.span)
    }

    pub(super) fn written_or_any(&mut self, written: Option<WrittenTypeId>, origin: Span) -> TypeId {
        match written {
            Some(written) => self.written(written),
            None => self.types.table.variable(self.level, origin),
        }
    }
}
