//! The states that a classic mistake leads to, for `diff`.

use super::View;
use crate::machine::Mistake;

impl View<'_> {
    pub fn mistakes(self) -> Vec<Mistake> {
        let Some(state) = self.state.with_operands_swapped(self.program) else { return Vec::new() };
        let cause = "operands in the wrong order: E-Op computes v₁ op v₂, with v₁ on the left";
        vec![Mistake { cause, fields: View { state: &state, ..self }.fields() }]
    }
}
