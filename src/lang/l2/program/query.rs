use std::any::Any;
use std::borrow::Cow;

use super::L2Machine;
use crate::lang::l2::check::L2Query;
use crate::lang::l2::run::{Evaluated, Location, Word};
use crate::lang::l2::view::View;
use crate::machine::{CellId, FrameLevel, Item, Machine, Query, Room, Variable, concrete};
use crate::source::wording::quoted;

const NOT_L2: &str = "this is not an L2 program";

impl L2Machine {
    fn evaluate(&self, query: &L2Query, frame: FrameLevel) -> Result<Evaluated<'_>, String> {
        self.state
            .evaluate(&self.program, query, frame, None)
            .map_err(|why| self.view().refusal(query, frame, why))
    }
}

impl Query for L2Query {
    fn evaluate<'a>(&self, machine: &'a dyn Machine, frame: FrameLevel) -> Result<Item<'a>, String> {
        let machine: &L2Machine = concrete(machine).ok_or(NOT_L2)?;
        Ok(machine.view().evaluated(self, frame, machine.evaluate(self, frame)?))
    }

    fn assign(&self, machine: &mut dyn Machine, frame: FrameLevel, value: &str) -> Result<(), String> {
        let machine: &mut L2Machine = (machine as &mut dyn Any).downcast_mut().ok_or(NOT_L2)?;
        let program = &*machine.program;
        let Some(cell) = machine.evaluate(self, frame)?.cell else {
            return Err(format!(
                "{} is a value and not a cell, so it cannot be set; only what `new` makes can",
                quoted(self.text())
            ));
        };
        let value = L2Query::new(program, value).map_err(|error| error.sentence())?;
        let Evaluated { state, value: word, .. } = machine.evaluate(&value, frame)?;
        let activation = machine.state.activation(program, frame);
        let binder_named = |name: &str| machine.state.binder_named(program, activation?, name);
        self.check_assignment(program, &value, binder_named).map_err(|error| error.message)?;
        machine.view().check_replacement(cell, View { program, state: &state }, word)?;
        let source = if let Cow::Owned(copy) = state { Some(copy) } else { None };
        machine.state.overwrite(cell, word, source);
        Ok(())
    }

    /// As the term has it: a name that is bound to a location is that location.
    fn value(&self, machine: &dyn Machine) -> Result<String, String> {
        let machine: &L2Machine = concrete(machine).ok_or(NOT_L2)?;
        let Evaluated { state, value, .. } = machine.evaluate(self, FrameLevel::INNERMOST)?;
        Ok(View { program: &machine.program, state: &state }.show(value, Room::Unlimited).into_text())
    }

    fn is_condition(&self) -> bool {
        self.is_condition
    }

    fn holds(&self, machine: &dyn Machine, watched: Option<&Variable>) -> bool {
        let Some(L2Machine { program, state, .. }) = concrete(machine) else { return false };
        state.evaluate(program, self, FrameLevel::INNERMOST, watched).is_ok_and(|it| it.value == Word::TRUE)
    }

    fn cell(&self, machine: &dyn Machine) -> Option<CellId> {
        let L2Machine { program, state, .. } = concrete(machine)?;
        let evaluated = state.evaluate(program, self, FrameLevel::INNERMOST, None).ok()?;
        let named = evaluated.value.location().filter(|&cell| state.held(cell).is_some());
        named.or(evaluated.cell).map(Location::cell)
    }

    fn awaits_declaration(&self, machine: &dyn Machine) -> bool {
        let Some(L2Machine { program, state, .. }) = concrete(machine) else { return false };
        state
            .redex(program)
            .is_some_and(|redex| self.awaits_binding(program, &program.code.places[redex.place]))
    }
}
