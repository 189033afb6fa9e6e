//! Places the figures, and remembers enough for each to keep its place in the next state.

use std::collections::HashMap;

use ratatui::layout::{Position, Rect, Size};
use unicode_width::UnicodeWidthStr;

use super::arrows::Arrow;
use super::blocks::{Blocks, Region};
use super::canvas::{Canvas, Ink};
use super::figure::{Content, Figure, Form, Paging, Slot};
use super::heap::GAP;
use super::outline::{self, Outline};
use super::scene::{Band, Key, Scene};
use crate::debugger::{Debugger, Direction};
use crate::machine::{CellId, Pointee, Step, Styled, Tone};
use crate::source::LineNumber;

/// From this width on, the blocks lie beside the calls. In less they lie below.
const SIDE_BY_SIDE_FROM: u16 = 96;
const TALLEST: u16 = 4000;

#[derive(Default)]
pub struct Picture {
    room: Size,
    /// For the titles of the calls.
    margin: u16,
    /// The most rows that the calls have taken.
    bands_height: u16,
    /// Of the variables' slots.
    widths: HashMap<Key, Vec<u16>>,
    blocks: Blocks,
    /// Of the long lists that the user has moved along.
    pages: HashMap<Key, usize>,
    step: Step,
    /// What each slot held in this state, and in the state that was shown before it.
    held: HashMap<SlotKey, Held>,
    held_before: Option<HashMap<SlotKey, Held>>,
}

type SlotKey = (Key, Vec<usize>);

#[derive(PartialEq)]
struct Held(Content, String);

pub struct PlacedFigure {
    pub key: Key,
    pub figure: Figure,
    pub area: Rect,
    outline: Outline,
}

pub struct Drawing {
    pub canvas: Canvas,
    pub figures: Vec<PlacedFigure>,
    /// The figure to keep in view: one that has just changed, or else the last of the chosen call.
    pub anchor: Option<usize>,
    /// The rows of the chosen call.
    pub chosen_rows: Rect,
}

impl Picture {
    pub fn shift(&mut self, PlacedFigure { key, figure, .. }: PlacedFigure, direction: Direction) {
        let page = self.pages.entry(key).or_default();
        *page = match direction {
            Direction::Forward => *page + usize::from(figure.has_later_page()),
            Direction::Reverse => page.saturating_sub(1),
        };
    }

    /// About as much as fits in half of the room.
    fn paging(&self, key: &Key) -> Paging {
        let width = if self.room.width >= SIDE_BY_SIDE_FROM { self.room.width / 2 } else { self.room.width };
        let slots = width.saturating_sub(10) / 5 * (self.room.height / 4).min(8);
        Paging {
            page: self.pages.get(key).copied().unwrap_or(0),
            elements: usize::from(slots.saturating_sub(3).clamp(5, 100) / 5 * 5),
            rows: usize::from((self.room.height / 2).saturating_sub(3).clamp(2, 16)),
        }
    }

