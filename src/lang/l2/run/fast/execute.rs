//! The loop that runs the register code.

use super::ops::{Held, Ip, Op, Partial, REGISTERS, Register, Routines, Source};
use crate::lang::common::index_of;
use crate::lang::l2::run::advance::MOST_LABOUR;
use crate::lang::l2::run::state::State;
use crate::lang::l2::run::value::{Location, Tag, Word};
use crate::machine::{CellId, Int, Io, Printed};

/// The slots in use are copied to a buffer of this many words, where each call sees [`REGISTERS`] of them.
pub const BUFFER: usize = 3 * REGISTERS;
/// A call that begins above this is the last, so there is always room for one more.
pub const HIGHEST_BASE: usize = BUFFER - 2 * REGISTERS;

/// A call that waits for another's value.
#[derive(Clone, Copy)]
pub struct Caller {
    pub call: Ip,
    pub base: u32,
}

/// As many words as a [`Register`] can name, so that none needs a bounds check.
pub struct Registers<'a>(&'a mut [i64; REGISTERS]);

impl<'a> Registers<'a> {
    #[inline(always)]
    pub fn at(buffer: &'a mut [i64], base: usize) -> Option<Self> {
        buffer.get_mut(base..)?.first_chunk_mut().map(Self)
    }

    #[inline(always)]
    pub fn get(&self, register: Register) -> Word {
        Word::from_bits(self.0[usize::from(register)])
    }

    #[inline(always)]
    pub fn set(&mut self, register: Register, word: Word) {
        self.0[usize::from(register)] = word.bits();
    }

    #[inline(always)]
    pub fn read(&self, source: Source) -> Word {
        match source {
            Source::Register(register) => self.get(register),
            Source::Constant(word) => word,
        }
    }

    /// Twice a small integer. It adds and compares as the integer does, and overflows where that stops being small.
    #[inline(always)]
    fn doubled(&self, register: Register) -> Option<i64> {
        let bits = self.get(register).bits();
        (bits & 1 == 0).then_some(bits)
    }

    #[inline(always)]
    fn both_doubled(&self, left: Register, right: Register) -> Option<(i64, i64)> {
        let (left, right) = (self.get(left).bits(), self.get(right).bits());
        ((left | right) & 1 == 0).then_some((left, right))
    }

    #[inline(always)]
    fn are_equal(&self, left: Register, right: Register) -> Option<bool> {
        match self.both_doubled(left, right) {
            Some((left, right)) => Some(left == right),
            None => {
                std::hint::cold_path();
                Some(self.get(left).as_bool()? == self.get(right).as_bool()?)
            }
        }
    }

    #[inline(always)]
    pub fn hold(&mut self, held: Held, location: Word, state: &State) {
        self.set(held.location, location);
        self.set(held.contents, state.store.get(location.address()).unwrap_or(Word::ABSENT));
    }

    #[inline(always)]
    pub fn write_back(&self, held: Held, state: &mut State) {
        state.store.set(self.get(held.location).address(), self.get(held.contents));
    }

    #[inline(always)]
    pub fn close(&self, partial: &Partial, state: &mut State) -> Word {
        state.calls_begun += u64::from(partial.begun);
        state.heap.close(partial.function, partial.captured.iter().map(|&source| self.read(source)))
    }
}

#[inline(always)]
pub fn is_watched(cells: &[CellId], location: Word) -> bool {
    location.location().is_some_and(|Location(cell)| cells.iter().any(|it| it.serial == cell as u64))
}

pub struct Engine<'a> {
    pub routines: &'a Routines,
    pub state: &'a mut State,
    pub watched: &'a [CellId],
    pub callers: Vec<Caller>,
    /// The call that makes this many is the last.
    pub most_callers: usize,
    /// A `new` is left to a single step once the store is this long.
    pub most_cells: usize,
    /// The steps that have been counted are `horizon - fuel`. It ends at the first jump that leaves no fuel.
    pub horizon: i64,
    pub fuel: i64,
    /// Of the innermost call, in the buffer.
    pub base: usize,
    /// How many operations it has done on big integers.
    pub labour: usize,
}

