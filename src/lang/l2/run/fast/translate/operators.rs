//! Chooses the operation for an operator, by what is known of its operands.

use super::{Flow, Translator};
use crate::lang::l2::check::{Action, Instruction, Operand};
use crate::lang::l2::run::fast::ops::{Edge, Op, Register, Source};
use crate::lang::l2::run::value::Word;
use crate::lang::l2::syntax::Operator;
use crate::machine::{Arithmetic, Comparison};

fn small(source: Source) -> Option<i64> {
    if let Source::Constant(word) = source { word.as_small() } else { None }
}

/// What says the same of the operands the other way round.
fn mirrored(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Less => Comparison::Greater,
        Comparison::AtMost => Comparison::AtLeast,
        Comparison::Greater => Comparison::Less,
        Comparison::AtLeast => Comparison::AtMost,
        Comparison::Equal | Comparison::Unequal => comparison,
    }
}

/// Whether the operands are in a register and `by`, or both in registers.
pub enum Operation {
    By(Arithmetic, Register, i64),
    Between(Operator, Register, Register),
}

impl Operation {
    pub fn op(self, to: Register) -> Op {
        use Arithmetic::*;
        match self {
            Self::By(Add, a, by) => Op::AddWord(to, a, Word::from_bits(2 * by)),
            Self::By(Subtract, a, by) => Op::AddWord(to, a, Word::from_bits(-2 * by)),
            Self::By(Multiply, a, by) => Op::MultiplyBy(to, a, by),
            Self::By(Divide, a, by) if by > 0 && by.count_ones() == 1 => Op::DivideByPower(to, a, by.ilog2()),
            Self::By(Remainder, a, by) if by > 0 && by.count_ones() == 1 => {
                Op::RemainderByPower(to, a, by.ilog2())
            }
            Self::By(Divide, a, by) => Op::DivideBy(to, a, by),
            Self::By(Remainder, a, by) => Op::RemainderBy(to, a, by),
            Self::Between(Operator::Arithmetic(Add), a, b) => Op::Add(to, a, b),
            Self::Between(Operator::Arithmetic(Subtract), a, b) => Op::Subtract(to, a, b),
            Self::Between(Operator::Arithmetic(Multiply), a, b) => Op::Multiply(to, a, b),
            Self::Between(Operator::Arithmetic(Divide), a, b) => Op::Divide(to, a, b),
            Self::Between(Operator::Arithmetic(Remainder), a, b) => Op::Remainder(to, a, b),
            Self::Between(Operator::Comparison(comparison), a, b) => Op::Compare(to, a, b, comparison),
            Self::Between(Operator::And, a, b) => Op::And(to, a, b),
            Self::Between(Operator::Or, a, b) => Op::Or(to, a, b),
        }
    }
}

impl Translator<'_> {
    pub(super) fn operation(&mut self, operator: Operator) -> Flow {
        let Instruction { operands, result, next, .. } = *self.instruction();
        if let Operator::Comparison(comparison) = operator
            && let Some(user) = self.user()
            && user.action == Action::If
            && result.map(Operand::Slot) == Some(user.operands[0])
        {
            return self.branch(next, 2, |translator, wanted, edge| {
                let [left, right] = operands.map(|operand| translator.source(operand));
                translator.jump_if(if wanted { comparison } else { comparison.negated() }, left, right, edge)
            });
        }
        let [left, right] = operands.map(|operand| self.source(operand));
        let operation = self.choose(operator, left, right);
        self.compute(|to| operation.op(to))
    }

    pub(super) fn choose(&mut self, operator: Operator, left: Source, right: Source) -> Operation {
        // Its negation must be small too.
        let modest = |source| small(source).filter(|by: &i64| by.abs() < 1 << 61);
        match operator {
            Operator::Arithmetic(it) if let Some(by) = modest(right) => {
                Operation::By(it, self.in_register(left), by)
            }
            Operator::Arithmetic(it @ (Arithmetic::Add | Arithmetic::Multiply))
                if let Some(by) = modest(left) =>
            {
                Operation::By(it, self.in_register(right), by)
            }
            _ => Operation::Between(operator, self.in_register(left), self.in_register(right)),
        }
    }

    pub(super) fn jump_if(&mut self, comparison: Comparison, left: Source, right: Source, edge: Edge) -> Op {
        if small(left).is_some() && small(right).is_none() {
            return self.jump_if(mirrored(comparison), right, left, edge);
        }
        let a = self.in_register(left);
        if let Some(bound) =
            small(right).filter(|bound| bound.abs() < i32::MAX.into()).map(|bound| bound as i32)
        {
            return match comparison {
                Comparison::Less => Op::IfBelow(a, bound, edge),
                Comparison::AtMost => Op::IfBelow(a, bound + 1, edge),
                Comparison::Greater => Op::IfAbove(a, bound, edge),
                Comparison::AtLeast => Op::IfAbove(a, bound - 1, edge),
                Comparison::Equal => Op::IfIs(a, bound, edge),
                Comparison::Unequal => Op::IfIsNot(a, bound, edge),
            };
        }
        let b = self.in_register(right);
        match comparison {
            Comparison::Less => Op::IfLess(a, b, edge),
            Comparison::AtMost => Op::IfAtMost(a, b, edge),
            Comparison::Greater => Op::IfLess(b, a, edge),
            Comparison::AtLeast => Op::IfAtMost(b, a, edge),
            Comparison::Equal => Op::IfEqual(a, b, edge),
            Comparison::Unequal => Op::IfUnequal(a, b, edge),
        }
    }
}
