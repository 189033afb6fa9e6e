//! A pane of rows: any but the source.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::paint::{self, Border};
use super::theme;
use crate::machine::{Extent, Pane, PaneKind, Room, Row, Styled, Tone};
use crate::tui::layout::{self, Scroll};

/// Returns which of the pane's rows each row of the screen shows.
pub fn draw(
    buffer: &mut Buffer,
    area: Rect,
    kind: &PaneKind,
    pane: &Pane,
    scroll: &mut Scroll,
    is_focused: bool,
) -> Vec<usize> {
    let edge =
        paint::frame(buffer, area, kind.title, if is_focused { Border::Focused } else { Border::Plain });
    // A legend is what the rules call the pane, and after a comma what its mark means.
    let (symbol, mark) = kind.legend.split_once(", ").unwrap_or((kind.legend, ""));
    paint::edge_note(buffer, edge, if area.height > 1 { symbol } else { kind.when_empty });
    let rows = layout::inside(area);
    let window = scroll.window(pane.len, rows.height.into(), pane.anchor);
    let bottom = paint::hidden_rows(buffer, area, &window, pane.len);
    if pane.len > 0 {
        paint::edge_note(buffer, bottom, mark);
    }
    if pane.len == 0 {
        let area = layout::padded(area);
        let lines = Styled::new(Tone::Comment, kind.when_empty).wrap(area.width.into());
        paint::lines(buffer, area, &lines);
    }
    let columns = Extent::of(rows.width, rows.height).columns;
    let mut spare_rows = usize::from(rows.height).saturating_sub(pane.len);
    let mut areas = rows.rows();
    let mut shown = Vec::new();
    for index in window {
        let lines = fitted(pane, index, columns, spare_rows > 0).unwrap_or_else(|| vec![Row::default()]);
        spare_rows -= lines.len() - 1;
        for (line, area) in lines.iter().zip(areas.by_ref()) {
            draw_row(buffer, area, line);
            if is_focused && index == scroll.selected {
                buffer.set_style(area, theme::MARKED);
            }
            shown.push(index);
        }
    }
    shown
}

/// A note that names something is never dropped. To make room for it go the spaces around `↦`, then
/// a spare row, and last the detail of the value.
fn fitted(pane: &Pane, index: usize, columns: usize, has_spare_row: bool) -> Option<Vec<Row>> {
    let row = pane.row(index, Room::Line(columns))?;
    let is_name = row.note.runs().next().is_some_and(|(_, tone)| tone == Tone::Name);
    let room = columns.saturating_sub(row.note.width() + 1 + usize::from(row.badge.is_some()));
    if !is_name || row.text.width() <= room {
        return Some(vec![row]);
    }
    if tightened(&row.text).width() <= room {
        return Some(vec![Row { text: tightened(&row.text), ..row }]);
    }
    if has_spare_row {
        let names =
            Row { note: row.note.clone(), badge: row.badge, ..Styled::new(Tone::Plain, " └").into() };
        return Some(vec![Row { note: Styled::default(), badge: None, ..row }, names]);
    }
    let room = room.max(columns * 2 / 3);
    let row = pane.row(index, Room::Line(room + 2))?;
    Some(vec![Row { text: tightened(&row.text).shortened(room).into_owned(), ..row }])
}

fn tightened(entry: &Styled) -> Styled {
    const ARROW: &str = " ↦ ";
    let Some(arrow) = entry.text().find(ARROW) else { return entry.clone() };
    let mut text = entry.slice(0..arrow);
    text.plain(ARROW.trim()).append(&entry.slice(arrow + ARROW.len()..entry.text().len()));
    text
}

pub fn draw_row(buffer: &mut Buffer, area: Rect, row: &Row) {
    let rest = paint::text(buffer, area, if row.fresh { "▌" } else { " " }, theme::FRESH);
    let rest = paint::text(buffer, rest, if row.needed { "▸" } else { " " }, theme::ACCENT);
    paint::styled(buffer, rest, &row.text, theme::PLAIN);
    // In a wide pane, a note at the far edge would be lost to the eye.
    const NOTES_END_AT: usize = 48;
    let used = NOTES_END_AT.max(row.text.width() + row.note.width() + 3).min(rest.width.into());
    let mut rest = layout::after(Rect { width: used as u16, ..rest }, row.text.width());
    if let Some(badge) = row.badge {
        paint::text_at_right(buffer, rest, &badge.to_string(), theme::PLAIN);
        rest.width = rest.width.saturating_sub(1);
    }
    // A note is set against the right edge, or cut short if enough of it would show.
    const LEAST_OF_A_NOTE: u16 = 8;
    let gap = usize::from(rest.width).saturating_sub(row.note.width());
    if gap > 0 || rest.width >= LEAST_OF_A_NOTE {
        paint::styled(buffer, layout::after(rest, gap.max(1)), &row.note, theme::PLAIN);
    }
}
