//! One arm a quadruple: the definition of the machine. One that cannot happen changes nothing.

use super::fault::Fault;
use super::library::{self, Outcome};
use super::memory::Memory;
use super::state::{Position, State};
use crate::lang::ezl::check::EzlProgram;
use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::code::{Code, ConventionId, Fill, Home, LabelId, Pc, Quad, Source};
use crate::lang::ezl::check::scopes::{CallId, FunctionId, VariableId};
use crate::lang::ezl::syntax::{Dialect, Scalar, Value};
use crate::machine::{Io, MAX_CALL_DEPTH, MAX_LIVE_CELLS};

/// What a step did that a trap may be waiting for. A write to an object is noted by the memory.
#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    None,
    Wrote { variable: VariableId, is_changed: bool },
    Called,
    Returned,
}

impl State {
    pub fn execute(&mut self, program: &EzlProgram, io: &mut Io) -> Result<Effect, Fault> {
        let code = &program.code;
        let here = self.position(0);
        let [s1, s2] = [self.operand(0), self.operand(1)];
        let mut effect = Effect::None;
        match code.quad(self.pc) {
            Quad::Push(value) => self.words.push(value.bits),
            Quad::Read(x) => self.words.push(self.value_of(code, here, x).ok_or(Fault::Unset(x))?.bits),
            Quad::WriteScanned(_, it)
                if self.operand(it.count_depth as usize) as i64 <= it.position.into() =>
            {
                self.words.discard(1)
            }
            Quad::Write(x) | Quad::WriteScanned(x, _) => {
                effect = self.assign(program, here, x, s1)?;
                self.words.discard(1);
            }
            Quad::Discard(_) => self.words.discard(1),
            Quad::Binary(operator, of) => {
                let result = operator.apply(Value { of, bits: s2 }, Value { of, bits: s1 });
                self.replace(2, result.map_err(Fault::Undefined)?.bits);
            }
            Quad::Unary(operation, of) => self.replace(1, operation.apply(Value { of, bits: s1 }).bits),
            Quad::Convert(of, to) => {
                self.replace(1, program.dialect.convert(Value { of, bits: s1 }, to).bits)
            }
            Quad::Jump(label) => return Ok(self.jump(code, label)),
            quad @ (Quad::JumpIfZero(of, label) | Quad::JumpIfNotZero(of, label)) => {
                self.words.discard(1);
                if (Value { of, bits: s1 }).is_true() == matches!(quad, Quad::JumpIfNotZero(..)) {
                    return Ok(self.jump(code, label));
                }
            }
            Quad::Proc(_) => {}
            Quad::Call(function) => return self.call(program, function, 0),
            Quad::CallPointer(convention) => {
                return self.call(program, callee(code, self.memory(), Address(s1), convention)?, 1);
            }
            Quad::Library(call) => return self.library_call(program, call, io),
            Quad::Return => return Ok(self.leave(code, s1)),
            Quad::EndProc(_) if here.frame.is_some_and(|it| may_give_nothing(program, it.called_from)) => {
                return Ok(self.leave(code, 0));
            }
            Quad::EndProc(_) => return Err(Fault::NoReturn),
            Quad::Allocate { variable, size, fill } => {
                self.allocate(code, here, variable, size.map_or(s1, u64::from), fill)?;
                self.words.discard(size.is_none().into());
            }
            Quad::AddressOf { variable, offset } => {
                let address = self.object_of(program, here, variable)?;
                self.words.push(address.plus(offset.into()).0);
            }
            Quad::Static(source) => self.words.push(source.address().0),
            Quad::Index(stride) => self.replace(2, moved(Address(s2), s1 as i64, stride)?.0),
            Quad::Field { offset, .. } => self.replace(1, moved(Address(s1), offset.into(), 1)?.0),
            Quad::Load(of) => self.replace(1, self.memory().load(Address(s1), of)?.bits),
            Quad::Store(of) => {
                self.world.memory.store(Address(s1), Value { of, bits: s2 })?;
                self.words.discard(2);
            }
            Quad::Copy(size) => {
                self.world.memory.copy(Address(s2), Address(s1), size.into())?;
                self.words.discard(2);
            }
            Quad::Halt => return Err(Fault::Finished),
        }
        self.go_to(code, self.pc.next());
        Ok(effect)
    }

    fn replace(&mut self, popped: usize, result: u64) {
        self.words.discard(popped);
        self.words.push(result);
    }

    /// Ends the step. Leaving a block has no quadruple, so its objects end on the way out.
    fn go_to(&mut self, code: &Code, to: Pc) {
        self.end_objects(code, self.position(0), to);
        self.pc = to;
        self.step.0 += 1;
    }

    fn end_objects(&mut self, code: &Code, from: Position, to: Pc) {
        for layout in code.objects_left(from.pc, to) {
            let address = Address(self.word(from, layout.home));
            self.world.memory.end(address, from.pc);
            self.set_word(from, layout.home, 0);
        }
    }

    fn jump(&mut self, code: &Code, label: LabelId) -> Effect {
        let label = &code.labels[label];
        self.go_to(code, label.at);
        if let Some(round) = label.round.map(|it| &code.rounds[it]) {
            let here = self.position(0);
            for flag in round.flags.clone() {
                self.set_word(here, Home::Frame(flag), 0);
            }
            if let Some(stamp) = round.stamp {
                self.set_word(here, Home::Frame(stamp), self.step.0);
            }
        }
        Effect::None
    }

