//! The π automaton as a [`Machine`].

use std::rc::Rc;

use super::program::PiProgram;
use super::state::State;
use super::stride::stride;
use crate::machine::{Depth, Footprint, Halt, Io, Machine, Program, SiteId, Step, Traps, Write};

/// Single steps can be slow, on big integers, so a run pauses after this many.
const MOST_SINGLE_STEPS: usize = 64;

#[derive(Clone)]
pub struct Automaton {
    pub program: Rc<PiProgram>,
    pub state: State,
}

impl Automaton {
    fn single_step(&mut self, io: &mut Io) -> Result<Option<Write>, Halt> {
        let top = self.state.control.pop().ok_or(Halt::Finished)?;
        match self.state.apply(&self.program, top, io) {
            Ok(write) => {
                self.state.step = self.state.step.plus(1);
                Ok(write)
            }
            Err(fault) => {
                self.state.control.push(top);
                Err(self.halt(top, fault))
            }
        }
    }
}

impl Machine for Automaton {
    fn run(&mut self, until: Step, traps: &Traps, io: &mut Io) -> Result<Vec<Write>, Halt> {
        let must_pause =
            |it: &Self| it.state.step >= until || it.site().is_none_or(|site| traps.sites.contains(site));
        for _ in 0..MOST_SINGLE_STEPS {
            let depth_before = self.depth();
            if let Some(write) = self.single_step(io)?.filter(|&write| traps.catches_write(write)) {
                return Ok(vec![write]);
            }
            if must_pause(self) || (self.depth() < depth_before && traps.catches_return(self.depth())) {
                break;
            }
            stride(&self.program, &mut self.state, until, traps, io);
            if must_pause(self) {
                break;
            }
        }
        Ok(Vec::new())
    }

    fn program(&self) -> &dyn Program {
        &*self.program
    }

    fn step(&self) -> Step {
        self.state.step
    }

    fn site(&self) -> Option<SiteId> {
        self.state.control.peek(0).map(|top| top.site())
    }

    fn depth(&self) -> Depth {
        self.state.env.depth()
    }

    fn fork(&mut self) -> Box<dyn Machine> {
        self.state.freeze();
        Box::new(self.clone())
    }

    fn footprint(&self) -> Footprint {
        self.state.footprint()
    }
}
