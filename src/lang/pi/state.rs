//! A state (C, V, E, S, L), and the operations on its store.

use super::environment::Environment;
use super::scopes::{OriginId, Scopes};
use super::term::TermId;
use super::value::{Fault, Location, Value, address};
use crate::lang::common::{id_at, index_of};
use crate::machine::{Footprint, MAX_LIVE_CELLS, Printed, SiteId, Stack, Step, Weigh, Write};

/// An item on the control stack. Each is also a [`SiteId`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Term(TermId),
    /// The opcode that this term left: `#SUM` for a `Sum`, `#BLKDEC` for a `Blk`.
    Opcode(TermId),
    /// The `#BLKCMD` of this `Blk`, or of a call of this `Abs`.
    BlkCmd(TermId),
    /// A `Loop` come round again, which unlike its first round cannot begin a procedure's body.
    Repeat(TermId),
}

impl Control {
    pub const SITES_PER_TERM: usize = 4;

    pub fn term(self) -> TermId {
        let (Self::Term(id) | Self::Opcode(id) | Self::BlkCmd(id) | Self::Repeat(id)) = self;
        id
    }

    #[inline]
    pub fn site(self) -> SiteId {
        let phase = match self {
            Self::Term(_) => 0,
            Self::Opcode(_) => 1,
            Self::BlkCmd(_) => 2,
            Self::Repeat(_) => 3,
        };
        SiteId((index_of(self.term()) * Self::SITES_PER_TERM + phase) as u32)
    }

    pub fn at(site: SiteId) -> Self {
        let id = id_at(site.index() / Self::SITES_PER_TERM);
        [Self::Term(id), Self::Opcode(id), Self::BlkCmd(id), Self::Repeat(id)]
            [site.index() % Self::SITES_PER_TERM]
    }
}

impl Weigh for Control {}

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

/// S and L. Blocks free their cells in reverse order of allocation, so S is a stack and L its top.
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

    /// The live location with this number.
    pub fn numbered(&self, number: u64) -> Option<Location> {
        let slot = self.cells.partition_point(|cell| cell.location.number < number);
        Some(self.cells.get(slot)?.location).filter(|location| location.number == number)
    }

    pub fn set(&mut self, location: Location, value: Value) -> Result<Write, Fault> {
        let changed = *self.get(location)? != value;
        if let Some(cell) = self.cells.get_mut(location.slot as usize) {
            cell.value = value;
        }
        Ok(Write::new(location.cell_id(), changed))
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
    #[inline(always)]
    pub fn begin_block(&mut self) -> (u32, u32) {
        let end = self.cells.len() as u32;
        (std::mem::replace(&mut self.owned_from, end), end)
    }

    /// S loses L, and L starts at `outer_from` again.
    #[inline(always)]
    pub fn end_block(&mut self, outer_from: u32, scopes: &Scopes) {
        if self.cells.len() > self.owned_from as usize {
            self.free_owned(scopes);
        }
        self.owned_from = outer_from;
    }

    #[inline(never)]
    fn free_owned(&mut self, scopes: &Scopes) {
        while self.cells.len() > self.owned_from as usize {
            let cell = self.cells.pop();
            if let Some(cell) = cell.filter(|cell| scopes.origins[cell.location.origin].outermost) {
                self.retired.push(cell);
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct State {
    pub step: Step,
    pub control: Stack<Control>,
    pub values: Stack<Value>,
    pub env: Environment,
    pub store: Store,
}

impl State {
    pub fn initial(root: TermId, scopes: &Scopes) -> Self {
        let (mut control, mut env, mut store) = (Stack::default(), Environment::default(), Store::default());
        control.push(Control::Term(root));
        for preset in &scopes.presets {
            if let Ok(location) =
                store.allocate(preset.origin, preset.value.clone().unwrap_or(Value::small(0)))
            {
                env.bindings.push(Value::Loc(location));
            }
        }
        store.begin_block();
        Self { step: Step::START, control, values: Stack::default(), env, store }
    }

    /// The value `depth` places below the top of V. Well-sorted terms always leave it there.
    #[inline]
    pub fn operand(&self, depth: usize) -> Result<&Value, Fault> {
        self.values.peek(depth).ok_or(Fault::WrongOperands)
    }

    pub fn freeze(&mut self) {
        self.control.freeze();
        self.values.freeze();
        self.env.freeze();
        self.store.cells.freeze();
        self.store.retired.freeze();
    }

    pub fn footprint(&self) -> Footprint {
        let store = self.store.cells.footprint() + self.store.retired.footprint();
        self.control.footprint() + self.values.footprint() + self.env.footprint() + store
    }
}

pub fn printed(value: &Value) -> Printed {
    match value {
        Value::Int(number) => Printed::Line(number.clone()),
        Value::Loc(location) => Printed::text(&format!("Loc({})\n", location.number)),
        _ => Printed::text(&format!("{}\n", super::notation::boolean(*value == Value::Bool(true)))),
    }
}
