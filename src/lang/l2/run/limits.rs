//! The limits on what is live in the heap.
//!
//! When the heap is collected depends on how much the fast path has spared it. What is live does not,
//! and is checked at steps that depend only on the program, so a replay meets a limit in the same state.

use super::fault::Fault;
use super::state::State;
use crate::lang::l2::check::L2Program;
use crate::machine::{MAX_LIVE_CELLS, Step};

/// A cell of a list is two words.
pub const MOST_LIVE_WORDS: usize = 2 * MAX_LIVE_CELLS;
const MOST_INTEGER_WORDS: usize = (1 << 30) / size_of::<u64>();
/// About the most that is allocated between two checks.
const MOST_UNAUDITED_WORDS: usize = 1 << 22;
const MOST_UNAUDITED_STEPS: usize = 1 << 20;
const MOST_UNAUDITED_HUGE_STEPS: usize = 1024;

/// A power of two.
fn steps_between_audits(program: &L2Program) -> u64 {
    1 << (MOST_UNAUDITED_WORDS / program.code.most_words_at_once.max(1))
        .clamp(1, MOST_UNAUDITED_STEPS)
        .ilog2()
}

impl State {
    /// This state's number, if it is due now. Only single steps work on huge integers.
    pub(super) fn next_audit(&self, program: &L2Program) -> Step {
        if self.huge_steps >= MOST_UNAUDITED_HUGE_STEPS {
            return self.step;
        }
        self.step.plus(self.step.0.wrapping_neg() & (steps_between_audits(program) - 1))
    }

    pub(super) fn audit(&mut self, program: &L2Program) -> Result<(), Fault> {
        if self.excess().is_err() {
            self.collect(program);
            self.excess()?;
        }
        self.huge_steps = 0;
        Ok(())
    }

    fn excess(&self) -> Result<(), Fault> {
        if self.heap.len() > MOST_LIVE_WORDS {
            return Err(Fault::TooManyCells);
        }
        if self.heap.integer_words > MOST_INTEGER_WORDS {
            return Err(Fault::TooManyDigits);
        }
        Ok(())
    }
}
