//! What a step does to S and E.

use super::Transition;
use crate::lang::common::Ident;
use crate::lang::pi::check::Control;
use crate::lang::pi::run::{Value, address};
use crate::lang::pi::syntax::{Term, TermId};
use crate::machine::{Given, Question, Topic};

impl Transition<'_> {
    pub(super) fn memory(self) -> Option<Question> {
        match self.top()? {
            (Control::Opcode(id), &(Term::Assign(w, _) | Term::AssignIndex(w, ..))) => {
                self.assigned_cell(id, w)
            }
            (Control::Opcode(id), &(Term::Call(w, _) | Term::Apply(w, _))) => self.first_parameter(id, w),
            (Control::BlkCmd(_) | Control::EndCall(_), _) => self.live_cells(),
            _ => None,
        }
    }

    fn assigned_cell(self, id: TermId, w: Ident) -> Option<Question> {
        let Transition { before, after } = self;
        let binding = before.state.bound(before.program, id, w).ok()?;
        let location = address(binding).ok()?;
        let old = before.state.store.get(location).ok()?;
        let value = before.state.values.peek(0)?;
        let name = &before.program.terms.names[w.name];
        let mut question =
            Question::held_by(before.choice(binding), after.choice(after.state.store.get(location).ok()?));
        if let (Term::AssignIndex(_, indices, _), Some(&Value::Small(index))) =
            (&before.program.terms[id], before.state.values.peek(1))
            && indices.len() == 1
        {
            for (wrong, reason) in [
                (index - 1, "Elements are counted from 0."),
                (index + 1, "The index is the second item of Values."),
            ] {
                let mut list = old.clone();
                if u32::try_from(wrong)
                    .ok()
                    .and_then(|wrong| list.replace_at(&[wrong], value.clone()))
                    .is_some()
                {
                    question.slip(before.choice(&list), reason);
                }
            }
        }
        question
            .slip(
                before.choice(old),
                format_args!("That is its old value. This is the cell of {name}, so it is written."),
            )
            .slip(before.choice(value), "Only one element is replaced.")
            .slip(name, "The name only says which cell. What is stored is the top of Values.")
            .slip(before.choice(binding), "That is the cell's location, and not what it holds.");
        question.if_exact()
    }

    fn first_parameter(self, id: TermId, w: Ident) -> Option<Question> {
        let view = self.before;
        let formals = view.formals(view.state.bound(view.program, id, w).ok()?);
        let name = &view.program.terms.names[formals.first()?.name];
        let argument = view.state.values.peek(0)?;
        let mut question =
            Question::about("What will ", name, " be bound to after this step?", view.choice(argument));
        for later in (1..formals.len()).rev().filter_map(|depth| view.state.values.peek(depth)) {
            question.slip(view.choice(later), "The first argument is the one on top of Values.");
        }
        if let Ok(held) = view.state.store.read(argument) {
            question.slip(
                view.choice(held),
                "The argument is a location, so the parameter is another name for that cell.",
            );
        }
        question
            .slip(
                format_args!("Loc({})", view.state.store.next_number),
                "A parameter gets no cell of its own.",
            )
            .slip("nothing yet", "The parameters are bound in the step that enters the procedure.");
        question.if_exact()
    }

    fn live_cells(self) -> Option<Question> {
        let view = self.before;
        let owned = view.owned_slots();
        if owned.end as usize > Given::FIRST_ROWS {
            return None;
        }
        let cells = |slots| {
            let cells: Vec<_> = view.locations(slots).map(|number| format!("Loc({number})")).collect();
            if cells.is_empty() { "none".to_owned() } else { cells.join(", ") }
        };
        let asks = "Which cells will be in Memory after this step?";
        let mut question = Question::plain(Topic::Effect, asks, cells(0..owned.start));
        question
            .slip(cells(0..owned.end), "The cells in Locs are freed when their block ends.")
            .slip(cells(0..0), "Only the cells in Locs are freed. The others belong to outer blocks.")
            .slip(cells(owned.clone()), "Locs lists the cells that are freed, and not those that stay.")
            .slip(
                cells(0..owned.end.saturating_sub(1)),
                "The cells that are freed are exactly those in Locs.",
            )
            .slip(cells(1..owned.end), "The cells that are freed are exactly those in Locs.");
        Some(question).filter(|question| question.slips.len() > 1)
    }
}
