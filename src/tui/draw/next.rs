//! The pane that says what happens next, or what is wrong.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::paint::{self, Border};
use crate::debugger::Debugger;
use crate::machine::{Halt, Styled, Tone};
use crate::source::wording::{counted, listed};
use crate::source::{Diagnostic, Source, Span};
use crate::tui::session::Session;

pub struct Next {
    title: String,
    border: Border,
    legend: &'static str,
    lines: Vec<Styled>,
    least_rows: usize,
}

impl Next {
    pub fn new(session: &Session, halt: Option<&Halt>, screen_width: u16) -> Self {
        const RULES_FIT_ONE_LINE_FROM: u16 = 140;
        let (source, width) = (session.document.source(), usize::from(screen_width.saturating_sub(4)));
        let debugger = session.debugger.as_ref().filter(|_| session.is_current() && !session.is_editing);
        let (title, border, text) = match (debugger, halt) {
            (None, _) => checks(session),
            (Some(debugger), Some(Halt::Finished)) => {
                ("Finished".to_owned(), Border::Plain, outcome(debugger))
            }
            (Some(_), Some(Halt::Limit(it))) => {
                ("Limit reached".to_owned(), Border::Alarm, explained(it, source))
            }
            (Some(debugger), Some(Halt::Stuck(it) | Halt::BadInput(it, _))) => {
                let rule = debugger.machine().rule_name().unwrap_or_default();
                (format!("Stuck: {rule} cannot happen"), Border::Alarm, explained(it, source))
            }
            (Some(debugger), _) => {
                let explanation = debugger.machine().explain();
                let mut text = Styled::new(Tone::Location, broken_at_equals(explanation.formal, width));
                text.plain('\n').plain(explanation.words);
                (format!("Next: {}", debugger.machine().rule_name().unwrap_or_default()), Border::Plain, text)
            }
        };
        Self {
            title,
            border,
            legend: if debugger.is_some() && halt.is_none() { "▌just changed  ▸used next" } else { "" },
            lines: text.wrap(width),
            least_rows: if screen_width < RULES_FIT_ONE_LINE_FROM { 3 } else { 2 },
        }
    }

    /// Nearly always the same, so that the panes keep still while a key is held.
    pub fn rows(&self) -> u16 {
        self.lines.len().clamp(self.least_rows, 8) as u16
    }

    pub fn draw(&self, buffer: &mut Buffer, area: Rect) {
        let edge = paint::frame(buffer, area, &self.title, self.border);
        paint::edge_note(buffer, edge, self.legend);
        paint::lines(buffer, paint::padded(area), &self.lines);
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
    let short = |value: &str| match value.char_indices().nth(LONGEST_VALUE) {
        Some((end, _)) => format!("{}…", &value[..end]),
        None => value.to_owned(),
    };
    let summary = debugger.machine().summary();
    let mut text = Styled::new(
        Tone::Plain,
        format_args!("The run is over, after {}.", counted(debugger.step(), "step")),
    );
    if let Some(result) = &summary.result {
        text.plain(" Its result is ").push(Tone::Name, short(result)).plain('.');
    }
    if !summary.variables.is_empty() {
        let variables =
            listed(summary.variables.iter().map(|(name, value)| format!("{name} = {}", short(value))));
        text.plain(" Last values: ").push(Tone::Name, variables).plain('.');
    }
    text.push(Tone::Comment, "\nEvery state is still here: ← steps back, and g goes to the start.");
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
        let (note, line) = (&related.note, line(related.span));
        text.plain(if index == 0 { "\n" } else { ", " }).plain(match note.strip_suffix(" here") {
            Some(note) => format!("{note} on line {line}"),
            None => format!("{note} (line {line})"),
        });
    }
    if let Some(hint) = &diagnostic.hint {
        text.push(Tone::Location, "\nHint: ").plain(hint);
    }
    text
}

/// The error or warning nearest to the cursor.
fn checks(session: &Session) -> (String, Border, Styled) {
    let analysis = session.document.analysis();
    let (source, diagnostics, cursor) =
        (&*analysis.source, &analysis.loaded.diagnostics, session.document.cursor());
    let distance = |it: &Diagnostic| {
        (
            source.line_of(it.span.start()).0.abs_diff(source.line_of(cursor).0),
            it.span.start().abs_diff(cursor),
        )
    };
    let Some((index, nearest)) = diagnostics.iter().enumerate().min_by_key(|(_, it)| distance(it)) else {
        let mut text = Styled::new(Tone::Plain, "The text is checked as you type.");
        match session.debugger.as_ref().map(Debugger::step).filter(|step| step.0 > 0) {
            Some(step) => text.plain(format_args!(" Esc runs it again, up to step {step}.")),
            None => text.plain(" Esc takes it to the debugger."),
        };
        return ("No errors".to_owned(), Border::Plain, text);
    };
    let (noun, border) =
        if nearest.is_error() { ("Error", Border::Alarm) } else { ("Warning", Border::Plain) };
    let title = if diagnostics.len() == 1 {
        noun.to_owned()
    } else {
        format!("{noun} {} of {}", index + 1, diagnostics.len())
    };
    (title, border, explained(nearest, source))
}
