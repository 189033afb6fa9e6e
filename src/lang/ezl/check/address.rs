//! An address is an object's serial number and an offset, so a pointer is plain bytes and still
//! says which object it came from.

use crate::lang::ezl::syntax::{Scalar, Value};

/// The most that live objects may take together.
pub const MAX_LIVE_BYTES: u64 = 256 << 20;

/// From the top: a generation, a slot in the table of objects, and an offset. The offset is biased,
/// so a pointer can stray before its object as well as after it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Address(pub u64);

const OFFSET_BITS: u32 = 30;
const SLOT_BITS: u32 = 24;
const BIAS: i64 = 1 << (OFFSET_BITS - 1);

impl Address {
    pub const NULL: Address = Address(0);
    pub const SLOTS: u32 = 1 << SLOT_BITS;
    /// How many objects one slot can hold in turn.
    pub const GENERATIONS: u16 = 1 << (u64::BITS - OFFSET_BITS - SLOT_BITS);

    pub fn new(slot: u32, generation: u16) -> Self {
        Self((u64::from(generation) << SLOT_BITS | u64::from(slot)) << OFFSET_BITS | BIAS as u64)
    }

    /// Slot 0 is the null pointer's, and never holds an object.
    #[inline(always)]
    pub fn slot(self) -> u32 {
        (self.0 >> OFFSET_BITS) as u32 % Self::SLOTS
    }

    #[inline(always)]
    pub fn generation(self) -> u16 {
        (self.0 >> (OFFSET_BITS + SLOT_BITS)) as u16
    }

    #[inline(always)]
    pub fn offset(self) -> i64 {
        (self.0 % (1 << OFFSET_BITS)) as i64 - BIAS
    }

    /// Of its object's first byte.
    pub fn start(self) -> Address {
        Address::new(self.slot(), self.generation())
    }

    /// For a distance that is known to stay within the object.
    #[inline(always)]
    pub fn plus(self, bytes: u64) -> Address {
        Address(self.0.wrapping_add(bytes))
    }

    /// `None` if it would stray so far as to be another object's.
    #[inline(always)]
    pub fn indexed(self, index: i64, stride: i64) -> Option<Address> {
        let moved = self.0.wrapping_add(index.checked_mul(stride)? as u64);
        ((moved ^ self.0) >> OFFSET_BITS == 0).then_some(Address(moved))
    }

    pub fn value(self) -> Value {
        Value::new(Scalar::Pointer, self.0)
    }
}
