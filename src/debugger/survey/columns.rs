//! What the columns of a desk check stand for in one state.

use std::rc::Rc;

use indexmap::IndexSet;

use crate::machine::{CellId, FrameLevel, Item, Machine, Pointee, Program, Query, Room, Shape, Styled};
use crate::source::spelling;

/// No table is readable with more, and each costs time in every statement.
const MOST_VARIABLES: usize = 64;

#[derive(Clone)]
pub enum Columns {
    /// Each name in scope, in the nearest call that has it.
    Every,
    /// The same for these names or expressions.
    Named(Rc<[(String, Box<dyn Query>)]>),
    /// The variables of the summary, which has these names at the end.
    Outermost(Rc<[String]>),
}

/// What a column stands for. While that stays the same, only a write changes its value.
#[derive(Clone, PartialEq)]
pub(super) struct Binding {
    pub name: String,
    pub cell: Option<CellId>,
    /// The beginning of a value that has no cell.
    brief: Option<Styled>,
}

impl Binding {
    pub fn of(item: &Item) -> Self {
        const ENOUGH_TO_TELL_APART: Room = Room::Line(512);
        let brief = if item.cell.is_none() { Some(item.text(ENOUGH_TO_TELL_APART)) } else { None };
        Self { name: item.name.clone(), cell: item.cell, brief }
    }
}

impl Columns {
    pub fn named<'a>(
        program: &dyn Program,
        names: impl IntoIterator<Item = &'a str>,
    ) -> Result<Self, String> {
        let mut columns: Vec<(String, _)> = Vec::new();
        for name in names {
            let query = program.query(name).map_err(|error| error.sentence())?;
            let name = spelling(name).into_owned();
            if columns.iter().all(|(earlier, _)| *earlier != name) {
                columns.push((name, query));
            }
        }
        Ok(if columns.is_empty() { Columns::Every } else { Columns::Named(columns.into()) })
    }

    /// Those that have been declared by that state.
    pub fn outermost(machine: &dyn Machine) -> Self {
        let names: IndexSet<_> = machine.summary().variables.into_iter().map(|(name, _)| name).collect();
        Columns::Outermost(names.into_iter().collect())
    }

    /// `None` if they depend on the state.
    pub fn names(&self) -> Option<Vec<String>> {
        match self {
            Columns::Every => None,
            Columns::Named(columns) => Some(columns.iter().map(|(name, _)| name.clone()).collect()),
            Columns::Outermost(names) => Some(names.to_vec()),
        }
    }

    /// One for each column that has a meaning in this state.
    pub fn items<'a>(&self, machine: &'a dyn Machine) -> Vec<Item<'a>> {
        let mut items: Vec<Item> = Vec::new();
        match self {
            Columns::Named(columns) => {
                for (name, query) in columns.iter() {
                    let item = frames(machine).find_map(|frame| query.evaluate(machine, frame).ok());
                    items.extend(item.map(|item| item.named(name)));
                }
            }
            Columns::Every => {
                for frame in frames(machine) {
                    add_unhidden(&mut items, machine.variables(frame).into_iter().take(MOST_VARIABLES));
                }
            }
            Columns::Outermost(names) => {
                let variables = machine.variables(FrameLevel(machine.call_count())).into_iter();
                add_unhidden(&mut items, variables.filter(|item| names.contains(&item.name)));
            }
        }
        items
    }
}

/// Of two in one call with the same name, the later hides the earlier. An array that is passed under
/// its own name is not hidden by the pointer to it.
fn add_unhidden<'a>(items: &mut Vec<Item<'a>>, variables: impl DoubleEndedIterator<Item = Item<'a>>) {
    let start = items.len();
    for item in variables.rev() {
        match items.iter_mut().find(|it| it.name == item.name) {
            None => items.push(item),
            Some(hider) if points_into(hider, &item) => *hider = item,
            Some(_) => {}
        }
    }
    items[start..].reverse();
}

fn points_into(pointer: &Item, variable: &Item) -> bool {
    let Shape::Pointer(Pointee::Live { allocation, .. }) = pointer.shape else { return false };
    variable.cell == Some(allocation) && matches!(variable.shape, Shape::Elements(_))
}

/// The nearest calls, the first one and the program: those between would make a deep recursion slow.
fn frames(machine: &dyn Machine) -> impl Iterator<Item = FrameLevel> {
    const NEAREST: usize = 4;
    let program = machine.call_count();
    (0..NEAREST.min(program + 1)).chain(NEAREST.max(program.saturating_sub(1))..=program).map(FrameLevel)
}

/// What a variable holds. For a name that is bound to a reference, that is what is in the cell.
pub fn value_of<'a>(machine: &'a dyn Machine, item: &Item<'a>, room: Room) -> Option<Styled> {
    let held = item.cell.and_then(|cell| machine.item(cell));
    let item = held.as_ref().unwrap_or(item);
    if matches!(item.shape, Shape::Unset) { None } else { Some(item.text(room)) }
}
