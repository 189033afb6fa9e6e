//! The rows of the four panes: the term, the derivation, the `let` values and the store.

use std::collections::{HashMap, HashSet};

use super::View;
use super::notation::Writer;
use crate::lang::l2::check::Axiom;
use crate::lang::l2::run::{cell_id, location};
use crate::lang::l2::syntax::{Location, Value};
use crate::machine::Arrangement::{self, Across, Down, Source};
use crate::machine::{Extent, Pane, PaneId, PaneKind, Room, Row, Styled, Tone, Variable};

const TERM: PaneId = PaneId(0);
const DERIVATION: PaneId = PaneId(1);
const SCOPE: PaneId = PaneId(2);
const STORE: PaneId = PaneId(3);

pub const KINDS: [PaneKind; 4] = [
    PaneKind { title: "Term", legend: "redex marked", when_empty: "" },
    PaneKind { title: "Derivation", legend: "axiom on top", when_empty: "" },
    PaneKind { title: "Let values", legend: "", when_empty: "none in scope" },
    PaneKind { title: "Store", legend: "σ", when_empty: "no cells yet" },
];

pub const ARRANGEMENT: Arrangement = Across(&[
    (44, Down(&[(11, Source), (5, Across(&[(1, Arrangement::Pane(SCOPE)), (1, Arrangement::Pane(STORE))]))])),
    (56, Down(&[(5, Arrangement::Pane(TERM)), (11, Arrangement::Pane(DERIVATION))])),
]);

impl<'a> View<'a> {
    pub fn pane_rows(self, id: PaneId, extent: Extent, before: Option<View<'a>>) -> Pane<'a> {
        match id {
            TERM => self.term_pane(extent),
            DERIVATION => self.derivation_pane(extent.columns),
            SCOPE => self.scope_pane(before),
            _ => self.store_pane(before),
        }
    }

    fn term_pane(self, extent: Extent) -> Pane<'a> {
        let lines = self.folded_term(extent).wrap(extent.columns);
        let anchor = lines.iter().position(|line| !line.marked().is_empty());
        let place = self.redex().map(|redex| &self.program.code.places[redex.place]);
        let (span, rule) = place.map(|it| (self.program.tree.span(it.expr), self.rule_at(it).id())).unzip();
        let pane = Pane::new(lines.len(), move |index, room| {
            let text =
                if let Room::Page(_) = room { self.whole_term(true) } else { lines.get(index)?.clone() };
            Some(Row { needed: Some(index) == anchor, span, rule, ..text.into() })
        });
        pane.anchored(anchor)
    }

    /// A line for each statement if there is room, and else as much around the redex as fits.
    fn folded_term(self, Extent { columns, rows }: Extent) -> Styled {
        let Some(redex) = self.redex() else {
            return self.result().map(|value| value.show(Room::Line(columns * rows))).unwrap_or_default();
        };
        let render = |detail: usize, breaks_lines| {
            let mut writer = Writer::new(self.program, Some(self.state));
            (writer.breaks_lines, writer.most_columns) = (breaks_lines, Some(columns * rows));
            let levels = 2 * detail + 1;
            let term = writer.around(self.program.code.outward(redex.place).take(levels), detail);
            if levels > self.program.code.places[redex.place].depth {
                return term;
            }
            let mut folded = Styled::new(Tone::Plain, "… ");
            folded.append(&term).plain(" …");
            folded
        };
        let fits = |text: &Styled| text.width() <= columns * rows && text.wrap(columns).len() <= rows;
        Some(Styled::most_detailed(fits, |detail| render(detail, true)))
            .filter(|roomy| fits(roomy) && !roomy.text().contains('…'))
            .unwrap_or_else(|| Styled::most_detailed(fits, |detail| render(detail, false)))
    }

