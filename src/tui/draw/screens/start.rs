//! The start screen: a list of programs, and the selected one beside it.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};

use crate::lang::Language;
use crate::machine::{Pane, PaneKind, Row, Styled, Tone};
use crate::source::{LineNumber, Source};
use crate::tui::draw::paint::{self, Border};
use crate::tui::draw::{list, source, theme};
use crate::tui::layout;
use crate::tui::start::{Entry, StartScreen};

const PROGRAMS: PaneKind = PaneKind { title: "Programs", legend: "", when_empty: "" };
const LANGUAGES: PaneKind = PaneKind { title: "New program", legend: "", when_empty: "" };

pub fn start_screen(buffer: &mut Buffer, start: &mut StartScreen) {
    let line = Constraint::Length(1);
    let [header, body, key_bar] = Layout::vertical([line, Constraint::Fill(1), line]).areas(buffer.area);
    let list_width = (body.width * 11 / 20).min(52);
    let [left, right] = Layout::horizontal([Constraint::Length(list_width), Constraint::Fill(1)]).areas(body);

    let rest = paint::text(buffer, header, " pidbg", theme::ACCENT);
    paint::text(buffer, rest, "  steps a program forward and back, one rule at a time", theme::PLAIN);
    let kind = if start.is_choosing_language { &LANGUAGES } else { &PROGRAMS };
    let list = start.list();
    let pane = Pane::of(list.entries.iter().map(row).collect()).anchored(None);
    list::draw(buffer, left, kind, &pane, &mut list.scroll, true);
    preview(buffer, right, list.selected());
    start.rows = layout::inside(left);

    let back = start.open_program.as_ref().map(|name| format!("back to {name}"));
    let mut hints = vec![("↑↓", "choose"), ("Enter", "open")];
    if start.is_choosing_language {
        hints.push(("Esc", "back"));
    } else {
        hints.push(("n", "new program"));
        hints.extend(back.as_deref().map(|back| ("Esc", back)));
    }
    hints.push(("q", "quit"));
    paint::key_hints(buffer, layout::after(key_bar, 1), &hints);
}

fn row(entry: &Entry) -> Row {
    let note = match entry {
        Entry::Local(_) => Styled::new(Tone::Location, "in this folder"),
        Entry::Sample(sample) => Styled::new(Tone::Comment, sample.teaches),
        Entry::New(language) => {
            Styled::new(Tone::Comment, format_args!("an empty {} program", language.name))
        }
    };
    Row { note, badge: Some(' '), ..Styled::new(Tone::Plain, entry.name()).into() }
}

fn preview(buffer: &mut Buffer, area: Rect, entry: &Entry) {
    let title = if matches!(entry, Entry::New(_)) { "An example" } else { "Preview" };
    paint::frame(buffer, area, title, Border::Plain);
    let rows = layout::padded(area);
    match entry.preview() {
        Ok(file) => {
            let source =
                Source::new(file.text.split_inclusive('\n').take(rows.height.into()).collect::<String>());
            let highlights = (Language::of_path(&file.path).highlights)(source.text());
            for (index, row) in rows.rows().enumerate() {
                let line = source.line_span(LineNumber::from_index(index));
                source::draw_row(buffer, row, &source, line, &highlights, &[]);
            }
        }
        Err(error) => {
            let lines = Styled::new(Tone::Wrong, error).wrap(rows.width.into());
            paint::lines(buffer, rows, &lines);
        }
    }
}
