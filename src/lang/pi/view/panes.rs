//! The rows of the four panes: Control, Values, Environment and Memory.

use std::collections::{HashMap, HashSet};

use super::View;
use crate::lang::pi::check::{Control, Role, Rule};
use crate::lang::pi::run::{Binding, Cell, Location, Value, address};
use crate::lang::pi::syntax::Term;
use crate::machine::Arrangement::{self, Across, Down, Source};
use crate::machine::{Pane, PaneId, PaneKind, Room, Row, Styled, Tone, Variable};
use crate::source::Span;

const CONTROL: PaneId = PaneId(0);
const VALUES: PaneId = PaneId(1);
const ENVIRONMENT: PaneId = PaneId(2);
const MEMORY: PaneId = PaneId(3);

pub const KINDS: [PaneKind; 4] = [
    PaneKind { title: "Control", legend: "C", when_empty: "nothing left to do" },
    PaneKind { title: "Values", legend: "V", when_empty: "no operands waiting" },
    PaneKind { title: "Environment", legend: "E", when_empty: "no names in scope" },
    PaneKind { title: "Memory", legend: "S, • this block's", when_empty: "no live cells" },
];

pub const ARRANGEMENT: Arrangement = Across(&[
    (43, Source),
    (
        57,
        Down(&[
            (4, Across(&[(5, Arrangement::Pane(CONTROL)), (4, Arrangement::Pane(VALUES))])),
            (3, Across(&[(11, Arrangement::Pane(ENVIRONMENT)), (10, Arrangement::Pane(MEMORY))])),
        ]),
    ),
]);

