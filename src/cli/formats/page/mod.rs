//! A run as one HTML page. The states are data, which `page.js` shows as text and never as markup.

mod panes;
mod patterns;
mod runs;
mod shell;

use serde_json::{Value, json};

use self::panes::PaneRecorder;
use self::patterns::Patterns;
use self::runs::runs;
use crate::debugger::Debugger;
use crate::lang::Highlight;
use crate::machine::{Halt, Machine, Step, Styled, Tone};
use crate::source::wording::{counted, grouped};
use crate::source::{Source, Span, visible};

/// Writes the page a state at a time, so only its patterns stay in memory.
pub struct PageWriter {
    patterns: Patterns,
    panes: Vec<PaneRecorder>,
    first: Step,
    /// How many of the program's writes the page has.
    writes: u64,
}

impl PageWriter {
    /// For the states from the debugger's on.
    pub fn new(debugger: &Debugger) -> Self {
        let panes = PaneRecorder::for_each_pane(&*debugger.subject().program);
        Self { patterns: Patterns::default(), panes, first: debugger.step(), writes: 0 }
    }

    pub fn prologue(&self, file_name: &str, debugger: &Debugger, highlights: &[Highlight]) -> String {
        let subject = debugger.subject();
        let source = embedded(&runs::source_lines(&subject.source, highlights));
        let opening = shell::opening(file_name, &*subject.program);
        format!("{opening}{{\"first\":{},\"source\":{source},\"states\":[\n", self.first)
    }

    pub fn state(&mut self, debugger: &mut Debugger) -> String {
        let step = debugger.step();
        let halt = debugger.obstacle();
        let before = if step > Step::START { Some(debugger.look_at(step.minus(1))) } else { None };
        let machine = debugger.machine();
        let transcript = debugger.transcript();
        let printed = transcript.brief(self.writes..transcript.count());
        self.writes = transcript.count();

        let next = next(machine, &debugger.subject().source, halt.as_ref());
        let mut state = vec![json!(self.patterns.entry(&next)), json!(visible::lines(&printed))];
        for pane in &mut self.panes {
            state.push(pane.edits(machine, before.as_ref().map(|it| &*it.machine), &mut self.patterns));
        }
        format!("{}{}\n", if step == self.first { "" } else { "," }, embedded(&state.into()))
    }

    pub fn epilogue(&self, debugger: &mut Debugger) -> String {
        let last = grouped(debugger.step());
        let note = match (self.first, debugger.obstacle().filter(|halt| *halt != Halt::NeedsInput)) {
            (Step::START, Some(_)) => String::new(),
            (Step::START, None) => format!("This page stops at state {last}. The run goes on."),
            (first, Some(_)) => format!("This page starts at state {}.", grouped(first)),
            (first, None) => format!("This page has states {} to {last}. The run goes on.", grouped(first)),
        };
        let patterns = harmless(&self.patterns.json());
        format!("],\"note\":{},\"patterns\":{patterns}}}{}", embedded(&json!(note)), shell::closing())
    }
}

fn embedded(value: &Value) -> String {
    harmless(&value.to_string())
}

/// JSON that cannot end the element that it is in.
fn harmless(json: &str) -> String {
    json.replace('<', "\\u003c")
}

/// The next step and where it is in the source, or else how the run ends.
fn next(machine: &dyn Machine, source: &Source, halt: Option<&Halt>) -> Value {
    let rule = machine.rule_name().unwrap_or_default();
    if let Some(diagnostic) = halt.and_then(Halt::diagnostic) {
        let title = match halt {
            Some(Halt::Limit(_)) => "Limit reached".to_owned(),
            _ => machine.stuck_title(),
        };
        let mut text = Styled::new(Tone::Wrong, diagnostic.sentence());
        text.plain('.');
        return json!({"title": title, "words": runs(&text), "span": ends(source, diagnostic.span), "isFault": true});
    }
    let Some(site) = machine.next() else {
        return json!({"title": "Finished", "words": runs(&outcome(machine))});
    };
    let explanation = machine.explain();
    json!({
        "title": format!("Next: {rule}"),
        "formal": visible::line(&explanation.formal),
        "words": runs(&Styled::new(Tone::Plain, explanation.words)),
        "span": ends(source, site.span),
    })
}

fn outcome(machine: &dyn Machine) -> Styled {
    const LONGEST_VALUE: usize = 200;
    const MOST_VARIABLES: usize = 100;
    let short = |value: &str| Styled::new(Tone::Literal, value).shortened(LONGEST_VALUE).into_owned();
    let summary = machine.summary();
    let mut text = Styled::default();
    text.plain(format_args!("The run is over, after {}.", counted(machine.step(), "step")));
    if let Some(result) = &summary.result {
        text.plain(" Its result is ").append(&short(result)).plain('.');
    }
    for (index, (name, value)) in summary.variables.iter().take(MOST_VARIABLES).enumerate() {
        text.plain(if index == 0 { " Last values: " } else { ", " });
        text.push(Tone::Name, name).plain(" = ").append(&short(value));
    }
    if !summary.variables.is_empty() {
        text.plain(if summary.variables.len() > MOST_VARIABLES { ", …" } else { "." });
    }
    for warning in machine.warnings() {
        text.push(Tone::Wrong, " Warning: ").plain(warning.message).plain('.');
    }
    text
}

/// The line and the column of each end, from 0, as JavaScript counts in a string.
fn ends(source: &Source, span: Span) -> Value {
    let end = |offset| {
        let line = source.line_of(offset);
        let before = source.slice(Span::new(source.line_span(line).start(), offset));
        [line.index(), before.encode_utf16().count()]
    };
    json!([end(span.start()), end(span.end())])
}
