//! The states that students' own automata reach by the classic mistakes.

use super::View;
use crate::lang::pi::check::Control;
use crate::lang::pi::run::State;
use crate::lang::pi::syntax::Term;
use crate::machine::Mistake;

impl<'a> View<'a> {
    pub fn mistakes(self) -> Vec<Mistake> {
        let Some(&top) = self.state.control.peek(0) else { return Vec::new() };
        let mistake = match (top, &self.program.terms[top.term()]) {
            (Control::Opcode(_), Term::Binary(..)) => {
                self.mistaken(Mistake::OPERANDS_SWAPPED, |before| before.values.reverse_top(2), |_| {})
            }
            (Control::Term(_), Term::Binary(..)) => {
                self.mistaken(Mistake::RIGHT_OPERAND_FIRST, |_| {}, |after| after.control.reverse_top(2))
            }
            (Control::Term(_), Term::Call(_, arguments) | Term::Apply(_, arguments)) => self.mistaken(
                "the first argument evaluated first: the last one comes first",
                |_| {},
                |after| after.control.reverse_top(arguments.len()),
            ),
            (Control::Opcode(_), Term::Call(_, arguments) | Term::Apply(_, arguments)) => self.mistaken(
                "arguments popped in the wrong order: the first one is on top",
                |before| before.values.reverse_top(arguments.len()),
                |_| {},
            ),
            (Control::BlkCmd(_) | Control::EndCall(_), _) => {
                return self.unfreed_cells().into_iter().collect();
            }
            _ => None,
        };
        mistake.into_iter().collect()
    }

    /// The next state, had the state been tampered with before and after the step.
    fn mistaken(
        self,
        cause: &'static str,
        before: impl Fn(&mut State),
        after: impl Fn(&mut State),
    ) -> Option<Mistake> {
        let mut state = self.state.clone();
        before(&mut state);
        let mut state = state.stepped(self.program)?;
        after(&mut state);
        Some(Mistake { cause, fields: View { state: &state, ..self }.fields() })
    }

    fn unfreed_cells(self) -> Option<Mistake> {
        let cause = "a block's cells not freed: #BLKCMD takes the locations in L out of the store";
        let mut mistake = self.mistaken(cause, |_| {}, |_| {})?;
        let kept = self.fields().into_iter().find(|field| field.key == "store")?;
        *mistake.fields.iter_mut().find(|field| field.key == "store")? = kept;
        Some(mistake)
    }
}
