//! The loop that runs the register code.

use super::ops::{Element, Ip, MARGIN, Op, REGISTERS, Register, Routines};
use crate::lang::common::index_of;
use crate::lang::ezl::check::EzlProgram;
use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::code::{Fill, Home, Pc};
use crate::lang::ezl::check::scopes::{CallId, FunctionId, VariableId};
use crate::lang::ezl::run::cells::{Owner, Serial};
use crate::lang::ezl::run::library::{self, Outcome, World};
use crate::lang::ezl::run::step::{callee, may_give_nothing};
use crate::lang::ezl::syntax::{Binary, Value};
use crate::machine::{CellId, Io, Step};

/// A call in progress.
#[derive(Clone, Copy)]
pub struct Activation {
    pub function: FunctionId,
    pub called_from: Pc,
    pub called_in: Step,
    pub returns_to: Ip,
    pub callers_base: u32,
}

/// As many words as a [`Register`] can name, so that none needs a bounds check.
struct Registers<'a>(&'a mut [u64; REGISTERS]);

impl<'a> Registers<'a> {
    #[inline(always)]
    fn at(buffer: &'a mut [u64], base: usize) -> Option<Self> {
        buffer.get_mut(base..)?.first_chunk_mut().map(Self)
    }

    #[inline(always)]
    fn get(&self, register: Register) -> u64 {
        self.0[usize::from(register)]
    }

    #[inline(always)]
    fn set(&mut self, register: Register, bits: u64) {
        self.0[usize::from(register)] = bits;
    }

    #[inline(always)]
    fn int(&self, register: Register) -> i32 {
        self.get(register) as i32
    }

    #[inline(always)]
    fn long(&self, register: Register) -> i64 {
        self.get(register) as i64
    }

    #[inline(always)]
    fn float(&self, register: Register) -> f32 {
        f32::from_bits(self.get(register) as u32)
    }

    #[inline(always)]
    fn double(&self, register: Register) -> f64 {
        f64::from_bits(self.get(register))
    }

    #[inline(always)]
    fn distance(&self, it: Element) -> Option<i64> {
        Some(self.long(it.index).checked_mul(it.stride.into())?.wrapping_add(it.offset.into()))
    }

    #[inline(always)]
    fn address(&self, it: Element) -> Option<Address> {
        Address(self.get(it.base)).indexed(self.distance(it)?, 1)
    }
}

pub struct Engine<'a> {
    pub program: &'a EzlProgram,
    pub routines: &'a Routines,
    pub cells: &'a [CellId],
    pub globals: &'a mut Vec<u64>,
    pub world: &'a mut World,
    pub calls: Vec<Activation>,
    /// With no more calls than this a return is left to a single step, and with no fewer a call.
    pub least_calls: usize,
    pub most_calls: usize,
    pub calls_begun: u64,
    /// The steps that have been counted are `horizon - fuel`, which near the start may be negative.
    pub horizon: i64,
    pub fuel: i64,
    /// Of the innermost frame, in the buffer.
    pub base: usize,
}

