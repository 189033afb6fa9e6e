//! How a machine describes its panes, without knowing what a terminal is.

use super::{CellId, Room, RuleId, Styled};
use crate::source::Span;

/// An index into [`super::Program::panes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PaneId(pub usize);

#[derive(Debug)]
pub struct PaneKind {
    pub title: &'static str,
    /// What the rules call it, and the meaning of any mark of its own.
    pub legend: &'static str,
    /// Shown while the pane has no rows: what it is for.
    pub when_empty: &'static str,
}

/// Where the source and the panes go. Each part of a split has a weight, which for the
/// source is the most that it takes.
#[derive(Clone, Copy, Debug)]
pub enum Arrangement {
    Source,
    Pane(PaneId),
    Across(&'static [(u16, Arrangement)]),
    Down(&'static [(u16, Arrangement)]),
}

/// The room inside a pane, for one whose rows depend on it.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub columns: usize,
    pub rows: usize,
}

impl Extent {
    /// What a row's marks take.
    pub const MARK_COLUMNS: usize = 2;

    /// What is left for text inside a pane of this size.
    pub fn of(columns: u16, rows: u16) -> Self {
        Self { columns: usize::from(columns).saturating_sub(Self::MARK_COLUMNS), rows: rows.into() }
    }
}

/// A cell, and what to call it.
#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    pub cell: CellId,
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub text: Styled,
    /// Set against the right edge, if there is room.
    pub note: Styled,
    /// A mark of the pane's own, in the last column.
    pub badge: Option<char>,
    /// The last step pushed or wrote it.
    pub fresh: bool,
    /// The next step consumes or uses it.
    pub needed: bool,
    /// Where it came from.
    pub span: Option<Span>,
    /// What `watch` and `why` act on.
    pub variable: Option<Variable>,
    /// What `break` acts on.
    pub rule: Option<RuleId>,
}

impl From<Styled> for Row {
    fn from(text: Styled) -> Self {
        Self { text, ..Self::default() }
    }
}

/// Rows that are made only when they are asked for, so a pane costs the same at any length.
pub struct Pane<'a> {
    pub len: usize,
    /// The row to bring into view. With none, the pane stays as it was scrolled.
    pub anchor: Option<usize>,
    row: Box<dyn Fn(usize, Room) -> Option<Row> + 'a>,
}

impl<'a> Pane<'a> {
    pub fn new(len: usize, row: impl Fn(usize, Room) -> Option<Row> + 'a) -> Self {
        Self { len, anchor: Some(0), row: Box::new(row) }
    }

    pub fn of(rows: Vec<Row>) -> Self {
        Self::new(rows.len(), move |index, _| rows.get(index).cloned())
    }

    pub fn anchored(self, anchor: Option<usize>) -> Self {
        Self { anchor, ..self }
    }

    pub fn row(&self, index: usize, room: Room) -> Option<Row> {
        (index < self.len).then(|| (self.row)(index, room))?
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Explanation {
    /// The rule as the course writes it.
    pub formal: String,
    /// What it does here, with this state's values.
    pub words: String,
}
