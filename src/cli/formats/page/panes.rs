//! The rows of a machine's pane, each state's as edits of the one before.

use serde_json::{Value, json};
use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::patterns::Patterns;
use super::runs::runs;
use crate::machine::{Arrangement, Extent, Machine, Pane, PaneId, Program, Room, Row, Styled, Tone};
use crate::source::wording::grouped;

/// The panes share this many columns, as they would on the screen of a laptop.
const PAGE_COLUMNS: usize = 132;
const FEWEST_COLUMNS: usize = 28;
const MOST_ROWS: usize = 60;
/// For a pane that lays out one thing, such as a derivation.
const ROWS_TO_FILL: usize = 16;
/// For what a click on a shortened row shows.
const OPENED: Room = Room::Line(2000);

pub struct PaneRecorder {
    id: PaneId,
    extent: Extent,
    /// The entries of the last state.
    rows: Vec<String>,
}

impl PaneRecorder {
    pub fn for_each_pane(program: &dyn Program) -> Vec<Self> {
        let recorder = |id| {
            let columns = columns_of(id, program.arrangement(), PAGE_COLUMNS).unwrap_or(0);
            let extent = Extent { columns: columns.max(FEWEST_COLUMNS), rows: ROWS_TO_FILL };
            Self { id, extent, rows: Vec::new() }
        };
        (0..program.panes().len()).map(PaneId).map(recorder).collect()
    }

    /// An entry is a new row. A number is how many old rows to keep, or if it is negative to drop.
    pub fn edits(
        &mut self,
        machine: &dyn Machine,
        before: Option<&dyn Machine>,
        patterns: &mut Patterns,
    ) -> Value {
        let pane = machine.pane(self.id, self.extent, before);
        let rows: Vec<_> = rows(&pane, self.extent.columns).iter().map(|row| patterns.entry(row)).collect();
        let mut edits = Vec::new();
        for edit in capture_diff_slices(Algorithm::Myers, &self.rows, &rows) {
            let (tag, old, new) = edit.as_tag_tuple();
            if tag == DiffTag::Equal {
                edits.push(json!(old.len()));
                continue;
            }
            if !old.is_empty() {
                edits.push(json!(-old.len().cast_signed()));
            }
            edits.extend(rows[new].iter().map(|entry| json!(entry)));
        }
        self.rows = rows;
        edits.into()
    }
}

fn columns_of(id: PaneId, arrangement: Arrangement, columns: usize) -> Option<usize> {
    match arrangement {
        Arrangement::Source => None,
        Arrangement::Pane(pane) => (pane == id).then_some(columns),
        Arrangement::Down(parts) => parts.iter().find_map(|&(_, part)| columns_of(id, part, columns)),
        Arrangement::Across(parts) => {
            let total: usize = parts.iter().map(|&(weight, _)| usize::from(weight)).sum();
            parts
                .iter()
                .find_map(|&(weight, part)| columns_of(id, part, columns * usize::from(weight) / total))
        }
    }
}

/// Those around the anchor, and a count of the others.
fn rows(pane: &Pane, columns: usize) -> Vec<Value> {
    let first =
        pane.anchor.unwrap_or(0).saturating_sub(MOST_ROWS / 2).min(pane.len.saturating_sub(MOST_ROWS));
    let end = pane.len.min(first + MOST_ROWS);
    let more = |count: usize| {
        let text = Styled::new(Tone::Comment, format_args!("⋯ {} more", grouped(count)));
        (count > 0).then(|| row(&text.into(), None))
    };
    let shown = (first..end).filter_map(|index| {
        let short = pane.row(index, Room::Line(columns))?;
        let opened = if short.text.text().contains(['…', '≈']) { pane.row(index, OPENED) } else { None };
        Some(row(&short, opened.map(|it| it.text).filter(|text| *text != short.text)))
    });
    more(first).into_iter().chain(shown).chain(more(pane.len - end)).collect()
}

/// The marks are numbers, so that a row has one pattern however it is marked.
fn row(row: &Row, opened: Option<Styled>) -> Value {
    let mut note = row.note.clone();
    if let Some(badge) = row.badge {
        note.plain(' ').plain(badge);
    }
    let mut parts =
        vec![json!(u8::from(row.fresh)), json!(u8::from(row.needed)), runs(&row.text), runs(&note)];
    parts.extend(opened.as_ref().map(runs));
    parts.into()
}
