//! The writes of one cell.

use super::reader::{Listed, MOST_LISTED, Reader, Replay};
use super::window::Survey;
use crate::debugger::Debugger;
use crate::machine::{
    CellId, Halt, Item, Machine, Room, Shape, Step, Styled, Traps, Write, WriteFilter, WriteKind,
};
use crate::source::LineNumber;

#[derive(Clone, Debug, PartialEq)]
pub struct WriteRecord {
    /// The state whose next step writes, which is where `why` goes.
    pub step: Step,
    pub line: LineNumber,
    pub value: Styled,
}

#[derive(Clone)]
pub struct WriteReader {
    cell: CellId,
    traps: Traps,
    room: Room,
}

impl WriteReader {
    pub fn new(cell: CellId, room: Room) -> Self {
        Self { cell, traps: Traps { cells: vec![cell], filter: WriteFilter::All, ..Traps::default() }, room }
    }

    /// A thousand copies of a very long list would not fit in memory.
    fn text_of(&self, item: &Item) -> Styled {
        const MOST_ELEMENTS: usize = 1000;
        match &item.shape {
            Shape::Elements(parts) if self.room == Room::Unlimited && parts.len > MOST_ELEMENTS => {
                item.text(Room::Line(8 * MOST_ELEMENTS))
            }
            _ => item.text(self.room),
        }
    }
}

fn gives_a_value(writes: &[Write]) -> bool {
    writes.iter().any(|write| write.kind != WriteKind::Declared)
}

impl Reader for WriteReader {
    type Entry = WriteRecord;

    fn start_of(entry: &WriteRecord) -> Step {
        entry.step
    }

    fn read(
        &mut self,
        debugger: &mut Debugger,
        replay: &mut Replay,
        until: Step,
        found: &mut Vec<WriteRecord>,
    ) -> Result<(), Halt> {
        if gives_a_value(&debugger.history.advance(&mut replay.scout, until, &self.traps)?) {
            let value =
                replay.scout.machine.item(self.cell).map(|item| self.text_of(&item)).unwrap_or_default();
            let before = replay.before(&mut debugger.history);
            found.push(WriteRecord {
                step: before.step(),
                line: debugger.subject.line_of_next(before),
                value,
            });
        }
        Ok(())
    }

    fn has_subject(&self, machine: &dyn Machine) -> bool {
        machine.item(CellId::whole(self.cell.serial)).is_some()
    }
}

/// The writes up to this state. Counting those left out replays the run, and `progress` is told how far.
pub fn latest_writes(
    debugger: &mut Debugger,
    cell: CellId,
    mut progress: impl FnMut(Step),
) -> Listed<WriteRecord> {
    let mut survey = Survey::new(WriteReader::new(cell, Room::Unlimited), debugger, debugger.step());
    while let Some(from) = survey.unread_before()
        && survey.entries().len() < MOST_LISTED
    {
        progress(from);
        survey.read_back(debugger, MOST_LISTED);
    }
    let mut omitted = 0;
    if let Some(from) = survey.unread_before() {
        let mut scout = debugger.history.restore(Step::START);
        while scout.step() < from
            && let Ok(writes) = debugger.history.advance(&mut scout, from, &survey.reader().traps)
        {
            omitted += u64::from(gives_a_value(&writes));
            if writes.is_empty() || omitted.is_multiple_of(1 << 12) {
                progress(scout.step());
            }
        }
    }
    let mut latest = Vec::from(survey.into_entries());
    omitted += latest.drain(..latest.len().saturating_sub(MOST_LISTED)).len() as u64;
    Listed { latest, omitted }
}
