//! A state (C, V, E, S, L).

use super::environment::Environment;
use super::fault::Fault;
use super::list::{Element, List};
use super::location::Location;
use super::store::{Cell, Store};
use super::value::Value;
use crate::lang::common::SettingValue;
use crate::lang::pi::check::{Control, PiProgram};
use crate::machine::{Footprint, MAX_LIVE_CELLS, Stack, Step};

/// Counting the live elements takes a pass over them, so it is done once for this many new ones.
pub const COUNT_INTERVAL: usize = 1_000_000;

#[derive(Clone, Debug)]
pub struct State {
    pub step: Step,
    pub control: Stack<Control>,
    pub values: Stack<Value>,
    pub env: Environment,
    pub store: Store,
    /// How many elements have been put in lists since the live ones were last counted.
    pub uncounted: usize,
    /// The debugger has stored a location, so any variable may be reached through a pointer.
    pub has_planted_pointer: bool,
}

impl State {
    pub fn initial(program: &PiProgram) -> Self {
        let mut control = Stack::default();
        control.push(Control::Term(program.root));
        let mut env = Environment::default();
        let mut store = Store::default();
        for preset in &program.scopes.presets {
            let value = match &preset.value {
                Some(SettingValue::Int(number)) => Value::int(number.clone()),
                Some(SettingValue::Bool(value)) => Value::Bool(*value),
                None => Value::Small(0),
            };
            if let Ok(location) = store.allocate(preset.origin, value) {
                env.bindings.push(Value::Loc(location));
            }
        }
        store.begin_block();
        Self {
            step: Step::START,
            control,
            values: Stack::default(),
            env,
            store,
            uncounted: 0,
            has_planted_pointer: false,
        }
    }

    /// The value `depth` places below the top of V. Well-sorted terms always leave it there.
    #[inline]
    pub fn operand(&self, depth: usize) -> Result<&Value, Fault> {
        self.values.peek(depth).ok_or(Fault::WrongOperands)
    }

    pub fn is_final(&self) -> bool {
        self.control.peek(0).is_none()
    }

    /// What a cell holds. Once the run is over, the outermost variables still have their last values.
    pub fn held(&self, location: Location) -> Result<&Value, Fault> {
        self.store
            .get(location)
            .or_else(|dangling| self.last_value(location.number).map(|cell| &cell.value).ok_or(dangling))
    }

    /// The cell with this number, as [`Self::held`] sees them.
    pub fn numbered(&self, number: u64) -> Option<Location> {
        self.store.numbered(number).or_else(|| Some(self.last_value(number)?.location))
    }

    fn last_value(&self, number: u64) -> Option<&Cell> {
        if !self.is_final() {
            return None;
        }
        self.store.retired.iter().find(|cell| cell.location.number == number)
    }

    /// The top `count` values of V, in the order that they were pushed.
    pub fn operands(&self, count: usize) -> impl Iterator<Item = &Value> {
        (0..count).rev().filter_map(|depth| self.values.peek(depth))
    }

    /// Refuses a new list if it, or all that is live with it, is past the limit. It took `copied` elements to make.
    pub fn admit(&mut self, list: &List<Value>, copied: usize) -> Result<(), Fault> {
        if list.cells() > MAX_LIVE_CELLS {
            return Err(Fault::TooManyCells);
        }
        if self.uncounted + copied < COUNT_INTERVAL {
            self.uncounted += copied;
            return Ok(());
        }
        let held = self.store.cells.iter().map(|cell| &cell.value);
        let values = held.chain(self.env.bindings.iter()).chain(self.values.iter());
        let lists = values.filter_map(Value::as_list).chain([list]);
        if self.store.cells.len() + List::distinct_cells(lists) > MAX_LIVE_CELLS {
            return Err(Fault::TooManyCells);
        }
        self.uncounted = 0;
        Ok(())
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
