//! Pages, the list of rules, and questions.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Rect};

use super::paint::{self, Border};
use crate::debugger::{Debugger, Target};
use crate::machine::{RuleId, Styled, Tone};
use crate::tui::layout::{Areas, Focus};
use crate::tui::overlay::{Overlay, Page, Question};
use crate::tui::scroll::Scroll;
use crate::tui::session::Session;
use crate::tui::theme;

/// The most room that an overlay takes. An item's page leaves the source in view.
pub fn page_area(areas: &Areas, is_item: bool) -> Rect {
    const WIDEST: u16 = 84;
    match areas.of(Focus::Source).filter(|source| is_item && source.width < areas.body.width) {
        Some(source) => paint::after(areas.body, source.width.into()),
        None => {
            areas.body.union(areas.next).union(areas.timeline).centered_horizontally(Constraint::Max(WIDEST))
        }
    }
}

pub fn draw(buffer: &mut Buffer, session: &mut Session) {
    let areas = &session.view.areas;
    match (&mut session.overlay, &session.debugger) {
        (Some(Overlay::Page(it)), _) => page(buffer, page_area(areas, it.lit.is_some()), it),
        (Some(Overlay::Rules(scroll)), Some(debugger)) => {
            rules(buffer, page_area(areas, false), debugger, scroll)
        }
        (Some(Overlay::Question(it)), _) => question(buffer, areas.body, it, &session.document.name()),
        _ => {}
    }
}

fn page(buffer: &mut Buffer, room: Rect, page: &mut Page) {
    let lines = page.lines(paint::padded(room).width.into());
    let height = u16::try_from(lines.len() + 2).unwrap_or(u16::MAX).min(room.height);
    let area = if page.lit.is_some() {
        Rect { height, ..room }
    } else {
        room.centered_vertically(Constraint::Length(height))
    };
    paint::frame(buffer, area, &page.title, Border::Focused);
    let rows = paint::padded(area);
    page.top = page.top.min(lines.len().saturating_sub(rows.height.into()));
    let window = page.top..lines.len().min(page.top + usize::from(rows.height));
    paint::hidden_rows(buffer, area, &window, lines.len());
    paint::lines(buffer, rows, &lines[window]);
}

fn rules(buffer: &mut Buffer, area: Rect, debugger: &Debugger, scroll: &mut Scroll) {
    paint::frame(buffer, area, "Stop before every…", Border::Focused);
    let (rules, rows) = (debugger.subject().program.rules(), paint::padded(area));
    let window = scroll.window(rules.len(), rows.height.into(), None);
    paint::hidden_rows(buffer, area, &window, rules.len());
    let name_width = rules.iter().map(|rule| rule.name.len()).max().unwrap_or(0) + 2;
    for (index, row) in window.zip(rows.rows()) {
        let is_set = debugger.breakpoints().iter().any(|it| it.target == Target::Rule(RuleId(index)));
        let rule = &rules[index];
        let mut text =
            if is_set { Styled::new(Tone::Wrong, "[●] ") } else { Styled::new(Tone::Plain, "[ ] ") };
        text.push(Tone::Opcode, format_args!("{:<name_width$}", rule.name)).plain(rule.summary);
        if let Some(alias) = &rule.alias {
            text.push(Tone::Comment, format_args!("  ({alias})"));
        }
        paint::styled(
            buffer,
            row,
            &text,
            if index == scroll.selected { theme::MARKED } else { theme::PLAIN },
        );
    }
}

fn question(buffer: &mut Buffer, body: Rect, question: &Question, file_name: &str) {
    let room = body.centered_horizontally(Constraint::Max(62));
    let lines = Styled::new(Tone::Plain, question.text(file_name)).wrap(paint::padded(room).width.into());
    let area = room.centered_vertically(Constraint::Max(lines.len().min(8) as u16 + 4));
    paint::frame(buffer, area, "Save", Border::Focused);
    let rows = paint::padded(area);
    paint::lines(buffer, rows, &lines);
    rows.rows().next_back().into_iter().for_each(|row| paint::key_hints(buffer, row, question.answers()));
}
