//! The desk check: a row for each statement that changes a column or prints.
//!
//! The scout runs from statement to statement. Only where it finds a change does the follower
//! look for the very step.

use super::columns::{Binding, Columns, value_of};
use super::reader::{Reader, Replay};
use crate::debugger::Debugger;
use crate::machine::{Halt, Machine, Room, Step, Styled, Traps, Write};
use crate::source::{LineNumber, Span};

#[derive(Clone, Debug, PartialEq)]
pub struct TableRow {
    /// The state in which its statement begins, or goes on after a call.
    pub began: Step,
    /// The state after the statement.
    pub step: Step,
    pub line: LineNumber,
    /// The columns that it changed.
    pub values: Vec<(String, Styled)>,
    pub output: String,
    /// It ends a call, so names get back the meanings that they have in the caller.
    pub is_return: bool,
}

impl TableRow {
    pub fn value(&self, name: &str) -> Option<&Styled> {
        self.values.iter().find(|(column, _)| column == name).map(|(_, value)| value)
    }
}

#[derive(Clone)]
struct Statement {
    began: Step,
    span: Option<Span>,
    row: Option<TableRow>,
}

#[derive(Clone)]
pub struct TableReader {
    pub columns: Columns,
    room: Room,
    /// `None` until the first has begun.
    statement: Option<Statement>,
    /// `None` until it has looked at its first state.
    visible: Option<Vec<Binding>>,
    /// Those whose writes count. An outermost variable's do while another hides it.
    followed: Vec<Binding>,
    /// How many variables the summary had when it was last asked.
    outermost: usize,
}

impl TableReader {
    pub fn new(columns: Columns, room: Room) -> Self {
        Self { columns, room, statement: None, visible: None, followed: Vec::new(), outermost: 0 }
    }

    fn bindings(&self, machine: &dyn Machine) -> Vec<Binding> {
        self.columns.items(machine).iter().map(Binding::of).collect()
    }

    fn cell_traps(&self) -> Traps {
        Traps { cells: self.followed.iter().filter_map(|binding| binding.cell).collect(), ..Traps::default() }
    }

    /// Takes in a state, and returns the columns that have come to stand for something else, or are
    /// among `writes`.
    fn changes(&mut self, machine: &dyn Machine, writes: &[Write]) -> Vec<(String, Styled)> {
        let mut values = Vec::new();
        for binding in &self.followed {
            if let Some(write) = writes.iter().find(|write| Some(write.cell) == binding.cell)
                && let Some(value) =
                    machine.item(write.cell).and_then(|item| value_of(machine, &item, self.room))
            {
                values.push((binding.name.clone(), value));
            }
        }
        let items = self.columns.items(machine);
        let visible: Vec<_> = items.iter().map(Binding::of).collect();
        let earlier = self.visible.replace(visible.clone()).unwrap_or_default();
        let mut fresh: Vec<_> = items.iter().zip(&visible).filter(|(_, it)| !earlier.contains(it)).collect();
        if let Columns::Outermost(_) = self.columns {
            let declared = if fresh.is_empty() { Vec::new() } else { self.newly_outermost(machine) };
            fresh.retain(|(item, _)| declared.contains(&item.name));
            self.followed.retain(|binding| fresh.iter().all(|(item, _)| item.name != binding.name));
            self.followed.extend(fresh.iter().map(|&(_, binding)| binding.clone()));
        } else {
            // The final state shows again the variables whose blocks have ended.
            fresh.retain(|_| machine.site().is_some());
            self.followed = visible.clone();
        }
        for (item, _) in fresh {
            values.extend(value_of(machine, item, self.room).map(|value| (item.name.clone(), value)));
        }
        values
    }

    fn newly_outermost(&mut self, machine: &dyn Machine) -> Vec<String> {
        let variables = machine.summary().variables;
        let known = std::mem::replace(&mut self.outermost, variables.len());
        variables.into_iter().skip(known).map(|(name, _)| name).collect()
    }

