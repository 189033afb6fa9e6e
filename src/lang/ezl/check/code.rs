//! Quadruples, and where the variables that they name are kept.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use indexmap::IndexSet;
use la_arena::{Arena, ArenaMap, Idx};

use super::address::Address;
use super::library::Stream;
use super::scopes::{CallId, FunctionId, TextId, VariableId};
use crate::lang::ezl::syntax::{Binary, Scalar, Unary, Value};
use crate::source::Span;

/// The number of a quadruple.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pc(pub u32);

impl Pc {
    pub const NEVER: Pc = Pc(u32::MAX);

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub fn next(self) -> Pc {
        Pc(self.0 + 1)
    }
}

pub type LabelId = Idx<Label>;
pub type RoundId = Idx<Round>;
pub type OperandId = Idx<Operand>;

#[derive(Debug, Default)]
pub struct Label {
    pub at: Pc,
    /// The one that a jump here begins.
    pub round: Option<RoundId>,
}

/// One pass through a loop, or on from a `goto`'s label. Each has new variables.
#[derive(Debug)]
pub struct Round {
    pub outer: Option<RoundId>,
    /// The word of the frame that holds the state in which it began, if it declares anything.
    pub stamp: Option<u32>,
    /// See [`Layout::flag`].
    pub flags: Range<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Home {
    /// A word of its call's frame.
    Frame(u32),
    Global(u32),
}

/// Where a variable is kept, and when.
#[derive(Clone, Debug)]
pub struct Layout {
    /// It holds the value, or for an object the address, which is 0 while there is none.
    pub home: Home,
    pub of: Scalar,
    pub object: Option<SourceId>,
    /// The word of the frame that says whether it has a value, unless it always has one in scope.
    pub flag: Option<u32>,
    /// The quadruples at which it is in scope.
    pub scope: Range<Pc>,
    /// Where the statement that declares it begins.
    pub declared_from: Pc,
    /// The first quadruple at which it is sure to have a value, if it has no flag.
    pub filled_at: Pc,
    /// Its `ALLOC`. The object lives from there to the end of its scope.
    pub made_at: Pc,
    /// The object that was made before it, and is still live.
    pub outer_object: Option<VariableId>,
    pub round: Option<RoundId>,
}

/// How a function is called.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Convention {
    pub parameters: Vec<Scalar>,
    pub result: Option<Scalar>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ConventionId(pub u32);

#[derive(Clone, Debug)]
pub struct Procedure {
    /// From its `PROC` to after its `ENDP`.
    pub code: Range<Pc>,
    /// Just after its parameters have been popped.
    pub body: Pc,
    /// The words of its frame. The first are where its arguments were, so the last parameter has word 0.
    pub size: u32,
    pub arguments: u32,
    /// It has flags, stamps or objects, which a call sets to 0.
    pub needs_clearing: bool,
    pub convention: ConventionId,
}

/// What makes objects. Its number is also the slot of its first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    Nothing,
    Stream(Stream),
    Text(TextId),
    Function(FunctionId),
    Variable(VariableId),
    Block(CallId),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SourceId(pub u32);

impl SourceId {
    /// Of an object that lasts for the whole run.
    pub fn address(self) -> Address {
        Address::new(self.0, 0)
    }
}

/// One of the values that a `scanf` has pushed above its count. Those past the count are no values.
#[derive(Clone, Copy, Debug)]
pub struct Scanned {
    pub position: u32,
    /// How far below it the count is.
    pub count_depth: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fill {
    Unwritten,
    Zeros,
}

#[derive(Clone, Copy, Debug)]
pub enum Quad {
    Push(Value),
    Read(VariableId),
    Write(VariableId),
    /// A `Write` of what may be no value, which leaves the variable as it is.
    WriteScanned(VariableId, Scanned),
    Discard(Scalar),
    Binary(Binary, Scalar),
    Unary(Unary, Scalar),
    Convert(Scalar, Scalar),
    Jump(LabelId),
    JumpIfZero(Scalar, LabelId),
    JumpIfNotZero(Scalar, LabelId),
    Proc(FunctionId),
    /// Reached only by a function that fails to return.
    EndProc(FunctionId),
    Call(FunctionId),
    CallPointer(ConventionId),
    Library(CallId),
    Return,
    /// Makes a variable's object. With no size here, it pops one.
    Allocate {
        variable: VariableId,
        size: Option<u32>,
        fill: Fill,
    },
    AddressOf {
        variable: VariableId,
        offset: u32,
    },
    /// The address of a string literal or a function.
    Static(SourceId),
    /// Moves the pointer S₂ by S₁ times this many bytes.
    Index(i64),
    Field {
        offset: u32,
        name: u32,
    },
    Load(Scalar),
    Store(Scalar),
    /// This many bytes from S₂ to S₁.
    Copy(u32),
    /// After the global initialisers and the call of `main`. It is not listed, and takes no step.
    Halt,
}

impl Quad {
    pub fn target(self) -> Option<LabelId> {
        match self {
            Quad::Jump(label) | Quad::JumpIfZero(_, label) | Quad::JumpIfNotZero(_, label) => Some(label),
            _ => None,
        }
    }

