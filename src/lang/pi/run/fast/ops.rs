//! Register code, and the tables that turn its state back into the automaton's.

use la_arena::{Arena, ArenaMap, Idx};

use crate::lang::common::Name;
use crate::lang::pi::check::{Control, DeclarationId, Level, OriginId, ScopeId};
use crate::lang::pi::run::environment::Frame;
use crate::lang::pi::run::value::Value;
use crate::lang::pi::syntax::{Operator, TermId};
use crate::machine::Comparison;

/// Counted from the base of a frame: its bindings in order, and then temporaries.
///
/// A *private* variable, which only its own frame or a global access can reach, has traded places
/// with its cell: the register holds the value, and the cell holds the binding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Register(pub u32);

/// Where a name's value is.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    Local(Register),
    /// In the main program's frame.
    Global(Register),
    /// The register holds E[w], which may be a location.
    Bound(Register),
    /// A temporary that is read once, and then must not keep its list shared.
    Spent(Register),
}

impl Place {
    #[inline(always)]
    pub fn register(self) -> Register {
        let (Place::Local(it) | Place::Global(it) | Place::Bound(it) | Place::Spent(it)) = self;
        it
    }
}

/// The steps of a straight run of code are all paid for on the way into it. A jump pays for the
/// run that it enters, less what it skips of its own.
#[derive(Clone, Copy, Debug, Default)]
pub struct Jump {
    pub to: u32,
    pub cost: i32,
}

#[derive(Clone, Copy, Debug)]
pub struct Binary<Right> {
    pub to: Register,
    pub left: Register,
    pub right: Right,
}

#[derive(Clone, Copy, Debug)]
pub struct Branch<Right> {
    pub left: Register,
    pub right: Right,
    pub jump: Jump,
}

#[derive(Clone, Copy, Debug)]
pub struct Unary {
    pub to: Register,
    pub from: Register,
}

/// What a frame leaves behind.
#[derive(Clone, Copy, Debug, Default)]
pub struct Remains {
    pub cells: u32,
    /// The registers that may hold a list.
    pub registers: u32,
}

#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub enum Op {
    /// Leaves the next steps to the rules.
    Stop,
    Small {
        to: Register,
        number: i64,
    },
    Boolean {
        to: Register,
        value: bool,
    },
    /// A `Num` that is not small.
    Large {
        to: Register,
        value: Idx<Value>,
    },
    Closure {
        to: Register,
        abs: TermId,
    },
    Copy(Unary),
    GetGlobal(Unary),
    SetGlobal(Unary),
    /// The value of the binding in `from`.
    Read(Unary),
    /// To the cell of the binding in `to`.
    Write(Unary),
    /// Copies what must be a location.
    Address(Unary),
    /// The binding of a name from an enclosing procedure.
    Outer {
        to: Register,
        level: Level,
        offset: u32,
    },
    /// The binding of a name from the callers.
    Inherited {
        to: Register,
        name: Name,
    },
    /// Goes on only if the main program made its call from one of these scopes.
    CalledFrom {
        first: ScopeId,
        end: ScopeId,
    },

    Add(Binary<Register>),
    Subtract(Binary<Register>),
    Multiply(Binary<Register>),
    Divide(Binary<Register>),
    AddSmall(Binary<i32>),
    SubtractSmall(Binary<i32>),
    MultiplySmall(Binary<i32>),
    DivideSmall(Binary<i32>),
    DivideByPowerOfTwo(Binary<i32>),
    Compare(Comparison, Binary<Register>),
    And(Binary<Register>),
    Or(Binary<Register>),
    Not(Unary),
    Operate(Operator, Binary<Register>),

    List {
        to: Register,
        first: Register,
        count: u32,
    },
    Size {
        to: Register,
        list: Place,
    },
    Index {
        to: Register,
        list: Place,
        index: Register,
    },
    /// `l[i][j]`, which need not take hold of the row.
    IndexTwice {
        to: Register,
        list: Place,
        row: Register,
        column: Register,
    },
    SetElement {
        list: Place,
        first_index: Register,
        count: u32,
        from: Register,
    },
    /// `l := l << e`, which lets go of the old list first so that it can grow where it is.
    Extend {
        list: Place,
        old: Register,
        element: Register,
    },

    Jump(Jump),
    If(Branch<bool>),
    IfLess(Branch<Register>),
    IfAtMost(Branch<Register>),
    IfEqual(Branch<Register>),
    IfUnequal(Branch<Register>),
    IfLessSmall(Branch<i32>),
    IfAtLeastSmall(Branch<i32>),
    IfEqualSmall(Branch<i32>),
    IfUnequalSmall(Branch<i32>),

    /// Makes a cell for the value in a variable's register.
    Declare {
        variable: Register,
        origin: OriginId,
        is_private: bool,
    },
    Free {
        cells: u32,
    },
    Print(Register),
    Call(Idx<Call>),
    /// Of a procedure that another declares.
    CallInner(Idx<Call>),
    CallInherited(Idx<Call>, Name),
    Return(Register, Remains),
    End(Remains),
}

