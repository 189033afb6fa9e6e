//! The operations again, for integers that do not fit in a word.

use super::execute::{Engine, Registers};
use super::ops::{Edge, Ip, Op, Register};
use crate::lang::l2::run::step::Effect;
use crate::lang::l2::run::value::Word;
use crate::lang::l2::syntax::{Literal, Operator};
use crate::machine::{Arithmetic, Comparison};

enum Purpose {
    Put(Register),
    JumpIf(Edge),
}

/// An operation as an operator, its operands, and what its value is for.
fn meaning(op: Op, r: &Registers) -> Option<(Operator, [Word; 2], Purpose)> {
    use Arithmetic::*;
    use Comparison::*;
    let put = |it, to, a, b| Some((Operator::Arithmetic(it), [r.get(a), b], Purpose::Put(to)));
    let jump = |it, a, b, edge| Some((Operator::Comparison(it), [r.get(a), b], Purpose::JumpIf(edge)));
    match op {
        Op::Add(to, a, b) => put(Add, to, a, r.get(b)),
        Op::Subtract(to, a, b) => put(Subtract, to, a, r.get(b)),
        Op::Multiply(to, a, b) => put(Multiply, to, a, r.get(b)),
        Op::Divide(to, a, b) => put(Divide, to, a, r.get(b)),
        Op::Remainder(to, a, b) => put(Remainder, to, a, r.get(b)),
        Op::AddWord(to, a, b) => put(Add, to, a, b),
        Op::MultiplyBy(to, a, b) => put(Multiply, to, a, Word::small(b)?),
        Op::DivideBy(to, a, b) => put(Divide, to, a, Word::small(b)?),
        Op::RemainderBy(to, a, b) => put(Remainder, to, a, Word::small(b)?),
        Op::DivideByPower(to, a, power) => put(Divide, to, a, Word::small(1 << power)?),
        Op::RemainderByPower(to, a, power) => put(Remainder, to, a, Word::small(1 << power)?),
        Op::Compare(to, a, b, it) => Some((Operator::Comparison(it), [r.get(a), r.get(b)], Purpose::Put(to))),
        Op::IfLess(a, b, edge) => jump(Less, a, r.get(b), edge),
        Op::IfAtMost(a, b, edge) => jump(AtMost, a, r.get(b), edge),
        Op::IfEqual(a, b, edge) => jump(Equal, a, r.get(b), edge),
        Op::IfUnequal(a, b, edge) => jump(Unequal, a, r.get(b), edge),
        Op::IfBelow(a, b, edge) => jump(Less, a, Word::small(b.into())?, edge),
        Op::IfAbove(a, b, edge) => jump(Greater, a, Word::small(b.into())?, edge),
        Op::IfIs(a, b, edge) => jump(Equal, a, Word::small(b.into())?, edge),
        Op::IfIsNot(a, b, edge) => jump(Unequal, a, Word::small(b.into())?, edge),
        _ => None,
    }
}

impl Engine<'_> {
    /// Returns the operation that follows. A huge integer is left to a single step, after which there is a pause.
    pub(super) fn do_wide(&mut self, ip: Ip, buffer: &mut [i64]) -> Option<Ip> {
        let mut registers = Registers::at(buffer, self.base)?;
        let (operator, [left, right], purpose) = meaning(self.routines.ops[ip.index()], &registers)?;
        if matches!(self.state.labour(&[left, right]), Effect::Laboured { is_huge: true }) {
            return None;
        }
        let value = self.state.compute(operator, left, right).ok()?;
        match purpose {
            Purpose::Put(to) => registers.set(to, self.state.heap.literal(&value)),
            Purpose::JumpIf(edge) if value == Literal::Bool(true) => {
                self.fuel -= i64::from(edge.cost);
                return Some(edge.to);
            }
            Purpose::JumpIf(_) => {}
        }
        Some(Ip(ip.0 + 1))
    }
}
