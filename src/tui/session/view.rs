//! What is shown, and how. None of it moves the run.

use std::collections::HashMap;

use crate::debugger::Direction;
use crate::source::LineNumber;
use crate::tui::layout::wrap::SourceRow;
use crate::tui::layout::{Areas, Demand, Extra, Focus, Scroll};

#[derive(Default)]
pub struct View {
    pub focus: Focus,
    pub zoomed: bool,
    /// The extras that the user has shown or hidden.
    pub toggled: HashMap<Extra, bool>,
    scrolls: HashMap<Focus, Scroll>,
    /// How many rows the user has moved along a line of the source that is taller than its pane.
    pub source_shift: isize,
    pub demand: Demand,
    /// As last drawn, for the mouse.
    pub areas: Areas,
    pub source_rows: Vec<SourceRow>,
    /// For each row of a pane on the screen, the row of its list.
    pub rows: HashMap<Focus, Vec<Option<usize>>>,
    /// The line of what is selected in a view.
    pub pointed_line: Option<LineNumber>,
}

impl View {
    pub fn scroll(&mut self, focus: Focus) -> &mut Scroll {
        self.scrolls.entry(focus).or_default()
    }

    pub fn follow_the_run(&mut self) {
        self.source_shift = 0;
        for scroll in self.scrolls.values_mut() {
            scroll.follow();
        }
    }

    pub fn scroll_sideways(&mut self, direction: Direction) {
        let rows = (self.scroll(Focus::Source).height() / 2).max(1).cast_signed();
        self.source_shift += if direction == Direction::Forward { rows } else { -rows };
    }

    pub fn move_focus(&mut self, direction: Direction) {
        let order = &self.areas.order;
        let at = order.iter().position(|&focus| focus == self.focus).unwrap_or(0);
        let neighbour = match direction {
            Direction::Forward => order.get(at + 1).or(order.first()),
            Direction::Reverse => order[..at].last().or(order.last()),
        };
        self.focus = neighbour.copied().unwrap_or(Focus::Source);
    }

    pub fn toggle(&mut self, extra: Extra) {
        let is_shown = self.areas.of(Focus::Extra(extra)).is_some();
        self.toggled.insert(extra, !is_shown);
        self.zoomed = false;
    }
}