impl Op {
    pub fn result_mut(&mut self) -> Option<&mut Register> {
        use Op::*;
        match self {
            Small { to, .. } | Boolean { to, .. } | Large { to, .. } => Some(to),
            List { to, .. } | Size { to, .. } | Index { to, .. } | IndexTwice { to, .. } => Some(to),
            Copy(it) | GetGlobal(it) | Read(it) | Address(it) | Not(it) => Some(&mut it.to),
            Add(it) | Subtract(it) | Multiply(it) | Divide(it) => Some(&mut it.to),
            Compare(_, it) | And(it) | Or(it) | Operate(_, it) => Some(&mut it.to),
            AddSmall(it) | SubtractSmall(it) | MultiplySmall(it) => Some(&mut it.to),
            DivideSmall(it) | DivideByPowerOfTwo(it) => Some(&mut it.to),
            _ => None,
        }
    }

    pub fn jump_mut(&mut self) -> Option<&mut Jump> {
        use Op::*;
        match self {
            Jump(jump) | If(Branch { jump, .. }) => Some(jump),
            IfLess(it) | IfAtMost(it) | IfEqual(it) | IfUnequal(it) => Some(&mut it.jump),
            IfLessSmall(it) | IfAtLeastSmall(it) | IfEqualSmall(it) | IfUnequalSmall(it) => {
                Some(&mut it.jump)
            }
            _ => None,
        }
    }
}

/// Stacks that share their lower parts.
#[derive(Debug)]
pub struct Stacks<T>(Arena<Link<T>>);

pub type Top<T> = Option<Idx<Link<T>>>;

#[derive(Debug)]
pub struct Link<T> {
    item: T,
    below: Top<T>,
}

impl<T> Default for Stacks<T> {
    fn default() -> Self {
        Self(Arena::new())
    }
}

impl<T: Copy> Stacks<T> {
    pub fn push(&mut self, top: &mut Top<T>, item: T) {
        *top = Some(self.0.alloc(Link { item, below: *top }));
    }

    #[inline]
    pub fn pop(&self, top: &mut Top<T>) -> Option<T> {
        let link = &self.0[(*top)?];
        *top = link.below;
        Some(link.item)
    }

    /// From the top down.
    #[inline]
    pub fn items(&self, mut top: Top<T>) -> impl Iterator<Item = T> {
        std::iter::from_fn(move || self.pop(&mut top))
    }
}

/// What stands for an item of V.
#[derive(Clone, Copy, Debug)]
pub enum Pending {
    Operand(Register),
    NameIn(TermId),
    Term(TermId),
    /// Counted from the frame's first cell.
    Locs(u32, u32),
    Env(ScopeId),
    Declared(DeclarationId),
}

/// A frame's part of a state, which is the same whenever the frame is at that place in the text.
#[derive(Clone, Copy, Debug)]
pub struct Context {
    pub procedure: Idx<Procedure>,
    pub control: Top<Control>,
    pub values: Top<Pending>,
    pub scope: ScopeId,
    pub bindings: u32,
    pub cells: u32,
    pub owned_from: u32,
}

#[derive(Debug)]
pub struct Point {
    pub context: Context,
    pub entry: Jump,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Procedure {
    pub entry: Jump,
    pub registers: u32,
}

#[derive(Debug)]
pub struct Call {
    /// Where the arguments are, and so the callee's frame begins. The result comes back there.
    pub arguments: Register,
    pub wants_result: bool,
    /// Unless it is inherited. Its frame lacks what depends on where frames are.
    pub callee: Procedure,
    pub frame: Frame,
    pub resume: Jump,
    /// The caller's, while it waits.
    pub context: Context,
}

/// What an instruction is a part of.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub point: Idx<Point>,
    /// A breakpoint's condition, which must leave no trace.
    pub is_guard: bool,
}

#[derive(Debug, Default)]
pub struct Code {
    pub ops: Vec<Op>,
    /// By instruction.
    pub origins: Vec<Origin>,
    pub constants: Arena<Value>,
    pub calls: Arena<Call>,
    pub procedures: Arena<Procedure>,
    pub points: Arena<Point>,
    pub controls: Stacks<Control>,
    pub values: Stacks<Pending>,
    /// By the site on top of C.
    pub entries: Vec<Option<Idx<Point>>>,
    pub call_of: ArenaMap<TermId, Idx<Call>>,
    pub procedure_of: ArenaMap<TermId, Idx<Procedure>>,
    pub private: ArenaMap<OriginId, Register>,
}
