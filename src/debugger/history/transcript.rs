use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use crate::machine::{Footprint, Printed, Room, Weigh};
use crate::source::wording::counted;

/// Earlier writes are seen by going back to a state nearer to them.
const WRITES_KEPT: usize = 1000;
/// Of text. The latest write is kept whatever its length.
const BYTES_KEPT: usize = 1 << 20;

const LONGEST_IN_BRIEF: usize = 4096;

/// The latest of what a run has printed, as of one state.
#[derive(Clone, Debug, Default)]
pub struct Transcript {
    count: u64,
    latest: Rc<VecDeque<Printed>>,
    text_bytes: usize,
}

impl Transcript {
    pub fn push(&mut self, printed: Printed) {
        let latest = Rc::make_mut(&mut self.latest);
        self.text_bytes += text_bytes(&printed);
        while (latest.len() == WRITES_KEPT || self.text_bytes > BYTES_KEPT)
            && let Some(oldest) = latest.pop_front()
        {
            self.text_bytes -= text_bytes(&oldest);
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
                Printed::Bytes(text) | Printed::Error(text) => bytes.extend_from_slice(text),
            }
        }
        String::from_utf8_lossy(&bytes).into_owned()
    }

    /// The kept text of those writes, quickly: a very long one is abridged, and a huge integer approximated.
    pub fn brief(&self, writes: Range<u64>) -> String {
        let position = |count: u64| count.saturating_sub(self.forgotten()) as usize;
        let mut bytes = Vec::new();
        for printed in self.latest.iter().take(position(writes.end)).skip(position(writes.start)) {
            match printed {
                Printed::Line(number) => bytes.extend((number.within(Room::Line(usize::MAX)) + "\n").bytes()),
                Printed::Bytes(text) | Printed::Error(text) if text.len() > LONGEST_IN_BRIEF => {
                    bytes.extend(abridged(text).bytes())
                }
                Printed::Bytes(text) | Printed::Error(text) => bytes.extend_from_slice(text),
            }
        }
        String::from_utf8_lossy(&bytes).into_owned()
    }

    pub fn footprint(&self) -> Footprint {
        let bytes = self.latest.iter().map(|it| size_of::<Printed>() + it.heap_bytes()).sum();
        Footprint::shared(bytes, Rc::strong_count(&self.latest))
    }
}

fn text_bytes(printed: &Printed) -> usize {
    match printed {
        Printed::Line(_) => 0,
        Printed::Bytes(bytes) | Printed::Error(bytes) => bytes.len(),
    }
}

/// The two ends of a very long text. They are cut between words, so that no number is.
pub fn abridged(bytes: &[u8]) -> String {
    const EACH_END: usize = LONGEST_IN_BRIEF / 4;
    if bytes.len() <= LONGEST_IN_BRIEF {
        return String::from_utf8_lossy(bytes).into_owned();
    }
    let head = &bytes[..EACH_END];
    let head = &head[..head.iter().rposition(u8::is_ascii_whitespace).unwrap_or(head.len())];
    let tail = &bytes[bytes.len() - EACH_END..];
    let tail = &tail[tail.iter().position(u8::is_ascii_whitespace).unwrap_or(0)..];
    let left_out = counted(bytes.len() - head.len() - tail.len(), "byte");
    format!("{} … {left_out} …{}", String::from_utf8_lossy(head), String::from_utf8_lossy(tail))
}
