//! The desk check: a column for each variable, and a row for each statement that changed one or printed.

use std::collections::HashMap;

use indexmap::IndexMap;
use unicode_width::UnicodeWidthStr;

use super::sheet::{Line, Place, Sheet, SheetView, contrasted, padded};
use crate::debugger::survey::{Columns, Survey, TableReader, TableRow, value_of};
use crate::debugger::{Debugger, Direction};
use crate::machine::{Room, Step, Styled, Tone};
use crate::source::wording::grouped;
use crate::tui::layout::{Claim, saturated, share};

/// Rows on each side of the selected one.
const WANTED: usize = 64;
const VALUE_ROOM: Room = Room::Line(120);
/// A column is shortened to no less than this. The others are left for `>`.
const LEAST_WIDTH: usize = 10;
const LINE_WIDTH: usize = "line".len();

pub struct TableView {
    survey: Survey<TableReader>,
    /// Of every column seen so far. They only grow, so the table keeps still.
    widths: IndexMap<String, usize>,
    output_width: usize,
    first_shown: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Content<'a> {
    Variable(&'a str),
    Output,
}

/// The columns in view.
struct Grid<'a> {
    /// Zero if there is no room for the steps.
    step_width: usize,
    columns: Vec<(Content<'a>, usize)>,
    separator: &'static str,
    hidden_after: usize,
}

impl TableView {
    pub fn new(debugger: &Debugger, columns: Columns) -> Self {
        let names = columns.names().unwrap_or_default();
        Self {
            widths: names.into_iter().map(|name| (name.clone(), name.width())).collect(),
            survey: Survey::new(TableReader::new(columns, VALUE_ROOM), debugger, debugger.step()),
            output_width: 0,
            first_shown: 0,
        }
    }

    fn widen(&mut self, now: &[(String, Styled)]) {
        let rows = self.survey.entries();
        for (name, value) in rows.iter().flat_map(|row| &row.values).chain(now) {
            let width = self.widths.entry(name.clone()).or_insert_with(|| name.width());
            *width = value.width().max(*width);
        }
        for row in rows.iter().filter(|row| !row.output.is_empty()) {
            self.output_width = self.output_width.max(shown_output(row).width()).max("output".len());
        }
    }

    fn grid(&self, room: usize) -> Grid<'_> {
        let variables = self.widths.iter().map(|(name, &width)| (Content::Variable(name), width));
        let output = (self.output_width > 0).then_some((Content::Output, self.output_width));
        let mut columns: Vec<_> = variables.chain(output).skip(self.first_shown).collect();
        let taken = |columns: &[(Content, usize)], gap: usize, most: usize| {
            LINE_WIDTH + columns.iter().map(|&(_, width)| width.min(most) + gap).sum::<usize>()
        };
        let all = columns.len();
        while columns.len() > 1 && taken(&columns, 1, LEAST_WIDTH) > room {
            columns.pop();
        }
        let separator = if taken(&columns, 3, usize::MAX) <= room { " │ " } else { "│" };
        let needed = taken(&columns, separator.width(), usize::MAX);
        if needed > room {
            let claims: Vec<_> =
                columns.iter().map(|&(_, width)| Claim { weight: 1, need: saturated(width) }).collect();
            let widths = share(saturated(room.saturating_sub(taken(&columns, 1, 0))), &claims, 0);
            for ((_, width), shared) in columns.iter_mut().zip(widths) {
                *width = shared.into();
            }
        }
        let last_step = self.survey.entries().back().map_or(Step::START, |row| row.step);
        let step_width = grouped(last_step).len().max("step".len());
        let step_width = if needed + step_width < room { step_width } else { 0 };
        Grid { step_width, hidden_after: all - columns.len(), columns, separator }
    }
}

impl Grid<'_> {
    fn line(&self, step: &str, line: Styled, cell: impl Fn(Content) -> Styled) -> Styled {
        let mut text = Styled::default();
        if self.step_width > 0 {
            text.plain(format_args!("{step:>width$} ", width = self.step_width));
        }
        text.plain(" ".repeat(LINE_WIDTH.saturating_sub(line.width()))).append(&line);
        for &(content, width) in &self.columns {
            text.plain(self.separator).append(&padded(&tightened(cell(content), width), width));
        }
        text
    }
}

