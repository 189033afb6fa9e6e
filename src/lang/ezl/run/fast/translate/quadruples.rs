//! The operations for each quadruple that does not jump.

use super::Translator;
use super::jumps::Test;
use crate::lang::ezl::check::code::{Home, Pc, Quad, Scanned};
use crate::lang::ezl::check::library::{Math, Routine, Stdlib};
use crate::lang::ezl::check::scopes::{CallId, VariableId};
use crate::lang::ezl::run::fast::ops::{Element, Op, Operand, Register};
use crate::lang::ezl::syntax::{Binary, Scalar};
use crate::machine::Comparison;

impl Translator<'_> {
    pub(super) fn quadruple(&mut self) {
        if self.jump_on_constant() {
            return;
        }
        let at = self.pc;
        match self.take() {
            Quad::Push(value) => self.push(Operand::Constant(value.bits)),
            Quad::Static(source) => self.push(Operand::Constant(source.address().0)),
            Quad::Read(variable) => self.read(variable),
            Quad::Write(variable) => self.write(variable),
            Quad::WriteScanned(variable, scanned) => self.write_scanned(variable, scanned),
            Quad::Discard(_) => _ = self.pop(),
            Quad::Binary(Binary::Compare(comparison), of) if self.at_conditional_jump() => {
                let test = self.comparison(comparison, of);
                self.conditional_jump(test);
            }
            Quad::Binary(operator @ (Binary::Add | Binary::Sub), Scalar::Int)
                if let Some((stride, offset)) = self.shift_of_index(operator) =>
            {
                self.pop();
                self.take();
                self.access(Some(stride), offset);
            }
            Quad::Binary(operator, of) => self.binary(operator, of),
            Quad::Unary(operation, of) => self.unary(operation, of),
            Quad::Convert(from, to) => self.convert(from, to),
            Quad::Jump(label) => self.jump(at, label),
            quad @ (Quad::JumpIfZero(of, _) | Quad::JumpIfNotZero(of, _)) => {
                let test = self.truth(of);
                self.branch(at, quad, test);
            }
            Quad::Proc(_) => {}
            Quad::Call(function) => self.call(at, |first, cost| Op::Call { first, function, at, cost }),
            Quad::CallPointer(convention) => {
                self.call(at, |first, cost| Op::CallPointer { first, convention, at, cost })
            }
            Quad::Library(call) => self.library_call(at, call),
            Quad::Return => {
                // The last step keeps the variables of `main`, so they must not have ended yet.
                if self.program.symbols.main == Some(self.function) {
                    self.emit(Op::Leave);
                }
                let result =
                    if self.code.result_of(self.function).is_some() { self.pop_register() } else { 0 };
                self.leave_function(at, Op::Return { result, cost: self.uncounted as i16 });
            }
            Quad::EndProc(_) | Quad::Halt => {
                let is_main = self.program.symbols.main == Some(self.function);
                self.emit(if is_main { Op::Leave } else { Op::LeaveIfResultIsUsed });
                self.push(Operand::Constant(0));
                let result = self.pop_register();
                self.leave_function(at, Op::Return { result, cost: self.uncounted as i16 })
            }
            Quad::Allocate { variable, size, fill } => {
                if let Some(size) = size {
                    self.push(Operand::Constant(size.into()));
                }
                let size = self.pop_register();
                if let Home::Frame(word) = self.code.layouts[variable].home {
                    self.settle(|it| it == Operand::Register(word as Register));
                }
                self.emit(Op::Allocate { size, variable, fill, at });
            }
            Quad::AddressOf { variable, offset } => {
                self.address_of(variable);
                self.access(None, offset.into());
            }
            Quad::Index(stride) => self.access(Some(stride), 0),
            Quad::Field { offset, .. } => self.access(None, offset.into()),
            Quad::Load(of) => {
                let element = self.element(None, 0);
                self.load(element, of);
            }
            Quad::Store(of) => {
                let element = self.element(None, 0);
                self.store(element, of);
            }
            Quad::Copy(size) => {
                let (to, from) = (self.pop_register(), self.pop_register());
                self.emit(Op::Copy { from, to, size });
            }
        }
    }

    /// Makes an operation that gives a value: straight into a variable, if that is what pops it.
    pub(super) fn produce(&mut self, op: impl FnOnce(Register) -> Op) {
        if let Some(Quad::Write(variable)) = self.peek()
            && let layout = &self.code.layouts[variable]
            && let (Home::Frame(word), None) = (layout.home, layout.object)
        {
            self.take();
            self.settle(|it| it == Operand::Register(word as Register));
            self.emit(op(word as Register));
            return self.note_assigned(variable);
        }
        self.emit(op(self.top()));
        self.height += 1;
    }

    fn note_assigned(&mut self, variable: VariableId) {
        if let Some(flag) = self.code.layouts[variable].flag
            && !self.assigned.contains_key(&variable)
        {
            self.emit(Op::Constant(flag as Register, 1));
            self.assigned.insert(variable, self.resume.pc);
        }
    }

    pub(super) fn read(&mut self, variable: VariableId) {
        let layout = &self.code.layouts[variable];
        if layout.object.is_some() {
            self.address_of(variable);
            let element = self.element(None, 0);
            return self.load(element, layout.of);
        }
        if let Some(flag) = layout.flag.filter(|_| !self.assigned.contains_key(&variable)) {
            self.emit(Op::LeaveIfZero(flag as Register));
            if !self.resume.is_trap {
                self.assigned.insert(variable, self.resume.pc);
            }
        }
        match layout.home {
            Home::Frame(word) => self.push(Operand::Register(word as Register)),
            Home::Global(word) => self.produce(|to| Op::GetGlobal(to, word)),
        }
    }

    fn write(&mut self, variable: VariableId) {
        let layout = &self.code.layouts[variable];
        if layout.object.is_some() {
            self.address_of(variable);
            let element = self.element(None, 0);
            return self.store(element, layout.of);
        }
        match layout.home {
            Home::Frame(word) => {
                let value = self.pop();
                self.settle(|it| it == Operand::Register(word as Register));
                self.copy(word as Register, value.operand);
                self.note_assigned(variable);
            }
            Home::Global(word) => {
                let value = self.pop_register();
                self.emit(Op::SetGlobal(value, word));
            }
        }
    }

    fn write_scanned(&mut self, variable: VariableId, scanned: Scanned) {
        self.settle(|_| true);
        let count = self.top() - 1 - scanned.count_depth as Register;
        let position = Operand::Constant(scanned.position.into());
        let skip = self.local_branch(Test::of_longs(count, Comparison::AtMost, position));
        let assigned = self.assigned.len();
        self.write(variable);
        self.assigned.truncate(assigned);
        self.land(skip);
    }

    pub(super) fn address_of(&mut self, variable: VariableId) {
        let layout = &self.code.layouts[variable];
        let Home::Frame(word) = layout.home else {
            return self.push(Operand::Constant(layout.object.unwrap_or_default().address().0));
        };
        if self.program.symbols.variables[variable].may_be_skipped {
            self.emit(Op::LeaveIfZero(word as Register));
        }
        self.object_words.insert(word as Register);
        self.push(Operand::Register(word as Register));
    }

    /// Pops an address, and above it an index if there is a `stride`.
    pub(super) fn element(&mut self, stride: Option<i64>, offset: i64) -> Element {
        let Some(stride) = stride else {
            let base = self.pop_register();
            return Element { base, index: base, stride: 0, offset: self.narrowed(offset) };
        };
        let index = self.pop();
        if let Operand::Constant(index) = index.operand {
            return self.element(None, (index as i64).saturating_mul(stride).saturating_add(offset));
        }
        let (stride, offset) = (self.narrowed(stride), self.narrowed(offset));
        Element { index: self.register(index), base: self.pop_register(), stride, offset }
    }

    /// No object is as large as what does not fit.
    fn narrowed(&mut self, bytes: i64) -> i32 {
        bytes.try_into().unwrap_or_else(|_| {
            self.emit(Op::Leave);
            0
        })
    }

    /// For the `+` of `v[i + 1]`: the stride, and the bytes that it adds. An `i` that would wrap is far outside either way.
    fn shift_of_index(&self, operator: Binary) -> Option<(i64, i64)> {
        let Quad::Index(stride) = self.peek()? else { return None };
        let right = self.postponed.last().filter(|it| it.place + 1 == self.top())?;
        let Operand::Constant(amount) = right.operand else { return None };
        let amount = if operator == Binary::Add { amount as i64 } else { -(amount as i64) };
        Some((stride, amount.checked_mul(stride)?)).filter(|(_, bytes)| bytes.unsigned_abs() < 1 << 20)
    }

    /// Moves an address, and takes the `FIELD`s and the `LOAD` or `STORE` that follow.
    fn access(&mut self, stride: Option<i64>, mut offset: i64) {
        while let Some(Quad::Field { offset: further, .. }) = self.peek() {
            self.take();
            offset += i64::from(further);
        }
        let next = self.peek().filter(|it| matches!(it, Quad::Load(_) | Quad::Store(_)));
        if next.is_none() && stride.is_none() && offset == 0 {
            return;
        }
        let element = self.element(stride, offset);
        if next.is_some() {
            self.take();
        }
        match next {
            Some(Quad::Load(of)) => self.load(element, of),
            Some(Quad::Store(of)) => self.store(element, of),
            _ => self.produce(|to| Op::Address(to, element)),
        }
    }

    pub(super) fn load(&mut self, element: Element, of: Scalar) {
        self.produce(|to| match of {
            Scalar::Char => Op::LoadChar(to, element),
            Scalar::Bool | Scalar::UChar => Op::LoadByte(to, element),
            Scalar::Short | Scalar::UShort => Op::LoadShort(to, element, of),
            Scalar::Int => Op::LoadInt(to, element),
            Scalar::UInt | Scalar::Float => Op::LoadHalf(to, element),
            Scalar::Long | Scalar::ULong | Scalar::Double | Scalar::Pointer => Op::LoadWord(to, element),
        });
    }

    fn store(&mut self, element: Element, of: Scalar) {
        let value = self.pop_register();
        if self.stops.watches_objects {
            self.emit(Op::LeaveIfTouched(element, of.size() as u8));
        }
        self.emit(match of.size() {
            1 => Op::StoreByte(value, element),
            2 => Op::StoreShort(value, element),
            4 => Op::StoreHalf(value, element),
            _ => Op::StoreWord(value, element),
        });
    }

    /// Leaves every operand in its place, pops the arguments, and returns the first one's place.
    fn arguments(&mut self, at: Pc) -> Register {
        self.settle(|_| true);
        self.height -= self.code.popped(self.code.quad(at), &self.program.symbols) as u32;
        let first = self.top();
        self.height = self.code.height(at.next());
        first
    }

    fn call(&mut self, at: Pc, op: impl FnOnce(Register, i16) -> Op) {
        let first = self.arguments(at);
        self.emit(op(first, self.uncounted as i16));
        self.uncounted = 0;
        self.routines.returns[at.index()] = Some(self.here());
    }

    fn library_call(&mut self, at: Pc, call: CallId) {
        let site = &self.program.symbols.calls[call];
        match (site.builtin.routine, site.result) {
            (Routine::Math(Math::Unary(function)), Some(Scalar::Double)) => {
                let argument = self.pop_register();
                return self.produce(|to| Op::Function(to, argument, function));
            }
            (Routine::Math(Math::Binary(function)), Some(Scalar::Double))
                if site.arguments.iter().all(|it| it.of.number() == Some(Scalar::Double)) =>
            {
                let (first, second) = (self.pop_register(), self.pop_register());
                return self.produce(|to| Op::Function2(to, first, second, function));
            }
            (Routine::Stdlib(Stdlib::Abs), Some(Scalar::Int)) => {
                let argument = self.pop_register();
                return self.produce(|to| Op::Abs(to, argument));
            }
            _ => {}
        }
        let first = self.arguments(at);
        if self.stops.watches_objects && site.may_write() {
            self.emit(Op::Leave);
        }
        self.emit(Op::Library { first, call, at });
    }

    fn leave_function(&mut self, at: Pc, op: Op) {
        self.end_objects(at, Pc::NEVER);
        self.emit(op);
        self.is_reachable = false;
    }
}
