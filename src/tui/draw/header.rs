//! The top line: the file, the views, and the step.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use unicode_width::UnicodeWidthStr;

use super::{paint, theme};
use crate::debugger::Debugger;
use crate::source::wording::grouped;
use crate::tui::layout::{self, ViewKind};
use crate::tui::session::Session;

pub fn draw(buffer: &mut Buffer, whole: Rect, session: &mut Session) {
    let mut area = whole.inner(Margin::new(1, 0));
    if let Some(debugger) = &session.debugger {
        area = position(buffer, area, session, debugger);
    }
    area = paint::text(buffer, area, &session.document.name(), theme::STRONG);
    if session.document.file.is_missing() {
        area = paint::text(buffer, area, " (new file)", theme::WARNING);
    }
    if session.document.is_modified() {
        area = paint::text(buffer, area, " (modified)", theme::WARNING);
    }
    session.views.tabs.clear();
    if session.debugger.is_some() && !session.is_editing {
        tabs(buffer, whole, layout::after(area, 1), session);
    }
}

/// Paints the step from the right of `area`, and returns what is left.
fn position(buffer: &mut Buffer, mut area: Rect, session: &Session, debugger: &Debugger) -> Rect {
    let mut prepend = |text: &str, style| {
        paint::text_at_right(buffer, area, text, style);
        area.width = area.width.saturating_sub(text.width() as u16);
    };
    let more = if debugger.is_fully_explored() { "" } else { "+" };
    prepend(&format!(" of {}{more}", grouped(debugger.explored())), theme::PLAIN);
    prepend(&format!("step {}", grouped(debugger.step())), theme::ACCENT);
    let changes: Vec<_> = debugger.changed_steps().collect();
    if let Some(step) = changes.iter().rfind(|&&step| step <= debugger.step()).or(changes.first()) {
        let others = if changes.len() > 1 { format!(" +{}", changes.len() - 1) } else { String::new() };
        prepend(&format!("✱ set at {}{others}  ", grouped(step)), theme::WARNING);
    }
    if session.play.is_playing() {
        prepend(&format!("▶ playing {}/s  ", session.play.steps_a_second()), theme::FRESH);
    }
    if let Some(count) = session.count {
        prepend(&format!("{count}×  "), theme::WARNING);
    }
    prepend(" ", theme::PLAIN);
    area
}

/// In the middle of the line if `room` allows. The letter that is a view's key is underlined, and
/// where room is short it stands for the view.
fn tabs(buffer: &mut Buffer, line: Rect, room: Rect, session: &mut Session) {
    let shown = session.views.kind;
    let spaced = ViewKind::ALL.map(|kind| format!(" {} ", kind.name()));
    let tight = ViewKind::ALL.map(|kind| format!("{} ", kind.name()));
    let letters = ViewKind::ALL
        .map(|kind| if kind == shown { format!("{} ", kind.name()) } else { format!("{} ", kind.key()) });
    let width = |labels: &[String]| labels.concat().len() as u16;
    let Some(labels) = [spaced, tight, letters].into_iter().find(|labels| width(labels) <= room.width) else {
        return;
    };
    let centred = line.x + line.width.saturating_sub(width(&labels)) / 2;
    let mut x = centred.clamp(room.x, room.right() - width(&labels));
    for (kind, label) in ViewKind::ALL.into_iter().zip(&labels) {
        let area = Rect { x, width: label.len() as u16, ..room };
        let is_spaced = label.starts_with(' ');
        paint::line(buffer, area, label, 0, |offset| match offset {
            _ if kind == shown && (is_spaced || offset + 1 < label.len()) => theme::MARKED,
            _ if label.find(kind.key()) == Some(offset) => theme::ACCENT.patch(theme::UNDERLINED),
            _ => theme::PLAIN,
        });
        session.views.tabs.push((kind, area));
        x = area.right();
    }
}
