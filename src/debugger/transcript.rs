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
        latest.push_back(printed);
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
        self.text_within(count, Room::Unlimited)
    }

    /// The same, with any integer that is too long for `room` approximated.
    pub fn text_within(&self, count: u64, room: Room) -> String {
        let writes = self.latest.iter().skip(count.saturating_sub(self.forgotten()) as usize);
        let mut bytes = Vec::new();
        for printed in writes {
            match printed {
                Printed::Line(number) => bytes.extend((number.within(room) + "\n").bytes()),
                Printed::Bytes(_) => printed.append_to(&mut bytes),
            }
        }
        String::from_utf8_lossy(&bytes).into_owned()
    }

    pub fn footprint(&self) -> Footprint {
        let bytes = self.latest.iter().map(|it| size_of::<Printed>() + it.heap_bytes()).sum();
        Footprint::shared(bytes, Rc::strong_count(&self.latest))
    }
}
