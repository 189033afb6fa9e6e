//! The parts of a state in the course's notation.

use super::{View, notation};
use crate::lang::common::Ident;
use crate::lang::pi::check::{Control, Role};
use crate::lang::pi::run::{Binding, Value};
use crate::lang::pi::syntax::Term;
use crate::machine::{Room, Styled, Tone};

impl<'a> View<'a> {
    pub fn formals(self, procedure: &Value) -> &'a [Ident] {
        let Value::Procedure(abs, _) = *procedure else { return &[] };
        if let Term::Abs(formals, ..) = &self.program.terms[abs] { formals } else { &[] }
    }

    pub fn is_recursive(self, procedure: &Value) -> bool {
        let scopes = &self.program.scopes;
        let Value::Procedure(abs, _) = *procedure else { return false };
        scopes
            .facts(abs)
            .declaration
            .is_some_and(|it| scopes.declarations[it].role == Role::RecursiveProcedure)
    }

    /// The names of E, in code-point order.
    pub fn entries(self) -> Vec<Binding> {
        self.state.env.entries(&self.program.scopes, self.state.env.current())
    }

    /// The numbers of the locations in some of the store's slots.
    pub fn locations(self, slots: std::ops::Range<u32>) -> impl Iterator<Item = u64> + 'a {
        slots.filter_map(move |slot| Some(self.state.store.cells.get(slot as usize)?.location.number))
    }

    pub fn owned_slots(self) -> std::ops::Range<u32> {
        self.state.store.owned_from..self.state.store.cells.len() as u32
    }

    pub fn show_control(self, item: Control, room: Room) -> Styled {
        let terms = &self.program.terms;
        let opcode =
            || Styled::new(Tone::Opcode, item.rule(&self.program.terms).map_or("", |rule| rule.name()));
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

    pub fn show(self, value: &Value, room: Room) -> Styled {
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

    fn show_env(self, entries: &[Binding], room: Room) -> Styled {
        let names =
            entries.iter().map(|binding| Styled::new(Tone::Name, self.program.name_of(binding.declaration)));
        let entries = entries.iter().map(|&binding| {
            let mut entry = Styled::new(Tone::Name, self.program.name_of(binding.declaration));
            entry.plain(": ").append(&self.show_bound(binding, room));
            entry
        });
        // Where not even one entry fits, the names alone tell one environment from another.
        Some(Styled::list("Env{", entries, "}", room))
            .filter(|text| text.text() != "Env{…}")
            .unwrap_or_else(|| Styled::list("Env{", names, "}", room))
    }

    pub fn show_bound(self, binding: Binding, room: Room) -> Styled {
        self.state.env.value(binding).map(|value| self.show(value, room)).unwrap_or_default()
    }

    pub fn text(self, value: &Value) -> String {
        self.show(value, Room::Unlimited).into_text()
    }
}
