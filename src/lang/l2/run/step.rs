//! The reduction: one arm an axiom. An axiom that does not apply changes nothing.

use super::fault::Fault;
use super::state::{Outermost, State, cell_id, location, truth};
use crate::lang::l2::check::{Axiom, BindingId, Continuation, Instruction, L2Program, Operand};
use crate::lang::l2::syntax::{Location, Operator, Value};
use crate::machine::Int::Small;
use crate::machine::{InputOffset, Int, Io, MAX_LIVE_CELLS, Printed, Write};
use crate::source::spelling;

/// What a step did that may call for a pause.
pub enum Effect {
    None,
    Wrote(Write),
    /// Arithmetic on big integers, too slow to do many times between two looks at the keyboard.
    Slow,
}

#[inline(never)]
pub fn operate(operator: Operator, left: &Value, right: &Value) -> Result<Value, Fault> {
    use Value::{Bool, Int};
    Ok(match (operator, left, right) {
        (Operator::Arithmetic(op), Int(a), Int(b)) => Int(op.apply(a, b).map_err(Fault::Arithmetic)?),
        (Operator::Comparison(op), Int(a), Int(b)) => Bool(op.accepts(a.compare(b))),
        (Operator::Comparison(op), Bool(a), Bool(b)) if op.is_equality() => Bool(op.accepts(a.cmp(b))),
        (Operator::And, Bool(a), Bool(b)) => Bool(*a && *b),
        (Operator::Or, Bool(a), Bool(b)) => Bool(*a || *b),
        _ => return Err(Fault::IllTyped),
    })
}

impl State {
    pub fn initial(program: &L2Program) -> Self {
        let mut state = Self::default();
        for ((_, value), (binding, _)) in program.presets.iter().zip(program.code.bindings.iter()) {
            state.bind(program, binding, value.clone());
        }
        state.continue_with(0, &program.code.start);
        state
    }

    #[inline(always)]
    pub fn reduce(&mut self, program: &L2Program, redex: &Instruction, io: &mut Io) -> Result<Effect, Fault> {
        Ok(match &redex.axiom {
            Axiom::Op(op, v1, v2) => match (*op, self.get(v1), self.get(v2)) {
                (Operator::Arithmetic(op), &Value::Int(Small(a)), &Value::Int(Small(b)))
                    if let Some(n) = op.on_words(a, b) =>
                {
                    self.become_value(redex, || Value::Int(Small(n)), Effect::None)
                }
                (Operator::Comparison(op), &Value::Int(Small(a)), &Value::Int(Small(b))) => {
                    self.become_value(redex, || Value::Bool(op.accepts(a.cmp(&b))), Effect::None)
                }
                (op, v1, v2) => {
                    let (v, is_on_booleans) = (operate(op, v1, v2)?, matches!(v1, Value::Bool(_)));
                    self.become_value(redex, || v, if is_on_booleans { Effect::None } else { Effect::Slow })
                }
            },
            Axiom::Not(b) => {
                let b = truth(self.get(b))?;
                self.become_value(redex, || Value::Bool(!b), Effect::None)
            }
            Axiom::If(b, otherwise) => {
                self.continue_with(redex.height, if truth(self.get(b))? { &redex.then } else { otherwise })
            }
            Axiom::Let(v, x) => {
                self.bind(program, *x, self.get(v).clone());
                self.continue_with(redex.height, &redex.then)
            }
            Axiom::Assign(l, v) => {
                let l = location(self.get(l))?;
                let changed = self.assign(l, v).ok_or(Fault::IllTyped)?;
                self.become_value(redex, || Value::Unit, Effect::Wrote(Write::new(cell_id(l), changed)))
            }
            Axiom::Deref(l) => match self.held(self.get(l))? {
                &Value::Int(Small(n)) => self.become_value(redex, || Value::Int(Small(n)), Effect::None),
                v => {
                    let v = v.clone();
                    self.become_value(redex, || v, Effect::None)
                }
            },
            Axiom::New(_) if self.store.len() >= MAX_LIVE_CELLS => return Err(Fault::TooManyCells),
            Axiom::New(v) => {
                let l = Location(self.store.len() as u64);
                self.store.push(self.get(v).clone());
                self.become_value(redex, || Value::Location(l), Effect::Wrote(Write::new(cell_id(l), false)))
            }
            Axiom::Seq(v) if !matches!(self.get(v), Value::Unit) => return Err(Fault::IllTyped),
            Axiom::Seq(_) | Axiom::While => self.continue_with(redex.height, &redex.then),
            Axiom::Print(n) => {
                let Value::Int(n) = self.get(n) else { return Err(Fault::IllTyped) };
                let effect = if n.is_huge() { Effect::Slow } else { Effect::None };
                (io.print)(Printed::Line(n.clone()));
                self.become_value(redex, || Value::Unit, effect)
            }
            Axiom::Read => {
                let n = self.read(io)?;
                self.become_value(redex, || Value::Int(n), Effect::None)
            }
            Axiom::Free => return Err(Fault::IllTyped),
        })
    }

    /// Returns whether the cell changed.
    #[inline(always)]
    fn assign(&mut self, Location(cell): Location, value: &Operand) -> Option<bool> {
        if let Value::Int(Small(new)) = *self.get(value)
            && let Value::Int(Small(old)) = self.store.get_mut(cell as usize)?
        {
            return Some(std::mem::replace(old, new) != new);
        }
        let new = self.get(value).clone();
        self.store.get_mut(cell as usize).map(|cell| std::mem::replace(cell, new) != *cell)
    }

    /// Puts a value in the place of the redex.
    #[inline(always)]
    fn become_value(&mut self, redex: &Instruction, value: impl FnOnce() -> Value, effect: Effect) -> Effect {
        self.computed.truncate(redex.height as usize);
        self.computed.push_with(value);
        self.next = redex.then.next;
        effect
    }

    /// Puts a part of the term in the place of the redex.
    #[inline(always)]
    pub fn continue_with(&mut self, height: u32, then: &Continuation) -> Effect {
        self.computed.truncate(height as usize);
        if let Some(value) = &then.value {
            self.computed.push(self.get(value).clone());
        }
        self.next = then.next;
        Effect::None
    }

    fn bind(&mut self, program: &L2Program, id: BindingId, value: Value) {
        let binding = &program.code.bindings[id];
        if binding.is_outermost {
            self.outermost.push(Outermost(id, value.clone()));
        }
        self.bound.truncate(binding.slot as usize);
        self.bound.push(value);
    }

    #[cold]
    fn read(&mut self, io: &Io) -> Result<Int, Fault> {
        let start = io.input.skip_spaces(self.input);
        let word = io.input.word_at(start);
        let number = Int::parse(&spelling(&String::from_utf8_lossy(word)))
            .map_err(Fault::Arithmetic)?
            .ok_or(Fault::Input(start))?;
        self.input = InputOffset(start.0 + word.len());
        Ok(number)
    }
}
