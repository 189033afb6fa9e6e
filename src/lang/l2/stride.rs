//! The fast path: takes at once the few steps of `x := !y + 1; …` or `if !x < n then …`.

use super::code::{Axiom, Code, InstructionId, Operand};
use super::step::{State, cell_id, location};
use super::syntax::{Operator, Value};
use crate::machine::Int::Small;
use crate::machine::{Arithmetic, Comparison, Traps, Write};

/// Where a small integer is expected to be found.
#[derive(Clone, Copy, Debug)]
enum Source {
    Constant(i64),
    /// A `let` value.
    Bound(u32),
    /// The cell of a `let` value.
    Held(u32),
}

#[derive(Clone, Copy, Debug)]
enum Ending {
    /// To the cell of this `let` value, followed by E-Seq.
    Assign(Arithmetic, u32),
    Branch(Comparison),
}

#[derive(Debug)]
pub struct Stride {
    operands: [Source; 2],
    ending: Ending,
    /// Its instructions, in order.
    pub steps: Box<[InstructionId]>,
}

impl Stride {
    pub fn starting_at(code: &Code, first: InstructionId) -> Option<Stride> {
        let height = code.instructions[first].height;
        let mut following = std::iter::successors(Some(first), |&id| code.instructions[id].then.next);
        let mut steps = Vec::new();
        let mut next = || following.next().inspect(|&id| steps.push(id)).map(|id| &code.instructions[id]);
        let mut held = Vec::new();
        let (operator, left, right) = loop {
            match next()? {
                it if held.len() < 2
                    && let Axiom::Deref(Operand::Bound(slot)) = it.axiom =>
                {
                    held.push(Source::Held(slot))
                }
                it if it.height == height
                    && let Axiom::Op(operator, left, right) = &it.axiom =>
                {
                    break (*operator, left, right);
                }
                _ => return None,
            }
        };
        let source = |operand: &Operand| match *operand {
            Operand::Literal(Value::Int(Small(number))) => Some(Source::Constant(number)),
            Operand::Literal(_) => None,
            Operand::Bound(slot) => Some(Source::Bound(slot)),
            Operand::Computed(at) => held.get(at.checked_sub(height)? as usize).copied(),
        };
        let ending = match (operator, &next()?.axiom) {
            (Operator::Comparison(op), Axiom::If(Operand::Computed(_), _)) => Ending::Branch(op),
            (Operator::Arithmetic(op), &Axiom::Assign(Operand::Bound(slot), Operand::Computed(_))) => {
                matches!(next()?.axiom, Axiom::Seq(Operand::Computed(_)))
                    .then_some(Ending::Assign(op, slot))?
            }
            _ => return None,
        };
        Some(Stride { operands: [source(left)?, source(right)?], ending, steps: steps.into() })
    }
}

impl State {
    /// Takes all its steps. Returns `None`, with nothing changed, if they must be taken singly.
    #[inline(always)]
    pub fn stride(&mut self, code: &Code, stride: &Stride, traps: &Traps) -> Option<()> {
        let (left, right) = (self.small(stride.operands[0])?, self.small(stride.operands[1])?);
        let last = &code.instructions[*stride.steps.last()?];
        let then = match (stride.ending, &last.axiom) {
            (Ending::Branch(op), Axiom::If(_, otherwise)) if !op.accepts(left.cmp(&right)) => otherwise,
            (Ending::Branch(_), _) => &last.then,
            (Ending::Assign(op, slot), _) => {
                let (new, cell) = (op.on_words(left, right)?, location(self.bound.get(slot as usize)?).ok()?);
                let Value::Int(Small(old)) = self.store.get_mut(cell.0 as usize)? else { return None };
                (!traps.catches_write(Write::new(cell_id(cell), *old != new))).then(|| *old = new)?;
                &last.then
            }
        };
        self.continue_with(last.height, then);
        Some(())
    }

    #[inline(always)]
    fn small(&self, source: Source) -> Option<i64> {
        let value = match source {
            Source::Constant(number) => return Some(number),
            Source::Bound(slot) => self.bound.get(slot as usize)?,
            Source::Held(slot) => self.held(self.bound.get(slot as usize)?).ok()?,
        };
        if let Value::Int(Small(number)) = *value { Some(number) } else { None }
    }
}
