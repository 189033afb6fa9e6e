//! Everything that is marked in the source's text and its gutter.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::machine::{FrameLevel, Halt};
use crate::source::{Diagnostic, LineNumber, Severity, Source, Span};
use crate::tui::controls::overlay::Overlay;
use crate::tui::draw::{paint, theme};
use crate::tui::layout;
use crate::tui::session::Session;

pub struct MarkedSpan {
    pub span: Span,
    pub style: Style,
}

impl MarkedSpan {
    /// The place of the next step.
    pub fn current(span: Span, source: &Source) -> Self {
        let is_one_line = span.end() <= source.line_span(source.line_of(span.start())).end();
        Self { span, style: if is_one_line { theme::MARKED } else { theme::UNDERLINED } }
    }
}

struct Problem {
    line: LineNumber,
    severity: Severity,
}

pub struct Marks {
    /// Later ones are painted over earlier ones.
    pub spans: Vec<MarkedSpan>,
    pub kept_in_view: Option<Span>,
    current_line: Option<LineNumber>,
    breakpoints: Vec<LineNumber>,
    problems: Vec<Problem>,
}

impl Marks {
    pub fn new(session: &Session, halt: Option<&Halt>) -> Self {
        let document = &session.document;
        let source = document.source();
        let is_innermost =
            session.debugger.as_ref().is_none_or(|it| it.chosen_frame() == FrameLevel::INNERMOST);
        let fault = halt.and_then(Halt::diagnostic).filter(|_| is_innermost);
        let pointed = session.view.pointed_line.map(|line| source.line_span(line));
        let current = fault.map(|fault| fault.span).or_else(|| next_span(session));
        let item = opened_item_span(session);

        let mut spans = Vec::new();
        let mut problems = Vec::new();
        let at_the_end = match (halt, &session.debugger) {
            (Some(Halt::Finished), Some(debugger)) => debugger.machine().warnings(),
            _ => Vec::new(),
        };
        for &Diagnostic { span, severity, .. } in
            document.analysis().loaded.diagnostics.iter().chain(&at_the_end)
        {
            spans.push(MarkedSpan { span, style: problem_style(severity).underlined() });
            problems.push(Problem { line: source.line_of(span.start()), severity });
        }
        if let Some(span) = item.or(current)
            && !session.is_editing
        {
            for related in fault.iter().flat_map(|fault| &fault.related) {
                spans.push(MarkedSpan { span: related.span, style: theme::ERROR.underlined() });
            }
            spans.push(if item.is_some() {
                MarkedSpan { span, style: theme::MARKED }
            } else if fault.is_some() {
                MarkedSpan { span, style: theme::ERROR.reversed() }
            } else {
                MarkedSpan::current(span, source)
            });
        }
        spans.extend(pointed.map(|span| MarkedSpan { span, style: theme::UNDERLINED }));
        if let Some(span) = document.selection() {
            spans.push(MarkedSpan { span, style: theme::MARKED });
        }
        Self {
            spans,
            kept_in_view: item
                .or(pointed)
                .or(current)
                .or(document.analysis().first_error().map(|error| error.span)),
            current_line: current.map(|span| source.line_of(span.start())),
            breakpoints: session
                .breakpoints()
                .filter_map(|breakpoint| document.line_of(breakpoint))
                .collect(),
            problems,
        }
    }

    pub fn draw_gutter(
        &self,
        buffer: &mut Buffer,
        row: Rect,
        source: &Source,
        line: LineNumber,
        is_selected: bool,
    ) {
        let breakpoint = if self.breakpoints.contains(&line) { "●" } else { " " };
        let rest = paint::text(buffer, row, breakpoint, theme::ERROR);

        let is_current = self.current_line == Some(line);
        let problem = self.problems.iter().find(|problem| problem.line == line);
        let rest = match problem.map(|problem| problem.severity) {
            _ if is_current => paint::text(buffer, rest, "▶", theme::ACCENT),
            Some(Severity::Error) => paint::text(buffer, rest, "✗", theme::ERROR),
            Some(Severity::Warning) => paint::text(buffer, rest, "!", theme::WARNING),
            None => paint::text(buffer, rest, " ", theme::PLAIN),
        };

        let style = if is_selected {
            theme::ACCENT.reversed()
        } else if is_current {
            theme::ACCENT
        } else {
            theme::PLAIN
        };
        let digits = usize::from(layout::gutter_width(source)) - 3;
        paint::text(buffer, rest, &format!("{line:>digits$}"), style);
    }
}

fn problem_style(severity: Severity) -> Style {
    match severity {
        Severity::Error => theme::ERROR,
        Severity::Warning => theme::WARNING,
    }
}

/// Of the next step, or of the call that the chosen frame is waiting for.
fn next_span(session: &Session) -> Option<Span> {
    let debugger = session.debugger_if_current()?;
    debugger.frame(debugger.chosen_frame()).span
}

/// The span of the item that a page is showing whole, if it has one.
fn opened_item_span(session: &Session) -> Option<Span> {
    let Some(Overlay::Page(page)) = &session.overlay else { return None };
    page.item_span.filter(|&span| span != Span::default())
}
