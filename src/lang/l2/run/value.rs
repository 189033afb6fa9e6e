//! Values, each in one machine word. What does not fit lies in the heap, and the word points to it.

use crate::lang::common::{id_at, index_of};
use crate::lang::l2::check::FunctionId;
use crate::machine::{CellId, Int};

/// An even word is twice an integer. An odd one has a [`Tag`] in its low 4 bits, a function's
/// number in the next 28, and an address in the high 32.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Word(i64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tag {
    /// Its address says which.
    Constant = 1,
    Location = 3,
    BigInt = 5,
    Pair = 7,
    Cons = 9,
    Just = 11,
    /// It points to what the function captured.
    Closure = 13,
}

impl Word {
    pub const FALSE: Word = Word::tagged(Tag::Constant, 0);
    pub const TRUE: Word = Word::tagged(Tag::Constant, 1);
    pub const UNIT: Word = Word::tagged(Tag::Constant, 2);
    pub const NIL: Word = Word::tagged(Tag::Constant, 3);
    pub const NOTHING: Word = Word::tagged(Tag::Constant, 4);
    /// Fills a place that has no value yet.
    pub const ABSENT: Word = Word::tagged(Tag::Constant, 5);

    #[inline(always)]
    pub const fn tagged(tag: Tag, address: usize) -> Word {
        Word((address as i64) << 32 | tag as i64)
    }

    #[inline(always)]
    pub(super) fn from_bits(bits: i64) -> Word {
        Word(bits)
    }

    #[inline(always)]
    pub(super) fn bits(self) -> i64 {
        self.0
    }

    #[inline(always)]
    pub fn boolean(value: bool) -> Word {
        Word::tagged(Tag::Constant, value.into())
    }

    #[inline(always)]
    pub fn closure(function: FunctionId, address: usize) -> Word {
        Word(Word::tagged(Tag::Closure, address).0 | (index_of(function) as i64) << 4)
    }

    /// `None` if it needs more than 63 bits.
    #[inline(always)]
    pub fn small(number: i64) -> Option<Word> {
        number.checked_mul(2).map(Word)
    }

    #[inline(always)]
    pub fn as_small(self) -> Option<i64> {
        (self.0 & 1 == 0).then_some(self.0 >> 1)
    }

    #[inline(always)]
    pub fn as_bool(self) -> Option<bool> {
        (self.0 & !(1 << 32) == Word::FALSE.0).then_some(self == Word::TRUE)
    }

    #[inline(always)]
    pub fn has(self, tag: Tag) -> bool {
        self.0 & 15 == tag as i64
    }

    #[inline(always)]
    pub fn address(self) -> usize {
        (self.0 as u64 >> 32) as usize
    }

    #[inline(always)]
    pub fn address_of(self, tag: Tag) -> Option<usize> {
        self.has(tag).then_some(self.address())
    }

    /// Of a closure.
    #[inline(always)]
    pub fn function(self) -> FunctionId {
        id_at((self.0 as u32 >> 4) as usize)
    }

    pub fn moved_to(self, address: usize) -> Word {
        Word((address as i64) << 32 | i64::from(self.0 as u32))
    }

    #[inline(always)]
    pub fn location(self) -> Option<Location> {
        self.address_of(Tag::Location).map(Location)
    }
}

/// A cell of the store, which is never freed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location(pub usize);

impl Location {
    pub fn of_cell(cell: CellId) -> Self {
        Location(cell.serial as usize)
    }

    #[inline(always)]
    pub fn word(self) -> Word {
        Word::tagged(Tag::Location, self.0)
    }

    #[inline]
    pub fn cell(self) -> CellId {
        CellId::whole(self.0 as u64)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Closure {
    pub function: FunctionId,
    pub(super) address: usize,
}

impl Closure {
    pub fn word(self) -> Word {
        Word::closure(self.function, self.address)
    }
}

/// The outermost level of what a word stands for.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Int(Int),
    Bool(bool),
    Unit,
    Location(Location),
    Nil,
    Nothing,
    Pair(Word, Word),
    Cons(Word, Word),
    Just(Word),
    Closure(Closure),
}
