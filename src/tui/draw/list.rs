//! A pane of rows: any but the source.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::paint::{self, Border};
use super::theme;
use crate::machine::{Extent, Pane, PaneKind, Room, Row, Styled, Tone};
use crate::tui::layout::{self, Scroll};

pub fn draw(
    buffer: &mut Buffer,
    area: Rect,
    kind: &PaneKind,
    pane: &Pane,
    scroll: &mut Scroll,
    is_focused: bool,
) {
    let edge =
        paint::frame(buffer, area, kind.title, if is_focused { Border::Focused } else { Border::Plain });
    paint::edge_note(buffer, edge, kind.legend);
    let rows = layout::inside(area);
    let window = scroll.window(pane.len, rows.height.into(), pane.anchor);
    paint::hidden_rows(buffer, area, &window, pane.len);
    if pane.len == 0 {
        let area = layout::padded(area);
        let lines = Styled::new(Tone::Comment, kind.when_empty).wrap(area.width.into());
        paint::lines(buffer, area, &lines);
    }
    let room = Room::Line(Extent::of(rows.width, rows.height).columns);
    for (index, area) in window.zip(rows.rows()) {
        if let Some(row) = pane.row(index, room) {
            draw_row(buffer, area, &row);
        }
        if is_focused && index == scroll.selected {
            buffer.set_style(area, theme::MARKED);
        }
    }
}

fn draw_row(buffer: &mut Buffer, area: Rect, row: &Row) {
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
    const LEAST_OF_A_NOTE: u16 = 4;
    let gap = usize::from(rest.width).saturating_sub(row.note.width());
    if gap > 0 || rest.width >= LEAST_OF_A_NOTE {
        paint::styled(buffer, layout::after(rest, gap.max(1)), &row.note, theme::PLAIN);
    }
}
