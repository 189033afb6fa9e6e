//! One string, with a cursor, a selection, a clipboard and undo.

use std::ops::Range;

use super::boundaries;
use super::pins::Pins;
use crate::debugger::BreakpointId;
use crate::source::encoding;
use crate::tui::layout::columns;

/// Byte offsets, on character boundaries. Nothing is selected while the two are equal.
#[derive(Clone, Copy, Debug, Default)]
struct Selection {
    anchor: usize,
    cursor: usize,
}

impl Selection {
    fn at(offset: usize) -> Self {
        Self { anchor: offset, cursor: offset }
    }
}

/// `text` takes the place of `range`, and then the selection and any of the pins are as given.
struct Change {
    range: Range<usize>,
    text: String,
    selection: Selection,
    pins: Pins,
}

#[derive(Default)]
struct Clipboard {
    text: String,
    pins: Pins,
}

/// What a move of the cursor does to the selection.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Selecting {
    No,
    Extend,
}

#[derive(Default)]
pub struct Buffer {
    text: String,
    revision: u64,
    selection: Selection,
    /// The column that ↑ and ↓ return to after a shorter line.
    goal_column: Option<usize>,
    pins: Pins,
    clipboard: Clipboard,
    undo: Vec<Change>,
    redo: Vec<Change>,
}

impl Buffer {
    pub fn new(text: &str) -> Self {
        Self { text: text.to_owned(), ..Self::default() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// It grows whenever the text changes.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn cursor(&self) -> usize {
        self.selection.cursor
    }

    /// Empty, at the cursor, if nothing is selected.
    pub fn selection(&self) -> Range<usize> {
        let Selection { anchor, cursor } = self.selection;
        anchor.min(cursor)..anchor.max(cursor)
    }

    pub fn move_to(&mut self, offset: usize, selecting: Selecting) {
        self.selection.cursor = self.text.floor_char_boundary(offset);
        if selecting == Selecting::No {
            self.selection.anchor = self.selection.cursor;
        }
        self.goal_column = None;
    }

    /// Goes up if `lines` is negative.
    pub fn move_down(&mut self, lines: isize, selecting: Selecting) {
        let mut line = boundaries::line(&self.text, self.cursor());
        let column = self.goal_column.unwrap_or_else(|| self.column(self.cursor()));
        for _ in 0..lines.unsigned_abs() {
            let neighbour = if lines < 0 { line.start.saturating_sub(1) } else { line.end + 1 };
            line = boundaries::line(&self.text, neighbour.min(self.text.len()));
        }
        self.move_to(line.start + columns::offset_at_column(&self.text[line], column), selecting);
        self.goal_column = Some(column);
    }

    /// The column of the screen, from 0, that `offset` is in.
    pub fn column(&self, offset: usize) -> usize {
        let line = boundaries::line(&self.text, offset);
        columns::column_of_offset(&self.text[line.clone()], offset - line.start)
    }

    pub fn select_all(&mut self) {
        self.move_to(0, Selecting::No);
        self.move_to(self.text.len(), Selecting::Extend);
    }

    /// Puts `text` in place of the selection. With no text, the selection is left alone.
    pub fn insert(&mut self, text: &str) {
        // Neither would come back from the saved file: a NUL even makes it read as binary.
        let text = encoding::unix_line_ends(text).replace('\0', "");
        if !text.is_empty() {
            self.replace(self.selection(), text);
        }
    }

    /// Deletes the selection, or with none the text between the cursor and `offset`.
    pub fn delete_to(&mut self, offset: usize) {
        let mut range = self.selection();
        if range.is_empty() {
            range = offset.min(range.start)..offset.max(range.end);
        }
        self.replace(range, String::new());
    }

    pub fn replace_all(&mut self, text: &str) {
        self.replace(0..self.text.len(), text.to_owned());
    }

    pub fn copy(&mut self) {
        let range = self.selection();
        if !range.is_empty() {
            self.clipboard = Clipboard { pins: self.pins.within(&range), text: self.text[range].to_owned() };
        }
    }

    pub fn cut(&mut self) {
        self.copy();
        self.replace(self.selection(), String::new());
    }

    pub fn paste(&mut self) {
        let start = self.selection().start;
        self.insert(&self.clipboard.text.clone());
        self.pins.paste(&self.clipboard.pins, start);
    }

    pub fn undo(&mut self) {
        if let Some(change) = self.undo.pop() {
            let inverse = self.apply(change);
            self.redo.push(inverse);
        }
    }

    pub fn redo(&mut self) {
        if let Some(change) = self.redo.pop() {
            let inverse = self.apply(change);
            self.undo.push(inverse);
        }
    }

    pub fn is_pinned(&self, breakpoint: BreakpointId) -> bool {
        self.pins.has(breakpoint)
    }

    pub fn pin(&mut self, breakpoint: BreakpointId, line_start: usize) {
        self.pins.add(breakpoint, &self.text, line_start);
    }

    /// An offset in the line that the breakpoint is on, unless that line has been deleted.
    pub fn pinned_offset(&self, breakpoint: BreakpointId) -> Option<usize> {
        self.pins.offset(breakpoint)
    }

    /// One edit, and so one undo.
    fn replace(&mut self, range: Range<usize>, text: String) {
        if range.is_empty() && text.is_empty() {
            return;
        }
        let selection = Selection::at(range.start + text.len());
        let inverse = self.apply(Change { range, text, selection, pins: Pins::default() });
        self.undo.push(inverse);
        self.redo.clear();
    }

    /// The only code that changes the text. Returns the change that takes this one back.
    fn apply(&mut self, change: Change) -> Change {
        let Change { range, text, selection, pins } = change;
        let inverse = Change {
            range: range.start..range.start + text.len(),
            text: self.text[range.clone()].to_owned(),
            selection: self.selection,
            pins: self.pins.clone(),
        };
        self.pins.follow(&self.text, &range, &text);
        self.text.replace_range(range, &text);
        self.pins.restore(&pins);
        self.pins.settle(&self.text);
        self.revision += 1;
        self.selection = selection;
        self.goal_column = None;
        inverse
    }
}
