//! A state as data: its fields, its calls and its summary.

use super::View;
use crate::lang::pi::check::{Control, Rule};
use crate::lang::pi::run::FrameId;
use crate::lang::pi::syntax::Sort;
use crate::machine::{Call, Datum, Field, Room, Summary};

impl View<'_> {
    pub fn fields(self) -> Vec<Field> {
        let state = &self.state;
        let control =
            state.control.iter().rev().map(|&item| self.show_control(item, Room::Unlimited).into_text());
        let env = self.entries().into_iter().map(|binding| {
            (
                self.program.name_of(binding.declaration).to_owned(),
                self.show_bound(binding, Room::Unlimited).into_text(),
            )
        });
        let store = state.store.cells.iter().map(|cell| (cell.location.number, self.text(&cell.value)));
        vec![
            Field { key: "control", value: Datum::texts(control) },
            Field {
                key: "values",
                value: Datum::texts(state.values.iter().rev().map(|value| self.text(value))),
            },
            Field { key: "env", value: Datum::named(env) },
            Field { key: "store", value: Datum::Store(store.collect()) },
            Field { key: "locs", value: Datum::Locations(self.locations(self.owned_slots()).collect()) },
        ]
    }

    pub fn call(self, level: usize) -> Option<Call> {
        let env = &self.state.env;
        let frame = env.frame(FrameId(env.depth().0.checked_sub(level)? as u32))?;
        let arguments = self.formals(env.value(frame.callee).ok()?).iter().zip(frame.base as usize..);
        let arguments = arguments.filter_map(|(formal, index)| {
            let value = self.show(env.bindings.get(index)?, Room::Line(40));
            Some(format!("{} = {value}", &self.program.terms.names[formal.name]))
        });
        let text = format!(
            "{}({})",
            self.program.name_of(frame.callee.declaration),
            arguments.collect::<Vec<_>>().join(", ")
        );
        Some(Call { text, from: self.program.terms.span(frame.call) })
    }

    /// The result that the next step returns.
    pub fn returning(self) -> Option<String> {
        let control = &self.state.control;
        let is_leaving = control.peek(0)?.rule(&self.program.terms) == Some(Rule::ReturnOp)
            && matches!(control.peek(1)?, Control::EndCall(_) | Control::EndApply(_));
        self.state.values.peek(0).filter(|_| is_leaving).map(|value| self.text(value))
    }

    pub fn summary(self) -> Summary {
        let program = self.program;
        let has_result = self.state.is_final() && program.terms[program.root].sort() != Sort::Command;
        let variables =
            self.state.store.outermost(&program.scopes).into_iter().filter_map(|cell| {
                Some((self.variable_of(cell.location)?.to_owned(), self.text(&cell.value)))
            });
        let result = self.state.values.peek(0).filter(|_| has_result).map(|value| self.text(value));
        Summary { result, result_type: None, variables: variables.collect() }
    }
}
