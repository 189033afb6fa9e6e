//! The few steps of `x := !y + 1; …` or `if !x < n then …`, which the fast path takes at once.

use super::code::{Axiom, Code, InstructionId, Operand};
use crate::lang::l2::syntax::{Operator, Value};
use crate::machine::Int::Small;
use crate::machine::{Arithmetic, Comparison};

/// Where a small integer is expected to be found.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    Constant(i64),
    /// A `let` value.
    Bound(u32),
    /// The cell of a `let` value.
    Held(u32),
}

#[derive(Clone, Copy, Debug)]
pub enum Ending {
    /// To the cell of this `let` value, followed by E-Seq.
    Assign(Arithmetic, u32),
    Branch(Comparison),
}

#[derive(Debug)]
pub struct Fused {
    pub operands: [Source; 2],
    pub ending: Ending,
    /// Its instructions, in order.
    pub steps: Box<[InstructionId]>,
}

impl Fused {
    pub fn starting_at(code: &Code, first: InstructionId) -> Option<Fused> {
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
        Some(Fused { operands: [source(left)?, source(right)?], ending, steps: steps.into() })
    }
}