impl<'a> View<'a> {
    pub fn pane(self, id: PaneId, before: Option<View>) -> Pane<'a> {
        match id {
            CONTROL => self.control_pane(before),
            VALUES => self.values_pane(before),
            ENVIRONMENT => self.environment_pane(before),
            _ => self.memory_pane(before),
        }
    }

    fn control_pane(self, before: Option<View>) -> Pane<'a> {
        let control = &self.state.control;
        let pushed =
            before.map_or(0, |before| (control.len() + 1).saturating_sub(before.state.control.len()));
        let is_returning = self.next_rule() == Some(Rule::ReturnOp);
        Pane::new(control.len(), move |depth, room| {
            let item = *control.peek(depth)?;
            Some(Row {
                fresh: depth < pushed,
                needed: depth == 0 || (depth == 1 && is_returning),
                span: Some(item.span(&self.program.terms)),
                rule: item.rule(&self.program.terms).map(|rule| rule.id()),
                ..self.show_control(item, room).into()
            })
        })
    }

    fn values_pane(self, before: Option<View>) -> Pane<'a> {
        let values = &self.state.values;
        let kept = before.map_or(values.len(), |it| it.state.values.len() - it.state.consumed(it.program));
        let consumed = self.state.consumed(self.program);
        Pane::new(values.len(), move |depth, room| {
            let value = values.peek(depth)?;
            Some(Row {
                fresh: depth + kept < values.len(),
                needed: depth < consumed,
                span: self.source_of(value),
                ..self.show_flagged(value, room).into()
            })
        })
    }

    fn environment_pane(self, before: Option<View>) -> Pane<'a> {
        let entries = self.entries();
        let changed = before.filter(|before| before.state.env.current() != self.state.env.current());
        let old: Option<HashSet<u32>> =
            changed.map(|it| it.entries().iter().map(|binding| binding.index).collect());
        let is_fresh = move |binding: Binding| old.as_ref().is_some_and(|old| !old.contains(&binding.index));
        let needed = self.binding_needed();
        let anchor = entries
            .iter()
            .position(|&it| Some(it) == needed)
            .or_else(|| entries.iter().position(|&it| is_fresh(it)));
        let pane = Pane::new(entries.len(), move |index, room| {
            let binding = *entries.get(index)?;
            let (name, value) =
                (self.program.name_of(binding.declaration), self.state.env.value(binding).ok()?);
            let declaration = &self.program.scopes.declarations[binding.declaration];
            let text = Styled::entry(Styled::new(Tone::Name, name), " ↦ ", room, |room| {
                self.show_flagged(value, room)
            });
            let note = match (declaration.role, value) {
                (Role::Constant | Role::Parameter, Value::Loc(_)) => "alias",
                (Role::Constant, _) => "const",
                (Role::Parameter, _) => "param",
                _ => "",
            };
            Some(Row {
                note: Styled::new(Tone::Comment, note),
                fresh: is_fresh(binding),
                needed: needed == Some(binding),
                span: Some(declaration.ident.span),
                variable: address(value)
                    .ok()
                    .map(|it| Variable { name: name.to_owned(), cell: it.cell_id() }),
                ..text.into()
            })
        });
        pane.anchored(anchor)
    }

    fn memory_pane(self, before: Option<View>) -> Pane<'a> {
        let store = &self.state.store;
        let mut names = HashMap::<u64, Vec<&str>>::new();
        for binding in self.entries() {
            if let Ok(location) = self.state.env.value(binding).and_then(address) {
                names.entry(location.number).or_default().push(self.program.name_of(binding.declaration));
            }
        }
        let (written, needed) = (before.and_then(View::slot_written), self.locations_needed());
        let frees = self
            .state
            .control
            .peek(usize::from(self.next_rule() == Some(Rule::ReturnOp)))
            .is_some_and(|it| it.is_ending());
        let anchor = needed.last().map(|location| location.slot).or(written).map(|slot| slot as usize);
        let pane = Pane::new(store.cells.len(), move |slot, room| {
            let cell = store.cells.get(slot)?;
            let owned = self.owned_slots().contains(&cell.location.slot);
            Some(Row {
                fresh: written == Some(cell.location.slot),
                needed: needed.contains(&cell.location) || (frees && owned),
                ..self.cell_row(cell, names.get(&cell.location.number), owned, room)
            })
        });
        pane.anchored(anchor.filter(|&slot| slot < store.cells.len()))
    }

    /// A cell that no name in scope reaches is shown with the name that it was made for.
    fn cell_row(self, cell: &Cell, names: Option<&Vec<&str>>, owned: bool, room: Room) -> Row {
        let origin = &self.program.scopes.origins[cell.location.origin];
        let key = self.show(&Value::Loc(cell.location), room);
        let location = key.text().to_owned();
        let text = Styled::entry(key, " ↦ ", room, |room| self.show_flagged(&cell.value, room));
        let declared = self.variable_of(cell.location);
        let note = match names {
            Some(names) => Styled::new(Tone::Name, names.join(", ")),
            None => Styled::new(Tone::Comment, declared.map(|name| format!("({name})")).unwrap_or_default()),
        };
        let name =
            names.and_then(|names| names.first().copied()).or(declared).map_or(location, str::to_owned);
        let variable = Some(Variable { name, cell: cell.location.cell_id() });
        Row {
            note,
            badge: Some(if owned { '•' } else { ' ' }),
            span: Some(origin.variable.map_or(origin.span, |it| it.span)),
            variable,
            ..text.into()
        }
    }

    /// Makes a dangling pointer look it, with or without colour.
    fn show_flagged(self, value: &Value, room: Room) -> Styled {
        let mut text = self.show(value, room);
        if address(value).is_ok_and(|location| self.state.store.get(location).is_err()) {
            let is_tight = matches!(room, Room::Line(width) if width < text.width() + "✗ dangling".len());
            text.push(Tone::Wrong, if is_tight { "✗" } else { " ✗ dangling" });
        }
        text
    }

    fn source_of(self, value: &Value) -> Option<Span> {
        match *value {
            Value::Term(id) | Value::NameIn(id) | Value::Procedure(id, _) => {
                Some(self.program.terms.span(id))
            }
            Value::Loc(location) => Some(self.program.scopes.origins[location.origin].span),
            _ => None,
        }
    }

    fn next_rule(self) -> Option<Rule> {
        self.state.control.peek(0)?.rule(&self.program.terms)
    }

    /// The binding that the next step looks up.
    fn binding_needed(self) -> Option<Binding> {
        let top = *self.state.control.peek(0)?;
        let term = &self.program.terms[top.term()];
        let looks_up_now = matches!(top, Control::Opcode(_))
            || !matches!(term, Term::Assign(..) | Term::AssignIndex(..) | Term::Call(..) | Term::Apply(..));
        let w = term.used_name().filter(|_| looks_up_now)?;
        self.state.env.binding_for(&self.program.scopes, top.term(), w.name).ok()
    }

    /// The cells that the next step reads or writes.
    fn locations_needed(self) -> Vec<Location> {
        let term = self.state.control.peek(0).map(|top| &self.program.terms[top.term()]);
        let named = self.binding_needed().and_then(|it| self.state.env.value(it).and_then(address).ok());
        let pointed = named.and_then(|location| self.state.store.get(location).and_then(address).ok());
        match term {
            Some(Term::Id(_) | Term::Assign(..) | Term::AssignIndex(..)) => named.into_iter().collect(),
            Some(Term::ValRef(_)) => named.into_iter().chain(pointed).collect(),
            _ => Vec::new(),
        }
    }

    fn slot_written(self) -> Option<u32> {
        let Control::Opcode(id) = *self.state.control.peek(0)? else { return None };
        match self.program.terms[id] {
            Term::Ref(_) => Some(self.state.store.cells.len() as u32),
            Term::Assign(..) | Term::AssignIndex(..) => {
                self.locations_needed().first().map(|location| location.slot)
            }
            _ => None,
        }
    }
}
