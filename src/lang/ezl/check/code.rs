//! Quadruples.

use std::ops::Range;

use la_arena::{Arena, Idx};

use super::scopes::{FormatId, FunctionId, VariableId};
use crate::lang::ezl::syntax::value::{Binary, Type, Unary, Value};
use crate::source::Span;

/// The number of a quadruple.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pc(pub u32);

impl Pc {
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

#[derive(Debug, Default)]
pub struct Label {
    pub at: Pc,
    /// At the top of a loop: the entries of [`Code::forgettable`] for the variables declared in it
    /// with no value.
    pub forgets: Range<usize>,
    /// At the top of a loop: the slots of the variables declared in it. Each round has new ones.
    pub renews: Range<u32>,
}

/// A variable, with its slot at hand.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub variable: VariableId,
    pub index: u32,
}

#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub enum Quad {
    Push(Value),
    PushLocal(Slot),
    PushGlobal(Slot),
    PopLocal(Slot),
    PopGlobal(Slot),
    Discard(Type),
    Binary(Binary, Type),
    Unary(Unary, Type),
    Convert(Type, Type),
    Jump(LabelId),
    JumpIfZero(Type, LabelId),
    JumpIfNotZero(Type, LabelId),
    Proc(FunctionId),
    /// Reached only by a function that fails to return.
    EndProc(FunctionId),
    Call(FunctionId),
    Builtin(FormatId),
    Return,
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

    pub fn read(self) -> Option<VariableId> {
        if let Quad::PushLocal(slot) | Quad::PushGlobal(slot) = self { Some(slot.variable) } else { None }
    }

    pub fn written(self) -> Option<VariableId> {
        if let Quad::PopLocal(slot) | Quad::PopGlobal(slot) = self { Some(slot.variable) } else { None }
    }
}

/// Where a quadruple came from.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub span: Span,
    /// The statement that it begins.
    pub statement: Option<Span>,
    pub function: Option<FunctionId>,
}

#[derive(Debug, Default)]
pub struct Code {
    pub quads: Vec<Quad>,
    pub origins: Vec<Origin>,
    pub labels: Arena<Label>,
    pub forgettable: Vec<Slot>,
    /// Where the `Halt` is.
    pub halt: Pc,
}
