//! Breaks the source's long lines into rows, and chooses the rows in view.

use super::columns::{column_of_offset, glyphs};
use super::scroll::Scroll;
use crate::source::{LineNumber, Source, Span};

/// A line of the source, or as much of one as fits on a row.
#[derive(Clone, Copy, Debug)]
pub struct SourceRow {
    pub line: LineNumber,
    pub span: Span,
    /// The columns before its text. A line's first row has none.
    pub indent: usize,
    pub is_first: bool,
    pub is_last: bool,
}

impl SourceRow {
    /// The end of a line belongs to its last row.
    pub fn has(&self, offset: usize) -> bool {
        self.span.contains(offset) || (self.is_last && offset == self.span.end())
    }

    pub fn column_of(&self, source: &Source, offset: usize) -> usize {
        self.indent + column_of_offset(source.slice(self.span), offset.saturating_sub(self.span.start()))
    }
}

/// Later rows hang under the line's own indentation.
pub fn rows_of(source: &Source, line: LineNumber, width: usize) -> impl Iterator<Item = SourceRow> {
    let whole = source.line_span(line);
    let text = source.line(line);
    let hanging = (column_of_offset(text, text.len() - text.trim_start().len()) + 2).min(width / 3);
    let mut next = Some(0);
    std::iter::from_fn(move || {
        let start = next?;
        let indent = if start == 0 { 0 } else { hanging };
        let end = start + fitting(&text[start..], width.saturating_sub(indent));
        next = (end < text.len()).then_some(end);
        let span = Span::new(whole.start() + start, whole.start() + end);
        Some(SourceRow { line, span, indent, is_first: start == 0, is_last: next.is_none() })
    })
}

/// How many bytes go on one row: up to a space if one is near the end, and never none.
fn fitting(text: &str, width: usize) -> usize {
    let mut after_space = None;
    let mut is_indentation = true;
    for glyph in glyphs(text) {
        if glyph.end_column() > width && glyph.offset > 0 {
            return after_space.unwrap_or(glyph.offset);
        }
        is_indentation &= glyph.text.trim().is_empty();
        if glyph.text == " " && !is_indentation && glyph.end_column() > width / 3 {
            after_space = Some(glyph.end_offset());
        }
    }
    text.len()
}

/// The rows to draw, from about where `scroll` is. They show all of its selected line if they can,
/// and else the row that has `offset`, moved on by `shift` rows.
pub fn rows_in_view(
    source: &Source,
    lines: usize,
    scroll: &mut Scroll,
    offset: Option<usize>,
    shift: &mut isize,
    width: usize,
) -> Vec<SourceRow> {
    let height = scroll.height();
    let rows_at = |index| rows_of(source, LineNumber::from_index(index), width);
    let selected = source.line_span(LineNumber::from_index(scroll.selected));
    let offset = offset.filter(|&it| it >= selected.start() && it <= selected.end());
    let kept =
        offset.and_then(|offset| rows_at(scroll.selected).position(|row| row.has(offset))).unwrap_or(0);
    let wanted = kept.saturating_add_signed(*shift);
    let mut rows: Vec<_> =
        (scroll.top..scroll.selected).flat_map(|index| rows_at(index).take(height)).collect();
    let before = rows.len();
    rows.extend(rows_at(scroll.selected).take(wanted + height));
    let wanted = wanted.min((rows.len() - before).saturating_sub(1));
    *shift = wanted.cast_signed() - kept.cast_signed();

    let mut hidden = rows.len().saturating_sub(height).min(before + wanted.saturating_sub(height / 2));
    while hidden < before && !rows[hidden].is_first {
        hidden += 1;
    }
    rows.drain(..hidden);
    rows.extend((scroll.selected + 1..lines).flat_map(rows_at).take(height));
    rows.truncate(height);
    scroll.top = rows.first().map_or(0, |row| row.line.index());
    rows
}
