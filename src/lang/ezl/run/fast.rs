//! The fast path: takes a few quadruples at once.

use super::step::State;
use crate::lang::ezl::check::code::{LabelId, Pc, Quad, Slot};
use crate::lang::ezl::check::scopes::Symbols;
use crate::lang::ezl::program::EzlProgram;
use crate::lang::ezl::syntax::value::{Binary, Value};
use crate::machine::{Step, Traps};

#[derive(Clone, Copy, Debug)]
enum Source {
    Literal(Value),
    Local(u32),
    Global(u32),
}

#[derive(Clone, Copy, Debug)]
enum Ending {
    Push,
    PopLocal(Slot),
    JumpIfZero(LabelId),
}

#[derive(Clone, Copy, Debug)]
enum Work {
    /// Two pushes and an operator, with the `POP` or `JZ` that may follow.
    Operate([Source; 2], Binary, Ending),
    /// A `PROC`, and the `POP`s of its parameters.
    Enter,
}

#[derive(Clone, Copy, Debug)]
pub struct FastPath {
    work: Work,
    /// How many quadruples it stands for.
    pub steps: u32,
}

impl FastPath {
    /// For the start of `quads`. A jump into the middle simply takes the rest singly.
    pub fn of(quads: &[Quad], symbols: &Symbols) -> Option<FastPath> {
        if let [Quad::Proc(function), ..] = *quads {
            return Some(FastPath {
                work: Work::Enter,
                steps: 1 + symbols.functions[function].parameter_count as u32,
            });
        }
        let source = |quad| match quad {
            Quad::Push(value) => Some(Source::Literal(value)),
            Quad::PushLocal(slot) => Some(Source::Local(slot.index)),
            Quad::PushGlobal(slot) => Some(Source::Global(slot.index)),
            _ => None,
        };
        let [left, right, Quad::Binary(operator, _), following, ..] = *quads else { return None };
        let (ending, steps) = match following {
            Quad::PopLocal(slot) => (Ending::PopLocal(slot), 4),
            Quad::JumpIfZero(_, label) => (Ending::JumpIfZero(label), 4),
            _ => (Ending::Push, 3),
        };
        Some(FastPath { work: Work::Operate([source(left)?, source(right)?], operator, ending), steps })
    }
}

impl State {
    /// Takes all its steps, and returns the next quadruple. `None`, with nothing changed, means
    /// that they must be taken singly.
    #[inline(always)]
    pub fn fast_path(
        &mut self,
        program: &EzlProgram,
        fast_path: &FastPath,
        pc: Pc,
        step: Step,
        traps: &Traps,
    ) -> Option<Pc> {
        let Work::Operate([left, right], operator, ending) = fast_path.work else {
            return traps.cells.is_empty().then(|| self.pop_parameters(fast_path.steps - 1, pc));
        };
        let result = operator.apply(self.fetch(left)?, self.fetch(right)?).ok()?;
        match ending {
            Ending::Push => self.operands.push(result),
            Ending::JumpIfZero(label) if !result.is_true() => {
                return Some(self.jump(program, label, step.plus(fast_path.steps.into())));
            }
            Ending::JumpIfZero(_) => {}
            Ending::PopLocal(slot)
                if !traps.cells.is_empty() && traps.catches_write(self.write(program, slot, true)) =>
            {
                return None;
            }
            Ending::PopLocal(slot) => *self.locals.get_mut((self.base + slot.index) as usize)? = result,
        }
        Some(Pc(pc.0 + fast_path.steps))
    }

    #[inline(always)]
    fn pop_parameters(&mut self, count: u32, proc: Pc) -> Pc {
        for slot in self.base..self.base + count {
            if let (Some(argument), Some(cell)) = (self.operands.pop(), self.locals.get_mut(slot as usize)) {
                *cell = argument;
            }
        }
        Pc(proc.0 + 1 + count)
    }

    #[inline(always)]
    fn fetch(&self, source: Source) -> Option<Value> {
        match source {
            Source::Literal(value) => Some(value),
            Source::Local(index) => {
                self.locals.get((self.base + index) as usize).copied().filter(|it| it.is_set())
            }
            Source::Global(index) => self.globals.get(index as usize).copied(),
        }
    }
}
