//! The account of the slots: which have not been given their values, and where those are meanwhile.

use super::Translator;
use crate::lang::common::index_of;
use crate::lang::l2::check::{Operand, Slot};
use crate::lang::l2::run::fast::ops::{Debt, Op, Owed, Partial, Register, Source};

pub fn register_of(slot: Slot) -> Register {
    slot.0 as Register
}

impl Owed {
    fn sources(&self) -> &[Source] {
        match self {
            Owed::Source(source) => std::slice::from_ref(source),
            Owed::Partial(partial) => &partial.captured,
        }
    }

    fn sources_mut(&mut self) -> &mut [Source] {
        match self {
            Owed::Source(source) => std::slice::from_mut(source),
            Owed::Partial(partial) => &mut partial.captured,
        }
    }
}

impl Debt {
    fn reads(&self, register: Register) -> bool {
        self.owed.sources().contains(&Source::Register(register))
    }
}

impl Translator<'_> {
    pub(super) fn spare(&mut self) -> Register {
        self.next_spare += 1;
        self.next_spare - 1
    }

    pub(super) fn owed(&self, operand: Operand) -> Owed {
        let slot = match operand {
            Operand::Slot(slot) => register_of(slot),
            Operand::Constant(id) => return Owed::Source(Source::Constant(self.constants[index_of(id)])),
        };
        let debt = self.debts.iter().find(|debt| debt.slot == slot);
        debt.map_or(Owed::Source(Source::Register(slot)), |debt| debt.owed.clone())
    }

    /// Where an operand's value is. A closure that was put off is made now.
    pub(super) fn source(&mut self, operand: Operand) -> Source {
        let partial = match self.owed(operand) {
            Owed::Source(source) => return source,
            Owed::Partial(partial) => partial,
        };
        let made = self.spare();
        self.fill(made, Owed::Partial(partial));
        for debt in &mut self.debts {
            if operand == Operand::Slot(Slot(debt.slot.into())) {
                debt.owed = Owed::Source(Source::Register(made));
            }
        }
        Source::Register(made)
    }

    pub(super) fn in_register(&mut self, source: Source) -> Register {
        if let Source::Register(register) = source {
            return register;
        }
        let register = self.spare();
        self.fill(register, Owed::Source(source));
        register
    }

    pub(super) fn register(&mut self, operand: Operand) -> Register {
        let source = self.source(operand);
        self.in_register(source)
    }

    /// Makes `slot` the topmost in use.
    pub(super) fn define(&mut self, slot: Slot, owed: Owed) {
        self.forget_from(slot);
        self.owe(register_of(slot), owed);
    }

    pub(super) fn owe(&mut self, slot: Register, owed: Owed) {
        if !matches!(owed, Owed::Source(source) if source == Source::Register(slot)) {
            self.debts.push(Debt { slot, owed });
        }
    }

    pub(super) fn forget_from(&mut self, height: Slot) {
        self.debts.retain(|debt| debt.slot < register_of(height));
    }

    /// Whether a slot below `height` is owed what is in `register`.
    pub(super) fn is_needed(&self, register: Register, height: Slot) -> bool {
        self.debts.iter().any(|debt| debt.slot < register_of(height) && debt.reads(register))
    }

    /// Moves what is in `register` out of the way, if any slot is owed it.
    pub(super) fn vacate(&mut self, register: Register) {
        if !self.debts.iter().any(|debt| debt.reads(register)) {
            return;
        }
        let spare = self.spare();
        self.emit(Op::Move(spare, register));
        for source in self.debts.iter_mut().flat_map(|debt| debt.owed.sources_mut()) {
            if *source == Source::Register(register) {
                *source = Source::Register(spare);
            }
        }
    }

    pub(super) fn settle(&mut self) {
        self.settle_below(Slot(Register::MAX.into()));
    }

    /// Gives each of those slots its value, first those whose registers no other needs.
    pub(super) fn settle_below(&mut self, height: Slot) {
        let is_due = |debt: &Debt| debt.slot < register_of(height);
        while let Some(first) = self.debts.iter().position(is_due) {
            let is_free =
                |debt: &Debt| !self.debts.iter().any(|it| it.slot != debt.slot && it.reads(debt.slot));
            let chosen = self.debts.iter().position(|debt| is_due(debt) && is_free(debt)).unwrap_or(first);
            let Debt { slot, owed } = self.debts.remove(chosen);
            self.vacate(slot);
            self.fill(slot, owed);
        }
    }

    pub(super) fn fill(&mut self, register: Register, owed: Owed) {
        match owed {
            Owed::Source(Source::Register(from)) if from == register => {}
            Owed::Source(Source::Register(from)) => self.emit(Op::Move(register, from)),
            Owed::Source(Source::Constant(word)) => self.emit(Op::Constant(register, word)),
            Owed::Partial(partial) => {
                let position = self.add_partial(partial);
                self.emit(Op::MakeClosure(register, position));
            }
        }
    }

    pub(super) fn add_partial(&mut self, partial: Partial) -> u32 {
        self.routines.partials.push(partial);
        self.routines.partials.len() as u32 - 1
    }
}
