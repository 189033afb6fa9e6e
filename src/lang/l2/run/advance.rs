//! The loop over single steps and the fast path, which pauses at traps.

use super::fault::Fault;
use super::state::State;
use super::step::Effect;
use crate::lang::common::index_of;
use crate::lang::l2::check::{InstructionId, L2Program};
use crate::machine::{Io, SiteId, Step, Traps, Write};

/// Each instruction has two sites, of which the second is for E-IfFalse.
fn site_of(id: InstructionId, is_false: bool) -> SiteId {
    SiteId(2 * index_of(id) as u32 + u32::from(is_false))
}

impl State {
    pub fn site(&self, program: &L2Program) -> Option<SiteId> {
        Some(site_of(self.next?, self.takes_else_branch(program)))
    }

    /// The next state. `None` if the term is stuck or needs input.
    pub fn stepped(&self, program: &L2Program) -> Option<State> {
        let mut after = self.clone();
        Io::silent(|io| after.advance(program, self.step.plus(1), &Traps::default(), io)).ok()?;
        Some(after)
    }

    pub fn advance(
        &mut self,
        program: &L2Program,
        until: Step,
        traps: &Traps,
        io: &mut Io,
    ) -> Result<Vec<Write>, Fault> {
        let (mut id, has_traps) = (self.next.ok_or(Fault::Finished)?, !traps.is_empty());
        let is_trapped = |id| has_traps && traps.sites.any_between(site_of(id, false), site_of(id, true));
        loop {
            if let Some(fused) = &program.fused[index_of(id)]
                && fused.steps.len() as u64 <= until.since(self.step)
                && !(has_traps && fused.steps.iter().copied().any(is_trapped))
                && self.take_fused(&program.code, fused, traps).is_some()
            {
                self.step.0 += fused.steps.len() as u64;
            } else {
                let redex = &program.code.instructions[id];
                let effect = self.reduce(program, redex, io)?;
                self.step.0 += 1;
                match effect {
                    Effect::Wrote(write) if traps.catches_write(write) => return Ok(vec![write]),
                    Effect::Slow => return Ok(Vec::new()),
                    _ => {}
                }
            }
            match self.next {
                Some(next) if self.step < until && !is_trapped(next) => id = next,
                _ => return Ok(Vec::new()),
            }
        }
    }
}
