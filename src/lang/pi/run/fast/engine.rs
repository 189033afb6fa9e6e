//! The state of the fast path while it runs.

use super::ops::{Call, Code, Context, Point};
use crate::lang::pi::check::PiProgram;
use crate::lang::pi::run::state::State;
use crate::lang::pi::run::value::Value;
use crate::machine::{Io, MAX_CALL_DEPTH, Step, Traps};

/// Keeps the count of steps far from overflowing.
const MOST_STEPS: u64 = 1 << 32;

/// It has the main program's bindings, the frame that it was entered in (the *floor*), and those of
/// the calls that it has begun. The frames between stay in the state until a return comes to them.
pub struct Engine<'a> {
    pub program: &'a PiProgram,
    pub code: &'a Code,
    pub state: &'a mut State,
    pub traps: &'a Traps,
    pub registers: Vec<Value>,
    /// The first register of the top frame.
    pub base: usize,
    pub next_op: usize,
    /// The steps from the end of the current straight run to `last_step`.
    pub fuel: i64,
    pub last_step: i64,
    pub calls: Vec<&'a Call>,
    /// How many of those have their frames in the state. The others get them when they are needed.
    pub recorded: usize,
    /// Where the main program waits, unless it is the floor.
    pub main: Option<&'a Context>,
    /// From a register at or above the floor's base, to its index among the state's bindings.
    pub shift: u32,
    /// A call from this depth, or a return from this one, is left to the rules.
    pub most_depth: usize,
    pub least_depth: usize,
    /// The first watched cell that has yet to be made.
    pub awaited_cell: u64,
    /// Room for the indices of an element.
    pub path: Vec<u32>,
    /// The step of the last point after which a list was made, and [`State::uncounted`] there.
    pub uncounted_at: Option<(i64, usize)>,
}

impl<'a> Engine<'a> {
    /// `None` if the state is not at a point, or too few steps are wanted to repay loading it.
    pub fn load(
        program: &'a PiProgram,
        code: &'a Code,
        state: &'a mut State,
        until: Step,
        traps: &'a Traps,
    ) -> Option<Self> {
        let point = &code.points[(*code.entries.get(state.site()?.index())?)?];
        let main = match state.env.outermost_call() {
            Some(call) => Some(&code.calls[*code.call_of.get(call)?].context),
            None => None,
        };
        let steps = until.since(state.step).min(MOST_STEPS) as i64;
        let size = code.procedures[point.context.procedure].registers + main.map_or(0, |it| it.bindings);
        if steps < i64::from(point.entry.cost).max(size.into()) {
            return None;
        }
        let serials = traps.cells.iter().map(|cell| cell.serial);
        let mut engine = Self {
            program,
            code,
            traps,
            registers: Vec::new(),
            base: 0,
            next_op: point.entry.to as usize,
            fuel: steps - i64::from(point.entry.cost),
            last_step: state.step.0 as i64 + steps,
            calls: Vec::new(),
            recorded: 0,
            main,
            shift: 0,
            most_depth: if traps.calls { 0 } else { MAX_CALL_DEPTH },
            least_depth: if traps.calls {
                usize::MAX
            } else {
                traps.return_to.map_or(0, |depth| depth.0 + 1)
            },
            awaited_cell: serials.filter(|&it| it >= state.store.next_number).min().unwrap_or(u64::MAX),
            path: Vec::new(),
            uncounted_at: None,
            state,
        };
        engine.load_main();
        engine.load_floor(&point.context);
        Some(engine)
    }

    /// See [`super::FastPath::run`].
    pub fn run(mut self, io: &mut Io) -> Step {
        loop {
            self.common_ops();
            if self.uncommon_op(io).is_none() {
                break;
            }
        }
        let (point, step) = self.last_point();
        if let Some((_, uncounted)) = self.uncounted_at.filter(|&(at, _)| at == step) {
            self.state.uncounted = uncounted;
        }
        self.state.step = Step(step as u64);
        let is_out_of_steps = self.fuel < point.entry.cost.into();
        let worth_trying = Step(if is_out_of_steps { step } else { self.last_step } as u64);
        self.unload(&point.context);
        worth_trying
    }

    pub fn depth(&self) -> usize {
        self.state.env.depth().0 + self.calls.len() - self.recorded
    }

    /// The point that the next instruction would go back to, and its step.
    pub fn last_point(&self) -> (&'a Point, i64) {
        let point = &self.code.points[self.code.origins[self.next_op].point];
        (point, self.last_step - self.fuel - i64::from(point.entry.cost))
    }

    /// Brings the pause nearer by as many steps as would take the time of some slow work.
    pub fn tire(&mut self, steps: usize) {
        self.fuel -= steps as i64;
        self.last_step -= steps as i64;
    }
}
