//! The definition of the machine: one arm an axiom. An axiom that does not apply changes nothing.

use super::fault::Fault;
use super::state::State;
use super::value::{Location, Tag, Value, Word};
use crate::lang::l2::check::{Action, FunctionId, Instruction, InstructionId, L2Program, Slot};
use crate::lang::l2::syntax::{Literal, Operator, Prefix};
use crate::machine::{InputOffset, Int, Io, MAX_CALL_DEPTH, MAX_LIVE_CELLS, Printed};
use crate::source::spelling;

/// What an instruction did that may call for a pause.
#[derive(Clone, Copy)]
pub enum Effect {
    None,
    /// `old` is `None` if it made the cell.
    Wrote {
        cell: Location,
        old: Option<Word>,
    },
    /// It worked on an integer too large for a word.
    Laboured {
        is_huge: bool,
    },
    Called,
    Returned(Word),
    Escaped,
}

impl State {
    /// Carries out the next instruction, whether it is a step or belongs to the one before.
    pub(super) fn execute(&mut self, program: &L2Program, io: &mut Io) -> Result<Effect, Fault> {
        let instruction = self.instruction(program);
        let [v1, v2] = instruction.operands.map(|operand| self.operand(operand));
        let mut next = instruction.next;
        let mut effect = Effect::None;
        match instruction.action {
            Action::Op(operator) => {
                let v = self.compute(operator, v1, v2)?;
                effect = self.labour(&[v1, v2]);
                self.produce_with(instruction, |state| state.heap.literal(&v));
            }
            Action::Prefix(Prefix::New) if self.store.len() >= MAX_LIVE_CELLS => {
                return Err(Fault::TooManyCells);
            }
            Action::Prefix(Prefix::New) => {
                let cell = Location(self.store.len());
                self.store.top.push(v1);
                effect = Effect::Wrote { cell, old: None };
                self.produce(instruction, cell.word());
            }
            Action::Prefix(Prefix::Print) => {
                let Value::Int(n) = self.read(v1) else { return Err(Fault::IllTyped) };
                (io.print)(Printed::Line(n));
                effect = self.labour(&[v1]);
                self.produce(instruction, Word::UNIT);
            }
            Action::Prefix(prefix) => match self.inspect(prefix, v1)? {
                Some(v) => self.produce(instruction, v),
                None => next = instruction.otherwise,
            },
            Action::If if v1 == Word::TRUE => {}
            Action::If if v1 == Word::FALSE => next = instruction.otherwise,
            Action::Let { outermost: Some(position) } => self.outermost.put(position, v1, Word::ABSENT),
            Action::Let { outermost: None } | Action::Rewrite => {}
            Action::Assign => {
                let cell = v1.location().ok_or(Fault::IllTyped)?;
                effect = Effect::Wrote { cell, old: self.held(cell) };
                self.store.set(cell.0, v2).ok_or(Fault::IllTyped)?;
                self.produce(instruction, Word::UNIT);
            }
            Action::Seq if v1 == Word::UNIT => {}
            Action::Read => {
                let (n, after) = self.next_input(io)?;
                self.input = after;
                let v = self.heap.integer(n);
                self.produce(instruction, v);
            }
            Action::Call => {
                let base = self.base + program.code.places[instruction.place].floor.index();
                next = self.call(program, base, v1, v2)?;
                effect = Effect::Called;
            }
            Action::TailCall => {
                next = self.enter(program, function_of(v1)?, v1, v2);
                effect = Effect::Called;
            }
            Action::MatchList if v1 == Word::NIL => next = instruction.otherwise,
            Action::MatchList if v1.has(Tag::Cons) => {
                self.unpack(v1, program.code.places[instruction.place].floor)
            }
            Action::MatchMaybe if v1 == Word::NOTHING => next = instruction.otherwise,
            Action::MatchMaybe if v1.has(Tag::Just) => {
                self.unpack(v1, program.code.places[instruction.place].floor)
            }
            Action::TryValue => self.produce(instruction, v1),
            Action::If | Action::Seq | Action::MatchList | Action::MatchMaybe | Action::Free => {
                return Err(Fault::IllTyped);
            }

            Action::Move => self.produce(instruction, v1),
            Action::MakePair => self.produce_with(instruction, |state| state.heap.make(Tag::Pair, [v1, v2])),
            Action::MakeCons => self.produce_with(instruction, |state| state.heap.make(Tag::Cons, [v1, v2])),
            Action::MakeJust => self.produce_with(instruction, |state| state.heap.make(Tag::Just, [v1])),
            Action::MakeClosure(function) => {
                self.produce_with(instruction, |state| state.close(program, function))
            }
            Action::Return => {
                let call = self.leave(program)?;
                self.produce(call, v1);
                next = call.next;
                effect = Effect::Returned(v1);
            }
            Action::Throw => self.raised_at = Some(instruction.place),
            Action::Escape => {
                next = self.leave(program)?.otherwise;
                effect = Effect::Escaped;
            }
            Action::Finish => return Err(Fault::Finished),
            Action::Uncaught => return Err(Fault::Uncaught),
        }
        self.next = next;
        self.step.0 += u64::from(instruction.action.is_step());
        Ok(effect)
    }

