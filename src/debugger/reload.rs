//! Carries a session over to an edited program, or to another input.

use super::breakpoints::{Condition, procedures};
use super::history::History;
use super::{Breakpoint, Debugger, Subject, Target};
use crate::machine::{FrameLevel, Halt, Input, Program, RuleId, Step};
use crate::source::LineNumber;

impl Debugger {
    /// Starts `subject` at state 0, keeping the input, the marks and the breakpoints, but no `set`.
    /// Returns the breakpoints that no longer make sense.
    /// Call [`Self::rebind_watches`] once back in place.
    ///
    /// `line_of` says where a breakpoint's line is in the new text. One whose line is gone waits in
    /// `shelved`, and is set again if an undo brings the line back.
    pub fn reload(
        &mut self,
        subject: Subject,
        line_of: impl Fn(&Breakpoint) -> Option<LineNumber>,
        shelved: &mut Vec<Breakpoint>,
    ) -> Vec<String> {
        let old = std::mem::replace(&mut self.subject, subject.clone());
        self.restart(self.input().clone());
        let breakpoints = self.edit_breakpoints();
        breakpoints.extend(shelved.extract_if(.., |breakpoint| line_of(breakpoint).is_some()));
        breakpoints.sort_by_key(|breakpoint| breakpoint.id.0);

        let mut dropped = Vec::new();
        for mut breakpoint in std::mem::take(breakpoints) {
            let description = breakpoint.describe(&*old.program);
            if matches!(breakpoint.target, Target::Line(_)) {
                let Some(line) = line_of(&breakpoint) else {
                    dropped.push(description);
                    shelved.push(breakpoint);
                    continue;
                };
                breakpoint.target = Target::Line(line);
            }
            match carry_over(breakpoint, &*old.program, &*subject.program) {
                Some(breakpoint) => breakpoints.push(breakpoint),
                None => dropped.push(description),
            }
        }
        dropped
    }

    /// If the run is stuck on its input, forgets that line, returns it, and starts again at state 0.
    /// Call [`Self::rebind_watches`] once back in place.
    pub fn retract_input(&mut self) -> Option<String> {
        let Halt::BadInput(_, fault) = self.obstacle()? else { return None };
        let mut input = self.input().clone();
        let line = input.retract(fault);
        let read_at = self.history.recording().departure_of(&input);
        let changes: Vec<_> =
            self.history.changes().iter().filter(|change| change.step <= read_at).cloned().collect();
        self.restart(input);
        self.history.plan_changes(changes);
        self.now = self.history.restore(Step::START);
        Some(line)
    }

    pub(super) fn restart(&mut self, input: Input) {
        self.history = History::new(self.subject.program.clone().start(), input, self.history.max_steps());
        self.now = self.history.restore(Step::START);

        self.chosen_frame = FrameLevel::INNERMOST;
        self.note_other_run();
    }
}

/// The same breakpoint in the `new` program, which may be in another language.
fn carry_over(mut breakpoint: Breakpoint, old: &dyn Program, new: &dyn Program) -> Option<Breakpoint> {
    match &mut breakpoint.target {
        Target::Rule(rule) => {
            let name = &old.rules().get(rule.0)?.name;
            *rule = RuleId(new.rules().iter().position(|rule| rule.name == *name)?);
        }
        Target::Procedure(name) if !procedures(new).contains(&name.as_str()) => return None,
        _ => {}
    }
    if let Some(condition) = &mut breakpoint.condition {
        *condition = Condition::parse(&condition.text, new).ok()?;
    }
    Some(breakpoint)
}
