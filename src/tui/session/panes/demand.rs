//! Looks over the run once, when it is loaded, to learn how much each pane has to show.

use ratatui::layout::Size;

use crate::debugger::Debugger;
use crate::machine::{Extent, PaneId, Room, Step};
use crate::tui::layout::{Demand, saturated};

const MOST_STATES: usize = 400;
/// Fewer states of a large program are looked at, since its panes take longer to make.
const MOST_STATES_BY_SITES: usize = 200_000;
/// In this many of the states the first rows are measured too.
const STATES_MEASURED: u64 = 24;
const ROWS_MEASURED: usize = 12;
const EXTENT: Extent = Extent { columns: 48, rows: 8 };

pub fn measure(debugger: &mut Debugger) -> Demand {
    let program = debugger.subject().program.clone();
    let end = debugger.explored();
    let most_states = (MOST_STATES_BY_SITES / program.site_count().max(1)).clamp(4, MOST_STATES) as u64;
    let states = if end.0 <= most_states { end.0 } else { most_states.min(4 * STATES_MEASURED) };
    let mut panes = vec![Size::ZERO; program.panes().len()];
    for index in 0..=states {
        let moment = debugger.look_at(Step(end.0 / states.max(1) * index));
        let is_measured = index.is_multiple_of(states / STATES_MEASURED + 1);
        for (id, size) in panes.iter_mut().enumerate() {
            let pane = moment.machine.pane(PaneId(id), EXTENT, None);
            size.height = size.height.max(saturated(pane.len));
            let measured = if is_measured { ROWS_MEASURED } else { 0 };
            for row in (0..measured).map_while(|index| pane.row(index, Room::Line(EXTENT.columns))) {
                let note = if row.note.width() > 0 { row.note.width() + 1 } else { 0 };
                let width = Extent::MARK_COLUMNS + row.text.width() + note + usize::from(row.badge.is_some());
                size.width = size.width.max(saturated(width));
            }
        }
    }
    for (size, kind) in panes.iter_mut().zip(program.panes()) {
        size.width = size.width.max(saturated(kind.title.len() + 2));
    }
    let is_whole = debugger.is_fully_explored();
    let output_rows = saturated(debugger.look_at(end).transcript.count());
    Demand { panes, output_rows, is_whole, is_exact: is_whole && states == end.0 }
}
