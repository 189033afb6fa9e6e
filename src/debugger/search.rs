//! What a motion is looking for. The same search serves both directions.

use super::breakpoints::Breakpoints;
use super::history::{History, Moment};
use super::{Stop, Subject};
use crate::machine::{CellId, Depth, Halt, Machine, Step, Traps, Write, WriteFilter, WriteKind};

#[derive(Clone, Copy, Debug)]
pub enum Goal {
    AnyState,
    /// Only breakpoints and watches.
    Breakpoint,
    /// A state that begins a statement, no deeper in calls than this.
    Statement(Depth),
    /// A state less deep in calls than this.
    Outside(Depth),
    /// The same, whatever the breakpoints. The motion ends in the state after it.
    Caller(Depth),
    /// The state after a write to this cell, whatever the breakpoints.
    Write(CellId),
}

pub struct Search {
    goal: Goal,
    traps: Traps,
    /// For use while too deep in calls for the goal, so that those calls run at full speed.
    traps_when_deep: Traps,
}

impl Search {
    pub fn new(goal: Goal, subject: &Subject, breakpoints: &Breakpoints) -> Self {
        let traps = match goal {
            Goal::Write(cell) => Traps { cells: vec![cell], filter: WriteFilter::All, ..Traps::default() },
            Goal::Caller(_) => Traps::default(),
            _ => breakpoints.traps(subject, matches!(goal, Goal::Statement(_))),
        };
        let return_to = match goal {
            Goal::Statement(depth) => Some(depth),
            Goal::Outside(depth) | Goal::Caller(depth) => depth.0.checked_sub(1).map(Depth),
            Goal::AnyState | Goal::Breakpoint | Goal::Write(_) => None,
        };
        Self { goal, traps, traps_when_deep: Traps { return_to, ..breakpoints.traps(subject, false) } }
    }

    /// Where a motion ends that has found `hit`. A write shows in the state after it.
    pub fn landing(&self, hit: Step, stop: Stop) -> Step {
        match self.goal {
            Goal::Write(_) if stop != Stop::Declared => hit.minus(1),
            Goal::Caller(_) => hit.plus(1),
            _ => hit,
        }
    }

    /// Runs for one slice toward `until`, without passing a state that [`Self::verdict`] accepts.
    pub fn advance(
        &self,
        history: &mut History,
        moment: &mut Moment,
        until: Step,
    ) -> Result<Vec<Write>, Halt> {
        match self.traps_when_deep.return_to {
            Some(depth) if moment.machine.depth() > depth => {
                history.advance(moment, until, &self.traps_when_deep)
            }
            _ if matches!(self.goal, Goal::AnyState | Goal::Outside(Depth(1..)) | Goal::Caller(_)) => {
                history.advance(moment, moment.step().plus(1), &self.traps)
            }
            _ => history.advance(moment, until, &self.traps),
        }
    }

    /// Whether to stop in the state of `machine`, which a step that made `writes` led to.
    pub fn verdict(
        &self,
        subject: &Subject,
        breakpoints: &Breakpoints,
        machine: &dyn Machine,
        writes: &[Write],
    ) -> Option<Stop> {
        let reached = match self.goal {
            Goal::Write(cell) => {
                let kind = writes.iter().find(|write| write.cell == cell)?.kind;
                return Some(if kind == WriteKind::Declared { Stop::Declared } else { Stop::Step });
            }
            Goal::Caller(depth) => return (machine.depth() < depth).then_some(Stop::Step),
            Goal::AnyState => true,
            Goal::Breakpoint => false,
            Goal::Statement(depth) => {
                machine.depth() <= depth && machine.next().is_some_and(|it| it.statement.is_some())
            }
            Goal::Outside(depth) => machine.depth() < depth,
        };
        match breakpoints.hit(subject, machine, writes) {
            Some(watch) if watch.target.cell().is_some() => Some(Stop::Watch(watch.id)),
            Some(breakpoint) => Some(Stop::Breakpoint(breakpoint.id)),
            None => reached.then_some(Stop::Step),
        }
    }
}