    pub fn assign(
        &mut self,
        program: &EzlProgram,
        at: Position,
        variable: VariableId,
        bits: u64,
    ) -> Result<Effect, Fault> {
        let layout = &program.code.layouts[variable];
        let value = Value { of: layout.of, bits };
        if layout.object.is_some() {
            let address = self.object_of(program, at, variable)?;
            self.world.memory.store(address, value)?;
            return Ok(Effect::None);
        }
        let is_changed = self.value_of(&program.code, at, variable) != Some(value);
        self.set_word(at, layout.home, bits);
        if let Some(flag) = layout.flag {
            self.set_word(at, Home::Frame(flag), 1);
        }
        Ok(Effect::Wrote { variable, is_changed })
    }

    /// A variable whose `ALLOC` was jumped over gets its object when it first needs one.
    fn object_of(
        &mut self,
        program: &EzlProgram,
        at: Position,
        variable: VariableId,
    ) -> Result<Address, Fault> {
        if let Some(address) = self.address_of(&program.code, at, variable) {
            return Ok(address);
        }
        let size =
            program.symbols.size_of(&program.symbols.variables[variable].of).ok_or(Fault::Unset(variable))?;
        self.allocate(&program.code, at, variable, size, Fill::Unwritten)
    }

    fn allocate(
        &mut self,
        code: &Code,
        at: Position,
        variable: VariableId,
        size: u64,
        fill: Fill,
    ) -> Result<Address, Fault> {
        let layout = &code.layouts[variable];
        let serial = self.serial_of(code, at, variable);
        let earlier = Address(self.word(at, layout.home));
        let address = self.world.memory.make(layout.object.unwrap_or_default(), Some(serial), size, fill);
        let address = address.ok_or(Fault::NoRoom(size))?;
        self.world.memory.end(earlier, at.pc);
        self.set_word(at, layout.home, address.0);
        Ok(address)
    }

    /// `above` is how many operands lie on the arguments.
    fn call(&mut self, program: &EzlProgram, function: FunctionId, above: usize) -> Result<Effect, Fault> {
        let EzlProgram { code, symbols, .. } = program;
        if self.depth().0 >= MAX_CALL_DEPTH {
            return Err(Fault::TooManyCalls);
        }
        let cells = self.frames.peek(0).map_or(0, |it| it.cells as usize)
            + symbols.functions[function].variables.len();
        if symbols.globals.len() + cells > MAX_LIVE_CELLS {
            return Err(Fault::TooManyCells);
        }
        let procedure = &code.procedures[function];
        self.words.discard(above);
        let base = self.words.len() - procedure.arguments as usize;
        for _ in procedure.arguments..procedure.size {
            self.words.push(0);
        }
        for argument in base..base + procedure.arguments as usize {
            self.words.push(self.words.get(argument).copied().unwrap_or(0));
        }
        self.is_in_main |= self.pc.next() == code.halt;
        self.push_frame(program, function, self.pc, self.step, base as u32);
        self.calls_begun += 1;
        self.pc = procedure.code.start;
        self.step.0 += 1;
        Ok(Effect::Called)
    }

    fn leave(&mut self, code: &Code, result: u64) -> Effect {
        if self.is_in_main && self.frames.len() == 1 {
            self.keep_last_values();
        }
        self.end_objects(code, self.position(0), Pc::NEVER);
        if let Some(frame) = self.frames.pop() {
            self.words.truncate(frame.base as usize);
            if code.result_of(frame.function).is_some() {
                self.words.push(result);
            }
            self.pc = frame.called_from;
        }
        self.go_to(code, self.pc.next());
        Effect::Returned
    }

    fn library_call(&mut self, program: &EzlProgram, id: CallId, io: &mut Io) -> Result<Effect, Fault> {
        let call = &program.symbols.calls[id];
        let arguments: Vec<_> = (0..call.arguments.len()).rev().map(|depth| self.operand(depth)).collect();
        let outcome = library::call(&mut self.world, program, id, self.pc, &arguments, io)?;
        self.words.discard(arguments.len());
        match outcome {
            Outcome::Result(bits) if call.result.is_some() => self.words.push(bits),
            Outcome::Result(_) => {}
            Outcome::Scanned(words) => {
                for word in words {
                    self.words.push(word);
                }
            }
            Outcome::Exit(status) => return Ok(self.exit(&program.code, status)),
        }
        self.go_to(&program.code, self.pc.next());
        Ok(Effect::None)
    }

    fn keep_last_values(&mut self) {
        self.freeze();
        self.before_end = Some(self.clone().into());
    }

    fn exit(&mut self, code: &Code, status: u64) -> Effect {
        if self.is_in_main {
            self.keep_last_values();
        }
        for level in 0..self.frames.len() {
            self.end_objects(code, self.position(level), Pc::NEVER);
        }
        self.frames.truncate(0);
        self.words.truncate(0);
        self.words.push(Scalar::Int.wrap(status));
        self.has_exited = true;
        self.pc = code.halt;
        self.step.0 += 1;
        Effect::Returned
    }
}

fn moved(pointer: Address, index: i64, stride: i64) -> Result<Address, Fault> {
    pointer.indexed(index, stride).ok_or(Fault::Strayed { pointer, index })
}

pub fn callee(
    code: &Code,
    memory: &Memory,
    pointer: Address,
    convention: ConventionId,
) -> Result<FunctionId, Fault> {
    match memory.live(pointer).map(|object| code.source(object.source)) {
        Some(Source::Function(function)) if code.procedures[function].convention == convention => {
            Ok(function)
        }
        Some(Source::Function(_)) => Err(Fault::WrongCall(pointer)),
        _ => Err(Fault::NotAFunction(pointer)),
    }
}

/// In C a function need not return a value that its caller does not use.
pub fn may_give_nothing(program: &EzlProgram, called_from: Pc) -> bool {
    program.dialect == Dialect::C && matches!(program.code.quad(called_from.next()), Quad::Discard(_))
}