    /// The values at the leaves, and then for each inference a bar and a conclusion.
    fn derivation_pane(self, columns: usize) -> Pane<'a> {
        let bar = move |rule: &str| {
            let mut bar = Styled::new(
                Tone::Comment,
                "─".repeat(columns.saturating_sub(rule.chars().count() + 1).max(2)),
            );
            bar.plain(' ').push(Tone::Opcode, rule);
            bar
        };
        let centred = move |text: &Styled| {
            let mut line = Styled::new(Tone::Plain, " ".repeat(columns.saturating_sub(text.width()) / 2));
            line.append(text);
            line
        };
        let (Some(derivation), Some(redex)) = (self.derive(), self.redex()) else {
            let rows = self
                .result()
                .map(|it| vec![bar(it.label()).into(), centred(&it.show(Room::Line(columns))).into()]);
            return Pane::of(rows.unwrap_or_default());
        };
        let leaf_rows = usize::from(!self.operands(redex).is_empty());
        Pane::new(leaf_rows + 2 * derivation.height(), move |index, room| {
            let (level, is_bar) =
                (index.saturating_sub(leaf_rows) / 2, (index + leaf_rows).is_multiple_of(2));
            let inference = derivation
                .inference(level, if let Room::Page(width) = room { 20 * width } else { columns })?;
            let mut text = Styled::default();
            match room {
                Room::Page(_) => {
                    _ = text.push(Tone::Opcode, &inference.rule).plain('\n').append(&inference.conclusion)
                }
                _ if index < leaf_rows => {
                    for (rule, value) in &inference.leaves {
                        text.plain(' ')
                            .push(Tone::Literal, value)
                            .push(Tone::Comment, format_args!(" ({rule}) "));
                    }
                    text = centred(&text);
                }
                _ if is_bar => text = bar(&inference.rule),
                _ => text = centred(&inference.conclusion),
            }
            let place = self.program.code.outward(redex.place).nth(level)?;
            Some(Row {
                span: Some(self.program.tree.span(place.expr)),
                rule: Some(self.rule_at(place).id()),
                ..text.into()
            })
        })
    }

    fn scope_pane(self, before: Option<View<'a>>) -> Pane<'a> {
        let mut seen = HashSet::new();
        let visible: Vec<_> = self.in_scope().filter(|entry| seen.insert(entry.1.ident.name)).collect();
        let just_bound = before.and_then(View::redex).and_then(|redex| match redex.axiom {
            Axiom::Let(_, binding) => Some(self.program.code.bindings[binding].ident),
            _ => None,
        });
        Pane::new(visible.len(), move |index, room| {
            let &(name, binding, value) = visible.get(index)?;
            let text = Styled::entry(Styled::new(Tone::Name, name), " = ", room, |room| value.show(room));
            Some(Row {
                note: Styled::new(Tone::Comment, binding.declared),
                fresh: just_bound == Some(binding.ident),
                span: Some(binding.ident.span),
                variable: location(value)
                    .ok()
                    .map(|it| Variable { name: name.to_owned(), cell: cell_id(it) }),
                ..text.into()
            })
        })
    }

    fn store_pane(self, before: Option<View<'a>>) -> Pane<'a> {
        let mut names = HashMap::<Location, Vec<&str>>::new();
        for (name, location) in
            self.in_scope().filter_map(|(name, _, value)| Some((name, location(value).ok()?)))
        {
            names.entry(location).or_default().push(name);
        }
        let needed = self.cell_used();
        let written = before.and_then(|before| match before.redex()?.axiom {
            Axiom::New(_) => Some(Location(before.state.store.len() as u64)),
            Axiom::Assign(..) => before.cell_used(),
            _ => None,
        });
        let pane = Pane::new(self.state.store.len(), move |index, room| {
            let (here, value) = (Location(index as u64), self.state.store.get(index)?);
            let (key, names) =
                (Value::Location(here).show(room), names.get(&here).map_or(&[][..], Vec::as_slice));
            Some(Row {
                note: Styled::new(Tone::Name, names.join(",")),
                fresh: written == Some(here),
                needed: needed == Some(here),
                variable: Some(Variable {
                    name: names.first().unwrap_or(&key.text()).to_string(),
                    cell: cell_id(here),
                }),
                ..Styled::entry(key, " ↦ ", room, |room| value.show(room)).into()
            })
        });
        pane.anchored(needed.or(written).map(|location| location.0 as usize))
    }

    /// The cell that the next step reads or assigns.
    fn cell_used(self) -> Option<Location> {
        let (Axiom::Deref(cell) | Axiom::Assign(cell, _)) = &self.redex()?.axiom else { return None };
        location(self.state.get(cell)).ok()
    }
}
