//! The classic wrong states, for `pidbg diff`.

use super::View;
use crate::lang::ezl::check::code::Quad;
use crate::lang::ezl::run::State;

impl View<'_> {
    /// The state from which the next step does what one that pops in the wrong order would.
    pub fn with_operands_swapped(self) -> Option<State> {
        let Quad::Binary(..) = self.quad()? else { return None };
        let mut swapped = self.state.clone();
        swapped.words.reverse_top(2);
        Some(swapped)
    }
}
