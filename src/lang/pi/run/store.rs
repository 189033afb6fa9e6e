//! S and L.

use super::fault::Fault;
use super::location::Location;
use super::value::{Value, address};
use crate::lang::pi::check::{OriginId, Scopes};
use crate::machine::{MAX_LIVE_CELLS, Stack, Weigh};

#[derive(Clone, Debug)]
pub struct Cell {
    pub location: Location,
    pub value: Value,
}

impl Weigh for Cell {
    fn heap_bytes(&self) -> usize {
        self.value.heap_bytes()
    }
}

/// What a step did to the store.
pub struct Written {
    pub location: Location,
    /// The indices of the element, if it was not the whole cell.
    pub path: Vec<u32>,
    /// `None` if the step made the cell.
    pub old: Option<Value>,
}

/// Blocks free their cells in reverse order of allocation, so S is a stack and L its top.
#[derive(Clone, Debug, Default)]
pub struct Store {
    pub cells: Stack<Cell>,
    /// L is the cells from this slot up.
    pub owned_from: u32,
    pub next_number: u64,
    /// The outermost variables whose blocks have ended, kept for the summary of the run.
    pub retired: Stack<Cell>,
}

impl Store {
    #[inline]
    pub fn get(&self, location: Location) -> Result<&Value, Fault> {
        match self.cells.get(location.slot as usize) {
            Some(cell) if cell.location.number == location.number => Ok(&cell.value),
            _ => Err(Fault::Dangling(location)),
        }
    }

    #[inline(always)]
    pub fn get_mut(&mut self, location: Location) -> Option<&mut Value> {
        let cell = self.cells.get_mut(location.slot as usize)?;
        (cell.location.number == location.number).then_some(&mut cell.value)
    }

    /// The variables outside every loop, branch and procedure, in order, whether or not their blocks have ended.
    pub fn outermost(&self, scopes: &Scopes) -> Vec<&Cell> {
        let mut cells: Vec<_> = self.retired.iter().chain(self.cells.iter()).collect();
        cells.retain(|cell| scopes.origins[cell.location.origin].outermost);
        cells.sort_by_key(|cell| cell.location.number);
        cells
    }

    /// The live location with this number.
    pub fn numbered(&self, number: u64) -> Option<Location> {
        let slot = self.cells.partition_point(|cell| cell.location.number < number);
        Some(self.cells.get(slot)?.location).filter(|location| location.number == number)
    }

    /// Writes a cell, or the element of it that `path` leads to.
    pub fn set(&mut self, location: Location, path: Vec<u32>, value: Value) -> Result<Written, Fault> {
        let whole = self.get_mut(location).ok_or(Fault::Dangling(location))?;
        let old = whole.replace_at(&path, value).ok_or(Fault::OutOfRange)?;
        Ok(Written { location, path, old: Some(old) })
    }

    #[inline]
    pub fn allocate(&mut self, origin: OriginId, value: Value) -> Result<Location, Fault> {
        if self.cells.len() >= MAX_LIVE_CELLS {
            return Err(Fault::TooManyCells);
        }
        let location = Location { number: self.next_number, slot: self.cells.len() as u32, origin };
        self.next_number += 1;
        self.cells.push(Cell { location, value });
        Ok(location)
    }

    /// The value of a name whose binding is E[w].
    #[inline]
    pub fn read<'a>(&'a self, binding: &'a Value) -> Result<&'a Value, Fault> {
        match *binding {
            Value::Loc(location) => self.get(location),
            Value::Procedure(..) => Err(Fault::ProcedureAsValue),
            _ => Ok(binding),
        }
    }

    /// S[S[E[w]]].
    pub fn read_through(&self, binding: &Value) -> Result<&Value, Fault> {
        let as_pointer = |value| address(value).map_err(|_| Fault::NotAPointer);
        self.get(as_pointer(self.get(as_pointer(binding)?)?)?)
    }

    /// L = ∅. Returns the slots of the L that it replaces.
    pub fn begin_block(&mut self) -> (u32, u32) {
        let end = self.cells.len() as u32;
        (std::mem::replace(&mut self.owned_from, end), end)
    }

    /// S loses L, and L starts at `outer_from` again.
    pub fn end_block(&mut self, outer_from: u32, scopes: &Scopes) {
        while self.cells.len() > self.owned_from as usize {
            if let Some(cell) = self.cells.pop()
                && scopes.origins[cell.location.origin].outermost
            {
                self.retired.push(cell);
            }
        }
        self.owned_from = outer_from;
    }
}
