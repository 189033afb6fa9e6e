//! Takes steps, singly and on the fast path, until it must pause.

use super::fast;
use super::fault::Fault;
use super::state::State;
use crate::lang::pi::check::PiProgram;
use crate::machine::{Io, SiteId, Step, Traps, Write};

/// Single steps can be slow, on big integers, so a run pauses after this many.
const MOST_SINGLE_STEPS: usize = 64;

impl State {
    /// See [`crate::machine::Machine::run`].
    pub fn advance(
        &mut self,
        program: &PiProgram,
        until: Step,
        traps: &Traps,
        io: &mut Io,
    ) -> Result<Vec<Write>, Fault> {
        let must_pause =
            |it: &Self| it.step >= until || it.site().is_none_or(|site| traps.sites.contains(site));
        for _ in 0..MOST_SINGLE_STEPS {
            let depth_before = self.env.depth();
            if let Some(write) = self.single_step(program, io)?
                && traps.catches_write(write)
            {
                return Ok(vec![write]);
            }
            let depth = self.env.depth();
            let is_caught = if depth < depth_before {
                traps.catches_return(depth)
            } else {
                depth > depth_before && traps.calls
            };
            if is_caught || must_pause(self) {
                break;
            }
            fast::run(program, self, until, traps, io);
            if must_pause(self) {
                break;
            }
        }
        Ok(Vec::new())
    }

    pub fn site(&self) -> Option<SiteId> {
        self.control.peek(0).map(|top| top.site())
    }

    /// The next state. `None` if no rule applies.
    pub fn stepped(&self, program: &PiProgram) -> Option<State> {
        let mut after = self.clone();
        Io::silent(|io| after.single_step(program, io)).ok()?;
        Some(after)
    }

    fn single_step(&mut self, program: &PiProgram, io: &mut Io) -> Result<Option<Write>, Fault> {
        let top = self.control.pop().ok_or(Fault::Finished)?;
        let outcome = self.apply(program, top, io);
        match outcome {
            Ok(_) => self.step = self.step.plus(1),
            Err(_) => self.control.push(top),
        }
        outcome
    }
}
