use super::L2Machine;
use crate::machine::{Depth, Footprint, Halt, Io, Machine, Program, RuleId, SiteId, Step, Traps, Write};

impl Machine for L2Machine {
    fn run(&mut self, until: Step, traps: &Traps, io: &mut Io) -> Result<Vec<Write>, Halt> {
        let outcome = self.state.advance(&self.program, &self.fast, until, traps, io);
        outcome.map_err(|fault| self.view().halt(fault, io.input))
    }

    fn program(&self) -> &dyn Program {
        &*self.program
    }

    fn step(&self) -> Step {
        self.state.step
    }

    fn site(&self) -> Option<SiteId> {
        self.state.site(&self.program)
    }

    fn has_failed(&self) -> bool {
        self.site().is_none() && self.state.result(&self.program).is_none()
    }

    fn applies(&self, rule: RuleId) -> bool {
        self.state.applies(&self.program, rule)
    }

    fn depth(&self) -> Depth {
        Depth(self.state.depth())
    }

    fn fork(&mut self) -> Box<dyn Machine> {
        Box::new(L2Machine {
            program: self.program.clone(),
            state: self.state.fork(&self.program),
            fast: self.fast.clone(),
        })
    }

    fn footprint(&self) -> Footprint {
        self.state.footprint()
    }
}
