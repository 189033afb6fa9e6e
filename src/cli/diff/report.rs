//! Tells a student where their trace goes wrong, and if it is a classic, why.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::compare::{Difference, Renumbering};
use super::reader::State;
use crate::cli::failure::{Exit, Outcome};
use crate::cli::formats::{Entry, json};
use crate::cli::streams::Output;
use crate::debugger::{Debugger, Moment};
use crate::machine::{Slip, Step};
use crate::source::visible;

pub fn differs(
    debugger: &mut Debugger,
    difference: &Difference,
    theirs: &State,
    renumbering: &Renumbering,
    out: &mut Output,
) -> Outcome {
    let (step, key) = (debugger.step(), &difference.key);
    out.line(&format!("State {step} differs, in `{key}` (line {} of the trace).", theirs.line))?;
    let before = cause(debugger, out)?;
    out.line("")?;
    for (whose, (text, part)) in ["expected", "found"].iter().zip(&difference.versions) {
        let (excerpt, marks) = marked(text, part.clone());
        out.line(&format!("  {whose:<9}{excerpt}\n  {:<9}{marks}", ""))?;
    }
    let slips = before.map(|before| before.machine.slips()).unwrap_or_default();
    if let Some(slip) = slips.iter().find(|slip| explains(slip, key, theirs, renumbering)) {
        out.line(&format!("\nThis is what comes of {}.", slip.mistake))?;
    }
    Ok(Exit::Rejected)
}

pub fn stops_early(debugger: &mut Debugger, out: &mut Output) -> Outcome {
    out.line(&format!("State {} is missing: the trace stops early.", debugger.step()))?;
    cause(debugger, out)?;
    Ok(Exit::Rejected)
}

pub fn runs_on(debugger: &mut Debugger, extra: &State, out: &mut Output) -> Outcome {
    let (step, halt) = (debugger.step(), debugger.obstacle());
    let ending = halt
        .as_ref()
        .and_then(|it| it.diagnostic())
        .map_or("has finished".to_owned(), |it| format!("is stuck ({})", it.message));
    out.line(&format!(
        "State {} should not exist: the trace runs on (line {} of the trace).",
        step.plus(1),
        extra.line
    ))?;
    out.line(&format!("In state {step} the machine {ending}."))?;
    Ok(Exit::Rejected)
}

/// Shows the rule and the source line that led to the debugger's state, and returns the state before.
fn cause(debugger: &mut Debugger, out: &mut Output) -> std::io::Result<Option<Moment>> {
    if debugger.step() == Step::START {
        return out.line("It is the first, before any rule.").map(|()| None);
    }
    let before = debugger.look_at(debugger.step().minus(1));
    if let Some((rule, site)) = before.machine.rule_name().zip(before.machine.next()) {
        let source = &debugger.subject().source;
        let line = source.line_of(site.span.start());
        let (whole, text) = (source.line_span(line), source.line(line));
        let (excerpt, marks) =
            marked(text, site.span.start() - whole.start()..site.span.end().min(whole.end()) - whole.start());
        let width = line.to_string().len();
        out.line(&format!("It follows from state {} by the rule {rule}, on line {line}:\n", before.step()))?;
        out.line(&format!("  {line} | {excerpt}\n  {:width$} | {marks}", ""))?;
    }
    Ok(Some(before))
}

fn explains(slip: &Slip, key: &str, theirs: &State, renumbering: &Renumbering) -> bool {
    let entry = Entry { step: Step::START, next: None, fields: slip.fields.clone(), derivation: Vec::new() };
    let mut mistaken = super::texts(&json::state(&entry));
    mistaken.retain(|(key, _)| slip.fields.iter().any(|field| field.key == key));
    mistaken.iter().any(|field| field.0 == key) && renumbering.clone().compare(&mistaken, theirs).is_none()
}

/// The text around `part`, and a line of marks to go under it.
fn marked(text: &str, part: Range<usize>) -> (String, String) {
    const AROUND: usize = 32;
    let shown = |text: &str| visible::line(&text.replace('\t', " "));
    let start_of = |text: &str| match text.char_indices().nth(AROUND) {
        Some((end, _)) => shown(&text[..end]) + "…",
        None => shown(text),
    };
    let before = match text[..part.start].char_indices().nth_back(AROUND) {
        Some((start, _)) => format!("…{}", shown(&text[start..part.start])),
        None => shown(&text[..part.start]),
    };
    let (middle, after) = (start_of(&text[part.clone()]), start_of(&text[part.end..]));
    let after = if middle.ends_with('…') { "" } else { &after };
    let marks = if part.is_empty() { "^ nothing here".to_owned() } else { "^".repeat(middle.width()) };
    (format!("{before}{middle}{after}"), " ".repeat(before.width()) + &marks)
}
