//! Evaluates a whole expression for the fast path. `None` means "leave it to single steps".

use super::state::State;
use super::value::{Value, address, operate, truth};
use crate::lang::pi::check::{Expression, Formula, Operand, PiProgram};
use crate::lang::pi::syntax::{Term, TermId};
use crate::machine::Int;

#[derive(Clone, Copy)]
pub struct Evaluator<'a> {
    pub program: &'a PiProgram,
    pub state: &'a State,
}

#[inline(always)]
fn small(value: &Value) -> Option<i64> {
    if let Value::Int(Int::Small(number)) = *value { Some(number) } else { None }
}

impl Evaluator<'_> {
    #[inline(always)]
    pub fn value(self, x: &Expression) -> Option<Value> {
        self.word(&x.formula).map(Value::small).or_else(|| self.evaluate(x.term))
    }

    #[inline(always)]
    pub fn test(self, x: &Expression) -> Option<bool> {
        if let Formula::Comparison(op, left, right) = &x.formula
            && let Some((left, right)) = self.operands(left, right)
        {
            return Some(op.accepts(left.cmp(&right)));
        }
        truth(&self.evaluate(x.term)?).ok()
    }

    /// The value, if it and its operands are small integers.
    #[inline(always)]
    pub fn word(self, formula: &Formula) -> Option<i64> {
        match formula {
            Formula::Arithmetic(op, left, right) => {
                self.operands(left, right).and_then(|(a, b)| op.on_words(a, b))
            }
            Formula::Operand(operand) => self.operand(operand),
            Formula::Comparison(..) | Formula::Other => None,
        }
    }

    /// The right one is usually a constant, which is worth a branch of its own.
    #[inline(always)]
    fn operands(self, left: &Operand, right: &Operand) -> Option<(i64, i64)> {
        let left = self.operand(left)?;
        Some((left, if let Operand::Constant(number) = *right { number } else { self.operand(right)? }))
    }

    #[inline(always)]
    fn operand(self, operand: &Operand) -> Option<i64> {
        let State { env, store, .. } = self.state;
        match *operand {
            Operand::Constant(number) => Some(number),
            Operand::Cell(slot) => small(&store.cells.get(slot as usize)?.value),
            Operand::Local(offset) => small(env.bindings.get((env.base + offset) as usize)?)
                .or_else(|| self.through_location(offset)),
            Operand::Nested(id) => self.nested(id),
        }
    }

    #[inline(never)]
    fn through_location(self, offset: u32) -> Option<i64> {
        let State { env, store, .. } = self.state;
        small(store.read(env.bindings.get((env.base + offset) as usize)?).ok()?)
    }

    #[inline(never)]
    fn nested(self, id: TermId) -> Option<i64> {
        match self.program.code.formula(id) {
            Formula::Other => small(&self.evaluate(id)?),
            formula => self.word(formula),
        }
    }

    /// Gives up on a big integer, whose arithmetic is too slow to run between two looks at the keyboard.
    #[inline(never)]
    pub fn evaluate(self, id: TermId) -> Option<Value> {
        let Self { program, state } = self;
        let value = match program.terms[id] {
            Term::Num(ref n) => Value::Int(n.clone()),
            Term::Boo(b) => Value::Bool(b),
            Term::Id(w) => state.store.read(state.bound(program, id, w).ok()?).ok()?.clone(),
            Term::DeRef(w) => Value::Loc(address(state.bound(program, id, w).ok()?).ok()?),
            Term::ValRef(w) => state.store.read_through(state.bound(program, id, w).ok()?).ok()?.clone(),
            Term::Binary(op, x1, x2) => operate(op, &self.evaluate(x1)?, &self.evaluate(x2)?).ok()?,
            Term::Not(x) => Value::Bool(!truth(&self.evaluate(x)?).ok()?),
            _ => return None,
        };
        (!matches!(value, Value::Int(Int::Big(_)) | Value::List(_))).then_some(value)
    }
}
