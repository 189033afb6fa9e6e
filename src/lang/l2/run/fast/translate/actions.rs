//! The operations for each kind of instruction.

use super::slots::register_of;
use super::{Flow, Translator, Watched};
use crate::lang::l2::check::{Action, Instruction, Operand};
use crate::lang::l2::run::fast::ops::{Op, Owed, Partial, Register, Source};
use crate::lang::l2::run::value::{Tag, Word};
use crate::lang::l2::syntax::Prefix;

impl Translator<'_> {
    pub(super) fn action(&mut self) -> Flow {
        let Instruction { action, operands: [first, second], next, place, .. } = *self.instruction();
        match action {
            Action::Call | Action::TailCall | Action::Return | Action::Escape if self.stops.calls => {
                self.end_with(Op::Leave)
            }
            Action::Op(operator) => self.operation(operator),
            Action::Prefix(Prefix::Deref) if let Some(cell) = self.held_cell() => {
                self.give(Source::Register(cell.contents))
            }
            Action::Prefix(Prefix::Print) => {
                let number = self.register(first);
                self.emit(Op::Print(number));
                self.give(Source::Constant(Word::UNIT))
            }
            Action::Prefix(prefix) => {
                let operand = self.register(first);
                self.compute(|to| prefix_op(prefix, to, operand))
            }
            Action::If => self.test(),
            Action::MatchList => self.arms(Op::MatchList),
            Action::MatchMaybe => self.arms(Op::MatchMaybe),
            Action::Assign => self.assign(),
            Action::Seq => {
                if self.source(first) != Source::Constant(Word::UNIT) {
                    let value = self.register(first);
                    self.emit(Op::ExpectUnit(value));
                }
                self.go_on(next)
            }
            Action::Let { outermost: None } => {
                // A closure that has a name may be applied twice or never, so it is made now.
                self.source(first);
                self.go_on(next)
            }
            Action::Rewrite => self.go_on(next),
            Action::Read => self.compute(Op::Read),
            Action::Call | Action::TailCall => self.call(),
            Action::TryValue | Action::Move => {
                let value = self.source(first);
                self.give(value)
            }
            Action::MakePair | Action::MakeCons => {
                let tag = if action == Action::MakePair { Tag::Pair } else { Tag::Cons };
                let (first, second) = (self.register(first), self.register(second));
                self.compute(|to| Op::MakeTwo(to, first, second, tag))
            }
            Action::MakeJust => {
                let element = self.register(first);
                self.compute(|to| Op::MakeJust(to, element))
            }
            Action::MakeClosure(function) => {
                let sources = &self.program.code.routines[function].sources;
                let captured = sources.iter().map(|&operand| self.source(operand)).collect();
                let partial = self.add_partial(Partial { function, captured, begun: 0 });
                self.compute(|to| Op::MakeClosure(to, partial))
            }
            Action::Return => {
                let value = self.register(first);
                self.end_with(Op::Return(value, self.uncounted as i32))
            }
            Action::Throw => {
                self.settle();
                self.emit(Op::Throw(place));
                self.go_on(next)
            }
            Action::Escape => self.end_with(Op::Escape(self.uncounted as i32)),
            // None of these happens twice in a run.
            Action::Let { outermost: Some(_) } | Action::Free | Action::Finish | Action::Uncaught => {
                self.end_with(Op::Leave)
            }
        }
    }

    pub(super) fn end_with(&mut self, op: Op) -> Flow {
        self.emit(op);
        Flow::Ends
    }

    /// The instruction's value is at hand.
    fn give(&mut self, value: Source) -> Flow {
        let Instruction { result, next, .. } = *self.instruction();
        if let Some(slot) = result {
            self.define(slot, Owed::Source(value));
        }
        self.go_on(next)
    }

    /// The instruction's value is what an operation puts in a register, which it is given.
    pub(super) fn compute(&mut self, op: impl FnOnce(Register) -> Op) -> Flow {
        let Instruction { result, next, .. } = *self.instruction();
        let cell = self.assigned_cell();
        let to = match (cell, result) {
            (Some(cell), _) => cell,
            (_, Some(slot)) if !self.is_needed(register_of(slot), slot) => register_of(slot),
            _ => self.spare(),
        };
        self.emit(op(to));
        let flow = self.give(Source::Register(to));
        if cell.is_none() {
            self.last_result = Some(to);
            return flow;
        }
        self.at = next;
        self.give(Source::Constant(Word::UNIT))
    }

    /// The register of the held cell that the instruction's value goes to next, if it can go straight there.
    fn assigned_cell(&self) -> Option<Register> {
        let Instruction { result, next, .. } = *self.instruction();
        let (slot, user) = (result?, self.user()?);
        if user.action != Action::Assign || user.operands[1] != Operand::Slot(slot) {
            return None;
        }
        Some(self.held_cell_of(next)?.contents).filter(|&cell| !self.is_needed(cell, slot))
    }

    fn assign(&mut self) -> Flow {
        let [location, value] = self.instruction().operands;
        if let Some(cell) = self.held_cell() {
            if self.source(value) != Source::Register(cell.contents) {
                self.vacate(cell.contents);
                self.fill(cell.contents, self.owed(value));
            }
        } else {
            let store =
                if self.stops.watched == Watched::Nothing { Op::Store } else { Op::StoreUnlessWatched };
            let (location, value) = (self.register(location), self.register(value));
            self.emit(store(location, value));
        }
        self.give(Source::Constant(Word::UNIT))
    }
}

/// On `nil`, `hd` and `tl` leave it to a single step to raise.
pub fn prefix_op(prefix: Prefix, to: Register, operand: Register) -> Op {
    match prefix {
        Prefix::Not => Op::Not(to, operand),
        Prefix::Deref => Op::Load(to, operand),
        Prefix::New => Op::New(to, operand),
        Prefix::Fst => Op::Part(to, operand, Tag::Pair, 0),
        Prefix::Snd => Op::Part(to, operand, Tag::Pair, 1),
        Prefix::Hd => Op::Part(to, operand, Tag::Cons, 0),
        Prefix::Tl => Op::Part(to, operand, Tag::Cons, 1),
        Prefix::IsEmpty => Op::IsEmpty(to, operand),
        Prefix::Just | Prefix::Print => Op::Leave,
    }
}
