use std::collections::VecDeque;
use std::rc::Rc;

use crate::machine::{Footprint, Printed, Room, Weigh};

/// Earlier writes are seen by going back to a state nearer to them.
const WRITES_KEPT: usize = 1000;

/// The latest of what a run has printed, as of one state.
#[derive(Clone, Debug, Default)]
pub struct Transcript {
    count: u64,
    latest: Rc<VecDeque<Printed>>,
}

impl Transcript {
    pub fn push(&mut self, printed: Printed) {
        let latest = Rc::make_mut(&mut self.latest);
        if latest.len() == WRITES_KEPT {
            latest.pop_front();
        }
        latest.push_back(match printed {
            Printed::Line(number) if number.is_huge() => {
                Printed::Text(format!("{}\n", number.within(Room::Line(0))).into())
            }
            printed => printed,
        });
        self.count += 1;
    }

    /// How many writes there have been.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// How many of them are no longer kept.
    pub fn forgotten(&self) -> u64 {
        self.count - self.latest.len() as u64
    }

    /// The kept text of the writes after the first `count`.
    pub fn text_after(&self, count: u64) -> String {
        let skipped = count.saturating_sub(self.forgotten());
        self.latest.iter().skip(skipped as usize).map(Printed::to_string).collect()
    }

    pub fn footprint(&self) -> Footprint {
        let bytes = self.latest.iter().map(|it| size_of::<Printed>() + it.heap_bytes()).sum();
        Footprint::shared(bytes, Rc::strong_count(&self.latest))
    }
}
