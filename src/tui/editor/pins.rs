//! Holds each breakpoint to its statement while the text changes around it.

use std::ops::Range;

use super::boundaries;
use crate::debugger::BreakpointId;
use crate::source::{LineMap, LineNumber};

#[derive(Clone, Copy, Debug)]
struct Pin {
    breakpoint: BreakpointId,
    /// A character that is not a space, or the end of a blank line. `None` once its line is deleted.
    offset: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Pins(Vec<Pin>);

impl Pins {
    pub fn has(&self, breakpoint: BreakpointId) -> bool {
        self.0.iter().any(|pin| pin.breakpoint == breakpoint)
    }

    pub fn offset(&self, breakpoint: BreakpointId) -> Option<usize> {
        self.0.iter().find(|pin| pin.breakpoint == breakpoint)?.offset
    }

    pub fn add(&mut self, breakpoint: BreakpointId, text: &str, line_start: usize) {
        self.0.push(Pin { breakpoint, offset: Some(settle(text, line_start)) });
    }

    /// Moves the pins for a change that `text` is about to undergo. Call [`Self::settle`] after it.
    pub fn follow(&mut self, text: &str, range: &Range<usize>, inserted: &str) {
        for pin in &mut self.0 {
            pin.offset = pin.offset.and_then(|offset| follow(offset, text, range, inserted));
        }
    }

    pub fn settle(&mut self, text: &str) {
        for pin in &mut self.0 {
            pin.offset = pin.offset.map(|offset| settle(text, offset));
        }
    }

    /// Puts each pin that `earlier` knows back where it was.
    pub fn restore(&mut self, earlier: &Pins) {
        for pin in &mut self.0 {
            if earlier.has(pin.breakpoint) {
                pin.offset = earlier.offset(pin.breakpoint);
            }
        }
    }

    /// The pins in `range`, measured from its start.
    pub fn within(&self, range: &Range<usize>) -> Pins {
        let mut pins = Vec::new();
        for pin in &self.0 {
            if let Some(offset) = pin.offset.filter(|offset| range.contains(offset)) {
                pins.push(Pin { offset: Some(offset - range.start), ..*pin });
            }
        }
        Pins(pins)
    }

    /// Brings back the pins that were cut with their lines, for those lines are now at `start`.
    pub fn paste(&mut self, cut: &Pins, start: usize) {
        for pin in &mut self.0 {
            if pin.offset.is_none() {
                pin.offset = cut.offset(pin.breakpoint).map(|within| start + within);
            }
        }
    }
}

fn is_blank(text: &str) -> bool {
    text.trim_start().is_empty()
}

/// Where the pin at `offset` goes when `inserted` replaces `range`.
fn follow(offset: usize, text: &str, range: &Range<usize>, inserted: &str) -> Option<usize> {
    if offset < range.start {
        return Some(offset);
    }
    let line = boundaries::line(text, offset);
    let rest = offset.max(range.end);
    if range.end < line.start || (rest <= line.end && !is_blank(&text[rest..line.end])) {
        return Some(rest - range.len() + inserted.len());
    }
    let keeps_its_line =
        range.start >= line.start && (range.end <= line.end || !is_blank(&text[line.start..range.start]));
    if keeps_its_line {
        return Some(range.start);
    }
    if offset > range.end {
        return None;
    }
    follow_into_replacement(offset - range.start, &text[range.clone()], inserted)
        .map(|within| range.start + within)
}

/// Lines that are replaced by other lines all at once, as another editor's changes are, tell nothing of
/// which became which. Only there are the two texts compared.
fn follow_into_replacement(offset: usize, removed: &str, inserted: &str) -> Option<usize> {
    if !inserted.contains('\n') && !removed.lines().any(|line| line == inserted) {
        return None;
    }
    let old_line = LineNumber::from_index(removed[..offset].matches('\n').count());
    let new_line = LineMap::new(removed, inserted).follow(old_line)?;
    let start = inserted.split_inclusive('\n').take(new_line.index()).map(str::len).sum();
    if is_blank(&inserted[boundaries::line(inserted, start)]) { None } else { Some(start) }
}

/// The first character from `offset` on its line that is not a space, or else the line's first.
fn settle(text: &str, offset: usize) -> usize {
    let line = boundaries::line(text, offset);
    let from = if is_blank(&text[offset..line.end]) { line.start } else { offset };
    line.end - text[from..line.end].trim_start().len()
}
