//! The states that students' own automata reach by the classic mistakes.

use super::automaton::Automaton;
use super::state::{Control, State};
use super::term::Term;
use crate::machine::{Describe, Mistake, stepped};

impl Automaton {
    pub fn classic_slips(&self) -> Vec<Mistake> {
        let Some(&top) = self.state.control.peek(0) else { return Vec::new() };
        let slip = match (top, &self.program.terms[top.term()]) {
            (Control::Opcode(_), Term::Binary(..)) => {
                self.slip(Mistake::OPERANDS_SWAPPED, |before| before.values.reverse_top(2), |_| {})
            }
            (Control::Term(_), Term::Binary(..)) => {
                self.slip(Mistake::RIGHT_OPERAND_FIRST, |_| {}, |after| after.control.reverse_top(2))
            }
            (Control::Term(_), Term::Call(_, arguments)) => self.slip(
                "the first argument evaluated first: the last one comes first",
                |_| {},
                |after| after.control.reverse_top(arguments.len()),
            ),
            (Control::Opcode(_), Term::Call(_, arguments)) => self.slip(
                "arguments popped in the wrong order: the first one is on top",
                |before| before.values.reverse_top(arguments.len()),
                |_| {},
            ),
            (Control::BlkCmd(_), _) => return self.unfreed_cells().into_iter().collect(),
            _ => None,
        };
        slip.into_iter().collect()
    }

    /// The next state, had the state been tampered with before and after the step.
    fn slip(
        &self,
        mistake: &'static str,
        before: impl Fn(&mut State),
        after: impl Fn(&mut State),
    ) -> Option<Mistake> {
        let mut mistaken = self.clone();
        before(&mut mistaken.state);
        let mut mistaken = stepped(&mistaken)?;
        after(&mut mistaken.state);
        Some(Mistake { cause: mistake, fields: mistaken.fields() })
    }

    fn unfreed_cells(&self) -> Option<Mistake> {
        let mistake = "a block's cells not freed: #BLKCMD takes the locations in L out of the store";
        let mut slip = self.slip(mistake, |_| {}, |_| {})?;
        let kept = self.fields().into_iter().find(|field| field.key == "store")?;
        *slip.fields.iter_mut().find(|field| field.key == "store")? = kept;
        Some(slip)
    }
}
