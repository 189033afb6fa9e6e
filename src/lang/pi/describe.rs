//! The parts of a state in the course's notation.

use super::automaton::Automaton;
use super::environment::Binding;
use super::notation;
use super::scopes::{DeclarationId, Role};
use super::state::Control;
use super::term::{Sort, Term};
use super::value::{FrameId, Value};
use crate::lang::common::{Ident, faults};
use crate::machine::{
    Call, Datum, Describe, Explanation, Extent, Field, Machine, Mistake, Pane, PaneId, Room, Styled, Summary,
    Tone, concrete,
};

impl Automaton {
    pub fn name_of(&self, declaration: DeclarationId) -> &str {
        &self.program.terms.names[self.program.scopes.declarations[declaration].ident.name]
    }

    pub fn formals(&self, procedure: &Value) -> &[Ident] {
        let Value::Procedure(abs, _) = *procedure else { return &[] };
        if let Term::Abs(formals, ..) = &self.program.terms[abs] { formals } else { &[] }
    }

    pub fn is_recursive(&self, procedure: &Value) -> bool {
        let scopes = &self.program.scopes;
        let Value::Procedure(abs, _) = *procedure else { return false };
        scopes
            .facts(abs)
            .declaration
            .is_some_and(|it| scopes.declarations[it].role == Role::RecursiveProcedure)
    }

    /// The names of E, in code-point order.
    pub fn entries(&self) -> Vec<Binding> {
        self.state.env.entries(&self.program.scopes, self.state.env.current())
    }

    pub fn not_in_scope(&self, name: &str) -> String {
        let names: Vec<_> = self.entries().iter().map(|binding| self.name_of(binding.declaration)).collect();
        faults::not_in_scope(name, &names)
    }

    /// The numbers of the locations in some of the store's slots.
    pub fn locations(&self, slots: std::ops::Range<u32>) -> impl Iterator<Item = u64> {
        slots.filter_map(|slot| Some(self.state.store.cells.get(slot as usize)?.location.number))
    }

    pub fn owned_slots(&self) -> std::ops::Range<u32> {
        self.state.store.owned_from..self.state.store.cells.len() as u32
    }

    pub fn show_control(&self, item: Control, room: Room) -> Styled {
        let terms = &self.program.terms;
        let opcode = || Styled::new(Tone::Opcode, self.program.rule_of(item).map_or("", |rule| rule.name()));
        match (item, &terms[item.term()]) {
            (Control::Term(id) | Control::Repeat(id), _) => notation::term(terms, id, room),
            (Control::Opcode(_), Term::Call(w, arguments)) => {
                let mut text = opcode();
                text.plain('(')
                    .push(Tone::Name, &terms.names[w.name])
                    .plain(format_args!(", {})", arguments.len()));
                text
            }
            _ => opcode(),
        }
    }

    pub fn show(&self, value: &Value, room: Room) -> Styled {
        let (terms, scopes, env) = (&self.program.terms, &self.program.scopes, &self.state.env);
        let name = |ident: &Ident| Styled::new(Tone::Name, &terms.names[ident.name]);
        match *value {
            Value::Int(ref number) => Styled::new(Tone::Literal, number.within(room)),
            Value::Bool(value) => Styled::new(Tone::Literal, notation::boolean(value)),
            Value::Loc(location) => {
                let tone = if self.state.store.get(location).is_ok() { Tone::Location } else { Tone::Wrong };
                Styled::new(tone, format_args!("Loc({})", location.number))
            }
            Value::Procedure(..) => {
                let open = if self.is_recursive(value) { "Rec(" } else { "Closure(" };
                Styled::list(open, self.formals(value).iter().map(name), ")", room)
            }
            Value::NameIn(id) => match &terms[id] {
                Term::Assign(w, _) | Term::Bind(w, _) => name(w),
                _ => Styled::default(),
            },
            Value::Term(id) => notation::term(terms, id, room),
            Value::Locs(from, to) => {
                let numbers = self.locations(from..to).map(|number| Styled::new(Tone::Location, number));
                Styled::list("Locs{", numbers, "}", room)
            }
            Value::Env(saved) => self.show_env(&env.entries(scopes, saved), room),
            Value::Declared(last) => self.show_env(&env.declared_so_far(scopes, last), room),
        }
    }

    fn show_env(&self, entries: &[Binding], room: Room) -> Styled {
        let names = entries.iter().map(|binding| Styled::new(Tone::Name, self.name_of(binding.declaration)));
        let entries = entries.iter().map(|&binding| {
            let mut entry = Styled::new(Tone::Name, self.name_of(binding.declaration));
            entry.plain(": ").append(&self.show_bound(binding, room));
            entry
        });
        // Where not even one entry fits, the names alone tell one environment from another.
        Some(Styled::list("Env{", entries, "}", room))
            .filter(|text| text.text() != "Env{…}")
            .unwrap_or_else(|| Styled::list("Env{", names, "}", room))
    }

    pub fn show_bound(&self, binding: Binding, room: Room) -> Styled {
        self.state.env.value(binding).map(|value| self.show(value, room)).unwrap_or_default()
    }

    fn text(&self, value: &Value) -> String {
        self.show(value, Room::Unlimited).into_text()
    }
}

impl Describe for Automaton {
    fn fields(&self) -> Vec<Field> {
        let state = &self.state;
        let control =
            state.control.iter().rev().map(|&item| self.show_control(item, Room::Unlimited).into_text());
        let env = self.entries().into_iter().map(|binding| {
            (
                self.name_of(binding.declaration).to_owned(),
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

    fn pane<'a>(&'a self, id: PaneId, _: Extent, before: Option<&'a dyn Machine>) -> Pane<'a> {
        self.pane_rows(id, before.and_then(concrete))
    }

    fn explain(&self) -> Explanation {
        self.explanation()
    }

    fn call_count(&self) -> usize {
        self.depth().0
    }

    fn call(&self, level: usize) -> Option<Call> {
        let env = &self.state.env;
        let frame = env.frame(FrameId(self.call_count().checked_sub(level)? as u32))?;
        let arguments = self.formals(env.value(frame.callee).ok()?).iter().zip(frame.base as usize..);
        let arguments = arguments.filter_map(|(formal, index)| {
            let value = self.show(env.bindings.get(index)?, Room::Line(40));
            Some(format!("{} = {value}", &self.program.terms.names[formal.name]))
        });
        let text = format!(
            "{}({})",
            self.name_of(frame.callee.declaration),
            arguments.collect::<Vec<_>>().join(", ")
        );
        Some(Call { text, from: self.program.terms.span(frame.call) })
    }

    fn summary(&self) -> Summary {
        let (program, store) = (&self.program, &self.state.store);
        let has_result = self.site().is_none() && program.terms[program.root].sort() != Sort::Command;
        let mut cells: Vec<_> = store.retired.iter().chain(store.cells.iter()).collect();
        cells.retain(|cell| program.scopes.origins[cell.location.origin].outermost);
        cells.sort_by_key(|cell| cell.location.number);
        let variables = cells.into_iter().filter_map(|cell| {
            let variable = program.scopes.origins[cell.location.origin].variable?;
            Some((program.terms.names[variable.name].to_owned(), self.text(&cell.value)))
        });
        let result = self.state.values.peek(0).filter(|_| has_result).map(|value| self.text(value));
        Summary { result, result_type: None, variables: variables.collect() }
    }

    fn mistakes(&self) -> Vec<Mistake> {
        self.classic_slips()
    }
}
