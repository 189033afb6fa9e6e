//! Pages, the list of rules, and questions.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Rect};

use super::paint::{self, Border};
use super::{list, theme};
use crate::debugger::{Debugger, Target};
use crate::machine::{FrameLevel, Pane, PaneKind, RuleId, Styled, Tone};
use crate::tui::controls::overlay::{Overlay, Page};
use crate::tui::controls::question::Question;
use crate::tui::layout::{self, Scroll};
use crate::tui::session::Session;

pub fn draw(buffer: &mut Buffer, session: &mut Session) {
    let areas = &session.view.areas;
    match (&mut session.overlay, &session.debugger) {
        (Some(Overlay::Page(it)), _) => page(buffer, it.room(areas), it),
        (Some(Overlay::Rules(scroll)), Some(debugger)) => rules(buffer, areas.overlay(), debugger, scroll),
        (Some(Overlay::Frames(scroll)), Some(debugger)) => frames(buffer, areas.overlay(), debugger, scroll),
        (Some(Overlay::Question(it)), _) => question(buffer, areas.body, it, &session.document.name()),
        _ => {}
    }
}

fn page(buffer: &mut Buffer, room: Rect, page: &mut Page) {
    page.wrap(layout::padded(room).width.into());
    let len = page.lines().len();
    let height = u16::try_from(len + 2).unwrap_or(u16::MAX).min(room.height);
    let area = if page.item_span.is_some() {
        Rect { height, ..room }
    } else {
        room.centered_vertically(Constraint::Length(height))
    };
    paint::frame(buffer, area, &page.title, Border::Focused);
    let rows = layout::padded(area);
    page.top = page.top.min(len.saturating_sub(rows.height.into()));
    let window = page.top..len.min(page.top + usize::from(rows.height));
    paint::hidden_rows(buffer, area, &window, len);
    paint::lines(buffer, rows, &page.lines()[window]);
}

fn rules(buffer: &mut Buffer, area: Rect, debugger: &Debugger, scroll: &mut Scroll) {
    paint::frame(buffer, area, "Stop before every…", Border::Focused);
    let rules = debugger.subject().program.rules();
    let rows = layout::padded(area);
    let window = scroll.window(rules.len(), rows.height.into(), None);
    paint::hidden_rows(buffer, area, &window, rules.len());
    let name_width = rules.iter().map(|rule| rule.name.len()).max().unwrap_or(0) + 2;
    for (index, row) in window.zip(rows.rows()) {
        let is_set = debugger.breakpoints().iter().any(|it| it.target == Target::Rule(RuleId(index)));
        let rule = &rules[index];
        let mut text =
            if is_set { Styled::new(Tone::Wrong, "[●] ") } else { Styled::new(Tone::Plain, "[ ] ") };
        text.push(Tone::Opcode, format_args!("{:<name_width$}", rule.name));
        // Among the words of a summary, `ℓ` is the rule's own.
        for part in rule.summary.split_inclusive('ℓ') {
            match part.strip_suffix('ℓ') {
                Some(words) => text.plain(words).push(Tone::Location, 'ℓ'),
                None => text.plain(part),
            };
        }
        if let Some(alias) = &rule.alias {
            text.push(Tone::Comment, format_args!("  ({alias})"));
        }
        let style = if index == scroll.selected { theme::MARKED } else { theme::PLAIN };
        paint::styled(buffer, row, &text, style);
    }
}

fn frames(buffer: &mut Buffer, room: Rect, debugger: &Debugger, scroll: &mut Scroll) {
    const CALLS: PaneKind = PaneKind { title: "Calls in progress", legend: "", when_empty: "" };
    let len = debugger.machine().call_count() + 1;
    let row = |level, _| Some(Styled::new(Tone::Plain, debugger.frame_line(FrameLevel(level))).into());
    let area = Rect { height: layout::saturated(len + 2).min(room.height), ..room };
    list::draw(buffer, area, &CALLS, &Pane::new(len, row).anchored(None), scroll, true);
}

fn question(buffer: &mut Buffer, body: Rect, question: &Question, file_name: &str) {
    let room = body.centered_horizontally(Constraint::Max(62));
    let lines = Styled::new(Tone::Plain, question.text(file_name)).wrap(layout::padded(room).width.into());
    let area = room.centered_vertically(Constraint::Max(lines.len().min(8) as u16 + 4));
    paint::frame(buffer, area, "Save", Border::Focused);
    let rows = layout::padded(area);
    paint::lines(buffer, rows, &lines);
    if let Some(last_row) = rows.rows().next_back() {
        paint::key_hints(buffer, last_row, question.answers());
    }
}
