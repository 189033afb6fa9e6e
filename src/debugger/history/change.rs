//! What `set` did. It is done again whenever a replay comes to its state.

use std::rc::Rc;

use crate::machine::{CellId, FrameLevel, Machine, Query, Room, Step, Traps, Write};

#[derive(Clone)]
pub struct Change {
    pub step: Step,
    pub frame: FrameLevel,
    pub target: Rc<dyn Query>,
    /// An expression.
    pub value: String,
    pub cell: CellId,
}

impl Change {
    pub fn make(&self, machine: &mut dyn Machine) -> Result<(), String> {
        self.target.assign(machine, self.frame, &self.value)
    }

    /// To a watch, and to `why`, it is one more write by the step into its state.
    pub fn replay(&self, machine: &mut dyn Machine, traps: &Traps, writes: &mut Vec<Write>) {
        let text = |machine: &dyn Machine, cell| machine.item(cell).map(|item| item.text(Room::Unlimited));
        let trapped = traps.cells.iter().filter(|cell| cell.serial == self.cell.serial);
        let before: Vec<_> = trapped.map(|&cell| (cell, text(machine, cell))).collect();
        // It succeeded in this same state when it was first made.
        _ = self.make(machine);
        for (cell, old) in before {
            let write = Write::new(cell, text(machine, cell) != old);
            if traps.catches_write(write) && (write.is_change() || cell == self.cell) {
                writes.retain(|earlier| earlier.cell != cell || earlier.is_change());
                if writes.iter().all(|earlier| earlier.cell != cell) {
                    writes.push(write);
                }
            }
        }
    }
}
