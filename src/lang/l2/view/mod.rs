//! States and steps as words, panes and notation.

mod derivation;
mod explain;
mod fields;
mod inspect;
mod layout;
mod listing;
mod mistakes;
mod notation;
mod panes;
mod quiz;
mod stuck;
mod terms;

pub use inspect::definition;
pub use listing::{listing, normal_form};
pub use panes::{ARRANGEMENT, KINDS};

use crate::lang::l2::check::{Instruction, L2Program, Place, Rule};
use crate::lang::l2::run::{State, Word};

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub program: &'a L2Program,
    pub state: &'a State,
}

impl<'a> View<'a> {
    fn redex(self) -> Option<&'a Instruction> {
        self.state.redex(self.program)
    }

    /// Of the redex, or once the run is over of the whole term.
    fn place(self) -> &'a Place {
        self.program.code.place_of(self.state.next)
    }

    fn axiom(self) -> Option<Rule> {
        let (_, axiom) = self.program.step_at(self.state.site(self.program)?)?;
        Some(axiom)
    }

    /// The redex's operands that are values.
    fn operands(self) -> Vec<Word> {
        let place = self.place();
        place.operands[..place.done].iter().map(|&operand| self.state.operand(operand)).collect()
    }
}
