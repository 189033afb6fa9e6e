//! One pass forward over a stretch of the run.

use crate::debugger::Debugger;
use crate::debugger::history::{History, Moment};
use crate::machine::{Halt, Machine, Step, Traps};

/// Finds entries of one kind. A copy of an unused reader can start in any state.
pub trait Reader: Clone {
    type Entry;

    /// How many steps from a state it is worth looking.
    const REACH: u64 = u64::MAX;

    /// The state in which what the entry records begins. Entries are found in this order.
    fn start_of(entry: &Self::Entry) -> Step;

    /// Runs for one slice toward `until`, and adds what it finds.
    fn read(
        &mut self,
        debugger: &mut Debugger,
        replay: &mut Replay,
        until: Step,
        found: &mut Vec<Self::Entry>,
    ) -> Result<(), Halt>;

    /// Every entry that starts before this state has been found.
    fn settled(&self, replay: &Replay) -> Step {
        replay.scout.step()
    }

    /// Whether what it reads about exists in that state. It exists in one unbroken stretch.
    fn has_subject(&self, _machine: &dyn Machine) -> bool {
        true
    }
}

/// A trap catches the state after a step, and the line or the result is in the state before it. So
/// a second machine follows the first, and catches up only when it is asked.
pub struct Replay {
    pub scout: Moment,
    pub follower: Moment,
}

impl Replay {
    pub fn new(mut scout: Moment) -> Self {
        Self { follower: scout.fork(), scout }
    }

    pub fn follow_to(&mut self, history: &mut History, step: Step) -> &dyn Machine {
        const NEAR: u64 = 1 << 16;
        let follower = &mut self.follower;
        while follower.step() < step {
            let outcome = if step.since(follower.step()) > NEAR {
                history.approach(follower, step)
            } else {
                history.advance(follower, step, &Traps::default()).map(drop)
            };
            if outcome.is_err() {
                break;
            }
        }
        &*follower.machine
    }

    /// The state before the scout's.
    pub fn before(&mut self, history: &mut History) -> &dyn Machine {
        self.follow_to(history, self.scout.step().minus(1))
    }
}

/// The latest of a list, oldest first.
pub struct Listed<T> {
    pub latest: Vec<T>,
    pub omitted: u64,
}

/// How many entries `writes` and `calls` list.
pub const MOST_LISTED: usize = 1000;
