//! The rows of every pane but the source.

pub mod demand;
mod output;

use std::cell::RefCell;

use super::Session;
use crate::debugger::{Debugger, Moment};
use crate::machine::{Extent, FrameLevel, Halt, Pane, PaneKind, Row, Step, Styled, Tone, Variable};
use crate::source::wording::grouped;
use crate::tui::layout::{Extra, Focus, Stage, ViewKind, saturated};

const SOURCE: PaneKind = PaneKind { title: "Source", legend: "", when_empty: "" };
const HISTORY: PaneKind = PaneKind { title: "History", legend: "", when_empty: "" };
const OUTPUT: PaneKind = PaneKind { title: "Output", legend: "", when_empty: "nothing printed yet" };
const BREAKPOINTS: PaneKind = PaneKind {
    title: "Breakpoints",
    legend: "",
    when_empty: "b stops on a line,\nB on an opcode,\nw on a change of a variable",
};

const LAST_VALUES: PaneKind = PaneKind { title: "Last values", legend: "", when_empty: "" };
const WARNINGS: PaneKind = PaneKind { title: "Warnings", legend: "", when_empty: "" };

impl Session {
    /// A run that has finished shows what it came to, since its machine is empty by then.
    pub fn stage(&self, halt: Option<&Halt>) -> Stage {
        if self.views.kind != ViewKind::Machine {
            return Stage::View;
        }
        let (Some(Halt::Finished), Some(debugger)) = (halt, &self.debugger) else { return Stage::Machine };
        let values = saturated(last_values(debugger).len);
        let warnings = saturated(debugger.machine().warnings().len());
        let output = saturated(output::pane(debugger, None).len);
        if values == 0 && warnings == 0 && output == 0 {
            return Stage::Machine;
        }
        Stage::Outcome { values, warnings, output }
    }

    pub fn kind_of(&self, focus: Focus) -> &'static PaneKind {
        match focus {
            Focus::Source | Focus::View => &SOURCE,
            Focus::Extra(Extra::History) => &HISTORY,
            Focus::Extra(Extra::Output) => &OUTPUT,
            Focus::Extra(Extra::Breakpoints) => &BREAKPOINTS,
            Focus::Extra(Extra::LastValues) => &LAST_VALUES,
            Focus::Extra(Extra::Warnings) => &WARNINGS,
            Focus::Machine(id) => {
                let Some(debugger) = &self.debugger else { return &SOURCE };
                debugger.subject().program.panes().get(id.0).unwrap_or(&SOURCE)
            }
        }
    }
}

/// `before` is the previous state, for marking what changed.
pub fn pane<'a>(
    debugger: &'a mut Debugger,
    before: Option<&'a Moment>,
    focus: Focus,
    extent: Extent,
) -> Pane<'a> {
    match focus {
        Focus::Source | Focus::View => Pane::of(Vec::new()),
        Focus::Machine(id) => debugger.machine().pane(id, extent, before.map(|before| &*before.machine)),
        Focus::Extra(Extra::History) => history(debugger, extent),
        Focus::Extra(Extra::Output) => output::pane(debugger, before),
        Focus::Extra(Extra::Breakpoints) => breakpoints(debugger),
        Focus::Extra(Extra::LastValues) => last_values(debugger),
        Focus::Extra(Extra::Warnings) => warnings(debugger),
    }
}

/// A row for each state. Only those in view are replayed.
fn history(debugger: &mut Debugger, extent: Extent) -> Pane<'_> {
    const WIDE_ENOUGH_FOR_WORDS: usize = 56;
    let now = debugger.step();
    let explored = debugger.explored();
    let source = debugger.subject().source.clone();
    // The few longest names overflow their column, so that the others leave room for the words.
    let mut widths: Vec<_> = debugger.subject().program.rules().iter().map(|rule| rule.name.len()).collect();
    widths.sort_unstable();
    let rule_width = widths.get(widths.len() * 9 / 10).map_or(0, |&width| width.min(12));
    let number_width = grouped(explored.min(now.plus(1000))).len();
    let debugger = RefCell::new(debugger);
    let len = usize::try_from(explored.0).unwrap_or(usize::MAX).saturating_add(1);
    let pane = Pane::new(len, move |index, _| {
        let step = Step(index as u64);
        let moment = debugger.borrow_mut().look_at(step);
        let machine = &*moment.machine;
        let mut text = Styled::new(Tone::Plain, format_args!("{:>number_width$} ", grouped(step)));
        let Some((site, rule)) = machine.next().zip(machine.rule_name()) else {
            text.plain(machine.ending());
            return Some(Row { needed: step == now, ..text.into() });
        };
        text.push(Tone::Opcode, format_args!("{rule:<rule_width$} "));
        let tone = if step > now { Tone::Comment } else { Tone::Plain };
        let mut words = String::new();
        if extent.columns >= WIDE_ENOUGH_FOR_WORDS {
            words = machine.explain().words;
        }
        if words.is_empty() {
            words = source.slice(site.span).chars().take_while(|&c| c != '\n').take(extent.columns).collect();
        }
        text.push(tone, words);
        Some(Row { needed: step == now, span: Some(site.span), rule: Some(site.rule), ..text.into() })
    });
    pane.anchored(Some(now.0 as usize))
}

fn breakpoints(debugger: &Debugger) -> Pane<'static> {
    let rows = debugger.breakpoints().iter().map(|breakpoint| {
        let mut text = Styled::new(Tone::Wrong, breakpoint.id);
        text.plain(' ').plain(breakpoint.describe(&*debugger.subject().program));
        text.into()
    });
    Pane::of(rows.collect()).anchored(None)
}

/// The result, if there is one, and the variables of the final state.
fn last_values(debugger: &Debugger) -> Pane<'_> {
    let machine = debugger.machine();
    let result = debugger.result();
    let variables = machine.variables(FrameLevel(machine.call_count()));
    let results = usize::from(result.is_some());
    let pane = Pane::new(results + variables.len(), move |index, room| {
        let Some(index) = index.checked_sub(results) else {
            let mut text = Styled::new(Tone::Keyword, "result ");
            text.push(Tone::Literal, result.as_ref()?);
            return Some(text.into());
        };
        let item = variables.get(index)?;
        Some(Row {
            note: Styled::new(Tone::Comment, &item.kind),
            variable: item.cell.map(|cell| Variable { name: item.name.clone(), cell }),
            ..Styled::entry(Styled::new(Tone::Name, &item.name), " = ", room, |room| item.text(room)).into()
        })
    });
    pane.anchored(None)
}

fn warnings(debugger: &Debugger) -> Pane<'static> {
    let rows = debugger.machine().warnings().into_iter().map(|warning| {
        let line = debugger.subject().source.line_of(warning.span.start());
        let mut text = Styled::new(Tone::Opcode, format_args!("Line {line}: "));
        text.plain(warning.sentence());
        Row { span: Some(warning.span), ..text.into() }
    });
    Pane::of(rows.collect()).anchored(None)
}