impl Engine<'_> {
    /// Returns the first operation that it has not done.
    pub fn run(&mut self, mut ip: Ip, buffer: &mut [i64], io: &mut Io) -> Ip {
        loop {
            ip = self.run_small(ip, buffer, io);
            if self.fuel < 0 || self.labour >= MOST_LABOUR || self.state.heap.is_due() {
                return ip;
            }
            let Some(next) = self.do_wide(ip, buffer) else { return ip };
            ip = next;
            self.labour += 1;
            if self.fuel < 0 {
                return ip;
            }
        }
    }

    /// It stops at an integer that does not fit in a word.
    #[inline(never)]
    fn run_small(&mut self, start: Ip, buffer: &mut [i64], io: &mut Io) -> Ip {
        let ops = &self.routines.ops[..];
        let state = &mut *self.state;
        let mut next = start.index();
        let mut fuel = self.fuel;
        let Some(mut r) = Registers::at(buffer, self.base) else { return start };
        loop {
            macro_rules! leave {
                () => {{
                    std::hint::cold_path();
                    break;
                }};
            }
            macro_rules! or_leave {
                ($outcome:expr) => {
                    match $outcome {
                        Some(it) => it,
                        None => leave!(),
                    }
                };
            }
            macro_rules! go_to {
                ($to:expr, $cost:expr) => {{
                    next = $to;
                    fuel -= i64::from($cost);
                    if fuel < 0 {
                        leave!();
                    }
                    continue;
                }};
            }
            macro_rules! jump_if {
                ($condition:expr, $edge:expr) => {
                    if $condition {
                        go_to!($edge.to.index(), $edge.cost)
                    }
                };
            }
            // Spills the fuel, without changing the count of steps.
            macro_rules! leave_soon_if {
                ($condition:expr) => {
                    if $condition {
                        std::hint::cold_path();
                        self.horizon -= fuel - NO_FUEL;
                        fuel = NO_FUEL;
                    }
                };
            }
            macro_rules! allocate {
                ($to:expr, $word:expr) => {{
                    r.set($to, $word);
                    leave_soon_if!(state.heap.is_due());
                }};
            }
            macro_rules! doubled {
                ($to:expr, $bits:expr) => {
                    r.set($to, Word::from_bits(or_leave!($bits)))
                };
            }
            macro_rules! push_caller {
                ($floor:expr) => {{
                    self.callers.push(Caller { call: Ip(next as u32), base: self.base as u32 });
                    self.base += usize::from($floor);
                    leave_soon_if!(self.callers.len() >= self.most_callers || self.base > HIGHEST_BASE);
                    r = or_leave!(Registers::at(buffer, self.base));
                }};
            }
            macro_rules! enter {
                ($closure:expr, $argument:expr, $cost:expr) => {{
                    let callee = self.routines.callees[index_of($closure.function())];
                    r.set(0, $argument);
                    for position in 0..callee.captured {
                        r.set(position + 1, state.heap.part($closure, position.into()));
                    }
                    r.set(callee.captured + 1, $closure);
                    state.calls_begun += u64::from(callee.takes_steps);
                    go_to!(callee.ip.index(), $cost)
                }};
            }
            macro_rules! resume {
                ($caller:expr, $after:expr, $cost:expr) => {{
                    self.base = $caller.base as usize;
                    r = or_leave!(Registers::at(buffer, self.base));
                    go_to!($caller.call.index() + $after, $cost)
                }};
            }
            match ops[next] {
                Op::Move(to, a) => r.set(to, r.get(a)),
                Op::Constant(to, word) => r.set(to, word),
                Op::Outermost(to, position) => r.set(to, or_leave!(state.outermost.get(position as usize))),

                Op::Add(to, a, b) => doubled!(to, r.both_doubled(a, b).and_then(|(a, b)| a.checked_add(b))),
                Op::Subtract(to, a, b) => {
                    doubled!(to, r.both_doubled(a, b).and_then(|(a, b)| a.checked_sub(b)))
                }
                Op::Multiply(to, a, b) => {
                    doubled!(to, r.both_doubled(a, b).and_then(|(a, b)| a.checked_mul(b >> 1)))
                }
                Op::Divide(to, a, b) => {
                    doubled!(to, r.both_doubled(a, b).and_then(|(a, b)| a.checked_div(b)?.checked_mul(2)))
                }
                Op::Remainder(to, a, b) => {
                    doubled!(to, r.both_doubled(a, b).and_then(|(a, b)| a.checked_rem(b)))
                }
                Op::AddWord(to, a, b) => doubled!(to, r.doubled(a).and_then(|a| a.checked_add(b.bits()))),
                Op::MultiplyBy(to, a, b) => doubled!(to, r.doubled(a).and_then(|a| a.checked_mul(b))),
                Op::DivideBy(to, a, b) => {
                    doubled!(to, r.doubled(a).and_then(|a| (a >> 1).checked_div(b)?.checked_mul(2)))
                }
                Op::RemainderBy(to, a, b) => {
                    doubled!(to, r.doubled(a).and_then(|a| Some((a >> 1).checked_rem(b)? << 1)))
                }
                Op::DivideByPower(to, a, power) => {
                    doubled!(to, r.doubled(a).map(|a| truncated(a, power) >> power))
                }
                Op::RemainderByPower(to, a, power) => {
                    doubled!(to, r.doubled(a).map(|a| a - truncated(a, power)))
                }
                Op::Compare(to, a, b, comparison) => {
                    let ordering = match r.both_doubled(a, b) {
                        Some((a, b)) => a.cmp(&b),
                        None if comparison.is_equality() => or_leave!(r.are_equal(a, b)).cmp(&true),
                        None => leave!(),
                    };
                    r.set(to, Word::boolean(comparison.accepts(ordering)));
                }
                Op::And(to, a, b) => {
                    r.set(to, Word::boolean(or_leave!(r.get(a).as_bool()) & or_leave!(r.get(b).as_bool())))
                }
                Op::Or(to, a, b) => {
                    r.set(to, Word::boolean(or_leave!(r.get(a).as_bool()) | or_leave!(r.get(b).as_bool())))
                }
                Op::Not(to, a) => r.set(to, Word::boolean(!or_leave!(r.get(a).as_bool()))),
                Op::ExpectUnit(a) if r.get(a) == Word::UNIT => {}

                Op::New(to, a) if state.store.len() < self.most_cells => {
                    let cell = Location(state.store.len());
                    state.store.top.push(r.get(a));
                    r.set(to, cell.word());
                }
                Op::Load(to, a) => r.set(to, or_leave!(state.held(or_leave!(r.get(a).location())))),
                Op::StoreUnlessWatched(a, _) | Op::LeaveIfWatched(a)
                    if is_watched(self.watched, r.get(a)) =>
                {
                    leave!()
                }
                Op::LeaveIfWatched(_) => {}
                Op::Store(a, b) | Op::StoreUnlessWatched(a, b) => {
                    or_leave!(state.store.set(or_leave!(r.get(a).location()).0, r.get(b)))
                }
                Op::Hold(held, a) => r.hold(held, r.get(a), state),
                Op::WriteBack(held) => r.write_back(held, state),

                Op::MakeTwo(to, a, b, tag) => allocate!(to, state.heap.make(tag, [r.get(a), r.get(b)])),
                Op::MakeJust(to, a) => allocate!(to, state.heap.make(Tag::Just, [r.get(a)])),
                Op::MakeClosure(to, partial) => {
                    allocate!(to, r.close(&self.routines.partials[partial as usize], state))
                }
                Op::Part(to, a, tag, position) if r.get(a).has(tag) => {
                    r.set(to, state.heap.part(r.get(a), position.into()))
                }
                Op::IsEmpty(to, a) if r.get(a).has(Tag::Cons) || r.get(a) == Word::NIL => {
                    r.set(to, Word::boolean(r.get(a) == Word::NIL))
                }

                Op::Print(a) => (io.print)(Printed::Line(Int::Small(or_leave!(r.get(a).as_small())))),
                Op::Read(to) => r.set(to, or_leave!(read_small(state, io))),

                Op::Jump(edge) => go_to!(edge.to.index(), edge.cost),
                Op::IfTrue(a, edge) => jump_if!(or_leave!(r.get(a).as_bool()), edge),
                Op::IfFalse(a, edge) => jump_if!(!or_leave!(r.get(a).as_bool()), edge),
                Op::IfLess(a, b, edge) => jump_if!(or_leave!(r.both_doubled(a, b).map(|(a, b)| a < b)), edge),
                Op::IfAtMost(a, b, edge) => {
                    jump_if!(or_leave!(r.both_doubled(a, b).map(|(a, b)| a <= b)), edge)
                }
                Op::IfEqual(a, b, edge) => jump_if!(or_leave!(r.are_equal(a, b)), edge),
                Op::IfUnequal(a, b, edge) => jump_if!(!or_leave!(r.are_equal(a, b)), edge),
                Op::IfBelow(a, b, edge) => jump_if!(or_leave!(r.get(a).as_small()) < i64::from(b), edge),
                Op::IfAbove(a, b, edge) => jump_if!(or_leave!(r.get(a).as_small()) > i64::from(b), edge),
                Op::IfIs(a, b, edge) => jump_if!(or_leave!(r.get(a).as_small()) == i64::from(b), edge),
                Op::IfIsNot(a, b, edge) => jump_if!(or_leave!(r.get(a).as_small()) != i64::from(b), edge),
                Op::MatchList(to, a, _) if r.get(a).has(Tag::Cons) => {
                    let [head, tail] = or_leave!(state.heap.two_parts(r.get(a)));
                    r.set(to, head);
                    r.set(to + 1, tail);
                }
                Op::MatchList(_, a, edge) if r.get(a) == Word::NIL => go_to!(edge.to.index(), edge.cost),
                Op::MatchMaybe(to, a, _) if r.get(a).has(Tag::Just) => {
                    r.set(to, state.heap.part(r.get(a), 0))
                }
                Op::MatchMaybe(_, a, edge) if r.get(a) == Word::NOTHING => go_to!(edge.to.index(), edge.cost),

                Op::Call { floor, closure, argument, cost } if r.get(closure).has(Tag::Closure) => {
                    let (closure, argument) = (r.get(closure), r.get(argument));
                    push_caller!(floor);
                    enter!(closure, argument, cost)
                }
                Op::CallAt { floor, begun, edge } => {
                    push_caller!(floor);
                    state.calls_begun += u64::from(begun);
                    go_to!(edge.to.index(), edge.cost)
                }
                Op::TailCall { closure, argument, cost } if r.get(closure).has(Tag::Closure) => {
                    let (closure, argument) = (r.get(closure), r.get(argument));
                    enter!(closure, argument, cost)
                }
                Op::TailCallAt { begun, edge } => {
                    state.calls_begun += u64::from(begun);
                    go_to!(edge.to.index(), edge.cost)
                }
                Op::Return(a, cost) => {
                    let caller = or_leave!(self.callers.pop());
                    r.set(0, r.get(a));
                    resume!(caller, 2, cost)
                }
                Op::Throw(place) => state.raised_at = Some(place),
                Op::Escape(cost) => {
                    let caller = or_leave!(self.callers.pop());
                    resume!(caller, 1, cost)
                }

                Op::Leave | Op::ExpectUnit(_) | Op::New(..) | Op::Part(..) | Op::IsEmpty(..) => leave!(),
                Op::MatchList(..) | Op::MatchMaybe(..) | Op::Call { .. } | Op::TailCall { .. } => leave!(),
            }
            next += 1;
        }
        self.fuel = fuel;
        Ip(next as u32)
    }
}

/// Too little for an edge with a negative cost to make up.
const NO_FUEL: i64 = i32::MIN as i64;

/// Twice the multiple of 2 to the `power` that is next toward zero.
#[inline(always)]
fn truncated(doubled: i64, power: u32) -> i64 {
    let below = (2 << power) - 1;
    (doubled + (doubled >> 63 & below)) & !below
}

#[inline(never)]
fn read_small(state: &mut State, io: &Io) -> Option<Word> {
    let (Int::Small(number), after) = state.next_input(io).ok()? else { return None };
    let word = Word::small(number)?;
    state.input = after;
    Some(word)
}
