//! Finds the cell that a watched name stands for.

use std::cmp::Ordering;

use super::{Debugger, Moment, Target};
use crate::machine::{Depth, FrameLevel, Halt, Machine, Step, Traps, Variable};
use crate::source::spelling;
use crate::source::wording::quoted;

/// How far to look for a name that is not yet in scope: about a second's work at most.
const MOST_STEPS_AHEAD: u64 = 250_000_000;
const MOST_PAUSES_AHEAD: usize = 100_000;

impl Debugger {
    /// Looks each watched name up again, since its cell may have another number in the new run.
    /// Returns the watches whose names are gone.
    pub fn rebind_watches(&mut self) -> Vec<String> {
        let mut dropped = Vec::new();
        for mut breakpoint in std::mem::take(self.edit_breakpoints()) {
            if let Target::Cell(variable, since) = &breakpoint.target {
                let found = self
                    .watch_target(&variable.name, self.explored().min(*since))
                    .or_else(|_| self.watch_target(&variable.name, Step::START));
                let Ok(target) = found else {
                    dropped.push(breakpoint.describe(&*self.subject.program));
                    continue;
                };
                breakpoint.target = target;
            }
            self.edit_breakpoints().push(breakpoint);
        }
        dropped
    }

    /// The cell that `name` stands for in this state, in the chosen call.
    pub(super) fn variable_named(&self, name: &str) -> Result<Variable, String> {
        let query = self.subject.program.query(name).map_err(|error| error.sentence())?;
        let cell = match self.chosen_frame {
            FrameLevel::INNERMOST => query.cell(self.machine()),
            outer => query.evaluate(self.machine(), outer)?.cell,
        };
        let cell = cell.ok_or_else(|| why_no_cell(name, self.value_of(&*query)))?;
        Ok(Variable { name: spelling(name).into_owned(), cell })
    }

    /// The cell that `name` stands for in state `from`: the call's own, even if that has yet to be
    /// declared. A name that is neither in scope nor the call's takes the cell that it next stands for.
    pub fn watch_target(&mut self, name: &str, from: Step) -> Result<Target, String> {
        let query = self.subject.program.query(name).map_err(|error| error.sentence())?;
        let target = |moment: &Moment| {
            let cell = query.cell(&*moment.machine)?;
            Some(Target::Cell(Variable { name: name.to_owned(), cell }, moment.step()))
        };
        let mut scout = self.history.moment_at(from);
        let is_in_scope = query.cell(&*scout.machine).is_some() || query.value(&*scout.machine).is_ok();
        let mut refusal = why_no_cell(name, query.value(&*scout.machine));

        if query.awaits_declaration(&*scout.machine) {
            let mut ahead = scout.fork();
            let depth = ahead.machine.depth();
            let is_declared = |machine: &dyn Machine| {
                !query.awaits_declaration(machine)
                    && (query.cell(machine).is_some() || query.value(machine).is_ok())
            };
            let lookout = self.look_ahead(&mut ahead, Some(depth), is_declared);
            if lookout == Lookout::Found {
                return target(&ahead).ok_or_else(|| why_no_cell(name, query.value(&*ahead.machine)));
            }
            // The program's own variable may be in a branch that is never taken, beside a procedure's.
            let may_mean_another = is_in_scope || (depth == Depth(0) && lookout == Lookout::Over);
            if lookout == Lookout::TooFar {
                refusal = format!(
                    "{} comes to exist too far ahead, or after a read; go nearer to it first",
                    quoted(name)
                );
            } else if !may_mean_another {
                refusal = format!("this call ends without declaring {}", quoted(name));
            }
            if !may_mean_another {
                return Err(refusal);
            }
        }
        if !is_in_scope {
            self.look_ahead(&mut scout, None, |machine| query.cell(machine).is_some());
        }
        target(&scout).ok_or(refusal)
    }

    /// Runs `scout` from statement to statement until `is_wanted`. Given the depth of a call, it
    /// looks only at that call's own statements.
    fn look_ahead(
        &mut self,
        scout: &mut Moment,
        call: Option<Depth>,
        is_wanted: impl Fn(&dyn Machine) -> bool,
    ) -> Lookout {
        let return_to = call.and_then(|depth| depth.0.checked_sub(1)).map(Depth);
        let in_the_call = Traps { return_to, ..self.breakpoints.traps(&self.subject, true) };
        let in_a_callee = Traps { return_to: call, ..Traps::default() };
        let horizon = scout.step().plus(MOST_STEPS_AHEAD);
        for _ in 0..MOST_PAUSES_AHEAD {
            if scout.step() >= horizon {
                break;
            }
            let is_deeper = call.is_some_and(|depth| scout.machine.depth() > depth);
            let traps = if is_deeper { &in_a_callee } else { &in_the_call };
            let outcome = self.history.advance(scout, horizon, traps);
            match call.map_or(Ordering::Equal, |depth| scout.machine.depth().cmp(&depth)) {
                Ordering::Less => return Lookout::Over,
                Ordering::Equal if is_wanted(&*scout.machine) => return Lookout::Found,
                _ if outcome == Err(Halt::NeedsInput) => break,
                _ if outcome.is_err() => return Lookout::Over,
                _ => {}
            }
        }
        Lookout::TooFar
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Lookout {
    Found,
    /// The call or the run ended first.
    Over,
    TooFar,
}

fn why_no_cell(name: &str, value: Result<String, String>) -> String {
    match value {
        Ok(_) => format!("{} has no cell, so it is never written; name a variable", quoted(name)),
        Err(error) => error,
    }
}
