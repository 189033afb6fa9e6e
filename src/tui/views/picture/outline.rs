//! Where the slots of one figure lie, and how it is drawn.

use ratatui::layout::{Offset, Position, Rect, Size};
use unicode_width::UnicodeWidthStr;

use super::canvas::{Canvas, Ink};
use super::figure::{Content, Figure, Form, Slot};
use crate::machine::{Pointee, Styled, Tone};

/// A number of two digits with a space on each side, or `NULL`.
const LEAST_WIDTH: u16 = 4;
const BROKEN_ARROW: &str = "●╌ ✗";

pub struct Outline {
    pub size: Size,
    /// With their edges, in the order of [`Figure::slots`]. `None` for one that has no room.
    slots: Vec<Option<Rect>>,
    /// The columns that a grid's row labels take.
    indent: u16,
}

fn width_of(slot: &Slot) -> u16 {
    let text = match slot.content {
        Content::Pointer(Pointee::Null) => slot.text.width(),
        Content::Pointer(_) | Content::Alias(_) => 0,
        Content::Value | Content::Elided(_) => slot.text.width() + 2,
    };
    (text as u16).max(LEAST_WIDTH)
}

impl Outline {
    /// `widths` are those that its columns have had, which only grow.
    pub fn new(figure: &Figure, widths: &mut Vec<u16>, room: u16) -> Self {
        let column_of = |index: usize| if figure.form == Form::List { 0 } else { index };
        let is_gap = |slot: &Slot| matches!(slot.content, Content::Elided(_));
        for (index, slot) in figure.rows.iter().flat_map(|row| row.slots.iter().enumerate()) {
            let column = column_of(index);
            widths.resize(widths.len().max(column + 1), LEAST_WIDTH);
            if !is_gap(slot) {
                widths[column] = widths[column].max(width_of(slot));
            }
            // An arrow from the middle of a struct leaves downward, beside the label.
            if figure.form == Form::Record
                && matches!(slot.content, Content::Pointer(_))
                && index + 1 < figure.slots().count()
            {
                widths[column] = widths[column].max(slot.label.width().min(16) as u16 + 1);
            }
        }
        let name_width = (figure.name.width().min(24) as u16).min(room.saturating_sub(2));
        if figure.slots().count() == 1 && figure.form == Form::Record {
            widths[0] = widths[0].max(name_width);
        }
        let label_width = figure.rows.iter().map(|row| row.label.len() as u16).max().unwrap_or(0);
        let indent = if label_width > 0 { label_width + 1 } else { 0 };

        // A list gives up a column of each slot, if that keeps it in one strip.
        let fits = |width: u16| figure.slots().count() * usize::from(width + 1) < room.into();
        let squeeze = u16::from(
            figure.form == Form::List && widths.first().is_some_and(|&it| !fits(it) && fits(it - 1)),
        );

        let mut slots = Vec::new();
        let mut y = 0;
        for row in &figure.rows {
            let mut x = indent;
            for (index, slot) in row.slots.iter().enumerate() {
                let width = if is_gap(slot) { width_of(slot) } else { widths[column_of(index)] - squeeze };
                let width = width.max(slot.label.width().min(16) as u16);
                let width = (width + 2).min(room.saturating_sub(indent).max(3));
                if x + width > room && index > 0 {
                    if figure.form == Form::Grid {
                        slots.resize(slots.len() + row.slots.len() - index, None);
                        break;
                    }
                    x = indent;
                    y += 3;
                }
                slots.push(Some(Rect::new(x, y, width, 3)));
                x += width - 1;
            }
            y += 2;
        }
        let right = slots.iter().flatten().map(|slot| slot.right()).max().unwrap_or(0);
        Self { size: Size::new(right.max(indent + name_width + 1), y + 1), slots, indent }
    }

    /// Each slot that has room, with its area when the figure is at `origin`.
    pub fn placed<'a>(
        &'a self,
        figure: &'a Figure,
        origin: Position,
    ) -> impl Iterator<Item = (&'a Slot, Rect)> {
        let offset = Offset::new(origin.x.into(), origin.y.into());
        figure
            .slots()
            .zip(&self.slots)
            .filter_map(move |(slot, area)| Some((slot, area.as_ref()?.offset(offset))))
    }

    /// All but the live pointers, which become arrows.
    pub fn draw(
        &self,
        canvas: &mut Canvas,
        figure: &Figure,
        origin: Position,
        is_fresh: impl Fn(&Slot) -> bool,
    ) {
        let ink = if figure.cell.is_none() || figure.is_alias() { Ink::RoundBox } else { Ink::Box };
        let slots: Vec<_> = self.placed(figure, origin).collect();
        for (_, area) in &slots {
            canvas.frame(*area, ink);
        }
        for &(slot, area) in &slots {
            let width = usize::from(area.width - 2);
            let is_covered = slots.iter().any(|(_, other)| {
                other.y + 1 == area.bottom() && other.x < area.right() - 1 && other.right() - 1 > area.x
            });
            if !is_covered {
                let label = Styled::new(Tone::Plain, &slot.label).shortened(width).into_owned();
                canvas.text(Position::new(area.x + 1, area.bottom() - 1), label);
            }
            match slot.content {
                Content::Pointer(Pointee::Dangling) => {
                    write(canvas, area, &Styled::new(Tone::Wrong, BROKEN_ARROW), false)
                }
                Content::Pointer(Pointee::Live { .. }) | Content::Alias(_) => {}
                _ => write(canvas, area, &slot.text, is_fresh(slot)),
            }
        }
        let mut first_slot = 0;
        for (index, row) in figure.rows.iter().enumerate() {
            let y = origin.y + 1 + 2 * index as u16;
            canvas.text(Position::new(origin.x, y), Styled::new(Tone::Plain, &row.label));
            let own = &self.slots[first_slot..first_slot + row.slots.len()];
            if let Some(last) = own.iter().flatten().next_back().filter(|_| own.contains(&None)) {
                canvas.text(Position::new(origin.x + last.right() - 1, y), Styled::new(Tone::Plain, '…'));
            }
            first_slot += row.slots.len();
        }
        let name = Styled::new(Tone::Name, &figure.name);
        let room = self.size.width.saturating_sub(self.indent + 1);
        canvas.text(
            Position::new(origin.x + self.indent + 1, origin.y),
            name.shortened(room.into()).into_owned(),
        );
    }
}

/// Where a pointer's arrow starts: clear of the label, if the slot is wider than that.
pub fn dot_of(slot: &Slot, area: Rect) -> Position {
    let usual = area.right().saturating_sub(3).max(area.x + 1);
    let after_label = area.x + 1 + slot.label.width().min(area.width.into()) as u16;
    Position::new(if after_label < area.right() - 1 { usual.max(after_label) } else { usual }, area.y + 1)
}

/// Against the right of a slot, as numbers are set.
pub fn write(canvas: &mut Canvas, slot: Rect, text: &Styled, is_fresh: bool) {
    let width = slot.width - 2;
    let text = text.shortened(width.into()).into_owned();
    let spare = width.saturating_sub(text.width() as u16);
    let is_marked = is_fresh && spare > 0;
    if is_marked {
        canvas.symbol(Position::new(slot.x + 1, slot.y + 1), '▌', Ink::Fresh);
    }
    canvas.text(Position::new(slot.x + 1 + spare.saturating_sub(1).max(is_marked.into()), slot.y + 1), text);
}
