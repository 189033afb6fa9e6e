//! A state's variables as a tree, for the picture of memory and for editors.

use std::ops::Range;

use super::{CellId, Room, Styled};
use crate::source::Span;

/// A call in progress, counted outward from the innermost. One past the outermost is the program itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FrameLevel(pub usize);

impl FrameLevel {
    pub const INNERMOST: FrameLevel = FrameLevel(0);
}

/// A variable, an element, a field, or the value of an expression. Its text and its parts are made
/// only when asked for, so one costs the same at any size.
pub struct Item<'a> {
    /// Such as `x`, `[2]` or `key`. A cell that no variable owns is called as the panes call it.
    pub name: String,
    /// Its type, in a language that has them, or else a word such as `list`.
    pub kind: String,
    /// What `watch`, `why` and `set` act on. A variable's is a whole allocation. `None` for a mere value.
    pub cell: Option<CellId>,
    pub shape: Shape<'a>,
    text: Box<dyn Fn(Room) -> Styled + 'a>,
}

impl<'a> Item<'a> {
    /// With no name, and no cell.
    pub fn new(kind: impl Into<String>, shape: Shape<'a>, text: impl Fn(Room) -> Styled + 'a) -> Self {
        Self { name: String::new(), kind: kind.into(), cell: None, shape, text: Box::new(text) }
    }

    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    pub fn in_cell(self, cell: Option<CellId>) -> Self {
        Self { cell, ..self }
    }

    /// Its value, in the language's notation.
    pub fn text(&self, room: Room) -> Styled {
        (self.text)(room)
    }
}

pub enum Shape<'a> {
    Plain,
    /// Nothing has been written to it yet.
    Unset,
    Pointer(Pointee),
    /// Of a list or an array.
    Elements(Parts<'a>),
    /// Of a struct or a pair, or what a closure holds.
    Fields(Parts<'a>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pointee {
    /// `path` leads from the allocation's [`Item`] through its parts, by their positions.
    Live {
        allocation: CellId,
        path: Vec<usize>,
    },
    Dangling,
    Null,
}

pub struct Parts<'a> {
    pub len: usize,
    items: Box<dyn Fn(Range<usize>) -> Vec<Item<'a>> + 'a>,
}

impl<'a> Parts<'a> {
    pub fn new(len: usize, items: impl Fn(Range<usize>) -> Vec<Item<'a>> + 'a) -> Self {
        Self { len, items: Box::new(items) }
    }

    /// As many of `range` as there are.
    pub fn items(&self, range: Range<usize>) -> Vec<Item<'a>> {
        (self.items)(range.start.min(self.len)..range.end.min(self.len))
    }
}

/// What a name in the source means.
#[derive(Clone, Debug, PartialEq)]
pub struct Definition {
    /// The name that was asked about.
    pub used_at: Span,
    /// `None` for what is built in.
    pub declared_at: Option<Span>,
    /// Its kind and type, such as `parameter n : int`.
    pub description: String,
}
