//! Why a step cannot happen.

use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::scopes::VariableId;
use crate::lang::ezl::syntax::Undefined;
use crate::machine::InputOffset;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Violation {
    Null,
    /// No object has ever had this address.
    Wild,
    Ended,
    Outside,
    /// The address is that of the first such byte.
    Unwritten,
    /// A string has no 0 before its object ends.
    Unterminated,
    ReadOnly,
}

#[derive(Clone, Copy, Debug)]
pub struct Access {
    pub address: Address,
    pub size: u64,
    pub is_write: bool,
}

/// What a `scanf` did not find.
#[derive(Clone, Copy, Debug)]
pub enum Expected {
    Byte(u8),
    Character,
    Integer,
    Number,
    Word,
    /// For `%[…]`.
    OneOfASet,
}

#[derive(Clone, Debug)]
pub enum Fault {
    Finished,
    Unset(VariableId),
    Undefined(Undefined),
    NoReturn,
    TooManyCalls,
    TooManyCells,
    /// For an object of this size.
    NoRoom(u64),
    NeedsInput,
    BadInput(Expected, InputOffset),
    Memory(Violation, Access),
    /// A pointer has been moved absurdly far.
    Strayed {
        pointer: Address,
        index: i64,
    },
    BadFree(Address),
    NotAFunction(Address),
    /// The pointer's type is not the function's.
    WrongCall(Address),
    NotAStream,
    /// `sprintf` into one of its own arguments.
    Overlap,
    /// `ungetc` of what was not just read.
    Pushback,
    /// Of the arguments after a format that is no literal, this one is missing or of the wrong type.
    WrongArgument {
        conversion: String,
        wanted: String,
        position: usize,
    },
    AssertionFailed,
    Aborted,
}
