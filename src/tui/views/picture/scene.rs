//! What there is to draw in one state: each call's variables, and the cells that they lead to.

use std::collections::HashSet;

use super::figure::{Figure, Paging};
use crate::machine::{CellId, FrameLevel, Item, Machine};
use crate::source::wording::grouped;

const OUTERMOST_CALLS: usize = 2;
/// On each side of the chosen one.
const NEAREST_CALLS: usize = 12;
const MOST_VARIABLES: usize = 60;
const MOST_BLOCKS: usize = 60;

/// Names a figure from one state to the next.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Variable { call_depth: usize, position: usize, name: String },
    Block(CellId),
}

impl Key {
    pub fn item<'a>(&self, machine: &'a dyn Machine) -> Option<Item<'a>> {
        match self {
            Key::Block(cell) => machine.item(*cell),
            Key::Variable { call_depth, position, .. } => machine
                .variables(FrameLevel(machine.call_count().checked_sub(*call_depth)?))
                .into_iter()
                .nth(*position),
        }
    }
}

pub struct Band {
    pub title: String,
    pub level: FrameLevel,
    pub is_chosen: bool,
    pub figures: Vec<(Key, Figure)>,
    /// What is left out after it.
    pub remark: Option<String>,
}

pub struct Scene {
    /// The program's first, so that a call moves none of them.
    pub bands: Vec<Band>,
    /// Each before those that it points at.
    pub blocks: Vec<(Key, Figure)>,
}

impl Scene {
    /// A block of `known` is shown while it is live, even if nothing points at it any more.
    pub fn new(
        machine: &dyn Machine,
        chosen: FrameLevel,
        paging: impl Fn(&Key) -> Paging,
        known: &[CellId],
    ) -> Self {
        let calls = machine.call_count();
        let chosen = calls - chosen.0;
        let nearest =
            chosen.saturating_sub(NEAREST_CALLS).max(OUTERMOST_CALLS + 1)..=calls.min(chosen + NEAREST_CALLS);
        let depths: Vec<_> = (0..=calls.min(OUTERMOST_CALLS)).chain(nearest).collect();

        let mut drawn = HashSet::new();
        let mut bands = Vec::new();
        for (index, &depth) in depths.iter().enumerate() {
            let level = FrameLevel(calls - depth);
            let items = machine.variables(level);
            let mut figures = Vec::new();
            for (position, item) in items.iter().enumerate().take(MOST_VARIABLES) {
                let key = Key::Variable { call_depth: depth, position, name: item.name.clone() };
                let figure = match item.cell {
                    Some(cell) if !drawn.insert(cell) => Figure::alias(item, cell),
                    _ => Figure::new(item, paging(&key)),
                };
                figures.push((key, figure));
            }
            let calls_left_out = depths.get(index + 1).unwrap_or(&(calls + 1)) - depth - 1;
            let remark = match (calls_left_out, items.len() - figures.len()) {
                (0, 0) => None,
                (0, variables) => Some(format!("⋯ {} more variables", grouped(variables))),
                (calls, _) => Some(format!("⋯ {} more calls", grouped(calls))),
            };
            if depth > 0 || !figures.is_empty() {
                let call = machine.call(level.0);
                let title = call.as_ref().and_then(|call| call.text.split('(').next()).unwrap_or("program");
                bands.push(Band {
                    title: title.to_owned(),
                    level,
                    is_chosen: depth == chosen,
                    figures,
                    remark,
                });
            }
        }

        let figures = bands.iter().flat_map(|band| &band.figures);
        let pointed_at = figures.flat_map(|(_, figure)| figure.slots()).filter_map(|slot| slot.allocation());
        let mut waiting: Vec<_> = pointed_at.chain(known.iter().copied()).collect();
        waiting.reverse();
        let mut blocks = Vec::new();
        while let Some(cell) = waiting.pop()
            && blocks.len() < MOST_BLOCKS
        {
            if drawn.insert(cell)
                && let Some(item) = machine.item(cell)
            {
                let key = Key::Block(cell);
                let figure = Figure::new(&item.in_cell(Some(cell)), paging(&key));
                let onward: Vec<_> = figure.slots().filter_map(|slot| slot.allocation()).collect();
                waiting.extend(onward.into_iter().rev());
                blocks.push((key, figure));
            }
        }
        Self { bands, blocks }
    }
}
