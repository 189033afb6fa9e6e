//! The protocol counts lines from 0, and UTF-16 units within them.

use serde::{Deserialize, Serialize};

use crate::source::{LineNumber, Source, Span};

#[derive(Clone, Copy, Default, Deserialize, Serialize)]
pub struct Position {
    pub line: usize,
    pub character: usize,
}

#[derive(Clone, Copy, Deserialize, Serialize)]
pub struct Range {
    start: Position,
    end: Position,
}

pub fn units(text: &str) -> usize {
    text.encode_utf16().count()
}

impl Position {
    fn of(offset: usize, source: &Source) -> Self {
        let line = source.line_of(offset);
        let before = source.slice(Span::new(source.line_span(line).start(), offset));
        Self { line: line.index(), character: units(before) }
    }

    /// The nearest offset, if it lies outside the text.
    pub fn offset(self, source: &Source) -> usize {
        let line = source.line_span(LineNumber(self.line.saturating_add(1)));
        let mut units = 0;
        for (within, character) in source.slice(line).char_indices() {
            units += character.len_utf16();
            if units > self.character {
                return line.start() + within;
            }
        }
        line.end()
    }

    /// Where it is after `text`.
    pub fn after(self, text: &str) -> Self {
        match text.rsplit_once('\n') {
            Some((_, last)) => Self { line: self.line + text.matches('\n').count(), character: units(last) },
            None => Self { line: self.line, character: self.character + units(text) },
        }
    }
}

impl Range {
    pub fn of(span: Span, source: &Source) -> Self {
        Self { start: Position::of(span.start(), source), end: Position::of(span.end(), source) }
    }

    pub fn span(self, source: &Source) -> Span {
        Span::new(self.start.offset(source), self.end.offset(source))
    }
}
