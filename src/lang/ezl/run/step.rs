//! A state of the stack machine, and one arm a quadruple. One that cannot happen changes nothing.

use crate::lang::ezl::check::code::{LabelId, Pc, Quad, Slot};
use crate::lang::ezl::check::scopes::{FunctionId, Variable};
use crate::lang::ezl::program::EzlProgram;
use crate::lang::ezl::syntax::value::{Undefined, Value};
use crate::machine::{
    CellId, Depth, Halt, InputOffset, Io, MAX_CALL_DEPTH, MAX_LIVE_CELLS, Part, Stack, Step, Weigh, Write,
    WriteKind,
};

#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub function: FunctionId,
    /// Where its `CALL` is.
    pub called_from: Pc,
    /// Where its variables start among the locals.
    pub base: u32,
    /// The state that made the call.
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
    /// For each local, the first state of the call or round that it belongs to.
    pub births: Stack<Step>,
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
            Quad::Jump(label) => next = self.jump(program, label, step.plus(1)),
            Quad::JumpIfZero(_, label) if !self.pop().is_true() => {
                next = self.jump(program, label, step.plus(1))
            }
            Quad::JumpIfNotZero(_, label) if self.pop().is_true() => {
                next = self.jump(program, label, step.plus(1))
            }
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
    pub fn jump(&mut self, program: &EzlProgram, label: LabelId, arrival: Step) -> Pc {
        let label = &program.code.labels[label];
        for slot in label.renews.clone() {
            let index = (self.base + slot) as usize;
            if let (Some(cell), Some(birth)) = (self.locals.get_mut(index), self.births.get_mut(index)) {
                *cell = Value::UNSET;
                *birth = arrival;
            }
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
        for _ in &function.variables {
            self.locals.push(Value::UNSET);
            self.births.push(step.plus(1));
        }
        Ok(function.code.start)
    }

    #[inline(always)]
    fn leave(&mut self) -> Pc {
        let frame = self.frames.pop();
        self.locals.truncate(self.base as usize);
        self.births.truncate(self.base as usize);
        self.base = self.frames.peek(0).map_or(0, |caller| caller.base);
        frame.map_or(Pc(0), |frame| frame.called_from.next())
    }

    /// The write that [`Effect::Wrote`] stands for.
    pub fn write(&self, program: &EzlProgram, slot: Slot, changed: bool) -> Write {
        Write::new(self.cell_of(&program.symbols.variables[slot.variable]), changed)
    }

    /// The cell of a global, or of a local of the top frame.
    pub fn cell_of(&self, variable: &Variable) -> CellId {
        match variable.owner {
            Some(_) => self.local_cell(self.base, variable.slot),
            None => global_cell(variable.slot),
        }
    }

    pub fn local_cell(&self, base: u32, slot: u32) -> CellId {
        cell_in(self.births.get((base + slot) as usize).copied().unwrap_or_default(), slot)
    }

    /// What a global, or a local of the top frame, holds.
    pub fn held_in(&self, cell: CellId) -> Option<Value> {
        if cell == global_cell(slot_of(cell)) {
            return self.globals.get(slot_of(cell) as usize).copied();
        }
        let value = self.locals.get((self.base + slot_of(cell)) as usize).copied();
        value.filter(|_| self.local_cell(self.base, slot_of(cell)) == cell)
    }

    /// Whether the step from `from` to `to`, which led to state `now` and was no `RET`, passed the
    /// declaration of `cell`. One with no initialiser has no quadruple of its own.
    pub fn declaration_of(
        &self,
        program: &EzlProgram,
        cell: CellId,
        from: Pc,
        to: Pc,
        now: Step,
    ) -> Option<Write> {
        let function = &program.symbols.functions[self.frames.peek(0)?.function];
        let variable = &program.symbols.variables[*function.variables.get(slot_of(cell) as usize)?];
        let is_new = !variable.scope.contains(&from) || cell.serial == now.0;
        let is_declared = variable.may_be_unset && variable.scope.contains(&to) && is_new;
        (is_declared && self.cell_of(variable) == cell).then_some(Write { cell, kind: WriteKind::Declared })
    }
}

pub fn global_cell(slot: u32) -> CellId {
    cell_in(Step::START, slot)
}

fn cell_in(birth: Step, slot: u32) -> CellId {
    CellId { serial: birth.0, part: Part::new(&[slot]).unwrap_or_default() }
}

fn slot_of(cell: CellId) -> u32 {
    cell.part.numbers().first().copied().unwrap_or_default()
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
