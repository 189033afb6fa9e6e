//! Finds where the breakpoints hold along the explored run, as finely as a timeline can show.

use super::Debugger;
use super::history::Moment;
use super::search::{Goal, Search};
use crate::machine::Step;

/// After a hit, this fraction of the run is skipped: a second hit there would share its column.
const RESOLUTION: u64 = 1024;

#[derive(Default)]
pub struct Survey {
    hits: Vec<Step>,
    /// The states up to this one are done.
    done: Step,
    work: Option<(Search, Moment)>,
}

impl Debugger {
    /// The hits found so far, in order.
    pub fn hits(&self) -> &[Step] {
        &self.survey.hits
    }

    pub fn is_surveyed(&self) -> bool {
        self.breakpoints().is_empty() || (self.survey.work.is_some() && self.survey.done >= self.explored())
    }

    /// Does one slice of the survey.
    pub fn survey(&mut self) {
        let explored = self.explored();
        let Self { subject, breakpoints, history, survey, .. } = self;
        let Some((search, scout)) = &mut survey.work else {
            let (search, start) =
                (Search::new(Goal::Breakpoint, subject, breakpoints), history.restore(Step::START));
            survey
                .hits
                .extend(search.verdict(subject, breakpoints, &*start.machine, &[]).map(|_| Step::START));
            survey.work = Some((search, start));
            return;
        };
        if scout.step() < survey.done {
            _ = history.approach(scout, survey.done);
        } else if survey.done < explored {
            let writes = search.advance(history, scout, explored).unwrap_or_default();
            survey.done = scout.step();
            if search.verdict(subject, breakpoints, &*scout.machine, &writes).is_some() {
                survey.hits.push(scout.step());
                survey.done = scout.step().plus(explored.0 / RESOLUTION).min(explored);
            }
        }
    }
}
