//! A state as a term and a store, its calls, and the summary of a run.

use std::collections::HashSet;

use super::View;
use super::notation::Style;
use super::terms::Term;
use crate::lang::l2::check::FunctionId;
use crate::lang::l2::run::{Activation, Location, Returned, Word};
use crate::lang::l2::syntax::{BinderId, Role};
use crate::machine::{Call, Datum, Field, FrameLevel, Summary};

const ARGUMENT_COLUMNS: usize = 28;
const RESULT_COLUMNS: usize = 60;

/// A name with its value.
#[derive(Clone, Copy)]
pub struct Bound {
    pub binder: BinderId,
    pub value: Word,
}

impl<'a> View<'a> {
    pub fn fields(self) -> Vec<Field> {
        let terms = self.terms();
        let context = terms.levels.split_last().map_or(&[][..], |(_, context)| context);
        let rules = context.iter().map(|level| level.place.rule).chain(self.axiom());
        let term = terms.in_full(terms.whole(), &Style::default()).text.into_text();
        let cells = (0..self.state.store_len()).filter_map(|number| self.state.held(Location(number)));
        vec![
            Field { key: "derivation", value: Datum::texts(rules.map(|rule| rule.name().to_owned())) },
            Field { key: "term", value: Datum::Text(term) },
            Field { key: "store", value: Datum::Store((0..).zip(self.texts(cells)).collect()) },
        ]
    }

    fn texts(self, values: impl Iterator<Item = Word>) -> impl Iterator<Item = String> {
        let terms = self.values();
        let mut allowance = terms.allowance();
        values.map(move |value| {
            terms.in_full_within(Term::Value(value), &Style::default(), &mut allowance).text.into_text()
        })
    }

    /// A reference is reported with what its cell holds, since that is what varies.
    pub fn summary(self) -> Summary {
        let variables = self.outermost();
        let names = variables.iter().map(|bound| self.program.tree.name_of(bound.binder).to_owned());
        let contents = variables.iter().map(|bound| self.contents(bound.value));
        Summary {
            result: self.texts(self.state.result(self.program).into_iter()).next(),
            result_type: self.program.result_type(),
            variables: names.zip(self.texts(contents)).collect(),
        }
    }

    /// The variables of the summary, so far.
    pub(super) fn outermost(self) -> Vec<Bound> {
        let binders = self.program.scopes.outermost.iter().copied();
        let variables = binders.filter(|&binder| self.program.tree.binders[binder].role != Role::Function);
        variables
            .filter_map(|binder| {
                Some(Bound { binder, value: self.state.outermost_value(self.program, binder)? })
            })
            .collect()
    }

    /// What the cell holds, if `value` is a location.
    pub(super) fn contents(self, value: Word) -> Word {
        value.location().and_then(|cell| self.state.held(cell)).unwrap_or(value)
    }

    /// The names that have values in that call, innermost first, with those that are shadowed.
    pub(super) fn in_scope(self, activation: Activation) -> impl Iterator<Item = Bound> {
        let scope = self.redex().and(self.program.code.places[activation.place].scope);
        let binders = self.program.scopes.outward(scope);
        let named =
            binders.filter(move |&binder| self.program.tree.binders[binder].role != Role::UnitParameter);
        named.filter_map(move |binder| {
            Some(Bound { binder, value: self.state.bound(self.program, activation, binder)? })
        })
    }

    /// Without those that are shadowed.
    pub(super) fn visible(self, level: FrameLevel) -> Vec<Bound> {
        let Some(activation) = self.state.activation(self.program, level) else { return Vec::new() };
        let mut seen = HashSet::new();
        self.in_scope(activation)
            .filter(|bound| seen.insert(self.program.tree.binders[bound.binder].ident.name))
            .collect()
    }

    pub(super) fn name_of_function(self, function: FunctionId) -> &'a str {
        self.program.scopes.functions[function].name.map_or("fn", |name| self.program.tree.name_of(name))
    }

    /// A call in tail position is from where the call that it replaced was.
    pub fn call(self, level: usize) -> Option<Call> {
        let View { program, state } = self;
        let activation = state.activation(program, FrameLevel(level))?;
        let caller = state.activation(program, FrameLevel(level + 1))?;
        let function = program.code.places[activation.place].function?;
        let mut arguments = Vec::new();
        for parameter in program.scopes.parameters(function) {
            if program.tree.binders[parameter].role != Role::UnitParameter {
                let value = self.brief(state.bound(program, activation, parameter)?, ARGUMENT_COLUMNS);
                arguments.push(format!("{} = {value}", program.tree.name_of(parameter)));
            }
        }
        Some(Call {
            text: format!("{}({})", self.name_of_function(function), arguments.join(", ")),
            from: program.tree.span(program.code.places[caller.place].expr),
        })
    }

    pub fn returning(self) -> Option<String> {
        Some(match self.state.returning(self.program)? {
            (after, Returned::Value(value)) => View { state: &after, ..self }.brief(value, RESULT_COLUMNS),
            (_, Returned::Raise) => "raise".to_owned(),
        })
    }
}
