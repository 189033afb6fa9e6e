//! The register code. Its registers are the words of a frame, with the operand stack's above them.

use std::ops::Range;

use crate::lang::ezl::check::code::{ConventionId, Fill, Pc};
use crate::lang::ezl::check::scopes::{CallId, FunctionId, VariableId};
use crate::lang::ezl::syntax::{Binary, Scalar, Unary};
use crate::machine::Comparison;

pub type Register = u16;

/// A function that needs more registers than this is left to single steps.
pub const REGISTERS: usize = 1 << Register::BITS;

/// Steps are counted only where the code jumps. No straight run has this many that are uncounted,
/// so the fast path stops this far before its goal.
pub const MARGIN: u64 = 80;

/// The number of an operation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Ip(pub u32);

#[derive(Clone, Copy, Debug, Default)]
pub struct Edge {
    pub to: Ip,
    /// The steps that are counted by taking it.
    pub cost: i32,
}

/// `base + index * stride + offset`.
#[derive(Clone, Copy, Debug)]
pub struct Element {
    pub base: Register,
    pub index: Register,
    pub stride: i32,
    pub offset: i32,
}

/// The first register of each is where the result goes. One that cannot do its work does none of it,
/// and the fast path ends there.
#[derive(Clone, Copy, Debug)]
pub enum Op {
    Move(Register, Register),
    Constant(Register, u64),
    GetGlobal(Register, u32),
    SetGlobal(Register, u32),

    AddInt(Register, Register, Register),
    SubInt(Register, Register, Register),
    MulInt(Register, Register, Register),
    DivInt(Register, Register, Register),
    ModInt(Register, Register, Register),
    AddIntBy(Register, Register, i32),
    MulIntBy(Register, Register, i32),
    DivIntBy(Register, Register, i32),
    ModIntBy(Register, Register, i32),
    AddLong(Register, Register, Register),
    SubLong(Register, Register, Register),
    MulLong(Register, Register, Register),
    DivLong(Register, Register, Register),
    ModLong(Register, Register, Register),
    AddLongBy(Register, Register, i64),
    MulLongBy(Register, Register, i64),
    DivLongBy(Register, Register, i64),
    ModLongBy(Register, Register, i64),
    AddUnsigned(Register, Register, Register),
    SubUnsigned(Register, Register, Register),
    MulUnsigned(Register, Register, Register),
    And(Register, Register, Register),
    Or(Register, Register, Register),
    Xor(Register, Register, Register),
    AndWith(Register, Register, u64),
    /// Of anything but an `unsigned long`.
    ShiftRightBy(Register, Register, u32),
    AddFloat(Register, Register, Register),
    SubFloat(Register, Register, Register),
    MulFloat(Register, Register, Register),
    DivFloat(Register, Register, Register),
    AddDouble(Register, Register, Register),
    SubDouble(Register, Register, Register),
    MulDouble(Register, Register, Register),
    DivDouble(Register, Register, Register),
    LongToDouble(Register, Register),
    LongToInt(Register, Register),
    LongToFloat(Register, Register),
    FloatToDouble(Register, Register),
    DoubleToFloat(Register, Register),
    /// Cuts an integer to a narrower type.
    Wrap(Register, Register, Scalar),
    Abs(Register, Register),
    /// Those of `math.h` that take and give `double`s.
    Function(Register, Register, fn(f64) -> f64),
    Function2(Register, Register, Register, fn(f64, f64) -> f64),
    /// These three do what has no operation of its own.
    Binary(Register, Register, Register, Binary, Scalar),
    Unary(Register, Register, Unary, Scalar),
    Convert(Register, Register, Scalar, Scalar),

    Jump(Edge),
    IfLess(Register, Register, Edge),
    IfAtMost(Register, Register, Edge),
    IfEqual(Register, Register, Edge),
    IfUnequal(Register, Register, Edge),
    IfBelow(Register, i32, Edge),
    IfAbove(Register, i32, Edge),
    IfIs(Register, i32, Edge),
    IfIsNot(Register, i32, Edge),
    /// Jumps if the comparison comes out as the `bool`.
    IfFloats(Register, Register, Comparison, bool, Edge),
    IfDoubles(Register, Register, Comparison, bool, Edge),
    IfUnsigned(Register, Register, Comparison, Edge),

    Address(Register, Element),
    LoadChar(Register, Element),
    LoadByte(Register, Element),
    LoadShort(Register, Element, Scalar),
    LoadInt(Register, Element),
    LoadHalf(Register, Element),
    LoadWord(Register, Element),
    StoreByte(Register, Element),
    StoreShort(Register, Element),
    StoreHalf(Register, Element),
    StoreWord(Register, Element),
    Copy {
        from: Register,
        to: Register,
        size: u32,
    },
    Allocate {
        size: Register,
        variable: VariableId,
        fill: Fill,
        at: Pc,
    },
    EndObjects {
        from: Pc,
        to: Pc,
    },

    /// The callee's frame starts at `first`, where its arguments are.
    Call {
        first: Register,
        function: FunctionId,
        at: Pc,
        cost: i16,
    },
    CallPointer {
        first: Register,
        convention: ConventionId,
        at: Pc,
        cost: i16,
    },
    Library {
        first: Register,
        call: CallId,
        at: Pc,
    },
    Return {
        result: Register,
        cost: i16,
    },
    /// A round begins this many uncounted steps on.
    Stamp(Register, u32),
    Clear {
        first: Register,
        end: Register,
    },

    /// These end the fast path: always, if a flag or an address is 0, or if a watched cell is at stake.
    Leave,
    LeaveIfZero(Register),
    LeaveIfWatched(VariableId),
    LeaveIfTouched(Element, u8),
    /// Before an `ENDP`, which can return only to a caller that discards the result.
    LeaveIfResultIsUsed,
}

/// An operand that the register code has not put in its place on the stack.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operand {
    Register(Register),
    Constant(u64),
}

#[derive(Clone, Copy, Debug)]
pub struct Postponed {
    pub place: Register,
    pub operand: Operand,
}

/// The exact state before an operation, for when the fast path ends there.
#[derive(Clone, Debug, Default)]
pub struct Resume {
    pub pc: Pc,
    /// The steps that have been taken and not counted.
    pub uncounted: u32,
    /// Within [`Routines::postponed`].
    pub postponed: Range<u32>,
    /// A trap may catch this state.
    pub is_trap: bool,
}

/// Where a quadruple's operations begin.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub ip: Ip,
    pub uncounted: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Callee {
    pub ip: Ip,
    /// The registers that a call sets to 0.
    pub first_cleared: Register,
    pub end_cleared: Register,
}

/// A whole program's register code, with one set of traps compiled in.
#[derive(Debug, Default)]
pub struct Routines {
    pub ops: Vec<Op>,
    /// By operation.
    pub resumes: Vec<Resume>,
    pub postponed: Vec<Postponed>,
    /// By quadruple, for those before which every operand is in its place.
    pub entries: Vec<Option<Entry>>,
    /// By function.
    pub callees: Vec<Option<Callee>>,
    /// By the quadruple of a call: where it returns to.
    pub returns: Vec<Option<Ip>>,
}
