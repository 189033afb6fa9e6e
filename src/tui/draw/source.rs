//! The source pane, which is also the editor.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::marks::{MarkedSpan, Marks};
use super::paint::{self, Border};
use super::theme;
use crate::lang::Highlight;
use crate::machine::{Halt, Tone};
use crate::source::{LineNumber, Source, Span};
use crate::tui::layout::{self, Focus, columns};
use crate::tui::session::Session;

/// The empty line after the last newline is there only to be typed on.
pub fn line_count(source: &Source, is_editing: bool) -> usize {
    source.line_count() - usize::from(!is_editing && source.text().ends_with('\n'))
}

/// Returns where the editor's cursor is, if it is in view.
pub fn draw(buffer: &mut Buffer, area: Rect, session: &mut Session, halt: Option<&Halt>) -> Option<Position> {
    let is_editing = session.is_editing;
    let is_focused = session.is_focused(Focus::Source);
    let title = if is_editing { "Source: editing" } else { "Source" };
    paint::frame(buffer, area, title, if is_focused { Border::Focused } else { Border::Plain });

    let marks = Marks::new(session, halt);
    let analysis = session.document.analysis();
    let source = &*analysis.source;
    let rows = layout::inside(area);
    let text_area = layout::after(rows, layout::gutter_width(source).into());
    let cursor = session.document.cursor();
    let kept_in_view = if is_editing { Some(Span::empty_at(cursor)) } else { marks.kept_in_view };

    let len = line_count(source, is_editing);
    let scroll = session.view.scroll(Focus::Source);
    let anchor = kept_in_view.map(|span| source.line_of(span.start()).index());
    let window = scroll.window(len, rows.height.into(), anchor);
    let scroll = *scroll;
    paint::hidden_rows(buffer, area, &window, len);
    if let Some(span) = kept_in_view
        && scroll.is_following()
    {
        let left = if is_editing { session.view.left } else { 0 };
        session.view.left = left_to_show(source, span, left, text_area.width.into());
    }

    let left = session.view.left;
    let shows_selected_line = is_focused && !is_editing && !scroll.is_following();
    for (index, row) in window.clone().zip(rows.rows()) {
        let line = LineNumber::from_index(index);
        marks.draw_gutter(buffer, row, source, line, shows_selected_line && index == scroll.selected);
        draw_line(
            buffer,
            Rect { y: row.y, ..text_area },
            source,
            line,
            left,
            &analysis.highlights,
            &marks.spans,
        );
    }

    let cursor_row = source.line_of(cursor).index();
    if !is_editing || !window.contains(&cursor_row) {
        return None;
    }
    let column = column_of(source, cursor).checked_sub(left)?;
    if column >= text_area.width.into() {
        return None;
    }
    Some(Position::new(text_area.x + column as u16, rows.y + (cursor_row - window.start) as u16))
}

fn column_of(source: &Source, offset: usize) -> usize {
    let line = source.line_span(source.line_of(offset));
    columns::column_of_offset(source.slice(line), offset - line.start())
}

/// The first column in view that shows the start of `span` and, within reason, the rest.
fn left_to_show(source: &Source, span: Span, left: usize, width: usize) -> usize {
    const MARGIN: usize = 4;
    let start = column_of(source, span.start());
    let end = column_of(source, span.end().min(source.line_span(source.line_of(span.start())).end()));
    let wanted = end.min(start + width / 3).max(start + 2);
    let lowest = wanted.saturating_sub(width);
    let highest = start.saturating_sub(MARGIN);
    if left >= lowest {
        return left.min(highest);
    }
    if span.is_empty() {
        return lowest;
    }
    (end + 1).saturating_sub(width).min(highest).max(lowest)
}

pub fn draw_line(
    buffer: &mut Buffer,
    area: Rect,
    source: &Source,
    line: LineNumber,
    left: usize,
    highlights: &[Highlight],
    marks: &[MarkedSpan],
) {
    let span = source.line_span(line);
    let text = source.line(line);
    let indentation_end = span.end() - text.trim_start().len();
    let marks: Vec<_> = marks
        .iter()
        .filter(|mark| mark.span.start() <= span.end() && mark.span.end() >= span.start())
        .collect();
    paint::line(buffer, area, text, left, |within| {
        let offset = span.start() + within;
        let mut style = theme::tone(tone_at(highlights, offset));
        for mark in &marks {
            let covers = mark.span.contains(offset) || mark.span.start() == offset;
            let is_underlined_indentation = mark.style == theme::UNDERLINED && offset < indentation_end;
            if covers && !is_underlined_indentation {
                style = style.patch(mark.style);
            }
        }
        style
    });
    // What is missing at the end of a line has no character to mark.
    for mark in marks.iter().filter(|mark| mark.span == Span::empty_at(span.end())) {
        if let Some(column) = columns::column_of_offset(text, text.len()).checked_sub(left) {
            paint::text(buffer, layout::after(area, column), " ", mark.style);
        }
    }
}

/// Names are plain here: in bold they would be most of the text.
fn tone_at(highlights: &[Highlight], offset: usize) -> Tone {
    match highlights.get(highlights.partition_point(|token| token.span.end() <= offset)) {
        Some(token) if token.span.contains(offset) && token.tone != Tone::Name => token.tone,
        _ => Tone::Plain,
    }
}
