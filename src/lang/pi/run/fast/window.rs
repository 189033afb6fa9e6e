//! The registers of one frame, with no call and no copy for the common values.

use super::frames::NOTHING;
use super::ops::{Binary, Branch, Place, Register, Remains};
use crate::lang::pi::run::list::{Element, List};
use crate::lang::pi::run::location::Location;
use crate::lang::pi::run::store::Store;
use crate::lang::pi::run::value::Value;

pub struct Window<'r> {
    /// The callers' registers, the main program's first.
    pub below: &'r mut [Value],
    pub own: &'r mut [Value],
}

impl<'r> Window<'r> {
    #[inline(always)]
    pub fn new(registers: &'r mut [Value], base: usize) -> Option<Self> {
        let (below, own) = registers.split_at_mut_checked(base)?;
        Some(Self { below, own })
    }

    #[inline(always)]
    pub fn get(&self, register: Register) -> Option<&Value> {
        self.own.get(register.0 as usize)
    }

    #[inline(always)]
    pub fn get_mut(&mut self, register: Register) -> Option<&mut Value> {
        self.own.get_mut(register.0 as usize)
    }

    #[inline(always)]
    pub fn number(&self, register: Register) -> Option<i64> {
        self.get(register)?.as_small()
    }

    #[inline(always)]
    pub fn truth(&self, register: Register) -> Option<bool> {
        if let Value::Bool(value) = *self.get(register)? { Some(value) } else { None }
    }

    #[inline(always)]
    pub fn location(&self, register: Register) -> Option<Location> {
        if let Value::Loc(location) = *self.get(register)? { Some(location) } else { None }
    }

    #[inline(always)]
    pub fn set_number(&mut self, to: Register, number: i64) -> Option<()> {
        self.get_mut(to).map(|place| set_number(place, number))
    }

    #[inline(always)]
    pub fn set_truth(&mut self, to: Register, value: bool) -> Option<()> {
        self.get_mut(to).map(|place| set_truth(place, value))
    }

    #[inline(always)]
    pub fn arithmetic(&mut self, it: Binary<Register>, op: impl Fn(i64, i64) -> Option<i64>) -> Option<()> {
        self.set_number(it.to, op(self.number(it.left)?, self.number(it.right)?)?)
    }

    #[inline(always)]
    pub fn with_small(&mut self, it: Binary<i32>, op: impl Fn(i64, i64) -> Option<i64>) -> Option<()> {
        self.set_number(it.to, op(self.number(it.left)?, it.right.into())?)
    }

    #[inline(always)]
    pub fn holds(&self, it: Branch<Register>, test: impl Fn(&i64, &i64) -> bool) -> Option<bool> {
        Some(test(&self.number(it.left)?, &self.number(it.right)?))
    }

    #[inline(always)]
    pub fn at<'v>(&'v self, place: Place, store: &'v Store) -> Option<&'v Value> {
        if let Place::Global(register) = place {
            return self.below.get(register.0 as usize);
        }
        let value = self.get(place.register())?;
        if matches!(place, Place::Bound(_)) { store.read(value).ok() } else { Some(value) }
    }

    #[inline(always)]
    pub fn at_mut<'v>(&'v mut self, place: Place, store: &'v mut Store) -> Option<&'v mut Value> {
        if let Place::Global(register) = place {
            return self.below.get_mut(register.0 as usize);
        }
        let value = self.get_mut(place.register())?;
        match *value {
            Value::Loc(location) if matches!(place, Place::Bound(_)) => store.get_mut(location),
            _ if matches!(place, Place::Bound(_)) => None,
            _ => Some(value),
        }
    }

    /// The list at a place, or one of the lists in it.
    #[inline(always)]
    pub fn row_mut<'v>(
        &'v mut self,
        place: Place,
        row: Option<usize>,
        store: &'v mut Store,
    ) -> Option<&'v mut List<Value>> {
        let list = self.at_mut(place, store)?.as_list_mut()?;
        match row {
            Some(row) => list.row_mut(row),
            None => Some(list),
        }
    }

    #[inline(always)]
    pub fn element<'v>(&self, of: &'v Value, index: Register) -> Option<&'v Value> {
        of.as_list()?.get(self.number(index)? as usize)
    }

    #[inline(always)]
    pub fn spend(&mut self, place: Place) {
        if let Place::Spent(register) = place {
            self.set_number(register, 0);
        }
    }

    #[inline(always)]
    pub fn clear(&mut self, remains: Remains) {
        for register in 0..remains.registers {
            if let Some(list @ Value::List(_)) = self.get_mut(Register(register)) {
                release(list);
            }
        }
    }
}

#[inline(always)]
pub fn set_number(place: &mut Value, number: i64) {
    match place {
        Value::Small(old) => *old = number,
        _ => replace(place, || Value::Small(number)),
    }
}

#[inline(always)]
pub fn set_truth(place: &mut Value, value: bool) {
    match place {
        Value::Bool(old) => *old = value,
        _ => replace(place, || Value::Bool(value)),
    }
}

/// A value that is made after the old one is dropped is made in its place. An assignment would make it
/// on the stack and copy it, which stalls the processor for longer than the instruction takes.
#[inline(always)]
pub fn replace(place: &mut Value, make: impl FnOnce() -> Value) {
    if !place.is_plain() {
        release(place);
    }
    std::mem::forget(std::mem::replace(place, make()));
}

#[cold]
#[inline(never)]
fn release(place: &mut Value) {
    *place = NOTHING;
}
