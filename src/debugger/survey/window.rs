//! The entries around one state.

use std::collections::VecDeque;

use super::reader::{Reader, Replay};
use crate::debugger::{Debugger, Edition};
use crate::machine::Step;

/// A state no further than this from what has been read is reached by reading on.
const NEAR: u64 = 4096;
/// Going back, each stretch is longer than the last until it finds enough.
const FIRST_STRIDE: u64 = 1024;
const LONGEST_STRIDE: u64 = 1 << 20;

pub struct Survey<R: Reader> {
    unused: R,
    edition: Edition,
    /// All of those that start in `from..to`.
    entries: VecDeque<R::Entry>,
    from: Step,
    to: Step,
    stride: u64,
    behind: Option<Pass<R>>,
    ahead: Option<Pass<R>>,
    has_met_subject: bool,
}

struct Pass<R: Reader> {
    reader: R,
    replay: Replay,
    start: Step,
    found: Vec<R::Entry>,
}

impl<R: Reader> Pass<R> {
    /// It begins a state early, to see the step into `start`.
    fn new(reader: R, debugger: &mut Debugger, start: Step) -> Self {
        Self { reader, replay: Replay::new(debugger.look_at(start.minus(1))), start, found: Vec::new() }
    }

    /// Returns the state before which every entry has been found.
    fn read(&mut self, debugger: &mut Debugger, until: Step) -> Step {
        let until = until.max(self.replay.scout.step().plus(1));
        let outcome = self.reader.read(debugger, &mut self.replay, until, &mut self.found);
        let early = self.found.partition_point(|entry| R::start_of(entry) < self.start);
        self.found.drain(..early);
        if outcome.is_ok() { self.reader.settled(&self.replay).max(self.start) } else { Step::NEVER }
    }

    fn has_subject(&self) -> bool {
        self.reader.has_subject(&*self.replay.scout.machine)
    }
}

impl<R: Reader> Survey<R> {
    pub fn new(reader: R, debugger: &Debugger, around: Step) -> Self {
        Self {
            has_met_subject: around == debugger.step() && reader.has_subject(debugger.machine()),
            unused: reader,
            edition: debugger.edition,
            entries: VecDeque::new(),
            from: around,
            to: around,
            stride: FIRST_STRIDE,
            behind: None,
            ahead: None,
        }
    }

    pub fn reader(&self) -> &R {
        &self.unused
    }

    pub fn entries(&self) -> &VecDeque<R::Entry> {
        &self.entries
    }

    pub fn into_entries(self) -> VecDeque<R::Entry> {
        self.entries
    }

    /// The state before which nothing has been read, unless there is nothing to find there.
    pub fn unread_before(&self) -> Option<Step> {
        (self.from > Step::START).then_some(self.from)
    }

    pub fn unread_after(&self) -> Option<Step> {
        (self.to < Step::NEVER).then_some(self.to)
    }

    /// Does one slice toward having `wanted` entries on each side of `around`. False if it had
    /// nothing to do.
    pub fn work(&mut self, debugger: &mut Debugger, around: Step, wanted: usize) -> bool {
        if self.edition != debugger.edition || around.plus(NEAR) < self.from || around > self.to.plus(NEAR) {
            *self = Self::new(self.unused.clone(), debugger, around);
        }
        self.trim(around, wanted);
        let before = self.count_before(around);
        let after = self.entries.len() - before;
        let known = if debugger.is_fully_explored() { Step::NEVER } else { debugger.explored() };
        let horizon = known.min(around.plus(R::REACH)).max(around.plus(NEAR));
        let reached = self.ahead.as_ref().map_or(self.to, |pass| pass.replay.scout.step().max(self.to));
        let lacks_earlier = before < wanted && self.from > around.minus(R::REACH);
        let lacks_later = after < wanted && reached < horizon;
        if lacks_earlier && (before <= after || !lacks_later) {
            self.read_back(debugger, wanted);
        } else if lacks_later {
            self.read_on(debugger, horizon);
        }
        lacks_earlier || lacks_later
    }

    fn count_before(&self, step: Step) -> usize {
        self.entries.partition_point(|entry| R::start_of(entry) < step)
    }

    fn trim(&mut self, around: Step, wanted: usize) {
        let before = self.count_before(around);
        if self.entries.len() - before > 3 * wanted {
            self.to = R::start_of(&self.entries[before + 2 * wanted]);
            self.entries.truncate(self.count_before(self.to));
            self.ahead = None;
        }
        if before > 3 * wanted {
            self.from = R::start_of(&self.entries[before - 2 * wanted]);
            self.entries.drain(..self.count_before(self.from));
            self.behind = None;
        }
    }

    fn read_on(&mut self, debugger: &mut Debugger, until: Step) {
        let pass = self.ahead.get_or_insert_with(|| Pass::new(self.unused.clone(), debugger, self.to));
        self.to = pass.read(debugger, until);
        self.has_met_subject |= !pass.found.is_empty();
        self.entries.extend(pass.found.drain(..));
        if !self.entries.is_empty() && !pass.has_subject() {
            self.to = Step::NEVER;
        }
    }

    /// Reads one slice of the stretch before what has been read, keeping at least its last `wanted` entries.
    pub(super) fn read_back(&mut self, debugger: &mut Debugger, wanted: usize) {
        let Some(pass) = &mut self.behind else {
            let mut start = self.from.minus(self.stride);
            if self.stride == LONGEST_STRIDE {
                start = debugger.history.restore(start).step().plus(1).min(start);
            }
            let pass = Pass::new(self.unused.clone(), debugger, start);
            self.behind = Some(pass);
            return;
        };
        let settled =
            pass.read(debugger, if pass.replay.scout.step() < self.from { self.from } else { Step::NEVER });
        pass.found.truncate(pass.found.partition_point(|entry| R::start_of(entry) < self.from));
        if pass.found.len() > 2 * wanted {
            pass.start = R::start_of(&pass.found[pass.found.len() - wanted]);
            pass.found.retain(|entry| R::start_of(entry) >= pass.start);
        }
        if settled < self.from {
            return;
        }
        let Some(Pass { found, start, reader, .. }) = self.behind.take() else { return };
        if found.len() < wanted {
            self.stride = (self.stride * 2).min(LONGEST_STRIDE);
        }
        self.has_met_subject |= !found.is_empty();
        for entry in found.into_iter().rev() {
            self.entries.push_front(entry);
        }
        let is_first =
            self.has_met_subject && !reader.has_subject(&*debugger.look_at(start.minus(1)).machine);
        self.from = if is_first { Step::START } else { start };
    }
}
