//! Tells each cell from every other that the run ever has.

use crate::lang::common::{id_at, index_of};
use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::scopes::VariableId;
use crate::machine::{CellId, Step};

/// The [`CellId::serial`] of a variable or another object. A part of one is its offset and its size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Serial(pub u64);

pub enum Owner {
    /// `birth` is the first state of the call or the round that it belongs to.
    Variable { variable: VariableId, birth: Step },
    /// A block, which is the `number`th that the run has made, or a string literal.
    Slot { slot: u32, number: u64 },
}

const IS_A_SLOT: u64 = 1 << 63;
/// More than a source of 4 MiB can declare.
const VARIABLES: u64 = 1 << 22;
const SLOTS: u64 = Address::SLOTS as u64;

impl Serial {
    pub fn of_variable(variable: VariableId, birth: Step) -> Self {
        Self(birth.0.wrapping_mul(VARIABLES) & !IS_A_SLOT | index_of(variable) as u64)
    }

    pub fn of_slot(slot: u32, number: u64) -> Self {
        Self(IS_A_SLOT | (number * SLOTS) | u64::from(slot))
    }

    pub fn owner(self) -> Owner {
        if self.0 & IS_A_SLOT == 0 {
            return Owner::Variable {
                variable: id_at((self.0 % VARIABLES) as usize),
                birth: Step(self.0 / VARIABLES),
            };
        }
        Owner::Slot { slot: (self.0 % SLOTS) as u32, number: (self.0 & !IS_A_SLOT) / SLOTS }
    }

    pub fn cell(self) -> CellId {
        CellId::whole(self.0)
    }
}
