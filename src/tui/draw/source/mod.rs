//! The source pane, which is also the editor.

mod marks;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

pub use self::marks::MarkedSpan;
use self::marks::Marks;
use super::paint::{self, Border};
use super::theme;
use crate::debugger::Target;
use crate::lang::Highlight;
use crate::machine::{Halt, Styled, Tone};
use crate::source::wording::grouped;
use crate::source::{LineNumber, Source, Span};
use crate::tui::layout::wrap::{self, SourceRow};
use crate::tui::layout::{self, Extra, Focus};
use crate::tui::session::Session;

/// The empty line after the last newline is there only to be typed on.
fn line_count(source: &Source, is_editing: bool) -> usize {
    source.line_count() - usize::from(!is_editing && source.text().ends_with('\n'))
}

/// The editor keeps a column for the cursor at the end of a row.
fn text_width(source: &Source, pane_width: u16, is_editing: bool) -> usize {
    pane_width.saturating_sub(2 + layout::gutter_width(source) + u16::from(is_editing)).into()
}

/// The rows that the source takes in a pane of that width, or more than any screen has.
pub fn rows_needed(source: &Source, pane_width: u16) -> u16 {
    const PLENTY: usize = 200;
    let width = text_width(source, pane_width, false);
    let lines = (0..line_count(source, false)).map(LineNumber::from_index);
    lines.flat_map(|line| wrap::rows_of(source, line, width)).take(PLENTY).count() as u16
}

/// Returns where the editor's cursor is, if it is in view.
pub fn draw(buffer: &mut Buffer, area: Rect, session: &mut Session, halt: Option<&Halt>) -> Option<Position> {
    let is_editing = session.is_editing;
    let is_focused = session.is_focused(Focus::Source);
    let marks = Marks::new(session, halt);
    let analysis = session.document.analysis();
    let source = &*analysis.source;
    let inside = layout::inside(area);
    let text_area = layout::after(inside, layout::gutter_width(source).into());
    let cursor = session.document.cursor();
    let kept_in_view = if is_editing { Some(cursor) } else { marks.kept_in_view.map(Span::start) };

    let len = line_count(source, is_editing);
    let view = &mut session.view;
    let mut scroll = *view.scroll(Focus::Source);
    scroll.window(len, inside.height.into(), kept_in_view.map(|offset| source.line_of(offset).index()));
    let width = text_width(source, area.width, is_editing);
    let rows = wrap::rows_in_view(source, len, &mut scroll, kept_in_view, &mut view.source_shift, width);
    *view.scroll(Focus::Source) = scroll;

    frame(buffer, area, session, &rows, len);
    let shows_selected_line = is_focused && !is_editing && !scroll.is_following();
    let mut cursor_position = None;
    for (row, area) in rows.iter().zip(inside.rows()) {
        if row.is_first {
            let is_selected = shows_selected_line && row.line.index() == scroll.selected;
            marks.draw_gutter(buffer, area, source, row.line, is_selected);
        } else {
            paint::text(
                buffer,
                layout::after(area, usize::from(text_area.x - area.x).saturating_sub(2)),
                "↪",
                theme::FOCUS,
            );
        }
        let text_row = Rect { y: area.y, height: 1, ..text_area };
        draw_row(
            buffer,
            layout::after(text_row, row.indent),
            source,
            row.span,
            &analysis.highlights,
            &marks.spans,
        );
        if is_editing && row.has(cursor) {
            cursor_position = Some(layout::after(text_row, row.column_of(source, cursor)).as_position());
        }
    }
    session.view.source_rows = rows;
    cursor_position
}

/// The top edge names the call in progress, and the bottom one the stops that no line shows.
fn frame(buffer: &mut Buffer, area: Rect, session: &Session, rows: &[SourceRow], len: usize) {
    let title = if session.is_editing { "Source: editing" } else { "Source" };
    let border = if session.is_focused(Focus::Source) { Border::Focused } else { Border::Plain };
    let top = paint::frame(buffer, area, title, border);
    let mut bottom = layout::bottom_edge(area);
    if let (Some(first), Some(last)) = (rows.first(), rows.last()) {
        // A line that is partly hidden counts as hidden.
        let window =
            first.line.index() + usize::from(!first.is_first)..last.line.index() + usize::from(last.is_last);
        bottom = paint::hidden_rows(buffer, area, &window, len);
    }
    let Some(debugger) = session.debugger_if_current().filter(|_| !session.is_editing) else { return };
    let machine = debugger.machine();
    if let Some(call) = machine.call(debugger.chosen_frame().0) {
        let depth = machine.call_count() - debugger.chosen_frame().0;
        let mut text = Styled::new(Tone::Plain, format_args!("in {}", call.text));
        if text.width() + 2 > top.width.into() {
            text = Styled::new(Tone::Plain, call.text.replace(" = ", "="));
        }
        let deep = format!(", {} deep", grouped(depth));
        if depth > 1 && text.width() + deep.len() + 2 <= top.width.into() {
            text.plain(deep);
        }
        paint::edge_text(buffer, top, &text);
    }
    let others = debugger.breakpoints().iter().filter(|it| !matches!(it.target, Target::Line(_)));
    let others: Vec<_> = others.map(|it| it.describe(machine.program())).collect();
    if !others.is_empty() && session.view.areas.of(Focus::Extra(Extra::Breakpoints)).is_none() {
        let mut text = Styled::new(Tone::Wrong, "● ");
        text.plain(others.join(", "));
        bottom.width = bottom.width.min(layout::saturated(text.width() + 2));
        paint::edge_text(buffer, bottom, &text);
    }
}

/// Paints the part of a line that `span` covers.
pub fn draw_row(
    buffer: &mut Buffer,
    area: Rect,
    source: &Source,
    span: Span,
    highlights: &[Highlight],
    marks: &[MarkedSpan],
) {
    let text = source.slice(span);
    let indentation_end = span.end() - text.trim_start().len();
    let marks: Vec<_> = marks
        .iter()
        .filter(|mark| mark.span.start() <= span.end() && mark.span.end() >= span.start())
        .collect();
    paint::line(buffer, area, text, 0, |within| {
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
    let line_end = source.line_span(source.line_of(span.start())).end();
    for mark in marks.iter().filter(|mark| mark.span == Span::empty_at(line_end) && span.end() == line_end) {
        let column = layout::columns::column_of_offset(text, text.len());
        paint::text(buffer, layout::after(area, column), " ", mark.style);
    }
}

/// Names are plain here: in bold they would be most of the text.
fn tone_at(highlights: &[Highlight], offset: usize) -> Tone {
    match highlights.get(highlights.partition_point(|token| token.span.end() <= offset)) {
        Some(token) if token.span.contains(offset) && token.tone != Tone::Name => token.tone,
        _ => Tone::Plain,
    }
}
