//! Gives each block a place for life. The run's future is known, so a new block is put where it
//! will belong once it has been linked to the others.

use std::collections::HashMap;

use indexmap::IndexMap;
use ratatui::layout::{Position, Rect, Size};

use super::figure::{Figure, Paging};
use super::heap::{self, GAP};
use super::outline::Outline;
use super::scene::{Key, Scene};
use crate::debugger::Debugger;
use crate::machine::{CellId, FrameLevel};

const MOST_STEPS_AHEAD: u64 = 2048;

/// Positions are from the corner of the blocks' region.
#[derive(Default)]
pub struct Blocks {
    /// Of those that were last drawn.
    places: IndexMap<CellId, Position>,
    planned: HashMap<CellId, Position>,
    widths: HashMap<CellId, Vec<u16>>,
}

#[derive(Clone, Copy)]
pub struct Region {
    pub size: Size,
    pub row_gap: u16,
}

impl Blocks {
    pub fn last_drawn(&self) -> Vec<CellId> {
        self.places.keys().copied().collect()
    }

    fn outline(&mut self, figure: &Figure, region: Region) -> Outline {
        let mut unkept = Vec::new();
        let widths = figure.cell.map_or(&mut unkept, |cell| self.widths.entry(cell).or_default());
        Outline::new(figure, widths, region.size.width)
    }

    /// If a block is new, lays out the coming state that has it with the most company and still fits.
    pub fn look_ahead(
        &mut self,
        debugger: &mut Debugger,
        blocks: &[(Key, Figure)],
        region: Region,
        paging: impl Fn(&Key) -> Paging,
    ) {
        let cells = || blocks.iter().filter_map(|(_, figure)| figure.cell);
        let Some(new) = cells().find(|cell| !self.planned.contains_key(cell)) else { return };
        let known: Vec<_> = cells().collect();
        let mut best = None;
        let further = |&ahead: &u64| Some(ahead + (ahead / 8).max(4)).filter(|&it| it <= MOST_STEPS_AHEAD);
        for ahead in std::iter::successors(Some(0), further) {
            let step = debugger.step().plus(ahead).min(debugger.explored());
            let machine = debugger.look_at(step).machine;
            let later = Scene::new(&*machine, FrameLevel::INNERMOST, &paging, &known).blocks;
            let sized: Vec<_> =
                later.iter().map(|(_, figure)| (figure, self.outline(figure, region).size)).collect();
            let places = heap::plan(&sized, region.size.width, region.row_gap);
            let fits =
                places.iter().zip(&sized).all(|(at, (_, size))| at.y + size.height <= region.size.height);
            if ahead > 0 && (!fits || machine.item(new).is_none()) {
                break;
            }
            let links =
                later.iter().flat_map(|(_, figure)| figure.slots()).filter_map(|slot| slot.allocation());
            let company = later.len() + links.count();
            if best.as_ref().is_none_or(|(most, _)| company > *most) {
                let planned =
                    later.iter().zip(places).filter_map(|((_, figure), at)| Some((figure.cell?, at)));
                best = Some((company, planned.collect()));
            }
            if step == debugger.explored() {
                break;
            }
        }
        self.planned = best.map(|(_, planned)| planned).unwrap_or_default();
        self.widths.retain(|cell, _| self.planned.contains_key(cell) || known.contains(cell));
    }

    /// A block stays where it was. A new one takes its planned place, or else the first that is free.
    pub fn place(&mut self, blocks: &[(Key, Figure)], region: Region) -> Vec<(Position, Outline)> {
        let old_places = std::mem::take(&mut self.places);
        let old_place = |index: usize| old_places.get(&blocks[index].1.cell?).copied();
        let mut placed: Vec<_> =
            blocks.iter().map(|(_, it)| (Position::ORIGIN, self.outline(it, region))).collect();
        let mut order: Vec<_> = (0..blocks.len()).collect();
        order.sort_by_key(|&index| old_place(index).is_none());
        let mut taken: Vec<Rect> = Vec::new();
        for index in order {
            let cell = blocks[index].1.cell;
            let (place, Outline { size, .. }) = &mut placed[index];
            let with_gap =
                |at: Position| Rect::new(at.x, at.y, size.width + GAP, size.height + region.row_gap);
            let is_free = |at: &Position| {
                (at.x == 0 || at.x + size.width <= region.size.width)
                    && !taken.iter().any(|it| it.intersects(with_gap(*at)))
            };
            let corners =
                taken.iter().flat_map(|it| [Position::new(it.right(), it.y), Position::new(0, it.bottom())]);
            let mut corners: Vec<_> = corners.chain([Position::ORIGIN]).collect();
            corners.sort_by_key(|at| (at.y, at.x));
            let planned = cell.and_then(|cell| self.planned.get(&cell)).copied();
            *place =
                old_place(index).into_iter().chain(planned).chain(corners).find(is_free).unwrap_or_default();
            taken.push(with_gap(*place));
            self.places.extend(cell.map(|cell| (cell, *place)));
            self.planned.extend(cell.map(|cell| (cell, *place)));
        }
        placed
    }
}
