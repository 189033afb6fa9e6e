//! Questions about the next step, with the classic slips for wrong choices.

mod control;
mod memory;
mod values;

use super::View;
use crate::lang::pi::run::Value;
use crate::machine::{Given, PaneId, Question, Styled, Tone};

/// A step, with the states on both sides of it.
#[derive(Clone, Copy)]
struct Transition<'a> {
    before: View<'a>,
    after: View<'a>,
}

impl View<'_> {
    pub fn given(self) -> Vec<Given> {
        let brackets = [["[", "]"], ["[", "]"], ["{", "}"], ["{", "}"]];
        let mut given = Vec::new();
        for (id, (kind, brackets)) in super::panes::KINDS.iter().zip(brackets).enumerate() {
            given.push(Given::of_pane(kind.title, &self.pane(PaneId(id), None), brackets));
        }
        let owned = self.locations(self.owned_slots()).map(|number| Styled::new(Tone::Location, number));
        given.push(Given::new("Locs", Styled::list("{", owned, "}", Given::FULL)));
        given
    }

    pub fn questions(self) -> Vec<Question> {
        let Some(state) = self.state.stepped(self.program) else { return Vec::new() };
        let step = Transition { before: self, after: View { state: &state, ..self } };
        let effects = [step.top_of_control(), step.top_of_values(), step.memory()];
        let mut questions: Vec<_> = effects.into_iter().flatten().collect();
        // An opcode or a leaf all but names its rule.
        if step.is_term() && step.scheduled() > 1 {
            questions.extend(step.rule());
        } else if questions.is_empty() {
            questions.extend(step.rule().map(Question::easy));
        }
        questions
    }

    fn choice(self, value: &Value) -> String {
        self.show(value, Given::BRIEF).into_text()
    }
}
