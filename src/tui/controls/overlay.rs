//! What can lie over the panes.

use ratatui::layout::Rect;

use super::question::Question;
use crate::machine::{Styled, Tone};
use crate::source::Span;
use crate::tui::layout::{Areas, Scroll};

pub enum Overlay {
    Page(Page),
    /// Every rule, to tick.
    Rules(Scroll),
    /// The calls in progress, to choose one.
    Frames(Scroll),
    Question(Question),
}

/// Text to read and scroll.
pub struct Page {
    pub title: String,
    /// For an item of a pane: its span. The page then leaves the source in view.
    pub item_span: Option<Span>,
    pub top: usize,
    text: Styled,
    lines: Vec<Styled>,
    /// What `lines` were wrapped to.
    width: usize,
}

impl Page {
    pub fn new(title: impl Into<String>, text: Styled) -> Self {
        Self { title: title.into(), item_span: None, top: 0, text, lines: Vec::new(), width: 0 }
    }

    pub fn of_lines(title: &str, lines: &[String]) -> Self {
        Self::new(title, Styled::new(Tone::Plain, lines.join("\n")))
    }

    /// The most room that it takes.
    pub fn room(&self, areas: &Areas) -> Rect {
        if self.item_span.is_some() { areas.item_page() } else { areas.overlay() }
    }

    pub fn wrap(&mut self, width: usize) {
        if self.width != width {
            self.width = width;
            self.lines = self.text.wrap(width);
        }
    }

    /// As last wrapped.
    pub fn lines(&self) -> &[Styled] {
        &self.lines
    }
}