    pub fn draw(&mut self, debugger: &mut Debugger, room: Size) -> Drawing {
        if room != self.room {
            *self = Self { room, ..Self::default() };
        }
        let known = self.blocks.last_drawn();
        let Scene { mut bands, blocks } =
            Scene::new(debugger.machine(), debugger.chosen_frame(), |key| self.paging(key), &known);
        let titles = bands.iter().map(|band| band.title.width().min(12) as u16 + 1);
        self.margin = titles.fold(self.margin.max("program ".len() as u16), u16::max);
        let is_side_by_side = room.width >= SIDE_BY_SIDE_FROM;
        let bands_width = if is_side_by_side { room.width * 3 / 8 } else { room.width };

        let mut figures = Vec::new();
        let mut band_areas = Vec::new();
        let mut anchor = None;
        let mut y = 0;
        for band in &mut bands {
            let area = self.flow(band, Rect::new(0, y, bands_width, 0), &mut figures);
            if band.is_chosen {
                anchor = figures.len().checked_sub(1);
            }
            band_areas.push(area);
            y = (area.bottom() + u16::from(band.remark.is_some()) + self.row_gap()).min(TALLEST);
        }
        let is_far_below = self.bands_height > y + room.height / 2;
        self.bands_height = y.max(if is_far_below { 0 } else { self.bands_height });
        let region = if is_side_by_side {
            Rect::new(bands_width + 1, 0, room.width - bands_width - 1, 0)
        } else {
            Rect::new(0, self.bands_height.max(2 * (3 + self.row_gap())), room.width, 0)
        };
        let has_blocks = !blocks.is_empty();
        self.place_blocks(debugger, blocks, region, &mut figures);
        self.note_values(debugger.step(), &figures);

        let bottom = figures.iter().map(|placed| placed.area.bottom() + 1).fold(y, u16::max);
        let mut canvas = Canvas::new(room.width, bottom.max(room.height));
        let mut chosen_rows = Rect::default();
        for (band, &area) in bands.iter().zip(&band_areas) {
            self.draw_band(&mut canvas, band, debugger.frame(band.level).line, area);
            if band.is_chosen {
                chosen_rows = area;
            }
        }
        if has_blocks {
            let y = region.y.saturating_sub(self.row_gap());
            canvas.fill(Rect { y, height: 1, ..region }, Ink::Rule);
            canvas.text(
                Position::new(region.right().saturating_sub(5), y),
                Styled::new(Tone::Keyword, " heap"),
            );
        }
        for PlacedFigure { key, figure, area, outline } in &figures {
            outline.draw(&mut canvas, figure, area.as_position(), |slot| self.is_fresh(key, slot));
        }
        self.draw_arrows(&mut canvas, &figures);
        let changed =
            figures.iter().rposition(|it| it.figure.slots().any(|slot| self.is_fresh(&it.key, slot)));
        let is_outer = debugger.chosen_frame().0 > 0;
        Drawing { canvas, figures, anchor: if is_outer { anchor } else { changed.or(anchor) }, chosen_rows }
    }

    /// The rows between two rows of figures, in which arrows run.
    fn row_gap(&self) -> u16 {
        if self.room.height < 24 { 1 } else { 2 }
    }

    fn outline(&mut self, key: &Key, figure: &Figure, room: u16) -> Outline {
        Outline::new(figure, self.widths.entry(key.clone()).or_default(), room)
    }

    /// Left to right, as words are set. A list may grow, so it ends its row. Returns the area taken.
    fn flow(&mut self, band: &mut Band, region: Rect, placed: &mut Vec<PlacedFigure>) -> Rect {
        let right = region.right().saturating_sub(1);
        let mut at = Position::new(self.margin, region.y);
        let mut bottom = region.y + 3;
        for (key, figure) in band.figures.drain(..) {
            let outline = self.outline(&key, &figure, right.saturating_sub(self.margin));
            if at.x > self.margin && at.x + outline.size.width > right {
                let points = figure.slots().any(|slot| matches!(slot.content, Content::Pointer(_)));
                at = Position::new(
                    self.margin,
                    (bottom + u16::from(points || self.row_gap() > 1)).min(TALLEST),
                );
            }
            let area = Rect::from((at, outline.size));
            bottom = bottom.max(area.bottom());
            at.x = if figure.form == Form::Record { area.right() + GAP } else { right };
            placed.push(PlacedFigure { key, figure, area, outline });
        }
        Rect { height: bottom - region.y, ..region }
    }

    fn place_blocks(
        &mut self,
        debugger: &mut Debugger,
        blocks: Vec<(Key, Figure)>,
        area: Rect,
        placed: &mut Vec<PlacedFigure>,
    ) {
        /// From this width on, a column is left on each side for arrows.
        const MARGINS_FROM: u16 = 44;
        let margin = u16::from(area.width >= MARGINS_FROM);
        let region =
            Region { size: Size::new(area.width - 2 * margin, self.room.height), row_gap: self.row_gap() };
        let mut places = std::mem::take(&mut self.blocks);
        places.look_ahead(debugger, &blocks, region, |key| self.paging(key));
        for ((at, outline), (key, figure)) in places.place(&blocks, region).into_iter().zip(blocks) {
            let corner = Position::new(area.x + margin + at.x, area.y.max(self.row_gap()) + at.y);
            placed.push(PlacedFigure { key, figure, area: Rect::from((corner, outline.size)), outline });
        }
        self.blocks = places;
    }

