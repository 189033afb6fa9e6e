//! A state of the reduction.

use super::fault::Fault;
use crate::lang::l2::check::{Axiom, BindingId, InstructionId, L2Program, Operand};
use crate::lang::l2::syntax::{Location, Value};
use crate::machine::{CellId, InputOffset, Stack, Step, Weigh};

#[derive(Clone, Debug)]
pub struct Outermost(pub BindingId, pub Value);

impl Weigh for Outermost {
    fn heap_bytes(&self) -> usize {
        self.1.heap_bytes()
    }
}

#[derive(Clone, Debug, Default)]
pub struct State {
    pub step: Step,
    /// `None` once the term is a value, which is then the one computed value.
    pub next: Option<InstructionId>,
    pub computed: Stack<Value>,
    pub bound: Stack<Value>,
    pub store: Stack<Value>,
    /// The outermost `let` values so far, kept for the summary of the run.
    pub outermost: Stack<Outermost>,
    pub(super) input: InputOffset,
}

#[inline(always)]
pub fn truth(value: &Value) -> Result<bool, Fault> {
    if let Value::Bool(value) = *value { Ok(value) } else { Err(Fault::IllTyped) }
}

#[inline(always)]
pub fn location(value: &Value) -> Result<Location, Fault> {
    if let Value::Location(location) = *value { Ok(location) } else { Err(Fault::IllTyped) }
}

pub fn cell_id(location: Location) -> CellId {
    CellId::whole(location.0)
}

impl State {
    #[inline(always)]
    pub fn get<'a>(&'a self, operand: &'a Operand) -> &'a Value {
        let value = match *operand {
            Operand::Literal(ref value) => return value,
            Operand::Bound(slot) => self.bound.get(slot as usize),
            Operand::Computed(height) => self.computed.get(height as usize),
        };
        value.unwrap_or(&Value::Unit)
    }

    #[inline(always)]
    pub fn held(&self, cell: &Value) -> Result<&Value, Fault> {
        self.store.get(location(cell)?.0 as usize).ok_or(Fault::IllTyped)
    }

    pub fn takes_else_branch(&self, program: &L2Program) -> bool {
        let Some(next) = self.next else { return false };
        matches!(&program.code.instructions[next].axiom, Axiom::If(b, _) if *self.get(b) == Value::Bool(false))
    }

    /// The `let` value of that name around the redex.
    pub fn lookup(&self, program: &L2Program, name: &str) -> Option<&Value> {
        let code = &program.code;
        let scope = code.places[code.instructions[self.next?].place].scope;
        let binding = code.in_scope(scope).find(|it| &program.tree.names[it.ident.name] == name)?;
        self.bound.get(binding.slot as usize)
    }
}
