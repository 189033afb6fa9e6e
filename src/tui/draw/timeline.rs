//! The timeline: the explored run, the position in it, and where the breakpoints hold.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};

use super::paint;
use crate::debugger::Debugger;
use crate::machine::Step;
use crate::tui::theme;

pub struct Timeline {
    track: Rect,
    length: Step,
}

/// `value` out of `from`, as the nearest value out of `to`.
fn scaled(value: u64, from: u64, to: u64) -> u64 {
    let from = u128::from(from.max(1));
    ((u128::from(value).min(from) * u128::from(to) + from / 2) / from) as u64
}

impl Timeline {
    pub fn new(area: Rect, length: Step) -> Self {
        Self { track: area.inner(Margin::new(1, 0)), length }
    }

    fn last_column(&self) -> u64 {
        self.track.width.saturating_sub(1).into()
    }

    pub fn step_at(&self, x: u16) -> Step {
        Step(scaled(x.saturating_sub(self.track.x).into(), self.last_column(), self.length.0))
    }

    pub fn draw(&self, buffer: &mut Buffer, debugger: &Debugger) {
        let column = |step: Step| scaled(step.0, self.length.0, self.last_column()) as usize;
        let at = |step| paint::after(self.track, column(step));
        let rest = paint::text(buffer, self.track, &"━".repeat(column(debugger.step())), theme::FOCUS);
        paint::text(buffer, rest, &"─".repeat(rest.width.into()), theme::FAINT);
        if !debugger.is_fully_explored() {
            buffer.set_string(self.track.right(), self.track.y, "›", theme::FAINT);
        }
        let hits = debugger.hits().iter().map(|&step| (step, "●", theme::ERROR));
        let marks = debugger.marks().map(|(_, step)| (step, "◆", theme::WARNING));
        for (step, symbol, style) in hits.chain(marks).chain([(debugger.step(), "┃", theme::ACCENT)]) {
            paint::text(buffer, at(step), symbol, style.not_dim());
        }
    }
}