impl Engine<'_> {
    /// Returns the operation that it could not do.
    pub fn run(&mut self, start: Ip, buffer: &mut [u64], io: &mut Io) -> Ip {
        let ops = &self.routines.ops[..];
        let mut next = start.0 as usize;
        let mut fuel = self.fuel;
        let Some(mut r) = Registers::at(buffer, self.base) else { return start };
        loop {
            let op = &ops[next];
            next += 1;
            macro_rules! or_leave {
                ($outcome:expr) => {
                    match $outcome {
                        Some(it) => it,
                        None => break,
                    }
                };
            }
            macro_rules! jump_if {
                ($condition:expr, $edge:expr) => {
                    if $condition {
                        fuel = or_leave!(spend(fuel, $edge.cost.into()));
                        next = $edge.to.0 as usize;
                    }
                };
            }
            macro_rules! load {
                ($size:literal, $element:expr) => {{
                    let (base, distance) = (Address(r.get($element.base)), or_leave!(r.distance($element)));
                    or_leave!(self.world.memory.try_load::<$size>(base, distance))
                }};
            }
            macro_rules! store {
                ($size:literal, $element:expr, $value:expr) => {{
                    let (base, distance) = (Address(r.get($element.base)), or_leave!(r.distance($element)));
                    or_leave!(self.world.memory.try_store::<$size>(base, distance, r.get($value)))
                }};
            }
            macro_rules! call {
                ($function:expr, $first:expr, $at:expr, $cost:expr) => {{
                    let function = $function;
                    let left = or_leave!(spend(fuel, $cost.into()));
                    let callee = or_leave!(self.routines.callees[index_of(function)]);
                    if self.calls.len() >= self.most_calls {
                        break;
                    }
                    let base = self.base + usize::from($first);
                    r = or_leave!(Registers::at(buffer, base));
                    self.calls.push(Activation {
                        function,
                        called_from: $at,
                        called_in: Step((self.horizon - left - 1) as u64),
                        returns_to: Ip(next as u32),
                        callers_base: self.base as u32,
                    });
                    self.calls_begun += 1;
                    self.base = base;
                    if callee.first_cleared < callee.end_cleared {
                        r.0[callee.first_cleared.into()..callee.end_cleared.into()].fill(0);
                    }
                    fuel = left;
                    next = callee.ip.0 as usize;
                }};
            }
            macro_rules! return_with {
                ($result:expr, $cost:expr) => {{
                    if self.calls.len() <= self.least_calls {
                        break;
                    }
                    fuel = or_leave!(spend(fuel, $cost.into()));
                    let call = or_leave!(self.calls.pop());
                    r.set(0, $result);
                    self.base = call.callers_base as usize;
                    next = call.returns_to.0 as usize;
                    r = or_leave!(Registers::at(buffer, self.base));
                }};
            }
            match *op {
                Op::Move(to, a) => r.set(to, r.get(a)),
                Op::Constant(to, bits) => r.set(to, bits),
                Op::GetGlobal(to, word) => r.set(to, self.globals[word as usize]),
                Op::SetGlobal(a, word) => self.globals[word as usize] = r.get(a),

                Op::AddInt(to, a, b) => r.set(to, r.int(a).wrapping_add(r.int(b)) as u64),
                Op::SubInt(to, a, b) => r.set(to, r.int(a).wrapping_sub(r.int(b)) as u64),
                Op::MulInt(to, a, b) => r.set(to, r.int(a).wrapping_mul(r.int(b)) as u64),
                Op::DivInt(to, a, b) => r.set(to, or_leave!(r.int(a).checked_div(r.int(b))) as u64),
                Op::ModInt(to, a, b) => r.set(to, or_leave!(r.int(a).checked_rem(r.int(b))) as u64),
                Op::AddIntBy(to, a, k) => r.set(to, r.int(a).wrapping_add(k) as u64),
                Op::MulIntBy(to, a, k) => r.set(to, r.int(a).wrapping_mul(k) as u64),
                Op::DivIntBy(to, a, k) => r.set(to, or_leave!(r.int(a).checked_div(k)) as u64),
                Op::ModIntBy(to, a, k) => r.set(to, or_leave!(r.int(a).checked_rem(k)) as u64),
                Op::AddLong(to, a, b) => r.set(to, r.get(a).wrapping_add(r.get(b))),
                Op::SubLong(to, a, b) => r.set(to, r.get(a).wrapping_sub(r.get(b))),
                Op::MulLong(to, a, b) => r.set(to, r.get(a).wrapping_mul(r.get(b))),
                Op::DivLong(to, a, b) => r.set(to, or_leave!(r.long(a).checked_div(r.long(b))) as u64),
                Op::ModLong(to, a, b) => r.set(to, or_leave!(r.long(a).checked_rem(r.long(b))) as u64),
                Op::AddLongBy(to, a, k) => r.set(to, r.long(a).wrapping_add(k) as u64),
                Op::MulLongBy(to, a, k) => r.set(to, r.long(a).wrapping_mul(k) as u64),
                Op::DivLongBy(to, a, k) => r.set(to, or_leave!(r.long(a).checked_div(k)) as u64),
                Op::ModLongBy(to, a, k) => r.set(to, or_leave!(r.long(a).checked_rem(k)) as u64),
                Op::AddUnsigned(to, a, b) => r.set(to, u64::from(r.int(a).wrapping_add(r.int(b)) as u32)),
                Op::SubUnsigned(to, a, b) => r.set(to, u64::from(r.int(a).wrapping_sub(r.int(b)) as u32)),
                Op::MulUnsigned(to, a, b) => r.set(to, u64::from(r.int(a).wrapping_mul(r.int(b)) as u32)),
                Op::And(to, a, b) => r.set(to, r.get(a) & r.get(b)),
                Op::Or(to, a, b) => r.set(to, r.get(a) | r.get(b)),
                Op::Xor(to, a, b) => r.set(to, r.get(a) ^ r.get(b)),
                Op::AndWith(to, a, bits) => r.set(to, r.get(a) & bits),
                Op::ShiftRightBy(to, a, count) => r.set(to, r.long(a).wrapping_shr(count) as u64),
                Op::AddFloat(to, a, b) => r.set(to, (r.float(a) + r.float(b)).to_bits().into()),
                Op::SubFloat(to, a, b) => r.set(to, (r.float(a) - r.float(b)).to_bits().into()),
                Op::MulFloat(to, a, b) => r.set(to, (r.float(a) * r.float(b)).to_bits().into()),
                Op::DivFloat(to, a, b) => r.set(to, (r.float(a) / r.float(b)).to_bits().into()),
                Op::AddDouble(to, a, b) => r.set(to, (r.double(a) + r.double(b)).to_bits()),
                Op::SubDouble(to, a, b) => r.set(to, (r.double(a) - r.double(b)).to_bits()),
                Op::MulDouble(to, a, b) => r.set(to, (r.double(a) * r.double(b)).to_bits()),
                Op::DivDouble(to, a, b) => r.set(to, (r.double(a) / r.double(b)).to_bits()),
                Op::LongToDouble(to, a) => r.set(to, (r.long(a) as f64).to_bits()),
                Op::LongToInt(to, a) => r.set(to, r.int(a) as u64),
                Op::LongToFloat(to, a) => r.set(to, (r.long(a) as f32).to_bits().into()),
                Op::FloatToDouble(to, a) => r.set(to, f64::from(r.float(a)).to_bits()),
                Op::DoubleToFloat(to, a) => r.set(to, (r.double(a) as f32).to_bits().into()),
                Op::Wrap(to, a, of) => r.set(to, of.wrap(r.get(a))),
                Op::Abs(to, a) => r.set(to, r.int(a).wrapping_abs() as u64),
                Op::Function(to, a, function) => r.set(to, function(r.double(a)).to_bits()),
                Op::Function2(to, a, b, function) => r.set(to, function(r.double(a), r.double(b)).to_bits()),
                Op::Binary(to, a, b, operator, of) => {
                    r.set(to, or_leave!(apply(operator, Value { of, bits: r.get(a) }, r.get(b))));
                }
                Op::Unary(to, a, operation, of) => {
                    r.set(to, operation.apply(Value { of, bits: r.get(a) }).bits)
                }
                Op::Convert(to, a, of, wanted) => {
                    r.set(to, self.program.dialect.convert(Value { of, bits: r.get(a) }, wanted).bits)
                }

                Op::Jump(edge) => jump_if!(true, edge),
                Op::IfLess(a, b, edge) => jump_if!(r.long(a) < r.long(b), edge),
                Op::IfAtMost(a, b, edge) => jump_if!(r.long(a) <= r.long(b), edge),
                Op::IfEqual(a, b, edge) => jump_if!(r.get(a) == r.get(b), edge),
                Op::IfUnequal(a, b, edge) => jump_if!(r.get(a) != r.get(b), edge),
                Op::IfBelow(a, k, edge) => jump_if!(r.long(a) < i64::from(k), edge),
                Op::IfAbove(a, k, edge) => jump_if!(r.long(a) > i64::from(k), edge),
                Op::IfIs(a, k, edge) => jump_if!(r.long(a) == i64::from(k), edge),
                Op::IfIsNot(a, k, edge) => jump_if!(r.long(a) != i64::from(k), edge),
                Op::IfFloats(a, b, comparison, wanted, edge) => {
                    jump_if!(
                        Binary::compare_floats(comparison, r.float(a).into(), r.float(b).into()) == wanted,
                        edge
                    )
                }
                Op::IfDoubles(a, b, comparison, wanted, edge) => {
                    jump_if!(Binary::compare_floats(comparison, r.double(a), r.double(b)) == wanted, edge)
                }
                Op::IfUnsigned(a, b, comparison, edge) => {
                    jump_if!(comparison.accepts(r.get(a).cmp(&r.get(b))), edge)
                }

                Op::Address(to, it) => r.set(to, or_leave!(r.address(it)).0),
                Op::LoadChar(to, it) => r.set(to, load!(1, it) as i8 as u64),
                Op::LoadByte(to, it) => r.set(to, load!(1, it)),
                Op::LoadShort(to, it, of) => r.set(to, of.wrap(load!(2, it))),
                Op::LoadInt(to, it) => r.set(to, load!(4, it) as i32 as u64),
                Op::LoadHalf(to, it) => r.set(to, load!(4, it)),
                Op::LoadWord(to, it) => r.set(to, load!(8, it)),
                Op::StoreByte(a, it) => store!(1, it, a),
                Op::StoreShort(a, it) => store!(2, it, a),
                Op::StoreHalf(a, it) => store!(4, it, a),
                Op::StoreWord(a, it) => store!(8, it, a),
                Op::Copy { from, to, size } => {
                    or_leave!(self.copy(Address(r.get(from)), Address(r.get(to)), size))
                }
                Op::Allocate { size, variable, fill, at } => {
                    or_leave!(self.allocate(r.0, variable, size, fill, at))
                }
                Op::EndObjects { from, to } => self.end_objects(r.0, from, to),

                Op::Call { first, function, at, cost } => call!(function, first, at, cost),
                Op::CallPointer { first, convention, at, cost } => {
                    let code = &self.program.code;
                    let pointer =
                        Address(r.get(first + code.convention(convention).parameters.len() as Register));
                    call!(
                        or_leave!(callee(code, &self.world.memory, pointer, convention).ok()),
                        first,
                        at,
                        cost
                    )
                }
                Op::Library { first, call, at } => {
                    or_leave!(self.library_call(&mut r.0[first.into()..], call, at, io))
                }
                Op::Return { result, cost } => return_with!(r.get(result), cost),
                Op::Stamp(to, ahead) => r.set(to, (self.horizon - fuel + i64::from(ahead)) as u64),
                Op::Clear { first, end } => r.0[first.into()..end.into()].fill(0),

                Op::Leave => break,
                Op::LeaveIfResultIsUsed => {
                    or_leave!(self.calls.last().filter(|it| may_give_nothing(self.program, it.called_from)));
                }
                Op::LeaveIfZero(a) if r.get(a) == 0 => break,
                Op::LeaveIfWatched(variable) if self.may_be_watched(r.0, variable, fuel) => break,
                Op::LeaveIfTouched(it, size) if self.is_touched(r.address(it), size) => break,
                Op::LeaveIfZero(_) | Op::LeaveIfWatched(_) | Op::LeaveIfTouched(..) => {}
            }
        }
        self.fuel = fuel;
        Ip(next as u32 - 1)
    }

    #[inline(never)]
    fn copy(&mut self, from: Address, to: Address, size: u32) -> Option<()> {
        if self.world.memory.is_overworked() || self.world.memory.watched_in(to, size.into()).next().is_some()
        {
            return None;
        }
        self.world.memory.copy(from, to, size.into()).ok()
    }

    /// The first state of the call or round that a variable of the innermost call belongs to.
    fn birth(&self, words: &[u64], variable: VariableId) -> Step {
        let called = self.calls.last().map_or(Step::START, |it| it.called_in.plus(1));
        self.program.code.stamps(variable).map(|stamp| Step(words[stamp as usize])).fold(called, Step::max)
    }

    #[inline(never)]
    fn allocate(
        &mut self,
        words: &mut [u64],
        variable: VariableId,
        size: Register,
        fill: Fill,
        at: Pc,
    ) -> Option<()> {
        let layout = &self.program.code.layouts[variable];
        let Home::Frame(home) = layout.home else { return None };
        if self.world.memory.is_overworked() {
            return None;
        }
        let serial = Serial::of_variable(variable, self.birth(words, variable));
        let address = self.world.memory.make(layout.object?, Some(serial), words[usize::from(size)], fill)?;
        self.world.memory.end(Address(std::mem::replace(&mut words[home as usize], address.0)), at);
        Some(())
    }

    #[inline(never)]
    fn end_objects(&mut self, words: &mut [u64], from: Pc, to: Pc) {
        for layout in self.program.code.objects_left(from, to) {
            if let Home::Frame(home) = layout.home {
                self.world.memory.end(Address(std::mem::take(&mut words[home as usize])), from);
            }
        }
    }

    /// `words` start at its arguments.
    #[inline(never)]
    fn library_call(&mut self, words: &mut [u64], call: CallId, at: Pc, io: &mut Io) -> Option<()> {
        if self.world.memory.is_overworked() {
            return None;
        }
        let arguments = &words[..self.program.symbols.calls[call].arguments.len()];
        match library::call(self.world, self.program, call, at, arguments, io).ok()? {
            Outcome::Result(bits) => words[0] = bits,
            Outcome::Scanned(values) => words[..values.len()].copy_from_slice(&values),
            Outcome::Exit(_) => return None,
        }
        Some(())
    }

    /// Whether this call's `variable` is a watched cell, or is about to become one.
    #[inline(never)]
    fn may_be_watched(&self, words: &[u64], variable: VariableId, fuel: i64) -> bool {
        let soon = Step((self.horizon - fuel + MARGIN as i64) as u64);
        self.cells.iter().any(|cell| match Serial(cell.serial).owner() {
            Owner::Variable { variable: watched, birth } if watched == variable => {
                birth == Step::START || (self.birth(words, variable)..=soon).contains(&birth)
            }
            _ => false,
        })
    }

    #[inline(never)]
    fn is_touched(&self, address: Option<Address>, size: u8) -> bool {
        address.is_none_or(|it| self.world.memory.watched_in(it, size.into()).next().is_some())
    }
}

#[inline(always)]
fn spend(fuel: i64, cost: i64) -> Option<i64> {
    Some(fuel - cost).filter(|&left| left >= 0)
}

#[inline(never)]
fn apply(operator: Binary, left: Value, right: u64) -> Option<u64> {
    operator.apply(left, Value { bits: right, ..left }).ok().map(|it| it.bits)
}
