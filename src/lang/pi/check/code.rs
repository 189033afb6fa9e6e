//! Commands as the fast path runs them, each with its count of steps.

use super::scopes::{DeclarationId, Level, OriginId, ScopeId};
use super::sites::Control;
use crate::lang::common::{Ident, index_of};
use crate::lang::pi::syntax::TermId;
use crate::machine::{Arithmetic, Comparison, SiteId};

/// Where an integer is expected to be found.
#[derive(Clone, Copy, Debug)]
pub enum Operand {
    Constant(i64),
    /// A slot of the store.
    Cell(u32),
    /// An offset in the current frame.
    Local(u32),
    Nested(TermId),
}

/// An expression, with a short cut for when its operands turn out to be small integers.
#[derive(Clone, Copy, Debug)]
pub enum Formula {
    Operand(Operand),
    Arithmetic(Arithmetic, Operand, Operand),
    Comparison(Comparison, Operand, Operand),
    Other,
}

#[derive(Clone, Copy, Debug)]
pub struct Expression {
    pub term: TermId,
    pub formula: Formula,
}

#[derive(Clone, Copy, Debug)]
pub enum Initial {
    Variable(OriginId, Expression),
    Constant(Expression),
    Procedure(TermId),
}

#[derive(Debug)]
#[repr(u8)]
pub enum Action {
    /// Left to single steps.
    None,
    Nop,
    /// With the variable's slot, if that is fixed.
    Assign(Ident, Option<u32>, Expression),
    Print(Expression),
    Sequence(TermId, TermId),
    Loop(Expression, TermId),
    Cond(Expression, TermId, TermId),
    Block(Box<[Initial]>, ScopeId, TermId),
    /// With the procedure's declaration and its offset, if that is in the main program's frame.
    Call(Ident, Option<(DeclarationId, u32)>, Box<[Expression]>),
    /// What a call needs to know of an `Abs`.
    Procedure {
        arity: usize,
        scope: ScopeId,
        level: Level,
        body: TermId,
    },
}

#[derive(Debug)]
pub struct Entry {
    pub action: Action,
    /// The steps of its *head*: all that it does before another command is on top of C.
    pub steps: u64,
    /// The first and last site of the terms inside its head.
    pub inner_sites: (SiteId, SiteId),
}

#[derive(Debug, Default)]
pub struct Code {
    pub(super) entries: Vec<Entry>,
    pub(super) formulas: Vec<Formula>,
}

impl Code {
    #[inline]
    pub fn entry(&self, id: TermId) -> &Entry {
        &self.entries[index_of(id)]
    }

    #[inline]
    pub fn formula(&self, id: TermId) -> &Formula {
        &self.formulas[index_of(id)]
    }
}

/// The first and last of a term's own sites.
#[inline]
pub fn own_sites(id: TermId) -> (SiteId, SiteId) {
    (Control::Term(id).site(), Control::Repeat(id).site())
}
