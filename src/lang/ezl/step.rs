//! A state of the stack machine, and one arm a quadruple. One that cannot happen changes nothing.

use super::program::EzlProgram;
use super::quad::{LabelId, Pc, Quad, Slot};
use super::symbols::FunctionId;
use super::value::{Undefined, Value};
use crate::machine::{
    CellId, Depth, Halt, InputOffset, Io, MAX_CALL_DEPTH, MAX_LIVE_CELLS, Stack, Step, Weigh, Write,
};

#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub function: FunctionId,
    /// Where its `CALL` is.
    pub called_from: Pc,
    /// Where its variables start among the locals.
    pub base: u32,
    /// The state that made the call, which tells this frame's cells from those of every other.
    pub called_in: Step,
}

impl Weigh for Frame {}

#[derive(Debug)]
pub enum Fault {
    Finished,
    Unset,
    Undefined(Undefined),
    NoReturn,
    TooManyCalls,
    TooManyCells,
    Input(Box<Halt>),
}

/// What a step did that a trap may be waiting for.
pub enum Effect {
    None,
    Wrote(Slot, bool),
    Returned,
    /// Formatting is too slow to do a million times between two looks at the keyboard.
    Slow,
}

#[derive(Clone, Debug, Default)]
pub struct State {
    pub step: Step,
    pub pc: Pc,
    pub operands: Stack<Value>,
    pub frames: Stack<Frame>,
    pub locals: Stack<Value>,
    pub globals: Stack<Value>,
    /// The base of the top frame.
    pub base: u32,
    /// `main` is where the program is, not a call that `next` would step over.
    is_in_main: bool,
    pub input: InputOffset,
}

impl State {
    pub fn initial(program: &EzlProgram) -> Self {
        let (mut state, symbols) = (Self::default(), &program.symbols);
        symbols
            .globals
            .iter()
            .for_each(|&id| state.globals.push(Value::int(0).convert(symbols.variables[id].value_type())));
        state
    }

    pub fn depth(&self) -> Depth {
        Depth(self.frames.len().saturating_sub(self.is_in_main.into()))
    }

    /// S₁ for 0, and S₂ for 1. The compiler always leaves them there.
    #[inline(always)]
    pub fn operand(&self, depth: usize) -> Value {
        self.operands.peek(depth).copied().unwrap_or(Value::UNSET)
    }

    #[inline(always)]
    fn pop(&mut self) -> Value {
        self.operands.pop().unwrap_or(Value::UNSET)
    }

    /// Runs the quadruple at `pc`, and moves `pc` on.
    #[inline(always)]
    pub fn execute(
        &mut self,
        program: &EzlProgram,
        pc: &mut Pc,
        step: Step,
        io: &mut Io,
    ) -> Result<Effect, Fault> {
        let (mut next, mut effect) = (pc.next(), Effect::None);
        match program.code.quads[pc.index()] {
            Quad::Push(value) => self.operands.push(value),
            Quad::PushLocal(x) => self.operands.push(read(&self.locals, self.base + x.index)?),
            Quad::PushGlobal(x) => self.operands.push(read(&self.globals, x.index)?),
            Quad::PopLocal(x) => {
                effect = Effect::Wrote(x, store(self.pop(), &mut self.locals, self.base + x.index))
            }
            Quad::PopGlobal(x) => effect = Effect::Wrote(x, store(self.pop(), &mut self.globals, x.index)),
            Quad::Discard(_) => _ = self.pop(),
            Quad::Binary(op, _) => {
                let (s1, s2) = (self.pop(), self.pop());
                let result = op
                    .apply(s2, s1)
                    .inspect_err(|_| [s2, s1].into_iter().for_each(|it| self.operands.push(it)));
                self.operands.push(result.map_err(Fault::Undefined)?);
            }
            Quad::Unary(op, _) => self.replace_top(|s1| op.apply(s1)),
            Quad::Convert(_, to) => self.replace_top(|s1| s1.convert(to)),
            Quad::Jump(label) => next = self.jump(program, label),
            Quad::JumpIfZero(_, label) if !self.pop().is_true() => next = self.jump(program, label),
            Quad::JumpIfNotZero(_, label) if self.pop().is_true() => next = self.jump(program, label),
            Quad::JumpIfZero(..) | Quad::JumpIfNotZero(..) | Quad::Proc(_) => {}
            Quad::Call(function) => next = self.call(program, function, *pc, step)?,
            Quad::Return => (next, effect) = (self.leave(), Effect::Returned),
            Quad::Builtin(format) => {
                self.builtin(program, format, *pc, io).map_err(|halt| Fault::Input(Box::new(halt)))?;
                effect = Effect::Slow;
            }
            Quad::EndProc(_) => return Err(Fault::NoReturn),
            Quad::Halt => return Err(Fault::Finished),
        }
        *pc = next;
        Ok(effect)
    }

    #[inline(always)]
    fn replace_top(&mut self, change: impl FnOnce(Value) -> Value) {
        let top = self.pop();
        self.operands.push(change(top));
    }

    #[inline(always)]
    pub fn jump(&mut self, program: &EzlProgram, label: LabelId) -> Pc {
        let label = &program.code.labels[label];
        for number in label.forgets.clone() {
            let index = self.base + program.code.forgettable[number].index;
            self.locals.get_mut(index as usize).into_iter().for_each(|cell| *cell = Value::UNSET);
        }
        label.at
    }

    #[inline(always)]
    fn call(&mut self, program: &EzlProgram, id: FunctionId, from: Pc, step: Step) -> Result<Pc, Fault> {
        let function = &program.symbols.functions[id];
        if self.depth().0 >= MAX_CALL_DEPTH {
            return Err(Fault::TooManyCalls);
        }
        if self.globals.len() + self.locals.len() + function.variables.len() > MAX_LIVE_CELLS {
            return Err(Fault::TooManyCells);
        }
        self.is_in_main |= from.next() == program.code.halt;
        self.base = self.locals.len() as u32;
        self.frames.push(Frame { function: id, called_from: from, base: self.base, called_in: step });
        function.variables.iter().for_each(|_| self.locals.push(Value::UNSET));
        Ok(function.code.start)
    }

    #[inline(always)]
    fn leave(&mut self) -> Pc {
        let frame = self.frames.pop();
        self.locals.truncate(self.base as usize);
        self.base = self.frames.peek(0).map_or(0, |caller| caller.base);
        frame.map_or(Pc(0), |frame| frame.called_from.next())
    }

    /// The write that [`Effect::Wrote`] stands for.
    pub fn write(&self, program: &EzlProgram, slot: Slot, changed: bool) -> Write {
        let is_local = program.symbols.variables[slot.variable].owner.is_some();
        Write { cell: cell_id(self.frames.peek(0).filter(|_| is_local), slot.index), changed }
    }
}

/// With no frame, a global's.
pub fn cell_id(frame: Option<&Frame>, slot: u32) -> CellId {
    CellId { serial: frame.map_or(0, |frame| frame.called_in.0 + 1), offset: slot }
}

#[inline(always)]
fn read(cells: &Stack<Value>, index: u32) -> Result<Value, Fault> {
    cells.get(index as usize).copied().filter(|value| value.is_set()).ok_or(Fault::Unset)
}

/// Returns whether the cell changed. A `scanf` that failed leaves no value, and the cell as it was.
#[inline(always)]
fn store(value: Value, cells: &mut Stack<Value>, index: u32) -> bool {
    cells
        .get_mut(index as usize)
        .is_some_and(|cell| value.is_set() && std::mem::replace(cell, value) != value)
}
