//! The register code. Its registers are the slots of a call, with some spare ones above them.

use std::rc::Rc;

use la_arena::ArenaMap;

use crate::lang::l2::check::{FunctionId, InstructionId, PlaceId};
use crate::lang::l2::run::value::{Tag, Word};
use crate::machine::Comparison;

pub type Register = u16;

/// A program with a call that needs more than this many is left to single steps.
pub const REGISTERS: usize = 1 << Register::BITS;

/// Steps are counted only where the code jumps. No straight run has this many that are uncounted,
/// so the fast path stops this far before its goal.
pub const MARGIN: u64 = 48;

/// The number of an operation.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Ip(pub u32);

impl Ip {
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Edge {
    pub to: Ip,
    /// The steps that are counted by taking it.
    pub cost: i32,
}

/// The first register of each is where the result goes. An `i32` or an `i64` is a small integer.
/// One that cannot do its work does none of it, and the fast path ends there.
#[derive(Clone, Copy, Debug)]
pub enum Op {
    Move(Register, Register),
    Constant(Register, Word),
    /// By its position among the outermost bindings.
    Outermost(Register, u32),

    Add(Register, Register, Register),
    Subtract(Register, Register, Register),
    Multiply(Register, Register, Register),
    Divide(Register, Register, Register),
    Remainder(Register, Register, Register),
    AddWord(Register, Register, Word),
    MultiplyBy(Register, Register, i64),
    DivideBy(Register, Register, i64),
    RemainderBy(Register, Register, i64),
    /// These two are by 2 to this power.
    DivideByPower(Register, Register, u32),
    RemainderByPower(Register, Register, u32),
    Compare(Register, Register, Register, Comparison),
    And(Register, Register, Register),
    Or(Register, Register, Register),
    Not(Register, Register),
    /// It does nothing else.
    ExpectUnit(Register),

    New(Register, Register),
    Load(Register, Register),
    /// The location, and then the value.
    Store(Register, Register),
    StoreUnlessWatched(Register, Register),
    LeaveIfWatched(Register),
    /// Begins to hold the cell at the location in the register.
    Hold(Held, Register),
    WriteBack(Held),

    MakeTwo(Register, Register, Register, Tag),
    MakeJust(Register, Register),
    /// By its position in [`Routines::partials`].
    MakeClosure(Register, u32),
    /// What a value with that tag has at that position.
    Part(Register, Register, Tag, u16),
    IsEmpty(Register, Register),

    Print(Register),
    Read(Register),

    Jump(Edge),
    IfTrue(Register, Edge),
    IfFalse(Register, Edge),
    IfLess(Register, Register, Edge),
    IfAtMost(Register, Register, Edge),
    IfEqual(Register, Register, Edge),
    IfUnequal(Register, Register, Edge),
    IfBelow(Register, i32, Edge),
    IfAbove(Register, i32, Edge),
    IfIs(Register, i32, Edge),
    IfIsNot(Register, i32, Edge),
    /// These two jump on `nil` or `nothing`, and otherwise put the parts in the registers from the first up.
    MatchList(Register, Register, Edge),
    MatchMaybe(Register, Register, Edge),

    /// The callee's slots begin at `floor`. If it raises, the next operation follows, and else the one after.
    Call {
        floor: Register,
        closure: Register,
        argument: Register,
        cost: i32,
    },
    /// The same, of a function that is known and whose slots are filled. It begins `begun` calls.
    CallAt {
        floor: Register,
        begun: u16,
        edge: Edge,
    },
    TailCall {
        closure: Register,
        argument: Register,
        cost: i32,
    },
    TailCallAt {
        begun: u16,
        edge: Edge,
    },
    /// The value goes to the first of the call's slots.
    Return(Register, i32),
    Throw(PlaceId),
    Escape(i32),

    /// For a single step to take over.
    Leave,
}

const _: () = assert!(size_of::<Op>() == 16);

impl Op {
    /// Of those that are common in an argument.
    pub fn result_mut(&mut self) -> Option<&mut Register> {
        use Op::*;
        match self {
            Add(to, ..) | Subtract(to, ..) | Multiply(to, ..) | Divide(to, ..) | Remainder(to, ..) => {
                Some(to)
            }
            AddWord(to, ..) | MultiplyBy(to, ..) | DivideBy(to, ..) | RemainderBy(to, ..) => Some(to),
            DivideByPower(to, ..) | RemainderByPower(to, ..) => Some(to),
            Load(to, _) | MakeTwo(to, ..) | Part(to, ..) => Some(to),
            _ => None,
        }
    }

    pub fn edge_mut(&mut self) -> Option<&mut Edge> {
        use Op::*;
        match self {
            Jump(edge) | IfTrue(_, edge) | IfFalse(_, edge) => Some(edge),
            IfLess(.., edge) | IfAtMost(.., edge) | IfEqual(.., edge) | IfUnequal(.., edge) => Some(edge),
            IfBelow(.., edge) | IfAbove(.., edge) | IfIs(.., edge) | IfIsNot(.., edge) => Some(edge),
            MatchList(.., edge) | MatchMaybe(.., edge) => Some(edge),
            CallAt { edge, .. } | TailCallAt { edge, .. } => Some(edge),
            _ => None,
        }
    }
}

/// A cell of the store that is kept in two spare registers while a loop runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Held {
    pub contents: Register,
    pub location: Register,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    Register(Register),
    Constant(Word),
}

/// A closure that has not been made yet. If it is applied at once, it never is.
#[derive(Clone, Debug)]
pub struct Partial {
    pub function: FunctionId,
    pub captured: Vec<Source>,
    /// The calls that began on the way to it, which are counted when it is made or applied.
    pub begun: u16,
}

/// What a slot should have, but has not been given.
#[derive(Clone, Debug)]
pub enum Owed {
    Source(Source),
    Partial(Partial),
}

#[derive(Clone, Debug)]
pub struct Debt {
    pub slot: Register,
    pub owed: Owed,
}

/// How to make the state whole, where the fast path ends before an operation.
#[derive(Clone)]
pub struct Exit {
    pub next: InstructionId,
    pub uncounted: u32,
    pub debts: Vec<Debt>,
    pub held: Rc<[Held]>,
}

/// Where the fast path can begin: every slot has its value, and it loads the cells to hold.
pub struct Entry {
    pub ip: Ip,
    pub uncounted: u32,
    /// Each with the slot of its location.
    pub held: Vec<(Held, Register)>,
}

#[derive(Clone, Copy)]
pub struct Callee {
    pub ip: Ip,
    pub captured: u16,
    pub takes_steps: bool,
}

#[derive(Default)]
pub struct Routines {
    pub ops: Vec<Op>,
    /// One for each operation.
    pub exits: Vec<Exit>,
    pub entries: ArenaMap<InstructionId, Entry>,
    /// The operation of each call that has one.
    pub calls: ArenaMap<InstructionId, Ip>,
    /// The other way round.
    pub call_at: Vec<Option<InstructionId>>,
    /// By function.
    pub callees: Vec<Callee>,
    pub partials: Vec<Partial>,
}
