//! Takes steps, singly and on the fast path, until it must pause.

use super::fast::{FastPath, IfUntranslated};
use super::fault::Fault;
use super::list::Element;
use super::state::State;
use super::store::Written;
use crate::lang::pi::check::{Control, PiProgram};
use crate::lang::pi::syntax::{Operator, Term};
use crate::machine::{Io, SiteId, Step, Traps, Write};

/// Single steps can be slow, on big integers, so a run pauses after this many.
const MOST_SINGLE_STEPS: usize = 64;
/// A motion that is over in fewer steps than this is not worth translating the program for.
const STEPS_BEFORE_TRANSLATING: usize = 24;

impl State {
    /// See [`crate::machine::Machine::run`].
    pub fn advance(
        &mut self,
        program: &PiProgram,
        fast_path: &FastPath,
        until: Step,
        traps: &Traps,
        io: &mut Io,
    ) -> Result<Vec<Write>, Fault> {
        let must_pause =
            |it: &Self| it.step >= until || it.site().is_none_or(|site| traps.sites.contains(site));
        let mut fast_until = until;
        for taken in 0..MOST_SINGLE_STEPS {
            let depth_before = self.env.depth();
            let top = *self.control.peek(0).ok_or(Fault::Finished)?;
            let is_slow = self.is_slow(program, top);
            if let Some(written) = self.single_step(program, io)? {
                let writes = self.caught_writes(program, top.term(), &written, traps);
                if !writes.is_empty() {
                    return Ok(writes);
                }
            }
            let depth = self.env.depth();
            let is_caught = if depth < depth_before {
                traps.catches_return(depth)
            } else {
                depth > depth_before && traps.calls
            };
            if is_caught || is_slow || must_pause(self) {
                break;
            }
            if self.step < fast_until {
                let policy = if taken < STEPS_BEFORE_TRANSLATING {
                    IfUntranslated::Skip
                } else {
                    IfUntranslated::Translate
                };
                fast_until = fast_path.run(program, self, fast_until, traps, io, policy);
            }
            if must_pause(self) {
                break;
            }
        }
        Ok(Vec::new())
    }

    /// Whether the step for `top` goes through a long list.
    fn is_slow(&self, program: &PiProgram, top: Control) -> bool {
        const LONG: usize = 4096;
        let Control::Opcode(id) = top else { return false };
        matches!(program.terms[id], Term::Print(_) | Term::Binary(Operator::Append | Operator::Eq, ..))
            && self.values.peek(0).and_then(Element::as_list).is_some_and(|list| list.cells() > LONG)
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

    fn single_step(&mut self, program: &PiProgram, io: &mut Io) -> Result<Option<Written>, Fault> {
        let top = self.control.pop().ok_or(Fault::Finished)?;
        let outcome = self.apply(program, top, io);
        match outcome {
            Ok(_) => self.step = self.step.plus(1),
            Err(_) => self.control.push(top),
        }
        outcome
    }
}
