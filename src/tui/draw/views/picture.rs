//! The part of the picture that is in view.

use ratatui::buffer::Buffer;
use ratatui::layout::{Offset, Position, Rect};

use crate::machine::{Styled, Tone};
use crate::tui::draw::paint::{self, Border};
use crate::tui::draw::theme;
use crate::tui::layout::{self, Focus};
use crate::tui::session::Session;
use crate::tui::views::picture::{Canvas, Drawing, Ink};

/// The rows of a box with one value.
const TALLEST_SKIPPED: u16 = 3;

pub fn draw(buffer: &mut Buffer, area: Rect, session: &mut Session, border: Border) {
    let edge = paint::frame(buffer, area, "Picture", border);
    let inside = layout::padded(area);
    let Some(Drawing { canvas, figures, chosen_rows, .. }) = session.drawing() else { return };
    let has_alias = figures.iter().any(|placed| placed.figure.is_alias());
    paint::edge_note(buffer, edge, if has_alias { "○ another name for" } else { "" });
    if canvas.texts.is_empty() {
        let hint = Styled::new(Tone::Comment, "No variable exists in this state. Each one gets a box.");
        return paint::lines(buffer, inside, &hint.wrap(inside.width.into()));
    }

    let scroll = *session.view.scroll(Focus::View);
    let selected = figures.get(scroll.selected).map(|placed| placed.area);
    let mut top = session.views.picture_top.min(canvas.area.height.saturating_sub(inside.height));
    for rows in scroll.is_following().then_some(chosen_rows).into_iter().chain(selected) {
        top = top.max(rows.bottom().saturating_sub(inside.height));
        // A box that has lost its top edge has lost its name.
        let cut =
            figures.iter().map(|placed| placed.area).filter(|it| it.y < top && it.height <= TALLEST_SKIPPED);
        top = cut.map(Rect::bottom).fold(top, u16::max).min(rows.y);
    }
    session.views.picture_top = top;
    paint_canvas(buffer, inside, &canvas, top);

    let on_screen = |area: Rect| {
        let offset = Offset::new(inside.x.into(), i32::from(inside.y) - i32::from(top));
        area.intersection(Rect { y: top, height: inside.height, ..canvas.area }).offset(offset)
    };
    if let Some(placed) =
        figures.get(scroll.selected).filter(|_| border == Border::Focused && !scroll.is_following())
    {
        buffer.set_style(on_screen(Rect { height: 1, ..placed.area }), theme::MARKED);
    }
    session.views.figure_areas = figures.iter().map(|placed| on_screen(placed.area)).collect();
    let above = figures.iter().filter(|placed| placed.area.y < top).count();
    let below = figures.iter().filter(|placed| placed.area.bottom() > top + inside.height).count();
    paint::hidden_rows(buffer, area, &(above..figures.len() - below), figures.len());
}

fn paint_canvas(buffer: &mut Buffer, area: Rect, canvas: &Canvas, top: u16) {
    for at in area.positions() {
        let Some(square) = canvas.get(Position::new(at.x - area.x, at.y - area.y + top)) else { continue };
        let style = match square.ink {
            Ink::Nothing | Ink::Filled | Ink::Box | Ink::RoundBox => theme::PLAIN,
            Ink::Rule => theme::FAINT,
            Ink::Arrow => theme::ACCENT,
            Ink::Fresh => theme::FRESH,
        };
        buffer[at].set_char(square.symbol()).set_style(style);
    }
    for (at, text) in canvas.texts.iter().filter(|(at, _)| (top..top + area.height).contains(&at.y)) {
        let row = Rect { y: area.y + at.y - top, height: 1, ..area };
        paint::styled(buffer, layout::after(row, at.x.into()), text, theme::PLAIN);
    }
}
