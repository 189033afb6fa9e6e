//! The pane that says what happens next, or what is wrong.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::paint::{self, Border};
use crate::debugger::Debugger;
use crate::machine::{FrameLevel, Halt, Room, Step, Styled, Tone};
use crate::source::wording::counted;
use crate::source::{Diagnostic, Source, Span};
use crate::tui::layout::{self, Areas, ViewKind};
use crate::tui::session::Session;

struct Content {
    title: String,
    border: Border,
    text: Styled,
}

/// A long text rises over the panes, which stay where they are. Returns the area that it took.
pub fn draw(buffer: &mut Buffer, areas: &Areas, session: &Session, halt: Option<&Halt>) -> Rect {
    let width = layout::padded(areas.next).width.into();
    let debugger = if session.is_editing { None } else { session.debugger_if_current() };
    let is_outer = debugger.is_some_and(|it| it.chosen_frame() != FrameLevel::INNERMOST);
    let Content { title, border, text } = match debugger {
        Some(debugger) if is_outer => outer_frame(debugger, width),
        Some(debugger) => next_step(debugger, halt, width),
        None => nearest_diagnostic(session),
    };
    let lines = text.wrap(width);
    let extra_rows =
        layout::saturated(lines.len() + 2).saturating_sub(areas.next.height).min(areas.body.height / 3);
    let area = Rect { y: areas.next.y - extra_rows, height: areas.next.height + extra_rows, ..areas.next };
    let edge = paint::frame(buffer, area, &title, border);
    if is_outer {
        paint::edge_note(buffer, edge, "u up  d down");
    } else if debugger.is_some() && halt.is_none() && session.views.kind == ViewKind::Machine {
        paint::edge_note(buffer, edge, "▌just changed  ▸used next");
    }
    paint::lines(buffer, layout::padded(area), &lines);
    area
}

/// The variables of a call that is waiting for another.
fn outer_frame(debugger: &Debugger, width: usize) -> Content {
    let level = debugger.chosen_frame();
    let mut text = Styled::default();
    let mut column = 0;
    for variable in debugger.variable_lines(level, Room::Line(width)) {
        if column > 0 {
            let fits = column + 3 + variable.width() <= width;
            text.plain(if fits { "   " } else { "\n" });
            column = if fits { column + 3 } else { 0 };
        }
        text.append(&variable);
        column += variable.width();
    }
    if column == 0 {
        text.push(Tone::Comment, "It has no variables of its own.");
    }
    Content { title: format!("Frame {}", debugger.frame_line(level)), border: Border::Focused, text }
}

fn next_step(debugger: &Debugger, halt: Option<&Halt>, width: usize) -> Content {
    let source = &debugger.subject().source;
    let rule = debugger.machine().rule_name().unwrap_or_default();
    match halt {
        Some(Halt::Finished) => {
            Content { title: "Finished".to_owned(), border: Border::Plain, text: outcome(debugger) }
        }
        Some(Halt::Limit(diagnostic)) => Content {
            title: "Limit reached".to_owned(),
            border: Border::Alarm,
            text: explained(diagnostic, source),
        },
        Some(Halt::BadInput(diagnostic, _)) => {
            let mut text = explained(diagnostic, source);
            text.plain("\nPress r to type the input again.");
            Content { title: "Stuck on the input".to_owned(), border: Border::Alarm, text }
        }
        Some(Halt::Stuck(diagnostic)) => Content {
            title: debugger.machine().stuck_title(),
            border: Border::Alarm,
            text: explained(diagnostic, source),
        },
        _ => {
            let explanation = debugger.machine().explain();
            let mut text = Styled::new(Tone::Location, broken_at_equals(explanation.formal, width));
            text.plain('\n').plain(explanation.words);
            Content { title: format!("Next: {rule}"), border: Border::Plain, text }
        }
    }
}

/// An equation that is too long for a line reads best with a side on each.
fn broken_at_equals(formal: String, width: usize) -> String {
    match formal.split_once(" = ") {
        Some((left, right)) if formal.width() > width && right.width() + 2 <= width => {
            format!("{left}\n= {right}")
        }
        _ => formal,
    }
}

fn outcome(debugger: &Debugger) -> Styled {
    const LONGEST_VALUE: usize = 60;
    let short = |value: &str| Styled::new(Tone::Plain, value).shortened(LONGEST_VALUE).to_string();
    let mut text = Styled::new(
        Tone::Plain,
        format_args!("The run is over, after {}.", counted(debugger.step(), "step")),
    );
    if let Some(result) = &debugger.result() {
        text.plain(" Its result is ").push(Tone::Name, short(result)).plain('.');
    }
    text.plain("\nEvery state is still here: ← steps back, and g goes to the start.");
    if !debugger.machine().variables(FrameLevel::INNERMOST).is_empty() {
        text.plain("\n:print and :why reach the last values.");
    }
    text
}

fn explained(diagnostic: &Diagnostic, source: &Source) -> Styled {
    let line = |span: Span| source.line_of(span.start());
    let mut text = Styled::new(
        if diagnostic.is_error() { Tone::Wrong } else { Tone::Opcode },
        format_args!("Line {}: ", line(diagnostic.span)),
    );
    text.push(Tone::Name, &diagnostic.message);
    for (index, related) in diagnostic.related.iter().enumerate() {
        let line = line(related.span);
        text.plain(if index == 0 { "\n" } else { ", " });
        match related.note.strip_suffix(" here") {
            Some(note) => text.plain(format_args!("{note} on line {line}")),
            None => text.plain(format_args!("{} (line {line})", related.note)),
        };
    }
    if let Some(hint) = &diagnostic.hint {
        text.push(Tone::Location, "\nHint: ").plain(hint);
    }
    text
}

/// The error or warning nearest to the cursor.
fn nearest_diagnostic(session: &Session) -> Content {
    let source = session.document.source();
    let diagnostics = &session.document.analysis().loaded.diagnostics;
    let cursor = session.document.cursor();
    let distance = |diagnostic: &Diagnostic| {
        let start = diagnostic.span.start();
        let lines = source.line_of(start).index().abs_diff(source.line_of(cursor).index());
        (lines, start.abs_diff(cursor))
    };
    let Some((index, nearest)) = diagnostics.iter().enumerate().min_by_key(|(_, it)| distance(it)) else {
        return no_errors(session);
    };
    let mut title = if nearest.is_error() { "Error" } else { "Warning" }.to_owned();
    if diagnostics.len() > 1 {
        title += &format!(" {} of {}", index + 1, diagnostics.len());
    }
    let border = if nearest.is_error() { Border::Alarm } else { Border::Plain };
    Content { title, border, text: explained(nearest, source) }
}

fn no_errors(session: &Session) -> Content {
    let mut text = Styled::new(Tone::Plain, "The text is checked as you type.");
    match session.debugger.as_ref().map(Debugger::step) {
        Some(step) if step > Step::START => {
            text.plain(format_args!(" Esc runs it again, up to step {step}."))
        }
        _ => text.plain(" Esc takes it to the debugger."),
    };
    Content { title: "No errors".to_owned(), border: Border::Plain, text }
}
