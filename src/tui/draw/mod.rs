//! Draws a screen into a buffer. Drawing also fits each pane's scrolling to its rows.

mod bars;
mod list;
mod next;
mod overlay;
mod paint;
mod small;
mod source;
mod start;
mod timeline;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

pub use overlay::page_area;
pub use paint::inside;
pub use small::{is_too_small, small_window_note};
pub use source::gutter_width;
pub use start::start_screen;
pub use timeline::Timeline;

use super::layout::{Areas, Extra, Focus, Need, Wishes};
use super::session::{Session, pane};
use super::theme;
use crate::debugger::Debugger;
use crate::machine::{Arrangement, Extent, Step};

/// Returns where the terminal's cursor belongs, if anywhere.
pub fn session(buffer: &mut Buffer, session: &mut Session) -> Option<Position> {
    let is_current = session.is_current();
    let halt = session.debugger.as_mut().filter(|_| is_current).and_then(Debugger::obstacle);
    let next = next::Next::new(session, halt.as_ref(), buffer.area.width);
    let areas = Areas::new(buffer.area, &wishes(session, buffer.area, next.rows()));
    if !areas.order.contains(&session.view.focus) {
        session.view.focus = Focus::Source;
    }
    session.view.areas = areas.clone();

    let source_area = areas.of(Focus::Source);
    let editor_cursor = source_area.and_then(|area| source::draw(buffer, area, session, halt.as_ref()));
    panes(buffer, session, &areas, is_current);
    bars::header(buffer, areas.header, session);
    next.draw(buffer, areas.next);
    if let Some(debugger) = &session.debugger {
        Timeline::new(areas.timeline, debugger.explored()).draw(buffer, debugger);
    }
    let prompt_cursor = bars::key_bar(buffer, areas.key_bar, session, halt.as_ref());
    bars::news(buffer, areas.next, session);
    overlay::draw(buffer, session);
    prompt_cursor.or(editor_cursor).filter(|_| session.overlay.is_none())
}

fn panes(buffer: &mut Buffer, session: &mut Session, areas: &Areas, is_current: bool) {
    let debugger = session.debugger.as_mut().filter(|debugger| debugger.step() > Step::START);
    let before = debugger.map(|debugger| debugger.look_at(debugger.step().minus(1)));
    for &(focus, area) in areas.panes.iter().filter(|pane| pane.0 != Focus::Source) {
        let (kind, is_focused) = (session.kind_of(focus), session.is_focused(focus));
        let Some(debugger) = &mut session.debugger else { return };
        let pane =
            pane(debugger, before.as_ref(), focus, Extent::of(inside(area).width, inside(area).height));
        list::draw(buffer, area, kind, &pane, session.view.scroll(focus), is_focused);
        if !is_current {
            buffer.set_style(area, theme::FAINT);
        }
    }
}

fn wishes(session: &Session, screen: Rect, next_rows: u16) -> Wishes {
    const EDITS_IN_PLACE_FROM_COLUMNS: u16 = 110;
    let narrow = |count: usize| u16::try_from(count).unwrap_or(u16::MAX);
    let analysis = session.document.analysis();
    let needs_the_width = session.is_editing && screen.width < EDITS_IN_PLACE_FROM_COLUMNS;
    let line_columns = if session.is_editing { u16::MAX } else { narrow(analysis.longest_line) };
    Wishes {
        arrangement: session
            .debugger
            .as_ref()
            .map_or(Arrangement::Source, |it| it.subject().program.arrangement()),
        alone: (session.view.zoomed || needs_the_width).then_some(session.view.focus),
        source_columns: line_columns.saturating_add(gutter_width(&analysis.source) + 1),
        source_rows: narrow(source::line_count(&analysis.source, session.is_editing)),
        extras: session.debugger.iter().flat_map(|debugger| extras(session, debugger)).collect(),
        next_rows,
    }
}

fn extras(session: &Session, debugger: &Debugger) -> Vec<(Extra, Need, u16)> {
    let sizes = [
        (Extra::History, None),
        (Extra::Output, Some(debugger.transcript().count())),
        (Extra::Breakpoints, Some(debugger.breakpoints().len() as u64)),
    ];
    let wish = |(extra, rows): (Extra, Option<u64>)| {
        let need = match session.view.toggled.get(&extra) {
            Some(false) => return None,
            Some(true) => Need::Requested,
            None if rows.is_some_and(|rows| rows > 0) => Need::HasContent,
            None => Need::IfRoom,
        };
        Some((extra, need, rows.and_then(|rows| rows.try_into().ok()).unwrap_or(u16::MAX)))
    };
    sizes.into_iter().filter_map(wish).collect()
}