    /// Moves the follower one step, and adds what that changes to the statement's row.
    fn follow_step(
        &mut self,
        debugger: &mut Debugger,
        replay: &mut Replay,
        found: &mut Vec<TableRow>,
    ) -> Result<(), Halt> {
        let follower = &mut replay.follower;
        let line = debugger.subject.line_of_next(&*follower.machine);
        let is_finishing = self.is_finishing_row(&*follower.machine);
        let printed = follower.transcript.count();
        let calls = follower.machine.call_count();
        let writes = debugger.history.advance(follower, follower.step().plus(1), &self.cell_traps())?;
        let values = self.changes(&*follower.machine, &writes);
        let output = match self.room {
            Room::Unlimited => follower.transcript.text_after(printed),
            _ => follower.transcript.brief(printed..follower.transcript.count()),
        };
        let step = follower.step();
        let Some(statement) = &mut self.statement else { return Ok(()) };
        let has_effect = !values.is_empty() || !output.is_empty();
        if has_effect {
            found.extend(statement.row.take_if(|row| row.line != line));
        } else if !is_finishing {
            return Ok(());
        }
        let began = statement.began;
        let row = statement.row.get_or_insert(TableRow {
            began,
            step,
            line,
            values: Vec::new(),
            output: String::new(),
            is_return: false,
        });
        row.step = step;
        row.output += &output;
        row.is_return |= follower.machine.call_count() < calls;
        for (name, value) in values {
            row.values.retain(|(earlier, _)| *earlier != name);
            row.values.push((name, value));
        }
        Ok(())
    }

    /// Whether the next step is what remains of a statement that has had its effect.
    fn is_finishing_row(&self, machine: &dyn Machine) -> bool {
        let Some(Statement { span: Some(span), row: Some(row), .. }) = &self.statement else { return false };
        row.step == machine.step() && machine.next().is_some_and(|site| span.to(site.span) == *span)
    }

    fn end_statement(&mut self, debugger: &mut Debugger, replay: &mut Replay, found: &mut Vec<TableRow>) {
        while replay.follower.step() < replay.scout.step() && self.is_finishing_row(&*replay.follower.machine)
        {
            let step = replay.follower.step().plus(1);
            replay.follow_to(&mut debugger.history, step);
            if let Some(Statement { row: Some(row), .. }) = &mut self.statement {
                row.step = step;
            }
        }
        found.extend(self.statement.take().and_then(|statement| statement.row));
    }

    fn begin_statement(&mut self, machine: &dyn Machine) {
        let span = machine.next().and_then(|site| site.statement);
        self.statement = Some(Statement { began: machine.step(), span, row: None });
    }
}

impl Reader for TableReader {
    type Entry = TableRow;

    /// It pauses at every statement, so this many steps take about a second.
    const REACH: u64 = 10_000_000;

    fn start_of(row: &TableRow) -> Step {
        row.began
    }

    fn read(
        &mut self,
        debugger: &mut Debugger,
        replay: &mut Replay,
        until: Step,
        found: &mut Vec<TableRow>,
    ) -> Result<(), Halt> {
        let from = replay.scout.step();
        if self.visible.is_none() {
            self.changes(&*replay.scout.machine, &[]);
            if from == Step::START {
                self.begin_statement(&*replay.scout.machine);
            }
        }
        let calls = |machine: &dyn Machine| (machine.call_count(), machine.calls_begun());
        let calls_before = calls(&*replay.scout.machine);
        let printed = replay.scout.transcript.count();
        let sites = debugger.breakpoints.traps(&debugger.subject, true).sites;
        let traps = Traps { unguarded: sites.clone(), sites, calls: true, ..self.cell_traps() };
        let outcome = debugger.history.advance(&mut replay.scout, until, &traps);

        let to = replay.scout.step();
        let is_changed_somewhere = replay.scout.transcript.count() > printed
            || self.visible.as_ref() != Some(&self.bindings(&*replay.scout.machine));
        if is_changed_somewhere || outcome.as_ref().is_ok_and(|writes| !writes.is_empty()) {
            replay.follow_to(&mut debugger.history, if is_changed_somewhere { from } else { to.minus(1) });
            while replay.follower.step() < to && self.follow_step(debugger, replay, found).is_ok() {}
        }
        let begins_statement = replay.scout.machine.next().is_some_and(|site| site.statement.is_some());
        if outcome.is_err() || begins_statement || calls(&*replay.scout.machine) != calls_before {
            self.end_statement(debugger, replay, found);
            self.begin_statement(&*replay.scout.machine);
        }
        outcome.map(drop)
    }

    fn settled(&self, replay: &Replay) -> Step {
        self.statement.as_ref().map_or(replay.scout.step(), |statement| statement.began)
    }
}

/// The whole table, from its first row on.
pub struct DeskCheck {
    reader: TableReader,
    replay: Replay,
}

impl DeskCheck {
    pub fn new(debugger: &mut Debugger, columns: Columns) -> Self {
        let replay = Replay::new(debugger.look_at(Step::START));
        Self { reader: TableReader::new(columns, Room::Unlimited), replay }
    }

    /// Adds the rows of one slice of the run, and returns how far that got.
    pub fn read(&mut self, debugger: &mut Debugger, rows: &mut Vec<TableRow>) -> Result<Step, Halt> {
        self.reader.read(debugger, &mut self.replay, Step::NEVER, rows)?;
        Ok(self.replay.scout.step())
    }
}
