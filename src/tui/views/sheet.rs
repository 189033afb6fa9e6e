//! A view that is a list of moments of the run.

use crate::debugger::survey::{Reader, Survey};
use crate::debugger::{Debugger, Direction, Motion};
use crate::machine::{Depth, Step, Styled, Tone, Variable};
use crate::source::LineNumber;
use crate::source::wording::grouped;

pub trait SheetView {
    /// Reads one slice of the history around a state. False if there was nothing left to read.
    fn work(&mut self, debugger: &mut Debugger, around: Step) -> bool;

    fn sheet(&mut self, debugger: &Debugger, columns: usize) -> Sheet;

    /// What `<` and `>` do.
    fn shift(&mut self, debugger: &Debugger, selected: Option<Place>, direction: Direction);

    /// What `watch` and `why` act on.
    fn variable(&self) -> Option<Variable> {
        None
    }
}

/// Tells a line from the others, as lines come and go around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub step: Step,
    pub depth: Depth,
}

impl Place {
    pub fn at(step: Step) -> Self {
        Self { step, depth: Depth(0) }
    }
}

pub struct Line {
    pub place: Place,
    pub text: Styled,
    /// Set against the right edge.
    pub note: String,
    /// What Enter does.
    pub motion: Motion,
    /// It has yet to happen.
    pub is_future: bool,
    pub source_line: Option<LineNumber>,
    /// For the plot.
    pub number: Option<f64>,
}

impl Line {
    pub fn new(step: Step, text: Styled) -> Self {
        let motion = Motion::Goto(step);
        Self {
            place: Place::at(step),
            text,
            note: String::new(),
            motion,
            is_future: false,
            source_line: None,
            number: None,
        }
    }
}

#[derive(Default)]
pub struct Sheet {
    pub title: String,
    pub legend: String,
    pub heading: Option<Styled>,
    pub lines: Vec<Line>,
    pub footing: Option<Styled>,
    /// The line that this state is at, or has last passed.
    pub current: Option<usize>,
    pub when_empty: &'static str,
}

impl Sheet {
    /// The line at that place, or else the nearest.
    pub fn nearest(&self, place: Place) -> Option<usize> {
        let distance =
            |line: &Line| (line.place.step.0.abs_diff(place.step.0), line.place.depth != place.depth);
        self.lines.iter().enumerate().min_by_key(|(_, line)| distance(line)).map(|(index, _)| index)
    }

    /// Adds a line at each end beyond which the run has not been read.
    pub fn mark_unread<R: Reader>(&mut self, survey: &Survey<R>) {
        let line = |step: Step, side: &str| {
            Line::new(step, Styled::new(Tone::Comment, format_args!("⋯ {side} step {}", grouped(step))))
        };
        if let Some(step) = survey.unread_before() {
            self.lines.insert(0, line(step, "before"));
            self.current = self.current.map(|index| index + 1);
        }
        self.lines.extend(survey.unread_after().map(|step| line(step, "after")));
    }
}

/// `text` in exactly `width` columns.
pub fn padded(text: &Styled, width: usize) -> Styled {
    let mut cell = text.shortened(width).into_owned();
    cell.plain(" ".repeat(width.saturating_sub(cell.width())));
    cell
}

/// A list that has kept its length, with the elements that changed set off from the others.
pub fn contrasted(value: &Styled, earlier: Option<&Styled>) -> Styled {
    let parts = |text| str::split_inclusive(text, [',', '[', ']', '{', '}']);
    let Some(earlier) = earlier.filter(|it| it.text().contains(',')) else { return value.clone() };
    if parts(earlier.text()).count() != parts(value.text()).count() {
        return value.clone();
    }
    let mut text = Styled::default();
    for (part, old) in parts(value.text()).zip(parts(earlier.text())) {
        let element = part.trim_end_matches([',', '[', ']', '{', '}']);
        text.push(if part == old { Tone::Plain } else { Tone::Opcode }, element)
            .plain(&part[element.len()..]);
    }
    text
}
