//! `set` and `unset`.

use super::Debugger;
use super::history::Change;
use crate::machine::{FrameLevel, Room, Step};
use crate::source::wording::{counted, quoted};

impl Debugger {
    /// Writes the value of the expression `value` to the cell that `name` means in that call, and
    /// forgets the later states. Returns what the cell then holds.
    pub fn set(&mut self, name: &str, value: &str, frame: FrameLevel) -> Result<String, String> {
        let target = self.subject.program.query(name).map_err(|error| error.sentence())?;
        let cell = target.evaluate(self.machine(), frame)?.cell;
        let mut changed = self.now.fork();
        let refusal = |why: &str| format!("{} cannot be set: {why}", quoted(name));
        target.assign(&mut *changed.machine, frame, value).map_err(|why| refusal(&why))?;
        let cell = cell.ok_or_else(|| refusal("it has no cell"))?;
        let held = changed.machine.item(cell).map(|item| item.text(Room::Unlimited).into_text());
        let change =
            Change { step: self.step(), frame, target: target.into(), value: value.to_owned(), cell };
        self.history.change(change, changed.fork());
        self.now = changed;
        self.note_other_run();
        Ok(held.unwrap_or_default())
    }

    /// Takes back every `set`, and says so. The debugger may be left in an earlier state.
    pub fn unset(&mut self) -> String {
        let count = self.changed_steps().count();
        if count == 0 {
            return "nothing has been set".to_owned();
        }
        let step = self.step();
        self.history.undo_changes(self.subject.program.clone().start());
        self.now = self.history.restore(step);
        self.chosen_frame = FrameLevel::INNERMOST;
        self.note_other_run();
        format!("took back {}; the run is the program's own", counted(count, "change"))
    }

    /// The states in which `set` was used, in order.
    pub fn changed_steps(&self) -> impl Iterator<Item = Step> {
        self.history.changes().iter().map(|change| change.step)
    }

    pub(super) fn note_other_run(&mut self) {
        self.hit_search = Default::default();
        self.edition.0 += 1;
    }
}
