//! States and steps as words, panes and notation.

mod derivation;
mod fields;
mod listing;
mod notation;
mod panes;
mod stuck;

pub use listing::listing;
pub use panes::{ARRANGEMENT, KINDS};

use crate::lang::l2::check::{Instruction, L2Program};
use crate::lang::l2::run::State;

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub program: &'a L2Program,
    pub state: &'a State,
}

impl<'a> View<'a> {
    fn redex(self) -> Option<&'a Instruction> {
        Some(&self.program.code.instructions[self.state.next?])
    }

    fn takes_else_branch(self) -> bool {
        self.state.takes_else_branch(self.program)
    }
}
