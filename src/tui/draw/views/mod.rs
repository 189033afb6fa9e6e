//! The view that is in the place of the machine's panes.

mod picture;
mod plot;
mod sheet;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::paint::Border;
use crate::tui::layout::{Focus, ViewKind};
use crate::tui::session::Session;

pub fn draw(buffer: &mut Buffer, area: Rect, session: &mut Session) {
    let border = if session.is_focused(Focus::View) { Border::Focused } else { Border::Plain };
    match session.views.kind {
        ViewKind::Machine => {}
        ViewKind::Picture => picture::draw(buffer, area, session, border),
        ViewKind::Table | ViewKind::Calls | ViewKind::Writes => sheet::draw(buffer, area, session, border),
    }
}