    pub fn falls_through(self) -> bool {
        !matches!(self, Quad::Jump(_) | Quad::Return | Quad::EndProc(_) | Quad::Halt)
    }

    pub fn read(self) -> Option<VariableId> {
        if let Quad::Read(variable) = self { Some(variable) } else { None }
    }

    pub fn written(self) -> Option<VariableId> {
        if let Quad::Write(variable) | Quad::WriteScanned(variable, _) = self { Some(variable) } else { None }
    }
}

/// What is known of a place on a call's operand stack. The words there have no tags.
#[derive(Clone, Copy, Debug)]
pub struct Operand {
    pub of: Scalar,
    pub scanned: Option<Scanned>,
    pub below: Option<OperandId>,
    /// Counting itself.
    pub height: u32,
}

/// Where a quadruple came from, and what holds whenever it is next.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub span: Span,
    /// The statement that it begins.
    pub statement: Option<Span>,
    pub function: Option<FunctionId>,
    /// The last local object that is live.
    pub object: Option<VariableId>,
    /// S₁, if it is this call's own.
    pub top: Option<OperandId>,
}

#[derive(Debug, Default)]
pub struct Code {
    pub quads: Vec<Quad>,
    pub origins: Vec<Origin>,
    pub labels: Arena<Label>,
    pub rounds: Arena<Round>,
    pub operands: Arena<Operand>,
    pub layouts: ArenaMap<VariableId, Layout>,
    pub procedures: ArenaMap<FunctionId, Procedure>,
    pub conventions: IndexSet<Convention>,
    pub sources: IndexSet<Source>,
    pub field_names: IndexSet<Rc<str>>,
    pub global_words: u32,
    /// The static variables that do not fit, for which the run begins with an `ALLOC` that cannot happen.
    pub oversized: Vec<VariableId>,
    /// The reads that are whole arguments, each with the parameter that it is for.
    pub arguments: HashMap<Pc, VariableId>,
    /// Where the `Halt` is.
    pub halt: Pc,
}

impl Code {
    pub fn pcs(&self) -> impl Iterator<Item = Pc> + use<> {
        (0..self.quads.len() as u32).map(Pc)
    }

    #[inline]
    pub fn quad(&self, pc: Pc) -> Quad {
        self.quads[pc.index()]
    }

    #[inline]
    pub fn origin(&self, pc: Pc) -> &Origin {
        &self.origins[pc.index()]
    }

    pub fn source(&self, id: SourceId) -> Source {
        self.sources[id.0 as usize]
    }

    pub fn source_id(&self, source: Source) -> Option<SourceId> {
        self.sources.get_index_of(&source).map(|index| SourceId(index as u32))
    }

    pub fn convention(&self, id: ConventionId) -> &Convention {
        &self.conventions[id.0 as usize]
    }

    pub fn result_of(&self, function: FunctionId) -> Option<Scalar> {
        self.convention(self.procedures[function].convention).result
    }

    /// How many operands of its own a call has when this quadruple is next.
    pub fn height(&self, pc: Pc) -> u32 {
        self.origin(pc).top.map_or(0, |top| self.operands[top].height)
    }

    /// The local objects that end on the way between two quadruples of one function.
    pub fn objects_left(&self, from: Pc, to: Pc) -> impl Iterator<Item = &Layout> {
        let layout = |variable: Option<VariableId>| variable.map(|it| &self.layouts[it]);
        std::iter::successors(layout(self.origin(from).object), move |it| layout(it.outer_object))
            .take_while(move |it| !(it.made_at..it.scope.end).contains(&to))
    }

    /// From its innermost round out.
    pub fn stamps(&self, variable: VariableId) -> impl Iterator<Item = u32> {
        std::iter::successors(self.layouts[variable].round, |&it| self.rounds[it].outer)
            .filter_map(|it| self.rounds[it].stamp)
    }
}
