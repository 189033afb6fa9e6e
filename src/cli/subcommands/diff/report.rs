//! Tells a student where their trace goes wrong, and if it is a classic, why.

use std::io;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::compare::{Difference, Renumbering};
use super::state::{Field, TheirState};
use crate::cli::console::stdout::Output;
use crate::cli::formats::State;
use crate::debugger::{Debugger, Moment};
use crate::machine::{Halt, Mistake, Program, Step};
use crate::source::wording::counted;
use crate::source::{LineNumber, visible};

/// How many characters are shown on each side of a difference, and of the difference itself.
const EXCERPT_LENGTH: usize = 32;

pub fn agrees(last: Step, at_limit: bool, out: &mut Output) -> io::Result<()> {
    let states = counted(last.plus(1), "state");
    let limit = if at_limit { ", where a limit ended the run" } else { "" };
    out.line(&format!("The traces agree: {states}, from 0 to {last}{limit}."))
}

/// `renumbering` is as it was before this state.
pub fn differs(
    debugger: &mut Debugger,
    difference: &Difference,
    theirs: &TheirState,
    renumbering: &Renumbering,
    out: &mut Output,
) -> io::Result<()> {
    let key = &difference.key;
    out.line(&format!("State {} differs, in `{key}` (line {} of the trace).", debugger.step(), theirs.line))?;
    let before = show_cause(debugger, out)?;
    out.line("")?;
    show_excerpt("expected ", "", &difference.texts.ours, difference.parts.ours.clone(), out)?;
    show_excerpt("found    ", "", &difference.texts.theirs, difference.parts.theirs.clone(), out)?;
    let mistakes = before.map(|before| before.machine.mistakes()).unwrap_or_default();
    let program = &*debugger.subject().program;
    if let Some(mistake) =
        mistakes.iter().find(|mistake| explains(mistake, key, theirs, renumbering, program))
    {
        out.line(&format!("\nThis is what comes of {}.", mistake.cause))?;
    }
    Ok(())
}

pub fn stops_early(debugger: &mut Debugger, out: &mut Output) -> io::Result<()> {
    out.line(&format!("State {} is missing: the trace stops early.", debugger.step()))?;
    show_cause(debugger, out)?;
    Ok(())
}

pub fn runs_on(debugger: &mut Debugger, line: LineNumber, out: &mut Output) -> io::Result<()> {
    let step = debugger.step();
    let ending = match debugger.obstacle().as_ref().and_then(Halt::diagnostic) {
        Some(diagnostic) => format!("is stuck ({})", diagnostic.message),
        None => "has finished".to_owned(),
    };
    let extra = step.plus(1);
    out.line(&format!("State {extra} should not exist: the trace runs on (line {line} of the trace)."))?;
    out.line(&format!("In state {step} the machine {ending}."))
}

/// Shows the rule and the source line that led to the debugger's state, and returns the state before.
fn show_cause(debugger: &mut Debugger, out: &mut Output) -> io::Result<Option<Moment>> {
    if debugger.step() == Step::START {
        out.line("It is the first, before any rule.")?;
        return Ok(None);
    }
    let before = debugger.look_at(debugger.step().minus(1));
    if let Some(rule) = before.machine.rule_name()
        && let Some(site) = before.machine.next()
    {
        let source = &debugger.subject().source;
        let line = source.line_of(site.span.start());
        let whole = source.line_span(line);
        let part = site.span.start() - whole.start()..site.span.end().min(whole.end()) - whole.start();
        out.line(&format!("It follows from state {} by the rule {rule}, on line {line}:\n", before.step()))?;
        show_excerpt(&line.to_string(), " | ", source.line(line), part, out)?;
    }
    Ok(Some(before))
}

fn explains(
    mistake: &Mistake,
    key: &str,
    theirs: &TheirState,
    renumbering: &Renumbering,
    program: &dyn Program,
) -> bool {
    let state = State {
        step: Step::START,
        next: None,
        ending: "",
        fields: mistake.fields.clone(),
        derivation: Vec::new(),
    };
    let mut mistaken = Field::all_of(&state);
    mistaken.retain(|field| mistake.fields.iter().any(|changed| changed.key == field.key));
    mistaken.iter().any(|field| field.key == key)
        && renumbering.clone().compare(&mistaken, theirs, program).is_none()
}

/// The text around `part`, with a line of marks under it.
fn show_excerpt(
    label: &str,
    gutter: &str,
    text: &str,
    part: Range<usize>,
    out: &mut Output,
) -> io::Result<()> {
    let before = end_of(&text[..part.start]);
    let middle = start_of(&text[part.clone()]);
    let after = if middle.ends_with('…') { String::new() } else { start_of(&text[part.end..]) };
    let marks = if part.is_empty() { "^ nothing here".to_owned() } else { "^".repeat(middle.width()) };
    let under = |text: &str| " ".repeat(text.width());
    out.line(&format!("  {label}{gutter}{before}{middle}{after}"))?;
    out.line(&format!("  {}{gutter}{}{marks}", under(label), under(&before)))
}

fn start_of(text: &str) -> String {
    match text.char_indices().nth(EXCERPT_LENGTH) {
        Some((end, _)) => shown(&text[..end]) + "…",
        None => shown(text),
    }
}

fn end_of(text: &str) -> String {
    match text.char_indices().nth_back(EXCERPT_LENGTH) {
        Some((start, _)) => format!("…{}", shown(&text[start..])),
        None => shown(text),
    }
}

fn shown(text: &str) -> String {
    visible::line(&text.replace('\t', " "))
}
