//! The timeline: the explored run, the position in it, and where the breakpoints hold.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::{paint, theme};
use crate::debugger::Debugger;
use crate::tui::layout::{self, Timeline};

pub fn draw(buffer: &mut Buffer, area: Rect, debugger: &Debugger) {
    let timeline = Timeline::new(area, debugger.explored());
    let track = timeline.track;
    let past = "━".repeat(timeline.column_of(debugger.step()));
    let rest = paint::text(buffer, track, &past, theme::FOCUS);
    paint::text(buffer, rest, &"─".repeat(rest.width.into()), theme::FAINT);
    if !debugger.is_fully_explored() {
        buffer.set_string(track.right(), track.y, "›", theme::FAINT);
    }
    let at = |step| layout::after(track, timeline.column_of(step));
    for &step in debugger.hits() {
        paint::text(buffer, at(step), "●", theme::ERROR.not_dim());
    }
    for (_, step) in debugger.marks() {
        paint::text(buffer, at(step), "◆", theme::WARNING.not_dim());
    }
    for step in debugger.changed_steps() {
        paint::text(buffer, at(step), "✱", theme::WARNING.not_dim());
    }
    paint::text(buffer, at(debugger.step()), "┃", theme::ACCENT.not_dim());
}
