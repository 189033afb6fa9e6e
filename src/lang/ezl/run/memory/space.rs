//! Where an object's bytes go. Sizes are rounded up to powers of two, and each has its free list.

use super::pages::PAGE;
use crate::machine::{Footprint, Stack, Weigh};

#[derive(Clone, Copy, Debug)]
struct Gap(u32);

impl Weigh for Gap {}

#[derive(Clone, Debug, Default)]
pub struct Space {
    end: u32,
    /// By the logarithm of their size.
    gaps: Vec<Stack<Gap>>,
}

/// The room that an object of this size is given.
#[inline]
pub fn room_for(size: u32) -> u32 {
    size.max(8).next_power_of_two()
}

impl Space {
    #[inline]
    pub fn take(&mut self, room: u32) -> Option<u32> {
        if let Some(Gap(start)) = self.gaps.get_mut(room.ilog2() as usize).and_then(Stack::pop) {
            return Some(start);
        }
        let start = self.end.checked_next_multiple_of(if room as usize >= PAGE { PAGE as u32 } else { 8 })?;
        self.end = start.checked_add(room)?;
        Some(start)
    }

    #[inline]
    pub fn give_back(&mut self, start: u32, room: u32) {
        let class = room.ilog2() as usize;
        if class >= self.gaps.len() {
            self.gaps.resize_with(class + 1, Stack::default);
        }
        self.gaps[class].push(Gap(start));
    }

    pub fn freeze(&mut self) {
        for gaps in &mut self.gaps {
            gaps.freeze();
        }
    }

    pub fn footprint(&self) -> Footprint {
        self.gaps.iter().map(Stack::footprint).sum()
    }
}
