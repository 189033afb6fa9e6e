//! Chooses the cells that each loop holds in registers.
//!
//! Two names that `let` bound to a `new` are never one cell. So a loop can hold those, provided
//! that it writes them back around its calls, and around its use of any other location.

use std::collections::HashMap;
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use la_arena::ArenaMap;

use super::calls::Callees;
use super::slots::register_of;
use super::{Stops, Translator, Watched};
use crate::lang::l2::check::{Action, InstructionId, L2Program, Operand, PlaceId, Slot};
use crate::lang::l2::run::fast::ops::{Held, Op, Register};
use crate::lang::l2::syntax::{BinderId, Expr, Prefix};

const MOST_HELD_BY_A_LOOP: usize = 24;
const MOST_HELD_BY_A_PROGRAM: usize = 4096;

#[derive(Clone, Copy, PartialEq)]
pub struct Cell {
    pub binder: BinderId,
    /// The slot that has its location.
    pub home: Register,
    pub registers: Held,
}

/// What an instruction may do to the store's cells.
#[derive(Clone, Copy)]
enum Access {
    Of(BinderId),
    Unknown,
}

#[derive(Default)]
struct Usage {
    named: IndexMap<BinderId, usize>,
    unknown: usize,
}

#[derive(Default)]
pub struct Cells {
    /// The names that are bound to a `new`.
    made: ArenaMap<BinderId, ()>,
    accesses: ArenaMap<InstructionId, Access>,
    by_loop: HashMap<PlaceId, Rc<[Cell]>>,
    none: Rc<[Cell]>,
    /// The first register above theirs.
    pub end: usize,
}

impl Cells {
    pub fn new(program: &L2Program, stops: &Stops, callees: &Callees, first_register: usize) -> Self {
        let L2Program { tree, code, .. } = program;
        let mut cells = Cells { end: first_register, ..Cells::default() };
        if stops.watched == Watched::AnyCells {
            return cells;
        }
        for node in tree.nodes.values() {
            if let Expr::Let(name, bound, _) = node.expr
                && matches!(tree[bound], Expr::Prefix(Prefix::New, _))
            {
                cells.made.insert(name, ());
            }
        }
        let mut usages = IndexMap::<PlaceId, Usage>::new();
        for (id, _) in code.instructions.iter() {
            let Some(repetition) = code.place_of(id).repetition else { continue };
            let Some(access) = cells.access(program, callees, id) else { continue };
            cells.accesses.insert(id, access);
            let usage = usages.entry(repetition).or_default();
            match access {
                Access::Of(binder) => *usage.named.entry(binder).or_default() += 1,
                Access::Unknown => usage.unknown += 1,
            }
        }
        let mut numbers = IndexSet::new();
        for (repetition, usage) in usages {
            let mut held = Vec::new();
            for (binder, home) in worth_holding(program, repetition, usage) {
                if numbers.len() < MOST_HELD_BY_A_PROGRAM {
                    let (number, _) = numbers.insert_full(binder);
                    let [contents, location] =
                        [0, 1].map(|it| (first_register + 2 * number + it) as Register);
                    held.push(Cell {
                        binder,
                        home: register_of(home),
                        registers: Held { contents, location },
                    });
                }
            }
            cells.by_loop.insert(repetition, held.into());
        }
        cells.end += 2 * numbers.len();
        cells
    }

    fn access(&self, program: &L2Program, callees: &Callees, id: InstructionId) -> Option<Access> {
        match program.code.instructions[id].action {
            Action::Prefix(Prefix::Deref) | Action::Assign => {
                let location = *program.tree[program.code.place_of(id).expr].operands().first()?;
                let binder = program.scopes.uses.get(location).filter(|&&binder| self.is_made(binder));
                Some(binder.map_or(Access::Unknown, |&binder| Access::Of(binder)))
            }
            Action::Call if callees.partial_of(id).is_none() => Some(Access::Unknown),
            _ => None,
        }
    }

    pub fn is_made(&self, binder: BinderId) -> bool {
        self.made.contains_idx(binder)
    }

    pub fn held_at(&self, program: &L2Program, id: InstructionId) -> Rc<[Cell]> {
        let is_exposed = matches!(self.accesses.get(id), Some(Access::Unknown))
            || program.code.instructions[id].action == Action::Return;
        let repetition = program.code.place_of(id).repetition.filter(|_| !is_exposed);
        repetition.and_then(|it| self.by_loop.get(&it)).unwrap_or(&self.none).clone()
    }
}

/// Those from outside the loop that it uses more often than it would have to write them back and load them.
fn worth_holding(program: &L2Program, repetition: PlaceId, usage: Usage) -> Vec<(BinderId, Slot)> {
    let place = &program.code.places[repetition];
    let outside = program.scopes.depth(place.scope);
    let mut chosen = Vec::new();
    for (binder, uses) in usage.named {
        if uses > 2 * usage.unknown
            && program.scopes.bindings[binder].level < outside
            && let Some(Operand::Slot(home)) = program.home(binder, place.function)
        {
            chosen.push((binder, home));
        }
    }
    chosen.truncate(MOST_HELD_BY_A_LOOP);
    chosen
}

impl Translator<'_> {
    pub(super) fn hold(&mut self, wanted: Rc<[Cell]>) {
        let before = self.held.clone();
        let added: Vec<_> = wanted.iter().filter(|cell| !before.contains(cell)).collect();
        if self.stops.watched == Watched::UnheldCells {
            for cell in &added {
                let location = self.register(Operand::Slot(Slot(cell.home.into())));
                self.emit(Op::LeaveIfWatched(location));
            }
        }
        self.held = wanted.clone();
        for cell in before.iter().filter(|cell| !wanted.contains(cell)) {
            self.emit(Op::WriteBack(cell.registers));
        }
        for cell in added {
            self.vacate(cell.registers.contents);
            let location = self.register(Operand::Slot(Slot(cell.home.into())));
            self.emit(Op::Hold(cell.registers, location));
        }
    }

    pub(super) fn held_as(&self, binder: BinderId) -> Option<Held> {
        Some(self.held.iter().find(|cell| cell.binder == binder)?.registers)
    }

    /// The cell that the instruction reads or writes, if it is held.
    pub(super) fn held_cell(&self) -> Option<Held> {
        self.held_cell_of(self.at)
    }

    pub(super) fn held_cell_of(&self, id: InstructionId) -> Option<Held> {
        let &Access::Of(binder) = self.cells.accesses.get(id)? else { return None };
        self.held_as(binder)
    }
}
