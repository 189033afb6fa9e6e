//! The fast path: the whole program as register code, which takes many quadruples an operation.
//!
//! It works on the same words as single steps do, so all that a pause must rebuild is the few
//! operands that were never pushed. It takes only steps that succeed and that no trap catches.

mod execute;
mod ops;
mod translate;

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::rc::Rc;

use self::execute::{Activation, Engine};
use self::ops::{Ip, MARGIN, Op, Operand, REGISTERS, Routines};
use self::translate::Stops;
pub use self::translate::{Condition, Conditions};
use super::state::State;
use crate::lang::common::Translations;
use crate::lang::ezl::check::EzlProgram;
use crate::machine::{Io, MAX_CALL_DEPTH, MAX_LIVE_CELLS, Step, Traps};

/// The frames in use are copied to a buffer of this many words, where each sees [`REGISTERS`] of them.
const BUFFER: usize = 4 * REGISTERS;
const FIRST_REACH: usize = 8;

/// What all the states of one run share. It is made when it is first needed.
#[derive(Default)]
pub struct FastPath {
    translations: Translations<Stops, Routines>,
    buffer: RefCell<Vec<u64>>,
}

impl FastPath {
    fn routines(&self, program: &EzlProgram, traps: &Traps, conditions: Conditions) -> Rc<Routines> {
        let stops = Stops::new(program, traps);
        self.translations.find_or(stops, |stops| translate::translate(program, stops, conditions))
    }
}

/// The fast path's part in one call of `advance`.
pub struct Leg<'a> {
    fast: &'a FastPath,
    program: &'a EzlProgram,
    until: Step,
    traps: &'a Traps,
    conditions: Conditions<'a>,
    routines: Option<Rc<Routines>>,
    /// How many frames to copy in. It doubles whenever all have returned.
    reach: usize,
}

impl<'a> Leg<'a> {
    pub fn new(
        fast: &'a FastPath,
        program: &'a EzlProgram,
        until: Step,
        traps: &'a Traps,
        conditions: Conditions<'a>,
    ) -> Self {
        Self { fast, program, until, traps, conditions, routines: None, reach: FIRST_REACH }
    }

    /// Goes as far as it can, which may be nowhere. Breaks if a trap may catch the state that it has
    /// come to; otherwise the next step is for the definition to take.
    pub fn run(&mut self, state: &mut State, io: &mut Io) -> ControlFlow<()> {
        let cells =
            self.program.symbols.globals.len() + state.frames.peek(0).map_or(0, |it| it.cells as usize);
        if self.until.since(state.step) <= MARGIN || cells + 2 * BUFFER > MAX_LIVE_CELLS {
            return ControlFlow::Continue(());
        }
        let routines = self
            .routines
            .get_or_insert_with(|| self.fast.routines(self.program, self.traps, self.conditions))
            .clone();
        let Some(entry) = routines.entries[state.pc.index()] else { return ControlFlow::Continue(()) };
        let mut buffer = self.fast.buffer.borrow_mut();
        if buffer.is_empty() {
            *buffer = vec![0; BUFFER];
        }
        let start = state.step;
        let Taken { calls, bottom, base } = self.take_frames(state, &routines, &mut buffer);
        let outer = state.frames.len() - usize::from(state.is_in_main).min(state.frames.len());
        let hidden = usize::from(state.is_in_main && state.frames.len() == 0);
        let caught_below =
            self.traps.return_to.map_or(0, |it| it.0.saturating_add(1 + hidden).saturating_sub(outer));
        let fuel = (self.until.since(start) - MARGIN).min(i64::MAX as u64 / 2) as i64;
        let mut engine = Engine {
            program: self.program,
            routines: &routines,
            cells: &self.traps.cells,
            globals: Rc::make_mut(&mut state.globals),
            world: &mut state.world,
            calls,
            least_calls: if self.traps.calls { usize::MAX } else { caught_below.max(1) },
            most_calls: if self.traps.calls { 0 } else { (MAX_CALL_DEPTH + hidden).saturating_sub(outer) },
            calls_begun: 0,
            horizon: start.0 as i64 - i64::from(entry.uncounted) + fuel,
            fuel,
            base,
        };
        let ip = engine.run(entry.ip, &mut buffer, io);
        let Engine { calls, calls_begun, horizon, fuel, base, .. } = engine;
        let resume = &routines.resumes[ip.0 as usize];
        state.step = Step((horizon - fuel + i64::from(resume.uncounted)) as u64);
        state.pc = resume.pc;
        state.calls_begun += calls_begun;
        if calls.len() == 1 && matches!(routines.ops[ip.0 as usize], Op::Return { .. }) {
            self.reach = self.reach.saturating_mul(2);
        }
        self.put_back(state, &routines, ip, &mut buffer, Taken { calls, bottom, base });
        if resume.is_trap && state.step > start { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Moves the innermost frames from the state to the buffer.
    fn take_frames(&self, state: &mut State, routines: &Routines, buffer: &mut [u64]) -> Taken {
        let mut frames = Vec::new();
        while let Some(frame) = state.frames.pop() {
            frames.push(frame);
            let is_near =
                state.frames.peek(0).is_some_and(|it| state.words.len() - it.base as usize <= REGISTERS);
            if frames.len() == self.reach || !is_near || routines.returns[frame.called_from.index()].is_none()
            {
                break;
            }
        }
        let bottom = frames.last().map_or(0, |it| it.base);
        for (index, word) in (bottom as usize..state.words.len()).zip(buffer) {
            *word = state.words.get(index).copied().unwrap_or(0);
        }
        state.words.truncate(bottom as usize);
        let mut taken = Taken { calls: Vec::new(), bottom, base: 0 };
        for frame in frames.into_iter().rev() {
            taken.calls.push(Activation {
                function: frame.function,
                called_from: frame.called_from,
                called_in: frame.called_in,
                returns_to: routines.returns[frame.called_from.index()].unwrap_or_default(),
                callers_base: taken.base as u32,
            });
            taken.base = (frame.base - bottom) as usize;
        }
        taken
    }

    /// Makes the state whole again, as it is before the operation at `ip`.
    fn put_back(&self, state: &mut State, routines: &Routines, ip: Ip, buffer: &mut [u64], taken: Taken) {
        let code = &self.program.code;
        let Taken { calls, bottom, base } = taken;
        let postponed = routines.resumes[ip.0 as usize].postponed.clone();
        for it in &routines.postponed[postponed.start as usize..postponed.end as usize] {
            buffer[base + usize::from(it.place)] = match it.operand {
                Operand::Register(register) => buffer[base + usize::from(register)],
                Operand::Constant(bits) => bits,
            };
        }
        let bases = calls.iter().skip(1).map(|it| it.callers_base).chain([base as u32]);
        for (call, base) in calls.iter().zip(bases) {
            state.push_frame(self.program, call.function, call.called_from, call.called_in, bottom + base);
        }
        let size = calls.last().map_or(0, |it| code.procedures[it.function].size);
        for &word in &buffer[..base + (size + code.height(state.pc)) as usize] {
            state.words.push(word);
        }
    }
}

/// The frames that are in the buffer.
struct Taken {
    calls: Vec<Activation>,
    /// Where the buffer starts among the state's words.
    bottom: u32,
    /// Where the innermost starts in the buffer.
    base: usize,
}
