//! Which rows of a list are in view, and which is selected.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shift {
    Rows(isize),
    Pages(isize),
}

/// Moves are recorded as they come, and made to fit the list when it is next drawn.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scroll {
    pub top: usize,
    pub selected: usize,
    /// The user has moved it since the run last moved.
    is_free: bool,
    height: usize,
}

impl Scroll {
    pub fn follow(&mut self) {
        self.is_free = false;
    }

    pub fn is_following(&self) -> bool {
        !self.is_free
    }

    pub fn select(&mut self, row: usize) {
        self.selected = row;
        self.is_free = true;
    }

    pub fn shift(&mut self, shift: Shift, times: usize) {
        let times = isize::try_from(times).unwrap_or(isize::MAX);
        match shift {
            Shift::Rows(rows) => self.select(self.selected.saturating_add_signed(rows.saturating_mul(times))),
            Shift::Pages(pages) => self.slide((pages * self.height as isize).saturating_mul(times)),
        }
    }

    /// Moves the view, and the selection with it.
    pub fn slide(&mut self, rows: isize) {
        self.top = self.top.saturating_add_signed(rows);
        self.select(self.selected.saturating_add_signed(rows));
    }

    /// Keeps the same rows in view when `rows` have been added before them.
    pub fn move_along(&mut self, rows: isize) {
        self.top = self.top.saturating_add_signed(rows);
        self.selected = self.selected.saturating_add_signed(rows);
    }

    pub fn height(&self) -> usize {
        self.height
    }

    /// The rows to draw. While following the run it selects `anchor`, with some rows around it.
    pub fn window(&mut self, len: usize, height: usize, anchor: Option<usize>) -> Range<usize> {
        let anchor = anchor.filter(|_| !self.is_free);
        let margin = if anchor.is_some() { height.saturating_sub(1) / 3 } else { 0 };
        self.selected = anchor.unwrap_or(self.selected).min(len.saturating_sub(1));
        let lowest_top = (self.selected + margin + 1).saturating_sub(height);
        let highest_top = self.selected.saturating_sub(margin).min(len.saturating_sub(height));
        self.top = self.top.max(lowest_top).min(highest_top);
        self.height = height;
        self.top..len.min(self.top + height)
    }
}
