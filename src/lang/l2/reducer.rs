//! The reduction as a [`Machine`].

use std::rc::Rc;

use super::code::{Axiom, Instruction, InstructionId};
use super::program::L2Program;
use super::step::{Effect, State};
use super::syntax::Value;
use crate::lang::common::index_of;
use crate::machine::{Depth, Footprint, Halt, Io, Machine, Program, SiteId, Stack, Step, Traps, Write};

#[derive(Clone)]
pub struct Reducer {
    pub program: Rc<L2Program>,
    pub state: State,
}

/// Each instruction has two sites, of which the second is for E-IfFalse.
fn site_of(id: InstructionId, is_false: bool) -> SiteId {
    SiteId(2 * index_of(id) as u32 + u32::from(is_false))
}

impl Reducer {
    pub fn redex(&self) -> Option<&Instruction> {
        Some(&self.program.code.instructions[self.state.next?])
    }

    pub fn takes_else_branch(&self) -> bool {
        self.redex().is_some_and(
            |it| matches!(&it.axiom, Axiom::If(b, _) if *self.state.get(b) == Value::Bool(false)),
        )
    }
}

impl Machine for Reducer {
    fn run(&mut self, until: Step, traps: &Traps, io: &mut Io) -> Result<Vec<Write>, Halt> {
        let (program, state) = (&*self.program, &mut self.state);
        let (mut id, has_traps) = (state.next.ok_or(Halt::Finished)?, !traps.is_empty());
        let is_trapped = |id| has_traps && traps.sites.any_between(site_of(id, false), site_of(id, true));
        loop {
            if let Some(stride) = &program.strides[index_of(id)]
                && stride.steps.len() as u64 <= until.since(state.step)
                && !(has_traps && stride.steps.iter().copied().any(is_trapped))
                && state.stride(&program.code, stride, traps).is_some()
            {
                state.step.0 += stride.steps.len() as u64;
            } else {
                let redex = &program.code.instructions[id];
                let effect = match state.reduce(program, redex, io) {
                    Ok(effect) => effect,
                    Err(fault) => return Err(self.halt(redex, fault)),
                };
                state.step.0 += 1;
                match effect {
                    Effect::Wrote(write) if traps.catches_write(write) => return Ok(vec![write]),
                    Effect::Slow => return Ok(Vec::new()),
                    _ => {}
                }
            }
            match state.next {
                Some(next) if state.step < until && !is_trapped(next) => id = next,
                _ => return Ok(Vec::new()),
            }
        }
    }

    fn program(&self) -> &dyn Program {
        &*self.program
    }

    fn step(&self) -> Step {
        self.state.step
    }

    fn site(&self) -> Option<SiteId> {
        Some(site_of(self.state.next?, self.takes_else_branch()))
    }

    fn depth(&self) -> Depth {
        Depth(0)
    }

    fn fork(&mut self) -> Box<dyn Machine> {
        let State { computed, bound, store, outermost, .. } = &mut self.state;
        [computed, bound, store].into_iter().for_each(Stack::freeze);
        outermost.freeze();
        Box::new(self.clone())
    }

    fn footprint(&self) -> Footprint {
        let State { computed, bound, store, outermost, .. } = &self.state;
        computed.footprint() + bound.footprint() + store.footprint() + outermost.footprint()
    }
}
