//! A term, laid out as one instruction for each redex that it can ever have.
//!
//! L2 has no procedures, so the evaluation context around each redex is known before the run. A
//! state is then only the next instruction, the values computed so far, the `let` values and the
//! store. The term itself is rebuilt from those when someone asks to see it.

use la_arena::{Arena, ArenaMap, Idx};

use super::rules::{Rule, RuleSet};
use crate::lang::common::Ident;
use crate::lang::l2::syntax::{ExprId, Operator, Type, Value};
use crate::source::Span;

pub type InstructionId = Idx<Instruction>;
pub type PlaceId = Idx<Place>;
pub type BindingId = Idx<Binding>;

/// Where an operand's value is.
#[derive(Clone, Debug)]
#[repr(u8)]
pub enum Operand {
    Literal(Value),
    /// In this slot of the `let` values.
    Bound(u32),
    /// At this height in the stack of computed values.
    Computed(u32),
}

/// The term that an axiom steps to, in the place of the redex.
#[derive(Clone, Debug)]
pub struct Continuation {
    /// If the term is a value already.
    pub value: Option<Operand>,
    /// The next redex; `None` if the whole term is then a value.
    pub next: Option<InstructionId>,
}

#[derive(Debug)]
#[repr(u8)]
pub enum Axiom {
    Op(Operator, Operand, Operand),
    Not(Operand),
    /// With the `else` branch; the instruction continues with the other.
    If(Operand, Continuation),
    Let(Operand, BindingId),
    Assign(Operand, Operand),
    Deref(Operand),
    New(Operand),
    Seq(Operand),
    While,
    Print(Operand),
    Read,
    /// An unbound name, in a term that was not checked.
    Free,
}

#[derive(Debug)]
pub struct Instruction {
    pub axiom: Axiom,
    pub then: Continuation,
    /// How many computed values the context holds, below those of the redex.
    pub height: u32,
    pub place: PlaceId,
    pub statement: Option<Span>,
}

/// A redex, or one level of the context around one.
#[derive(Debug)]
pub struct Place {
    pub expr: ExprId,
    /// How many of its operands are values. If not all, the step is inside the next.
    pub done: usize,
    pub rule: Rule,
    pub outer: Option<PlaceId>,
    /// How many places are around it.
    pub depth: usize,
    /// Their rules.
    pub outer_rules: RuleSet,
    pub height: u32,
    /// The innermost binding in scope.
    pub scope: Option<BindingId>,
}

#[derive(Debug)]
pub struct Binding {
    pub ident: Ident,
    pub declared: Type,
    pub slot: u32,
    pub outer: Option<BindingId>,
    /// Written by the user, outside every loop and branch.
    pub is_outermost: bool,
}

#[derive(Debug)]
pub struct Code {
    pub instructions: Arena<Instruction>,
    pub places: Arena<Place>,
    pub bindings: Arena<Binding>,
    /// For each name that is bound.
    pub binders: ArenaMap<ExprId, BindingId>,
    pub start: Continuation,
}

impl Code {
    /// How many `let` values there are in `scope`.
    pub fn slots(&self, scope: Option<BindingId>) -> u32 {
        scope.map_or(0, |binding| self.bindings[binding].slot + 1)
    }

    /// A place and those around it, innermost first.
    pub fn outward(&self, from: PlaceId) -> impl Iterator<Item = &Place> {
        std::iter::successors(Some(&self.places[from]), |place| Some(&self.places[place.outer?]))
    }

    /// The bindings of `scope`, innermost first.
    pub fn in_scope(&self, scope: Option<BindingId>) -> impl Iterator<Item = &Binding> {
        std::iter::successors(scope.map(|id| &self.bindings[id]), |binding| {
            Some(&self.bindings[binding.outer?])
        })
    }
}
