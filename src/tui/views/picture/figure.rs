//! One variable or block, as rows of slots. Only the parts that are shown are asked for.

use std::ops::Range;

use crate::machine::{CellId, Item, Parts, Pointee, Room, Shape, Styled, Tone};
use crate::source::wording::grouped;

const MOST_SLOTS: usize = 48;
/// A list inside a struct is one slot if it is longer than this.
const MOST_INNER_ELEMENTS: usize = 6;
const MOST_NESTING: usize = 3;
const VALUE_ROOM: Room = Room::Line(24);

/// Which part of a long list to show. Its last element is shown too.
#[derive(Clone, Copy)]
pub struct Paging {
    pub page: usize,
    pub elements: usize,
    /// For a list whose elements have parts.
    pub rows: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    Value,
    Pointer(Pointee),
    /// Another name for a cell that is drawn elsewhere.
    Alias(CellId),
    /// Parts that are left out, by their positions.
    Elided(Range<usize>),
}

pub struct Slot {
    pub label: String,
    pub text: Styled,
    pub content: Content,
    /// From the figure's item. For parts that are left out, it leads to what has them.
    pub path: Vec<usize>,
}

impl Slot {
    /// Whether it shows any of what `path` leads to.
    pub fn shows(&self, path: &[usize]) -> bool {
        let is_on_the_way = self.path.iter().zip(path).all(|(own, wanted)| own == wanted);
        match (&self.content, path.get(self.path.len())) {
            (Content::Elided(range), Some(position)) => is_on_the_way && range.contains(position),
            _ => is_on_the_way,
        }
    }

