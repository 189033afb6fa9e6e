//! Finds where the breakpoints hold along the explored run, as finely as a timeline can show.

use super::Debugger;
use super::history::Moment;
use super::search::{Goal, Search};
use crate::machine::Step;

/// After a hit, this fraction of the run is skipped: a second hit there would share its column.
const RESOLUTION: u64 = 1024;

#[derive(Default)]
pub struct HitSearch {
    hits: Vec<Step>,
    /// The states up to this one are done.
    done: Step,
    scout: Option<Scout>,
}

struct Scout {
    search: Search,
    moment: Moment,
}

impl Debugger {
    /// The hits found so far, in order.
    pub fn hits(&self) -> &[Step] {
        &self.hit_search.hits
    }

    pub fn has_found_all_hits(&self) -> bool {
        self.breakpoints().is_empty()
            || (self.hit_search.scout.is_some() && self.hit_search.done >= self.explored())
    }

    /// Does one slice of the search.
    pub fn find_hits(&mut self) {
        let explored = self.explored();
        let Self { subject, breakpoints, history, hit_search, .. } = self;
        let Some(Scout { search, moment: scout }) = &mut hit_search.scout else {
            let search = Search::new(Goal::Breakpoint, subject, breakpoints);
            let moment = history.restore(Step::START);
            if search.verdict(subject, breakpoints, &*moment.machine, &[]).is_some() {
                hit_search.hits.push(Step::START);
            }
            hit_search.scout = Some(Scout { search, moment });
            return;
        };
        if scout.step() < hit_search.done {
            _ = history.approach(scout, hit_search.done);
        } else if hit_search.done < explored {
            let writes = search.advance(history, scout, explored).unwrap_or_default();
            hit_search.done = scout.step();
            if search.verdict(subject, breakpoints, &*scout.machine, &writes).is_some() {
                hit_search.hits.push(scout.step());
                hit_search.done = scout.step().plus(explored.0 / RESOLUTION).min(explored);
            }
        }
    }
}
