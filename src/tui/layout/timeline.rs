//! The timeline's scale: from steps to columns, and back.

use ratatui::layout::{Margin, Rect};

use crate::machine::Step;

pub struct Timeline {
    pub track: Rect,
    length: Step,
}

impl Timeline {
    pub fn new(area: Rect, length: Step) -> Self {
        Self { track: area.inner(Margin::new(1, 0)), length }
    }

    pub fn step_at(&self, x: u16) -> Step {
        Step(scaled(x.saturating_sub(self.track.x).into(), self.last_column(), self.length.0))
    }

    /// From the start of the track.
    pub fn column_of(&self, step: Step) -> usize {
        scaled(step.0, self.length.0, self.last_column()) as usize
    }

    fn last_column(&self) -> u64 {
        self.track.width.saturating_sub(1).into()
    }
}

/// `value` out of `from`, as the nearest value out of `to`.
fn scaled(value: u64, from: u64, to: u64) -> u64 {
    let from = u128::from(from.max(1));
    ((u128::from(value).min(from) * u128::from(to) + from / 2) / from) as u64
}
