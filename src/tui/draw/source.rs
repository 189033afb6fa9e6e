//! The source pane, which is also the editor.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use super::paint::{self, Border};
use crate::lang::Highlight;
use crate::machine::{Halt, Tone};
use crate::source::{Diagnostic, LineNumber, Source, Span};
use crate::tui::layout::Focus;
use crate::tui::overlay::Overlay;
use crate::tui::session::Session;
use crate::tui::{columns, theme};

/// Two marks, the line number and a space.
pub fn gutter_width(source: &Source) -> u16 {
    3 + source.line_count().to_string().len() as u16
}

/// The empty line after the last newline is there only to be typed on.
pub fn line_count(source: &Source, is_editing: bool) -> usize {
    source.line_count() - usize::from(!is_editing && source.text().ends_with('\n'))
}

/// Returns where the editor's cursor is, if it is in view.
pub fn draw(buffer: &mut Buffer, area: Rect, session: &mut Session, halt: Option<&Halt>) -> Option<Position> {
    let (is_editing, is_focused) = (session.is_editing, session.is_focused(Focus::Source));
    let title = if is_editing { "Source: editing" } else { "Source" };
    paint::frame(buffer, area, title, if is_focused { Border::Focused } else { Border::Plain });

    let marks = Marks::new(session, halt);
    let analysis = session.document.analysis();
    let (source, rows) = (&*analysis.source, paint::inside(area));
    let text_area = paint::after(rows, gutter_width(source).into());
    let cursor = is_editing.then_some(session.document.cursor());
    let attention = cursor.map(Span::empty_at).or(marks.attention);

    let len = line_count(source, is_editing);
    let scroll = session.view.scroll(Focus::Source);
    let window =
        scroll.window(len, rows.height.into(), attention.map(|span| source.line_of(span.start()).index()));
    let (selected, is_following) = (scroll.selected, scroll.is_following());
    paint::hidden_rows(buffer, area, &window, len);
    if let Some(span) = attention.filter(|_| is_following) {
        session.view.left = left_to_show(
            source,
            span,
            if is_editing { session.view.left } else { 0 },
            text_area.width.into(),
        );
    }

    for (index, row) in window.clone().zip(rows.rows()) {
        let line = LineNumber::from_index(index);
        marks.gutter(
            buffer,
            row,
            source,
            line,
            is_focused && !is_editing && index == selected && !is_following,
        );
        let text_area = Rect { y: row.y, ..text_area };
        draw_line(buffer, text_area, source, line, session.view.left, &analysis.highlights, &marks.spans);
    }

    let line = source.line_of(cursor?);
    let column = column_of(source, cursor?)
        .checked_sub(session.view.left)
        .filter(|&it| it < text_area.width.into())?;
    window
        .contains(&line.index())
        .then(|| Position::new(text_area.x + column as u16, rows.y + (line.index() - window.start) as u16))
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
    match wanted.saturating_sub(width) {
        lowest if left < lowest && span.is_empty() => lowest,
        lowest if left < lowest => {
            (end + 1).saturating_sub(width).min(start.saturating_sub(MARGIN)).max(lowest)
        }
        _ => left.min(start.saturating_sub(MARGIN)),
    }
}

pub fn draw_line(
    buffer: &mut Buffer,
    area: Rect,
    source: &Source,
    line: LineNumber,
    left: usize,
    highlights: &[Highlight],
    marks: &[(Span, Style)],
) {
    let (span, text) = (source.line_span(line), source.line(line));
    let indentation_end = span.end() - text.trim_start().len();
    let marks: Vec<_> =
        marks.iter().filter(|mark| mark.0.start() <= span.end() && mark.0.end() >= span.start()).collect();
    paint::line(buffer, area, text, left, |within| {
        let offset = span.start() + within;
        let token = highlights.get(highlights.partition_point(|it| it.span.end() <= offset));
        let tone = token
            .filter(|it| it.span.contains(offset) && it.tone != Tone::Name)
            .map_or(Tone::Plain, |it| it.tone);
        let covering = marks.iter().filter(|(span, style)| {
            let is_underlined_indentation = *style == theme::UNDERLINED && offset < indentation_end;
            (span.contains(offset) || span.start() == offset) && !is_underlined_indentation
        });
        covering.fold(theme::tone(tone), |style, mark| style.patch(mark.1))
    });
    // What is missing at the end of a line has no character to mark.
    for (_, style) in marks.iter().filter(|mark| mark.0 == Span::empty_at(span.end())) {
        if let Some(column) = columns::column_of_offset(text, text.len()).checked_sub(left) {
            paint::text(buffer, paint::after(area, column), " ", *style);
        }
    }
}