    fn note_values(&mut self, step: Step, figures: &[PlacedFigure]) {
        let mut held = HashMap::new();
        for PlacedFigure { key, figure, .. } in figures {
            for slot in figure.slots() {
                held.insert(
                    (key.clone(), slot.path.clone()),
                    Held(slot.content.clone(), slot.text.to_string()),
                );
            }
        }
        let earlier = std::mem::replace(&mut self.held, held);
        if std::mem::replace(&mut self.step, step) != step && !earlier.is_empty() {
            self.held_before = Some(earlier);
        }
    }

    fn is_fresh(&self, key: &Key, slot: &Slot) -> bool {
        let key = (key.clone(), slot.path.clone());
        let is_value = !matches!(slot.content, Content::Elided(_));
        is_value && self.held_before.as_ref().is_some_and(|before| before.get(&key) != self.held.get(&key))
    }

    fn draw_band(&self, canvas: &mut Canvas, band: &Band, line: Option<LineNumber>, area: Rect) {
        if area.y > 0 {
            canvas.fill(Rect { y: area.y - 1, height: 1, ..area }, Ink::Rule);
        }
        let room = usize::from(self.margin - 1);
        let mut title = Styled::new(Tone::Keyword, &band.title).shortened(room).into_owned();
        if band.is_chosen {
            title.mark(0..title.text().len());
        }
        canvas.text(Position::new(0, area.y + 1), title);
        if let Some(line) = line.map(|line| format!("line {line}")).filter(|line| line.len() <= room) {
            canvas.text(Position::new(0, area.y + 2), Styled::new(Tone::Comment, line));
        }
        if let Some(remark) = &band.remark {
            canvas.text(Position::new(self.margin, area.bottom()), Styled::new(Tone::Comment, remark));
        }
    }

    /// The short ones first, so that they are straight. One that finds no way is written in words.
    fn draw_arrows(&self, canvas: &mut Canvas, figures: &[PlacedFigure]) {
        let mut arrows = Vec::new();
        for PlacedFigure { key, figure, area, outline } in figures {
            for (slot, source) in outline.placed(figure, area.as_position()) {
                let (allocation, path, dot) = match &slot.content {
                    Content::Pointer(Pointee::Live { allocation, path }) => (*allocation, &path[..], '●'),
                    Content::Alias(cell) => (*cell, &[][..], '○'),
                    _ => continue,
                };
                let Some([target, whole]) = targets_of(figures, allocation, path) else {
                    outline::write(canvas, source, &slot.text, false);
                    continue;
                };
                let from = outline::dot_of(slot, source);
                let ink = if self.is_fresh(key, slot) { Ink::Fresh } else { Ink::Arrow };
                arrows.push((Arrow { from, source, target, dot, ink }, whole, slot));
            }
        }
        arrows.sort_by_key(|(arrow, ..)| arrow.distance_from(arrow.from));
        for (arrow, whole, slot) in arrows {
            if !arrow.draw(canvas) && !(Arrow { target: whole, ..arrow }).draw(canvas) {
                outline::write(canvas, arrow.source, &slot.text, false);
            }
        }
    }
}

/// The first slot that shows a part of a cell, and for an arrow that cannot get there all in its strip.
fn targets_of(figures: &[PlacedFigure], allocation: CellId, path: &[usize]) -> Option<[Rect; 2]> {
    let placed = figures.iter().find(|it| it.figure.cell == Some(allocation) && !it.figure.is_alias())?;
    let slots = placed.outline.placed(&placed.figure, placed.area.as_position());
    let mut areas = slots.filter(|(slot, _)| slot.shows(path)).map(|(_, area)| area);
    let first = areas.next()?;
    // An arrow at the middle of a list would seem to point at an element.
    if placed.figure.form == Form::List {
        return Some([first; 2]);
    }
    Some([first, areas.filter(|area| area.y == first.y).fold(first, Rect::union)])
}