    pub(super) fn compute(&self, operator: Operator, left: Word, right: Word) -> Result<Literal, Fault> {
        use Value::{Bool, Int};
        Ok(match (operator, self.read(left), self.read(right)) {
            (Operator::Arithmetic(op), Int(a), Int(b)) => {
                Literal::Int(op.apply(&a, &b).map_err(Fault::Arithmetic)?)
            }
            (Operator::Comparison(op), Int(a), Int(b)) => Literal::Bool(op.accepts(a.compare(&b))),
            (Operator::Comparison(op), Bool(a), Bool(b)) if op.is_equality() => {
                Literal::Bool(op.accepts(a.cmp(&b)))
            }
            (Operator::And, Bool(a), Bool(b)) => Literal::Bool(a && b),
            (Operator::Or, Bool(a), Bool(b)) => Literal::Bool(a || b),
            _ => return Err(Fault::IllTyped),
        })
    }

    /// The axioms that only look at their operand. `None` is `raise`.
    pub(super) fn inspect(&self, prefix: Prefix, operand: Word) -> Result<Option<Word>, Fault> {
        Ok(match (prefix, self.read(operand)) {
            (Prefix::Not, Value::Bool(b)) => Some(Word::boolean(!b)),
            (Prefix::Deref, Value::Location(cell)) => Some(self.held(cell).ok_or(Fault::IllTyped)?),
            (Prefix::Fst, Value::Pair(v, _)) | (Prefix::Snd, Value::Pair(_, v)) => Some(v),
            (Prefix::Hd, Value::Cons(v, _)) | (Prefix::Tl, Value::Cons(_, v)) => Some(v),
            (Prefix::Hd | Prefix::Tl, Value::Nil) => None,
            (Prefix::IsEmpty, Value::Nil) => Some(Word::TRUE),
            (Prefix::IsEmpty, Value::Cons(..)) => Some(Word::FALSE),
            _ => return Err(Fault::IllTyped),
        })
    }

    pub(super) fn labour(&self, operands: &[Word]) -> Effect {
        if !operands.iter().any(|word| word.has(Tag::BigInt)) {
            return Effect::None;
        }
        let is_huge = operands.iter().any(|&word| matches!(self.read(word), Value::Int(n) if n.is_huge()));
        Effect::Laboured { is_huge }
    }

    /// Begins a call whose slots are from `base` up, and returns its first instruction.
    pub(super) fn call(
        &mut self,
        program: &L2Program,
        base: usize,
        closure: Word,
        argument: Word,
    ) -> Result<InstructionId, Fault> {
        let function = function_of(closure)?;
        if self.depth() >= MAX_CALL_DEPTH && program.code.routines[function].takes_steps {
            return Err(Fault::TooManyCalls(function));
        }
        if base > MAX_LIVE_CELLS {
            return Err(Fault::TooManyCells);
        }
        self.push_frame(program, self.next, self.base);
        self.base = base;
        Ok(self.enter(program, function, closure, argument))
    }

    fn enter(
        &mut self,
        program: &L2Program,
        function: FunctionId,
        closure: Word,
        argument: Word,
    ) -> InstructionId {
        let routine = &program.code.routines[function];
        self.set(Slot::ARGUMENT, argument);
        self.unpack(closure, Slot::CAPTURED);
        if routine.keeps_itself {
            self.set(Slot::CAPTURED.plus(routine.captured.len()), closure);
        }
        self.calls_begun += u64::from(routine.takes_steps);
        routine.entry
    }

    /// Ends the innermost call, and returns the instruction that made it.
    pub(super) fn leave<'a>(&mut self, program: &'a L2Program) -> Result<&'a Instruction, Fault> {
        let frame = self.frames.pop().ok_or(Fault::IllTyped)?;
        self.base = frame.base as usize;
        self.slots.thaw_from(self.base);
        Ok(&program.code.instructions[frame.call])
    }

    fn close(&mut self, program: &L2Program, function: FunctionId) -> Word {
        let captured: Vec<_> =
            program.code.routines[function].sources.iter().map(|&it| self.operand(it)).collect();
        self.heap.close(function, captured.into_iter())
    }

    /// Puts the parts of `whole` in the slots from `first` up.
    fn unpack(&mut self, whole: Word, first: Slot) {
        for index in 0..self.heap.size(whole) {
            self.set(first.plus(index), self.heap.part(whole, index));
        }
    }

    /// Puts a value in the place of the instruction's term.
    fn produce(&mut self, instruction: &Instruction, value: Word) {
        if let Some(slot) = instruction.result {
            self.set(slot, value);
        }
    }

    fn produce_with(&mut self, instruction: &Instruction, make: impl FnOnce(&mut Self) -> Word) {
        let value = make(self);
        self.produce(instruction, value);
    }

    pub(super) fn set(&mut self, slot: Slot, value: Word) {
        self.slots.put(self.base + slot.index(), value, Word::ABSENT);
    }

    /// With where it ends.
    pub(super) fn next_input(&self, io: &Io) -> Result<(Int, InputOffset), Fault> {
        let start = io.input.skip_spaces(self.input);
        let word = io.input.word_at(start);
        let number = Int::parse(&spelling(&String::from_utf8_lossy(word))).map_err(Fault::Arithmetic)?;
        Ok((number.ok_or(Fault::Input(start))?, InputOffset(start.0 + word.len())))
    }
}

fn function_of(closure: Word) -> Result<FunctionId, Fault> {
    if closure.has(Tag::Closure) { Ok(closure.function()) } else { Err(Fault::IllTyped) }
}