/// Everything that is marked in the text and the gutter.
struct Marks {
    /// Later ones are painted over earlier ones.
    spans: Vec<(Span, Style)>,
    /// What to keep in view.
    attention: Option<Span>,
    current_line: Option<LineNumber>,
    breakpoints: Vec<LineNumber>,
    problems: Vec<(LineNumber, bool)>,
}

impl Marks {
    fn new(session: &Session, halt: Option<&Halt>) -> Self {
        let analysis = session.document.analysis();
        let (source, diagnostics) = (&*analysis.source, &analysis.loaded.diagnostics);
        let line_of = |span: Span| source.line_of(span.start());
        let underline = |it: &Diagnostic| {
            (it.span, if it.is_error() { theme::ERROR } else { theme::WARNING }.underlined())
        };
        let mut spans: Vec<_> = diagnostics.iter().map(underline).collect();

        let debugger = session.debugger.as_ref().filter(|_| session.is_current());
        let fault = halt.and_then(Halt::diagnostic);
        let current = fault.map(|it| it.span).or_else(|| Some(debugger?.machine().next()?.span));
        let lit = match &session.overlay {
            Some(Overlay::Page(page)) => page.lit.filter(|&span| span != Span::default()),
            _ => None,
        };
        if let Some(span) = lit.or(current).filter(|_| !session.is_editing) {
            let is_one_line = span.end() <= source.line_span(line_of(span)).end();
            let style = if is_one_line || lit.is_some() { theme::MARKED } else { theme::UNDERLINED };
            spans.extend(
                fault.iter().flat_map(|it| &it.related).map(|it| (it.span, theme::ERROR.underlined())),
            );
            spans
                .push((span, if fault.is_some() && lit.is_none() { theme::ERROR.reversed() } else { style }));
        }
        spans.extend(session.document.selection().map(|span| (span, theme::MARKED)));
        Self {
            spans,
            attention: lit.or(current).or(analysis.first_error().map(|error| error.span)),
            current_line: current.map(line_of),
            breakpoints: breakpoint_lines(session),
            problems: diagnostics.iter().map(|it| (line_of(it.span), it.is_error())).collect(),
        }
    }

    fn gutter(&self, buffer: &mut Buffer, row: Rect, source: &Source, line: LineNumber, has_cursor: bool) {
        let is_current = self.current_line == Some(line);
        let rest =
            paint::text(buffer, row, if self.breakpoints.contains(&line) { "●" } else { " " }, theme::ERROR);
        let (mark, style) = match self.problems.iter().find(|problem| problem.0 == line) {
            _ if is_current => ("▶", theme::ACCENT),
            Some((_, true)) => ("✗", theme::ERROR),
            Some((_, false)) => ("!", theme::WARNING),
            None => (" ", theme::PLAIN),
        };
        let rest = paint::text(buffer, rest, mark, style);
        let style = match is_current {
            _ if has_cursor => theme::ACCENT.reversed(),
            true => theme::ACCENT,
            false => theme::FAINT,
        };
        paint::text(buffer, rest, &format!("{line:>0$}", usize::from(gutter_width(source)) - 3), style);
    }
}

/// In the text as it now is, which may have been edited since they were set.
fn breakpoint_lines(session: &Session) -> Vec<LineNumber> {
    session.breakpoints().filter_map(|breakpoint| session.document.line_of(breakpoint)).collect()
}
