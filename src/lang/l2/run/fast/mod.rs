//! The fast path: the whole program as register code, which takes many steps an operation.
//!
//! It works on the same words as single steps do, so all that a pause must rebuild is the few slots
//! that were never filled and the cells that a loop holds. It takes only steps that succeed and
//! that no trap catches.

mod execute;
mod ops;
mod translate;
mod wide;

use std::cell::RefCell;
use std::rc::Rc;

use self::execute::{BUFFER, Caller, Engine, HIGHEST_BASE, Registers, is_watched};
use self::ops::{Exit, MARGIN, Op, Owed, Routines};
use self::translate::{Stops, Watched};
use super::state::State;
use super::value::Word;
use crate::lang::common::Translations;
use crate::lang::l2::check::{L2Program, Operand, Slot};
use crate::machine::{Depth, Io, MAX_CALL_DEPTH, MAX_LIVE_CELLS, Step, Traps};

const FIRST_REACH: usize = 4;

/// What all the states of one run share. It is made when it is first needed.
#[derive(Default)]
pub struct FastPath {
    translations: Translations<Stops, Routines>,
    /// The bits of words, so that the system can give it as untouched zeros.
    buffer: RefCell<Vec<i64>>,
    callers: RefCell<Vec<Caller>>,
}

/// The fast path's part in one call of `advance`.
pub struct Leg<'a> {
    fast: &'a FastPath,
    program: &'a L2Program,
    traps: &'a Traps,
    watched: Watched,
    /// With calls, and with calls left to single steps.
    routines: [Option<Rc<Routines>>; 2],
    /// How many callers to copy in. It doubles whenever all have been returned to.
    reach: usize,
}

impl<'a> Leg<'a> {
    pub fn new(fast: &'a FastPath, program: &'a L2Program, traps: &'a Traps) -> Self {
        let watched = if traps.cells.is_empty() { Watched::Nothing } else { Watched::UnheldCells };
        Self { fast, program, traps, watched, routines: [None, None], reach: FIRST_REACH }
    }

    fn routines(&mut self, state: &State) -> Rc<Routines> {
        let Self { fast, program, traps, watched, .. } = *self;
        // A call that is translated away still needs a level of depth, and still returns.
        let calls = state.depth() >= MAX_CALL_DEPTH || traps.catches_return(Depth(state.depth()));
        let routines = self.routines[usize::from(calls)].get_or_insert_with(|| {
            let stops = Stops { sites: traps.sites.clone(), watched, calls };
            fast.translations
                .find_or(stops, |stops| translate::translate(program, &state.constants, stops, traps))
        });
        routines.clone()
    }

    /// Goes as far as it can, which may be nowhere, and not past `until`.
    /// Returns how many operations it did on big integers.
    pub fn run(&mut self, state: &mut State, until: Step, io: &mut Io) -> usize {
        if until.since(state.step) <= MARGIN || state.base + BUFFER > MAX_LIVE_CELLS {
            return 0;
        }
        let routines = self.routines(state);
        let Some(entry) = routines.entries.get(state.next) else { return 0 };
        let mut held = entry.held.iter().map(|&(_, home)| state.operand(Operand::Slot(Slot(home.into()))));
        if self.watched == Watched::UnheldCells && held.any(|it| is_watched(&self.traps.cells, it)) {
            self.watched = Watched::AnyCells;
            self.routines = [None, None];
            return self.run(state, until, io);
        }
        let mut buffer = self.fast.buffer.borrow_mut();
        if buffer.is_empty() {
            *buffer = vec![0; BUFFER];
        }
        let mut callers = self.fast.callers.take();
        let bottom = self.take_calls(state, &routines, &mut buffer, &mut callers);
        let base = state.base - bottom;
        if let Some(mut registers) = Registers::at(&mut buffer, base) {
            for &(held, slot) in &entry.held {
                registers.hold(held, registers.get(slot), state);
            }
        }
        let unmade =
            self.traps.cells.iter().map(|it| it.serial as usize).filter(|&it| it >= state.store.len());
        let fuel = (until.since(state.step) - MARGIN).min(i32::MAX as u64) as i64;
        let mut engine = Engine {
            routines: &routines,
            watched: &self.traps.cells,
            callers,
            most_callers: MAX_CALL_DEPTH.saturating_sub(state.depth()),
            most_cells: unmade.fold(MAX_LIVE_CELLS, usize::min),
            horizon: state.step.0 as i64 - i64::from(entry.uncounted) + fuel,
            fuel,
            base,
            labour: 0,
            state,
        };
        let ip = engine.run(entry.ip, &mut buffer, io);
        let Engine { mut callers, horizon, fuel, base, labour, .. } = engine;

        let wants_caller = matches!(routines.ops[ip.index()], Op::Return(..) | Op::Escape(_));
        self.reach =
            if wants_caller && callers.is_empty() { self.reach.saturating_mul(2) } else { FIRST_REACH };
        let exit = &routines.exits[ip.index()];
        state.step = Step((horizon - fuel + i64::from(exit.uncounted)) as u64);
        state.next = exit.next;
        state.base = bottom + base;
        for Caller { call, base } in callers.drain(..) {
            let call = routines.call_at[call.index()].unwrap_or(exit.next);
            state.push_frame(self.program, call, bottom + base as usize);
        }
        self.fast.callers.replace(callers);
        let end = base + state.instruction(self.program).height.index();
        state.slots.top.extend(buffer[..end].iter().copied().map(Word::from_bits));
        if let Some(registers) = Registers::at(&mut buffer, base) {
            pay(exit, &registers, state);
        }
        labour
    }

    /// Moves the innermost calls from the state to the buffer, and returns the slot that it starts at.
    fn take_calls(
        &self,
        state: &mut State,
        routines: &Routines,
        buffer: &mut [i64],
        callers: &mut Vec<Caller>,
    ) -> usize {
        let mut bottom = state.base;
        while callers.len() < self.reach
            && let Some(frame) = state.frames.last()
            && let Some(&call) = routines.calls.get(frame.call)
            && state.base - frame.base as usize <= HIGHEST_BASE
            && !self.traps.catches_return(Depth(state.depth() - 1))
        {
            state.frames.pop();
            callers.push(Caller { call, base: frame.base });
            bottom = frame.base as usize;
        }
        callers.reverse();
        for caller in callers {
            caller.base -= bottom as u32;
        }
        state.drop_spare_slots(self.program);
        for (bits, word) in buffer.iter_mut().zip(state.slots.drain_from(bottom)) {
            *bits = word.bits();
        }
        bottom
    }
}

/// Gives the state what is only in the registers.
fn pay(exit: &Exit, registers: &Registers, state: &mut State) {
    for &held in exit.held.iter() {
        registers.write_back(held, state);
    }
    for debt in &exit.debts {
        let word = match &debt.owed {
            Owed::Source(source) => registers.read(*source),
            Owed::Partial(partial) => registers.close(partial, state),
        };
        state.slots.set(state.base + usize::from(debt.slot), word);
    }
}