    pub fn allocation(&self) -> Option<CellId> {
        match self.content {
            Content::Pointer(Pointee::Live { allocation, .. }) | Content::Alias(allocation) => {
                Some(allocation)
            }
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// One value, or a few that differ in kind.
    Record,
    /// Slots of one width, which go on in further strips.
    List,
    /// A list whose elements have parts: a row for each.
    Grid,
}

pub struct FigureRow {
    pub label: String,
    pub slots: Vec<Slot>,
}

pub struct Figure {
    pub name: String,
    /// `None` for a mere value.
    pub cell: Option<CellId>,
    pub form: Form,
    pub rows: Vec<FigureRow>,
}

impl Figure {
    pub fn new(item: &Item, paging: Paging) -> Self {
        let mut figure =
            Self { name: item.name.clone(), cell: item.cell, form: Form::Record, rows: Vec::new() };
        let mut slots = Vec::new();
        match &item.shape {
            Shape::Elements(parts) if parts.len > 1 && parts.items(0..1).iter().any(has_parts) => {
                figure.form = Form::Grid;
                figure.rows = grid_rows(parts, paging);
                return figure;
            }
            Shape::Elements(parts) if parts.len > 0 => {
                figure.form = if parts.items(0..1).iter().any(has_parts) { Form::Record } else { Form::List };
                add_parts(&mut slots, parts, page(parts, paging.page, paging.elements), &[], "");
            }
            _ => add_slots(&mut slots, item, &[], ""),
        }
        figure.rows.push(FigureRow { label: String::new(), slots });
        figure
    }

    pub fn alias(item: &Item, cell: CellId) -> Self {
        let slot = Slot {
            label: String::new(),
            text: item.text(VALUE_ROOM),
            content: Content::Alias(cell),
            path: Vec::new(),
        };
        let rows = vec![FigureRow { label: String::new(), slots: vec![slot] }];
        Self { name: item.name.clone(), cell: Some(cell), form: Form::Record, rows }
    }

    pub fn slots(&self) -> impl Iterator<Item = &Slot> {
        self.rows.iter().flat_map(|row| &row.slots)
    }

    pub fn has_later_page(&self) -> bool {
        self.slots().any(
            |slot| matches!(&slot.content, Content::Elided(range) if range.start > 0 && slot.path.is_empty()),
        )
    }

    pub fn is_alias(&self) -> bool {
        self.slots().any(|slot| matches!(slot.content, Content::Alias(_)))
    }
}

fn has_parts(item: &Item) -> bool {
    matches!(item.shape, Shape::Elements(_) | Shape::Fields(_))
}

/// The positions to show. A long buffer's unwritten end is left out.
fn page(parts: &Parts, page: usize, most: usize) -> Range<usize> {
    const SHORT: usize = 16;
    let first = if parts.len <= most + 2 { 0 } else { page.min((parts.len - 3) / most) * most };
    let end = if first + most + 2 >= parts.len { parts.len } else { first + most };
    let unset =
        parts.items(first..end).iter().rev().take_while(|it| matches!(it.shape, Shape::Unset)).count();
    if parts.len > SHORT && unset > 4 { first..end - unset + 1 } else { first..end }
}

fn grid_rows(parts: &Parts, paging: Paging) -> Vec<FigureRow> {
    let shown = page(parts, paging.page, paging.rows);
    let gap = |range: Range<usize>| FigureRow { label: String::new(), slots: vec![elided(range, &[])] };
    let mut rows = Vec::new();
    if shown.start > 0 {
        rows.push(gap(0..shown.start));
    }
    for (position, item) in shown.clone().zip(parts.items(shown.clone())) {
        let mut slots = Vec::new();
        match &item.shape {
            Shape::Elements(parts) if parts.len > 0 => {
                add_parts(&mut slots, parts, page(parts, 0, MOST_SLOTS), &[position], "")
            }
            _ => add_slots(&mut slots, &item, &[position], ""),
        }
        rows.push(FigureRow { label: position.to_string(), slots });
    }
    if shown.end < parts.len {
        rows.push(gap(shown.end..parts.len));
    }
    rows
}

fn add_parts(slots: &mut Vec<Slot>, parts: &Parts, shown: Range<usize>, path: &[usize], label: &str) {
    let add = |slots: &mut Vec<Slot>, range: Range<usize>| {
        for (position, item) in range.clone().zip(parts.items(range)) {
            let is_index = item.name.starts_with('[');
            let label = match label {
                "" if parts.len == 1 && has_parts(&item) => String::new(),
                "" => item.name.trim_matches(['[', ']']).to_owned(),
                _ if is_index => format!("{label}{}", item.name),
                _ => format!("{label}.{}", item.name),
            };
            add_slots(slots, &item, &[path, &[position]].concat(), &label);
        }
    };
    if shown.start > 0 {
        slots.push(elided(0..shown.start, path));
    }
    add(slots, shown.clone());
    if shown.end + 1 < parts.len {
        slots.push(elided(shown.end..parts.len - 1, path));
    }
    add(slots, shown.end.max(parts.len - 1)..parts.len);
}

fn add_slots(slots: &mut Vec<Slot>, item: &Item, path: &[usize], label: &str) {
    let may_open = path.len() < MOST_NESTING && slots.len() < MOST_SLOTS;
    let content = match &item.shape {
        Shape::Fields(parts) if may_open && parts.len > 0 => {
            return add_parts(slots, parts, 0..parts.len.min(MOST_SLOTS), path, label);
        }
        Shape::Elements(parts) if may_open && (1..=MOST_INNER_ELEMENTS).contains(&parts.len) => {
            return add_parts(slots, parts, 0..parts.len, path, label);
        }
        Shape::Pointer(pointee) => Content::Pointer(pointee.clone()),
        _ => Content::Value,
    };
    let text = match item.shape {
        Shape::Unset => Styled::new(Tone::Plain, '?'),
        _ => item.text(VALUE_ROOM).shortened(24).into_owned(),
    };
    slots.push(Slot { label: label.to_owned(), text, content, path: path.to_vec() });
}

fn elided(range: Range<usize>, path: &[usize]) -> Slot {
    let text = Styled::new(Tone::Comment, format_args!("{} more", grouped(range.len())));
    Slot { label: String::new(), text, content: Content::Elided(range), path: path.to_vec() }
}
