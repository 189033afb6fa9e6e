//! What a write means for the cells and elements that are being watched.

use super::state::State;
use super::store::Written;
use crate::lang::pi::check::PiProgram;
use crate::lang::pi::syntax::{Operator, Term, TermId};
use crate::machine::{CellId, Traps, Write};

impl State {
    /// `written` is what the opcode of `term` has just done.
    pub fn caught_writes(
        &self,
        program: &PiProgram,
        term: TermId,
        written: &Written,
        traps: &Traps,
    ) -> Vec<Write> {
        let cells = traps.cells.iter().filter(|cell| cell.serial == written.location.number);
        let writes = cells.filter_map(|&cell| self.write_to(cell, written, keeps_elements(program, term)));
        writes.filter(|&write| traps.catches_write(write)).collect()
    }

    fn write_to(&self, cell: CellId, written: &Written, keeps_elements: bool) -> Option<Write> {
        let watched = cell.part.numbers();
        let inside = match watched.strip_prefix(&written.path[..]) {
            Some(inside) => inside,
            None if written.path.starts_with(watched) => &[],
            None => return None,
        };
        let new = self.store.get(written.location).ok()?.at(&written.path)?.at(inside)?;
        let Some(old) = &written.old else { return Some(Write::new(cell, false)) };
        let old = old.at(inside);
        if keeps_elements && !inside.is_empty() && old == Some(new) {
            return None;
        }
        Some(Write::new(cell, old != Some(new)))
    }
}

/// Whether an assignment only lengthens its list, as `l := l << e` does, and so writes no earlier element.
fn keeps_elements(program: &PiProgram, assignment: TermId) -> bool {
    let Term::Assign(target, mut value) = program.terms[assignment] else { return false };
    loop {
        match program.terms[value] {
            Term::Binary(Operator::Concat | Operator::Append | Operator::Sum, left, _) => value = left,
            Term::Id(source) => return source.name == target.name,
            _ => return false,
        }
    }
}
