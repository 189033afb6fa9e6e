//! Finds the cell that a watched name stands for.

use super::{Debugger, Target};
use crate::machine::{Step, Variable};
use crate::source::wording::quoted;

/// How far to look for a name that is not yet in scope.
const WATCH_HORIZON: u64 = 100_000;

impl Debugger {
    /// Looks each watched name up again, since its cell may have another number in the new run.
    /// Returns the watches whose names are gone.
    pub fn rebind_watches(&mut self) -> Vec<String> {
        let (mut breakpoints, mut dropped) = (std::mem::take(self.edit_breakpoints()), Vec::new());
        breakpoints.retain_mut(|breakpoint| {
            let Target::Cell(variable, since) = &breakpoint.target else { return true };
            let from = (*since).min(self.explored());
            let found = self
                .watch_target(&variable.name, from)
                .or_else(|_| self.watch_target(&variable.name, Step::START));
            let description = breakpoint.describe(&*self.subject.program);
            found.map(|target| breakpoint.target = target).map_err(|_| dropped.push(description)).is_ok()
        });
        *self.edit_breakpoints() = breakpoints;
        dropped
    }

    /// The cell that `name` stands for in state `from`, or else when it next comes into scope.
    pub(super) fn watch_target(&mut self, name: &str, from: Step) -> Result<Target, String> {
        let mut scout = self.history.moment_at(from);
        let (program, mut cell) = (&self.subject.program, scout.machine.cell_of(name));
        let is_in_scope = program.query(name).is_ok_and(|query| query.value(&*scout.machine).is_ok());
        if cell.is_none() && !is_in_scope && program.variable_names().contains(&name) {
            let (statements, horizon) =
                (self.breakpoints.traps(&self.subject, true), from.plus(WATCH_HORIZON));
            while cell.is_none()
                && scout.step() < horizon
                && self.history.advance(&mut scout, horizon, &statements).is_ok()
            {
                cell = scout.machine.cell_of(name);
            }
        }
        let cell = cell.ok_or_else(|| self.why_no_cell(name))?;
        Ok(Target::Cell(Variable { name: name.to_owned(), cell }, scout.step()))
    }

    pub(super) fn why_no_cell(&self, name: &str) -> String {
        let value = self.subject.program.query(name).map_err(|error| error.sentence());
        match value.and_then(|query| query.value(self.machine())) {
            Ok(_) => format!("{} has no cell, so it is never written; name a variable", quoted(name)),
            Err(error) => error,
        }
    }
}
