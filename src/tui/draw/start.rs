//! The start screen: a list of programs, and the selected one beside it.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};

use super::paint::{self, Border};
use super::{list, source};
use crate::lang::Language;
use crate::machine::{Pane, PaneKind, Row, Styled, Tone};
use crate::source::{LineNumber, Source};
use crate::tui::start::{Entry, StartScreen};
use crate::tui::theme;

const PROGRAMS: PaneKind = PaneKind { title: "Programs", legend: "", when_empty: "" };

/// It has no cursor to return.
pub fn start_screen(buffer: &mut Buffer, start: &mut StartScreen) -> Option<Position> {
    let line = Constraint::Length(1);
    let [header, body, key_bar] = Layout::vertical([line, Constraint::Fill(1), line]).areas(buffer.area);
    let list_width = (body.width * 11 / 20).min(52);
    let [left, right] = Layout::horizontal([Constraint::Length(list_width), Constraint::Fill(1)]).areas(body);

    let rest = paint::text(buffer, header, " pidbg", theme::ACCENT);
    paint::text(buffer, rest, "  steps a program forward and back, one rule at a time", theme::PLAIN);
    let rows = start.entries.iter().map(|entry| {
        let (name, note) = match entry {
            Entry::Sample(sample) => (sample.name.into(), Styled::new(Tone::Comment, sample.teaches)),
            Entry::Local(path) => (
                path.file_name().unwrap_or_default().to_string_lossy(),
                Styled::new(Tone::Location, "in this folder"),
            ),
        };
        Row { note, badge: Some(' '), ..Styled::new(Tone::Plain, name).into() }
    });
    list::draw(buffer, left, &PROGRAMS, &Pane::of(rows.collect()).anchored(None), &mut start.scroll, true);
    start.list = paint::inside(left);
    preview(buffer, right, start.selected());
    let hints = [("↑↓", "choose"), ("Enter", "open"), ("n", "new Imp program"), ("q", "quit")];
    paint::key_hints(buffer, paint::after(key_bar, 1), &hints);
    None
}

fn preview(buffer: &mut Buffer, area: Rect, entry: &Entry) {
    paint::frame(buffer, area, "Preview", Border::Plain);
    let rows = paint::padded(area);
    match entry.open() {
        Ok(file) => {
            let source =
                Source::new(file.text.split_inclusive('\n').take(rows.height.into()).collect::<String>());
            let highlights = (Language::of_path(&file.path).highlights)(source.text());
            for (index, row) in rows.rows().enumerate() {
                source::draw_line(buffer, row, &source, LineNumber::from_index(index), 0, &highlights, &[]);
            }
        }
        Err(error) => {
            let lines = Styled::new(Tone::Wrong, error).wrap(rows.width.into());
            paint::lines(buffer, rows, &lines);
        }
    }
}
