//! Carries a session over to an edited program, or to another input.

use super::breakpoints::{Condition, procedures};
use super::history::History;
use super::{Breakpoint, Debugger, Subject, Target};
use crate::machine::{Input, Step};
use crate::source::LineMap;

impl Debugger {
    /// Starts `subject` at state 0, keeping the input, the marks and the breakpoints. Returns the
    /// breakpoints that no longer make sense. Call [`Self::rebind_watches`] once back in place.
    pub fn reload(&mut self, subject: Subject) -> Vec<String> {
        let old = std::mem::replace(&mut self.subject, subject.clone());
        self.restart(self.input().clone());
        let (lines, procedures) =
            (LineMap::new(old.source.text(), subject.source.text()), procedures(&*subject.program));
        let carry_over = |breakpoint: &mut Breakpoint| {
            match &mut breakpoint.target {
                Target::Line(line) => *line = lines.follow(*line)?,
                Target::Procedure(name) if !procedures.contains(&name.as_str()) => return None,
                _ => {}
            }
            if let Some(condition) = &mut breakpoint.condition {
                *condition = Condition::parse(&condition.text, &*subject.program).ok()?;
            }
            Some(())
        };
        let mut dropped = Vec::new();
        self.edit_breakpoints().retain_mut(|breakpoint| {
            let description = breakpoint.describe(&*old.program);
            carry_over(breakpoint).ok_or_else(|| dropped.push(description)).is_ok()
        });
        dropped
    }

    pub(super) fn restart(&mut self, input: Input) {
        self.history = History::new(self.subject.program.clone().start(), input, self.history.max_steps());
        self.now = self.history.restore(Step::START);
        self.survey = Default::default();
    }
}