impl SheetView for TableView {
    fn work(&mut self, debugger: &mut Debugger, around: Step) -> bool {
        self.survey.work(debugger, around, WANTED)
    }

    fn sheet(&mut self, debugger: &Debugger, columns: usize) -> Sheet {
        let machine = debugger.machine();
        let items = self.survey.reader().columns.items(machine);
        let now: Vec<_> = items
            .iter()
            .filter_map(|item| Some((item.name.clone(), value_of(machine, item, VALUE_ROOM)?)))
            .collect();
        self.widen(&now);
        let grid = self.grid(columns);
        let rows = self.survey.entries();
        let mut earlier: HashMap<&str, &Styled> = HashMap::new();
        let mut lines = Vec::new();
        for row in rows {
            let is_set = debugger.changed_steps().any(|step| step > row.began && step <= row.step);
            let line = match row.is_return {
                _ if is_set => Styled::new(Tone::Opcode, format_args!("✱{}", row.line)),
                true => Styled::new(Tone::Plain, format_args!("↩{}", row.line)),
                false => Styled::new(Tone::Plain, row.line),
            };
            let text = grid.line(&grouped(row.step), line, |content| match content {
                Content::Output => Styled::new(Tone::Plain, shown_output(row)),
                Content::Variable(name) => row
                    .value(name)
                    .map(|value| contrasted(value, earlier.get(name).copied()))
                    .unwrap_or_default(),
            });
            earlier.extend(row.values.iter().map(|(name, value)| (name.as_str(), value)));
            let is_future = row.step > debugger.step();
            lines.push(Line { is_future, source_line: Some(row.line), ..Line::new(row.step, text) });
        }
        let heading = grid.line("step", Styled::new(Tone::Plain, "line"), |content| match content {
            Content::Variable(name) => Styled::new(Tone::Name, name),
            Content::Output => Styled::new(Tone::Plain, "output"),
        });
        let footing = grid.line("", Styled::new(Tone::Name, "now"), |content| match content {
            Content::Variable(name) => now
                .iter()
                .find(|(column, _)| column == name)
                .map(|(_, value)| value.clone())
                .unwrap_or_default(),
            Content::Output => Styled::default(),
        });
        let mut sheet = Sheet {
            title: "Table".to_owned(),
            legend: match (self.first_shown, grid.hidden_after) {
                (0, 0) => String::new(),
                (0, after) => format!("{after} more >"),
                (before, 0) => format!("< {before} more"),
                (before, after) => format!("< {before} more, {after} more >"),
            },
            heading: Some(heading),
            lines,
            footing: Some(footing),
            current: rows.partition_point(|row| row.step <= debugger.step()).checked_sub(1),
            when_empty: "no statement changes a variable or prints",
        };
        sheet.mark_unread(&self.survey);
        sheet
    }

    fn shift(&mut self, _: &Debugger, _selected: Option<Place>, direction: Direction) {
        let last = (self.widths.len() + usize::from(self.output_width > 0)).saturating_sub(1);
        self.first_shown = match direction {
            Direction::Forward => (self.first_shown + 1).min(last),
            Direction::Reverse => self.first_shown.saturating_sub(1),
        };
    }
}

/// A list gives up the spaces after its commas before it gives up elements.
fn tightened(value: Styled, width: usize) -> Styled {
    if value.width() <= width || !value.text().starts_with(['[', '{']) || value.text().contains('"') {
        return value;
    }
    let mut text = Styled::default();
    let mut start = 0;
    for (comma, _) in value.text().match_indices(", ") {
        text.append(&value.slice(start..comma + 1));
        start = comma + 2;
    }
    text.append(&value.slice(start..value.text().len()));
    text
}

fn shown_output(row: &TableRow) -> String {
    row.output.strip_suffix('\n').unwrap_or(&row.output).replace('\n', "↵").replace('\t', " ")
}
