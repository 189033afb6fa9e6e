//! The loop that takes steps, and pauses at traps.

use super::fast::{FastPath, Leg};
use super::fault::Fault;
use super::state::State;
use super::step::Effect;
use super::value::{Location, Word};
use crate::lang::l2::check::{Action, L2Program};
use crate::lang::l2::syntax::Role;
use crate::machine::{Depth, Input, Io, Step, Traps, Write};

/// How many operations on big integers are done between two looks at the keyboard.
pub(super) const MOST_LABOUR: usize = 1024;
/// Collecting this many words takes as long as one of those.
const WORDS_PER_LABOUR: usize = 1024;

/// What the body of a call has become.
#[derive(Clone, Copy)]
pub enum Returned {
    Value(Word),
    Raise,
}

impl State {
    pub fn initial(program: &L2Program) -> Self {
        let mut state = Self::empty(program);
        for &binder in &program.scopes.outermost {
            if program.tree.binders[binder].role == Role::Preset {
                state.outermost.top.push(state.operand(program.code.homes[binder]));
            }
        }
        state.settle(program);
        state
    }

    pub fn advance(
        &mut self,
        program: &L2Program,
        fast: &FastPath,
        until: Step,
        traps: &Traps,
        io: &mut Io,
    ) -> Result<Vec<Write>, Fault> {
        let start = self.step;
        let mut leg = Leg::new(fast, program, traps);
        let mut labour = 0;
        loop {
            if self.heap.is_due() {
                labour += self.heap.len() / WORDS_PER_LABOUR;
                self.collect(program);
            }
            if self.step > start && labour < MOST_LABOUR {
                labour += leg.run(self, until.min(self.next_audit(program)), io);
                if self.heap.is_due() {
                    continue;
                }
            }
            let action = self.instruction(program).action;
            if !action.is_silent() && self.step > start {
                let is_trapped = self.site(program).is_some_and(|site| traps.sites.contains(site));
                if self.step >= until || is_trapped || action.is_final() || labour >= MOST_LABOUR {
                    return Ok(Vec::new());
                }
            }
            if action.is_step() && self.step == self.next_audit(program) {
                self.audit(program)?;
            }
            let mut writes = Vec::new();
            let is_caught = match self.execute(program, io)? {
                Effect::None => false,
                Effect::Wrote { cell, old } => {
                    writes.extend(self.caught_write(traps, cell, old));
                    !writes.is_empty()
                }
                Effect::Laboured { is_huge } => {
                    labour += 1;
                    self.huge_steps += usize::from(is_huge);
                    is_huge
                }
                Effect::Called => traps.calls,
                Effect::Returned(_) | Effect::Escaped => traps.catches_return(Depth(self.depth())),
            };
            if is_caught {
                self.settle(program);
                return Ok(writes);
            }
        }
    }

    fn caught_write(&self, traps: &Traps, cell: Location, old: Option<Word>) -> Option<Write> {
        if !traps.cells.contains(&cell.cell()) {
            return None;
        }
        let changed = old.zip(self.held(cell)).is_some_and(|(old, new)| !self.heap.are_same(old, new));
        Some(Write::new(cell.cell(), changed)).filter(|&write| traps.catches_write(write))
    }

    /// Does what is left of a step, and says what the first call to end in it came to.
    fn settle(&mut self, program: &L2Program) -> Option<Returned> {
        let mut returned = None;
        while self.instruction(program).action.is_silent() {
            match Io::silent(|io| self.execute(program, io)).ok()? {
                Effect::Returned(value) => _ = returned.get_or_insert(Returned::Value(value)),
                Effect::Escaped => _ = returned.get_or_insert(Returned::Raise),
                _ => {}
            }
        }
        returned
    }

    /// The next state, for describing a step before it is taken. `read ()` gives 0 there.
    pub fn stepped(&self, program: &L2Program) -> Option<State> {
        let mut after = self.after_axiom(program)?;
        after.settle(program);
        Some(after)
    }

    /// If the next step ends the innermost call: the next state, and what the call comes to in it.
    pub fn returning(&self, program: &L2Program) -> Option<(State, Returned)> {
        if self.instruction(program).action == Action::Read {
            return None;
        }
        let mut after = self.after_axiom(program)?;
        // A call of a function whose body is a value ends first, in this same step.
        while after.depth() > self.depth() && after.instruction(program).action.is_silent() {
            Io::silent(|io| after.execute(program, io)).ok()?;
        }
        let returned = after.settle(program)?;
        Some((after, returned))
    }

    /// The state after E-Op on operands that changed places.
    pub fn with_operands_swapped(&self, program: &L2Program) -> Option<State> {
        let redex = self.instruction(program);
        let Action::Op(operator) = redex.action else { return None };
        let [left, right] = redex.operands.map(|operand| self.operand(operand));
        let mut after = self.after_axiom(program)?;
        let mistaken = after.heap.literal(&self.compute(operator, right, left).ok()?);
        after.set(redex.result?, mistaken);
        after.settle(program);
        Some(after)
    }

    /// The state in the middle of the next step, before what takes no step of its own.
    pub fn after_axiom(&self, program: &L2Program) -> Option<State> {
        let mut after = self.clone();
        after.input = Default::default();
        after.execute(program, &mut Io { input: &Input::complete("0"), print: &mut |_| {} }).ok()?;
        Some(after)
    }
}
