//! The stack machine as a [`Machine`].

use std::rc::Rc;

use crate::lang::common::faults;
use crate::lang::ezl::check::code::{Pc, Quad};
use crate::lang::ezl::program::EzlProgram;
use crate::lang::ezl::run::step::{Effect, Fault, State};
use crate::lang::ezl::syntax::value::Undefined;
use crate::machine::{
    ArithmeticError, Depth, Footprint, Halt, Io, Machine, Program, SiteId, Stack, Step, Traps, Write,
    WriteFilter,
};
use crate::source::Diagnostic;

/// A run pauses after this many calls of the built-ins.
const MOST_SLOW_STEPS: usize = 1000;

#[derive(Clone)]
pub struct EzlMachine {
    pub program: Rc<EzlProgram>,
    pub state: State,
}

/// Each quadruple has two sites. The second is for the first of a body, just after the call: a
/// loop may come back to the same quadruple without entering the function again.
fn site_of(pc: Pc, is_entering: bool) -> SiteId {
    SiteId(2 * pc.0 + u32::from(is_entering))
}

impl EzlMachine {
    /// `None` once finished.
    pub fn quad(&self) -> Option<Quad> {
        Some(self.program.code.quads[self.state.pc.index()]).filter(|quad| !matches!(quad, Quad::Halt))
    }

    fn run_with<const TRAPS: bool>(
        &mut self,
        until: Step,
        traps: &Traps,
        io: &mut Io,
    ) -> Result<Vec<Write>, Fault> {
        let (program, state) = (&*self.program, &mut self.state);
        let (mut pc, mut step, mut slow_steps) = (state.pc, state.step, 0);
        let is_trapped =
            |first, last| TRAPS && traps.sites.any_between(site_of(first, false), site_of(last, true));
        let outcome = loop {
            let from = pc;
            let effect = if let Some(fast_path) = &program.fast_paths[pc.index()]
                && u64::from(fast_path.steps) <= until.since(step)
                && !is_trapped(pc, Pc(pc.0 + fast_path.steps - 1))
                && let Some(next) = state.fast_path(program, fast_path, pc, step, traps)
            {
                (pc, step.0) = (next, step.0 + u64::from(fast_path.steps));
                Effect::None
            } else {
                match state.execute(program, &mut pc, step, io) {
                    Ok(effect) => {
                        step.0 += 1;
                        effect
                    }
                    Err(fault) => break Err(fault),
                }
            };
            match effect {
                Effect::Wrote(slot, changed) if TRAPS && !traps.cells.is_empty() => {
                    let write = state.write(program, slot, changed);
                    if traps.catches_write(write) {
                        break Ok(vec![write]);
                    }
                }
                Effect::Returned if TRAPS && traps.catches_return(state.depth()) => break Ok(Vec::new()),
                Effect::Slow if slow_steps == MOST_SLOW_STEPS => break Ok(Vec::new()),
                Effect::Slow => slow_steps += 1,
                _ => {}
            }
            if TRAPS
                && traps.filter == WriteFilter::All
                && !matches!(effect, Effect::Returned)
                && let Some(write) =
                    traps.cells.iter().find_map(|&cell| state.declaration_of(program, cell, from, pc, step))
            {
                break Ok(vec![write]);
            }
            if step >= until || is_trapped(pc, pc) {
                break Ok(Vec::new());
            }
        };
        (state.pc, state.step) = (pc, step);
        outcome
    }

    #[cold]
    fn halt(&self, fault: Fault) -> Halt {
        let (symbols, pc) = (&self.program.symbols, self.state.pc);
        let (quad, origins) = (self.program.code.quads[pc.index()], &self.program.code.origins);
        let span = origins[pc.index()].span;
        let diagnostic = match (fault, quad, quad.read()) {
            (Fault::Finished, ..) => return Halt::Finished,
            (Fault::Input(halt), ..) => return *halt,
            (Fault::TooManyCalls, Quad::Call(callee), _) => {
                let callers = self
                    .state
                    .frames
                    .iter()
                    .rev()
                    .map(|frame| symbols.functions[frame.function].name.as_str());
                return faults::too_many_calls(span, &symbols.functions[callee].name, callers);
            }
            (Fault::Undefined(Undefined::DivisionByZero), ..) => {
                return faults::arithmetic(
                    ArithmeticError::DivisionByZero,
                    span,
                    origins[pc.index() - 1].span,
                );
            }
            (Fault::Undefined(why), ..) => Diagnostic::error(span, why.to_string()),
            (Fault::Unset, _, Some(variable)) => {
                let variable = &symbols.variables[variable];
                Diagnostic::error(
                    span,
                    format!("`{}` is read before anything has been assigned to it", variable.name),
                )
                .related(variable.span, "it is declared with no value here")
                .hint("step back to see which assignment was skipped")
            }
            (Fault::NoReturn, Quad::EndProc(function), _) => {
                let function = &symbols.functions[function];
                Diagnostic::error(span, format!("`{}` has come to its end without a `return`", function.name))
                    .related(function.span, "it is declared with a result here")
                    .hint("every path through it needs a `return` with a value")
            }
            _ => return faults::too_many_cells(span),
        };
        Halt::Stuck(Box::new(diagnostic))
    }
}

impl Machine for EzlMachine {
    fn run(&mut self, until: Step, traps: &Traps, io: &mut Io) -> Result<Vec<Write>, Halt> {
        let run = if traps.is_empty() { Self::run_with::<false> } else { Self::run_with::<true> };
        run(self, until, traps, io).map_err(|fault| self.halt(fault))
    }

    fn program(&self) -> &dyn Program {
        &*self.program
    }

    fn step(&self) -> Step {
        self.state.step
    }

    fn site(&self) -> Option<SiteId> {
        // The `CALL`, the `PROC` and a `POP` for each parameter come before the body.
        let is_entering = self.state.frames.peek(0).is_some_and(|frame| {
            self.step().since(frame.called_in)
                == 2 + self.program.symbols.functions[frame.function].parameter_count as u64
        });
        self.quad().map(|_| site_of(self.state.pc, is_entering))
    }

    fn depth(&self) -> Depth {
        self.state.depth()
    }

    fn fork(&mut self) -> Box<dyn Machine> {
        let State { operands, frames, locals, births, globals, .. } = &mut self.state;
        [operands, locals, globals].into_iter().for_each(Stack::freeze);
        frames.freeze();
        births.freeze();
        Box::new(self.clone())
    }

    fn footprint(&self) -> Footprint {
        let State { operands, frames, locals, births, globals, .. } = &self.state;
        operands.footprint()
            + frames.footprint()
            + locals.footprint()
            + births.footprint()
            + globals.footprint()
    }
}
