//! The fast path: takes at once two pushes, an operator, and a `POP` or `JZ` that follows.

use super::program::EzlProgram;
use super::quad::{LabelId, Pc, Quad, Slot};
use super::step::State;
use super::value::{Binary, Value};
use crate::machine::Traps;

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
pub struct Stride {
    operands: [Source; 2],
    operator: Binary,
    ending: Ending,
    /// How many quadruples it stands for.
    pub steps: u32,
}

impl Stride {
    /// For the start of `quads`. A jump into the middle simply takes the rest singly.
    pub fn of(quads: &[Quad]) -> Option<Stride> {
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
        Some(Stride { operands: [source(left)?, source(right)?], operator, ending, steps })
    }
}

impl State {
    /// Takes all its steps, and returns the next quadruple. `None`, with nothing changed, means
    /// that they must be taken singly.
    #[inline(always)]
    pub fn stride(&mut self, program: &EzlProgram, stride: &Stride, pc: Pc, traps: &Traps) -> Option<Pc> {
        let result =
            stride.operator.apply(self.fetch(stride.operands[0])?, self.fetch(stride.operands[1])?).ok()?;
        match stride.ending {
            Ending::Push => self.operands.push(result),
            Ending::JumpIfZero(label) if !result.is_true() => return Some(self.jump(program, label)),
            Ending::JumpIfZero(_) => {}
            Ending::PopLocal(slot)
                if !traps.cells.is_empty() && traps.catches_write(self.write(program, slot, true)) =>
            {
                return None;
            }
            Ending::PopLocal(slot) => *self.locals.get_mut((self.base + slot.index) as usize)? = result,
        }
        Some(Pc(pc.0 + stride.steps))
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
