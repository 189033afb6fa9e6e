//! Table, Calls and Writes.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::plot;
use crate::machine::{Extent, Styled, Tone};
use crate::tui::draw::paint::{self, Border};
use crate::tui::draw::theme;
use crate::tui::layout::{self, Focus};
use crate::tui::session::Session;
use crate::tui::views::Line;

pub fn draw(buffer: &mut Buffer, area: Rect, session: &mut Session, border: Border) {
    let Some(sheet) = session.sheet() else {
        paint::frame(buffer, area, "Writes", border);
        let hint =
            Styled::new(Tone::Comment, "No variable is in scope here. Step on, or type :writes and a name.");
        let area = layout::padded(area);
        return paint::lines(buffer, area, &hint.wrap(area.width.into()));
    };
    let edge = paint::frame(buffer, area, &sheet.title, border);
    paint::edge_note(buffer, edge, if session.views.is_reading { "reading…" } else { &sheet.legend });

    let inside = layout::inside(area);
    let plot_area = Rect { height: plot::height(&sheet.lines, inside.height), ..inside };
    let mut rows = Rect { y: plot_area.bottom(), height: inside.height - plot_area.height, ..inside };
    if let Some(heading) = &sheet.heading {
        draw_rule(buffer, rows, heading, theme::UNDERLINED);
        rows = Rect { y: rows.y + 1, height: rows.height.saturating_sub(1), ..rows };
    }
    if let Some(footing) = &sheet.footing {
        rows.height = rows.height.saturating_sub(1).min(layout::saturated(sheet.lines.len().max(1)));
        draw_rule(buffer, Rect { y: rows.bottom(), ..rows }, footing, theme::STRONG);
    }
    if sheet.lines.is_empty() {
        paint::text(buffer, layout::after(rows, Extent::MARK_COLUMNS), sheet.when_empty, theme::ASIDE);
    }

    let scroll = session.view.scroll(Focus::View);
    let window = scroll.window(sheet.lines.len(), rows.height.into(), sheet.current.or(Some(0)));
    let scroll = *scroll;
    // Of a long run only a part has been read, so a count of the hidden rows would mislead.
    let above = if window.start > 0 { "↑" } else { "" };
    let below = if window.end < sheet.lines.len() { "↓" } else { "" };
    paint::edge_note(buffer, layout::bottom_edge(area), &format!("{above}{below}"));
    for (index, area) in window.clone().zip(rows.rows()) {
        draw_line(buffer, area, &sheet.lines[index], sheet.current == Some(index));
        if border == Border::Focused && index == scroll.selected && !scroll.is_following() {
            buffer.set_style(area, theme::MARKED);
        }
    }
    if let Some(line) = sheet.lines.get(scroll.selected) {
        if sheet.footing.is_some() && !window.is_empty() {
            let last_row = Rect { y: rows.y + window.len() as u16 - 1, height: 1, ..rows };
            buffer.set_style(layout::after(last_row, Extent::MARK_COLUMNS), theme::UNDERLINED);
        }
        if !scroll.is_following() {
            session.view.pointed_line = line.source_line;
        }
    }
    plot::draw(buffer, plot_area, &sheet.lines, scroll.selected);
    let above_rows = std::iter::repeat_n(None, usize::from(rows.y - inside.y));
    session.view.rows.insert(Focus::View, above_rows.chain(window.map(Some)).collect());
    session.note_selected_line(&sheet);
}

/// A heading or a footing, on the first row of `area`.
fn draw_rule(buffer: &mut Buffer, area: Rect, text: &Styled, style: Style) {
    let row = layout::after(Rect { height: 1, ..area }, Extent::MARK_COLUMNS);
    buffer.set_style(row, style);
    paint::styled(buffer, row, text, style);
}

fn draw_line(buffer: &mut Buffer, area: Rect, line: &Line, is_current: bool) {
    let mut rest = paint::text(buffer, area, if is_current { " ▶" } else { "  " }, theme::ACCENT);
    let style = if line.is_future { theme::FAINT } else { theme::PLAIN };
    paint::styled(buffer, rest, &line.text, style);
    rest = layout::after(rest, line.text.width() + 2);
    // The first word of a note is its gist.
    let gist = line.note.split(' ').next().unwrap_or_default();
    if let Some(note) = [&line.note, gist].into_iter().find(|note| note.width() <= rest.width.into()) {
        paint::text(buffer, rest, note, style.patch(theme::FOCUS));
    }
}
