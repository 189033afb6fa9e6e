//! The parts of a rectangle, and the sizes that are fixed.

use ratatui::layout::{Margin, Rect, Size};

use crate::source::Source;

pub const LEAST_SIZE: Size = Size::new(50, 15);

pub fn is_too_small(size: Size) -> bool {
    size.width < LEAST_SIZE.width || size.height < LEAST_SIZE.height
}

/// Two marks, the line number and a space.
pub fn gutter_width(source: &Source) -> u16 {
    3 + source.line_count().to_string().len() as u16
}

/// `area` without its first `columns`.
pub fn after(area: Rect, columns: usize) -> Rect {
    let columns = u16::try_from(columns).unwrap_or(u16::MAX).min(area.width);
    Rect { x: area.x + columns, width: area.width - columns, ..area }
}

pub fn inside(area: Rect) -> Rect {
    area.inner(Margin::new(1, 1))
}

/// Inside the border, with a column to spare on each side.
pub fn padded(area: Rect) -> Rect {
    area.inner(Margin::new(2, 1))
}

pub fn top_edge(area: Rect) -> Rect {
    Rect { height: area.height.min(1), ..area }.inner(Margin::new(1, 0))
}

pub fn bottom_edge(area: Rect) -> Rect {
    Rect { y: area.bottom().saturating_sub(1), ..top_edge(area) }
}

pub fn saturated(count: impl TryInto<u16>) -> u16 {
    count.try_into().unwrap_or(u16::MAX)
}
