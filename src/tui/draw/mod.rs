//! Draws a screen into a buffer. Drawing also fits each pane's scrolling to its rows.

mod bars;
mod header;
mod list;
mod next;
mod overlay;
mod paint;
mod screens;
mod source;
mod theme;
mod timeline;
mod views;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

pub use screens::{quiz, small_window_note, start_screen};
pub use theme::drop_colours;

use super::layout::{self, Areas, Focus, PaneArea, Requirements, saturated};
use super::session::{Session, pane};
use crate::machine::{Arrangement, Extent, Halt, Step};

/// Returns where the terminal's cursor belongs, if anywhere.
pub fn session(buffer: &mut Buffer, session: &mut Session) -> Option<Position> {
    let is_current = session.is_current();
    let halt = match &mut session.debugger {
        Some(debugger) if is_current => debugger.obstacle(),
        _ => None,
    };
    let areas = areas(session, buffer.area, halt.as_ref());
    if !areas.order.contains(&session.view.focus) {
        session.view.focus = Focus::Source;
    }
    session.view.areas = areas.clone();

    session.view.pointed_line = None;
    if let Some(area) = areas.of(Focus::View) {
        views::draw(buffer, area, session);
        if !is_current {
            buffer.set_style(area, theme::FAINT);
        }
    }
    let editor_cursor = match areas.of(Focus::Source) {
        Some(area) => source::draw(buffer, area, session, halt.as_ref()),
        None => None,
    };
    panes(buffer, session, &areas, is_current);
    header::draw(buffer, areas.header, session);
    let next = next::draw(buffer, &areas, session, halt.as_ref());
    if let Some(debugger) = &session.debugger {
        timeline::draw(buffer, areas.timeline, debugger);
    }
    let prompt_cursor = bars::key_bar(buffer, areas.key_bar, session, halt.as_ref());
    bars::notice(buffer, next, session);
    overlay::draw(buffer, session);
    if session.overlay.is_some() { None } else { prompt_cursor.or(editor_cursor) }
}

fn panes(buffer: &mut Buffer, session: &mut Session, areas: &Areas, is_current: bool) {
    let before = match &mut session.debugger {
        Some(debugger) if debugger.step() > Step::START => Some(debugger.look_at(debugger.step().minus(1))),
        _ => None,
    };
    for &PaneArea { focus, area } in
        areas.panes.iter().filter(|pane| !matches!(pane.focus, Focus::Source | Focus::View))
    {
        let kind = session.kind_of(focus);
        let is_focused = session.is_focused(focus);
        let Some(debugger) = &mut session.debugger else { return };
        let rows = layout::inside(area);
        let pane = pane(debugger, before.as_ref(), focus, Extent::of(rows.width, rows.height));
        let shown = list::draw(buffer, area, kind, &pane, session.view.scroll(focus), is_focused);
        session.view.rows.insert(focus, shown.into_iter().map(Some).collect());
        if !is_current {
            buffer.set_style(area, theme::FAINT);
        }
    }
}

fn areas(session: &Session, screen: Rect, halt: Option<&Halt>) -> Areas {
    const EDITS_IN_PLACE_FROM_COLUMNS: u16 = 110;
    let analysis = session.document.analysis();
    let needs_the_width = session.is_editing && screen.width < EDITS_IN_PLACE_FROM_COLUMNS;
    let line_columns = if session.is_editing { u16::MAX } else { saturated(analysis.longest_line) };
    let program = session.debugger.as_ref().map(|debugger| &debugger.subject().program);
    let requirements = Requirements {
        arrangement: program.map_or(Arrangement::Source, |program| program.arrangement()),
        stage: session.stage(halt),
        demand: &session.view.demand,
        alone: (session.view.zoomed || needs_the_width).then_some(session.view.focus),
        source_columns: line_columns.saturating_add(layout::gutter_width(&analysis.source)),
        source_rows: &|width| source::rows_needed(&analysis.source, width),
        toggled: &|extra| session.view.toggled.get(&extra).copied(),
    };
    Areas::new(screen, &requirements)
}
