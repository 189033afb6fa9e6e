//! The panes of the `let` values and of the store.

use std::collections::HashMap;

use crate::lang::l2::check::Rule;
use crate::lang::l2::run::{Location, Value};
use crate::lang::l2::syntax::{BinderId, Expr};
use crate::lang::l2::view::View;
use crate::lang::l2::view::fields::Bound;
use crate::machine::{FrameLevel, Pane, Row, Styled, Tone, Variable};

impl<'a> View<'a> {
    pub(super) fn scope_pane(self, before: Option<View>) -> Pane<'a> {
        let visible = self.visible(FrameLevel::INNERMOST);
        let just_bound = before.map(View::binds_next).unwrap_or_default();
        Pane::new(visible.len(), move |index, room| {
            let Bound { binder, value } = *visible.get(index)?;
            let name = self.program.tree.name_of(binder);
            let text =
                Styled::entry(Styled::new(Tone::Name, name), " = ", room, |room| self.show(value, room));
            Some(Row {
                note: Styled::new(Tone::Comment, self.program.type_of(binder).unwrap_or_default()),
                fresh: just_bound.contains(&binder),
                span: Some(self.program.tree.binders[binder].ident.span),
                variable: value.location().map(|it| Variable { name: name.to_owned(), cell: it.cell() }),
                ..text.into()
            })
        })
    }

    /// The names that the next step gives values to.
    fn binds_next(self) -> Vec<BinderId> {
        match (self.axiom(), &self.program.tree[self.place().expr]) {
            (Some(Rule::Let | Rule::LetRec), &Expr::Let(name, ..) | &Expr::LetRec(name, ..)) => vec![name],
            (Some(Rule::MatchCons | Rule::MatchJust), Expr::Match(_, arms)) => arms.pattern.binders(),
            (Some(Rule::Beta), _)
                if let Some(Value::Closure(closure)) =
                    self.operands().first().map(|&it| self.state.read(it)) =>
            {
                vec![self.program.scopes.functions[closure.function].parameter]
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn store_pane(self, before: Option<View>) -> Pane<'a> {
        let mut names = HashMap::<Location, Vec<&str>>::new();
        for Bound { binder, value } in self.visible(FrameLevel::INNERMOST) {
            if let Some(location) = value.location() {
                names.entry(location).or_default().push(self.program.tree.name_of(binder));
            }
        }
        let needed = self.cell_used();
        let written = before.and_then(|before| match before.axiom()? {
            Rule::New => Some(Location(before.state.store_len())),
            Rule::Atr => before.cell_used(),
            _ => None,
        });
        let pane = Pane::new(self.state.store_len(), move |index, room| {
            let here = Location(index);
            let value = self.state.held(here)?;
            let key = Styled::new(Tone::Location, format_args!("ℓ{index}"));
            let names = names.get(&here).map_or(&[][..], Vec::as_slice);
            Some(Row {
                note: Styled::new(Tone::Name, names.join(",")),
                fresh: written == Some(here),
                needed: needed == Some(here),
                variable: Some(Variable {
                    name: names.first().unwrap_or(&key.text()).to_string(),
                    cell: here.cell(),
                }),
                ..Styled::entry(key, " ↦ ", room, |room| self.show(value, room)).into()
            })
        });
        pane.anchored(needed.or(written).map(|Location(number)| number))
    }

    /// The cell that the next step reads or assigns.
    fn cell_used(self) -> Option<Location> {
        if !matches!(self.axiom()?, Rule::Deref | Rule::Atr) {
            return None;
        }
        self.operands().first()?.location()
    }
}
