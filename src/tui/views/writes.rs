//! Every value that one variable has had.

use super::sheet::{Line, Place, Sheet, SheetView, contrasted};
use crate::debugger::survey::{Survey, WriteReader};
use crate::debugger::{Debugger, Direction};
use crate::machine::{FrameLevel, Machine, Room, Step, Styled, Tone, Variable};
use crate::source::wording::grouped;

/// On each side of the selected one: enough for the plot of a wide screen.
const WANTED: usize = 160;
const VALUE_ROOM: Room = Room::Line(200);

pub struct WritesView {
    variable: Variable,
    survey: Survey<WriteReader>,
}

impl WritesView {
    pub fn new(debugger: &Debugger, variable: Variable) -> Self {
        let survey = Survey::new(WriteReader::new(variable.cell, VALUE_ROOM), debugger, debugger.step());
        Self { variable, survey }
    }

    /// The variables of a call and of the program.
    pub fn candidates(machine: &dyn Machine, frame: FrameLevel) -> Vec<Variable> {
        let mut frames = vec![frame, FrameLevel(machine.call_count())];
        frames.dedup();
        let items = frames.into_iter().flat_map(|frame| machine.variables(frame));
        items.filter_map(|item| Some(Variable { cell: item.cell?, name: item.name })).collect()
    }
}

impl SheetView for WritesView {
    fn work(&mut self, debugger: &mut Debugger, around: Step) -> bool {
        self.survey.work(debugger, around, WANTED)
    }

    fn sheet(&mut self, debugger: &Debugger, _columns: usize) -> Sheet {
        let writes = self.survey.entries();
        let step_width = writes.back().map_or(0, |write| grouped(write.step).len()).max("step".len());
        let lines = writes.iter().enumerate().map(|(index, write)| {
            let mut text = Styled::new(Tone::Plain, format_args!("{:>step_width$}  ", grouped(write.step)));
            let is_set = debugger.changed_steps().any(|step| step == write.step.plus(1));
            if is_set {
                text.push(Tone::Opcode, " set");
            } else {
                text.plain(format_args!("{:>4}", write.line));
            }
            let earlier = index.checked_sub(1).map(|index| &writes[index].value);
            text.plain("  ").append(&contrasted(&write.value, earlier));
            Line {
                is_future: write.step >= debugger.step(),
                source_line: Some(write.line),
                number: write
                    .value
                    .text()
                    .trim_start_matches('≈')
                    .parse()
                    .ok()
                    .filter(|it: &f64| it.is_finite()),
                ..Line::new(write.step, text)
            }
        });
        let mut sheet = Sheet {
            title: format!("Writes of {}", self.variable.name),
            legend: "< > another".to_owned(),
            heading: Some(Styled::new(Tone::Name, format_args!("{:>step_width$}  line  value", "step"))),
            lines: lines.collect(),
            current: writes.partition_point(|write| write.step <= debugger.step()).checked_sub(1),
            when_empty: "nothing writes it",
            ..Sheet::default()
        };
        sheet.mark_unread(&self.survey);
        sheet
    }

    fn variable(&self) -> Option<Variable> {
        Some(self.variable.clone())
    }

    fn shift(&mut self, debugger: &Debugger, _selected: Option<Place>, direction: Direction) {
        let mut candidates = Self::candidates(debugger.machine(), debugger.chosen_frame());
        if direction == Direction::Reverse {
            candidates.reverse();
        }
        let next = candidates.iter().position(|it| *it == self.variable).map_or(0, |index| index + 1);
        if let Some(variable) = candidates.get(next).or(candidates.first()) {
            *self = Self::new(debugger, variable.clone());
        }
    }
}
