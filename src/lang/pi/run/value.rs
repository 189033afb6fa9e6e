//! What the value stack, the environment and the store hold.

use super::fault::Fault;
use super::location::Location;
use crate::lang::pi::check::{DeclarationId, ScopeId};
use crate::lang::pi::syntax::{Meaning, Operator, TermId};
use crate::machine::{Int, Printed, Weigh};

/// A call in progress, by its depth. The main program is frame 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FrameId(pub u32);

impl FrameId {
    pub const MAIN: FrameId = FrameId(0);

    pub fn caller(self) -> FrameId {
        FrameId(self.0.saturating_sub(1))
    }
}

/// An environment. Bindings never change and procedures never escape, so two numbers name one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Env {
    pub frame: FrameId,
    pub scope: ScopeId,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Int(Int),
    Bool(bool),
    Loc(Location),
    /// `Closure` or `Rec`: an `Abs`, and the frame that declared it.
    Procedure(TermId, FrameId),
    /// The name in an `Assign` or `Bind`.
    NameIn(TermId),
    /// A `Loop` or `Cond` whose condition is being evaluated.
    Term(TermId),
    /// A saved L: the store's slots from the first number up to the second.
    Locs(u32, u32),
    /// A saved E.
    Env(Env),
    /// The environment that a declaration is building: this binding and its earlier siblings.
    Declared(DeclarationId),
}

impl Value {
    pub const fn small(number: i64) -> Value {
        Value::Int(Int::Small(number))
    }

    /// What `#PRINT` writes.
    pub fn printed(&self) -> Printed {
        match self {
            Value::Int(number) => Printed::Line(number.clone()),
            Value::Loc(location) => Printed::text(&format!("Loc({})\n", location.number)),
            Value::Bool(true) => Printed::text("True\n"),
            _ => Printed::text("False\n"),
        }
    }
}

impl Weigh for Value {
    fn heap_bytes(&self) -> usize {
        if let Value::Int(number) = self { number.heap_bytes() } else { 0 }
    }
}

#[inline]
pub fn operate(operator: Operator, left: &Value, right: &Value) -> Result<Value, Fault> {
    use Value::{Bool, Int, Loc};
    Ok(match (operator.meaning(), left, right) {
        (Meaning::Arithmetic(op), Int(n1), Int(n2)) => Int(op.apply(n1, n2).map_err(Fault::Arithmetic)?),
        (Meaning::Comparison(op), Int(n1), Int(n2)) => Bool(op.accepts(n1.compare(n2))),
        (Meaning::Comparison(op), Bool(b1), Bool(b2)) if op.is_equality() => Bool(b1 == b2),
        (Meaning::Comparison(op), Loc(l1), Loc(l2)) if op.is_equality() => Bool(l1 == l2),
        (Meaning::And, Bool(b1), Bool(b2)) => Bool(*b1 && *b2),
        (Meaning::Or, Bool(b1), Bool(b2)) => Bool(*b1 || *b2),
        _ => return Err(Fault::WrongOperands),
    })
}

#[inline]
pub fn truth(value: &Value) -> Result<bool, Fault> {
    if let Value::Bool(value) = *value { Ok(value) } else { Err(Fault::NotABoolean) }
}

/// E[w], where it must be a location.
#[inline]
pub fn address(binding: &Value) -> Result<Location, Fault> {
    if let Value::Loc(location) = *binding { Ok(location) } else { Err(Fault::NotAVariable) }
}
