//! The one way in which text reaches the screen, so tabs, wide characters and controls behave everywhere.

use std::borrow::Cow;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::widgets::{Block, BorderType, Borders, Clear, Widget};
use unicode_width::UnicodeWidthStr;

use super::theme;
use crate::machine::{Styled, Tone};
use crate::source::visible;
use crate::source::wording::grouped;
use crate::tui::layout::columns::{glyphs, is_control};
use crate::tui::layout::{after, bottom_edge, top_edge};

/// Paints `line`, from its column `left`, on the first row of `area`. A cut end shows as `…`.
pub fn line(
    buffer: &mut Buffer,
    area: Rect,
    line: &str,
    left: usize,
    mut style_at: impl FnMut(usize) -> Style,
) {
    let area = area.intersection(buffer.area);
    if area.is_empty() {
        return;
    }
    let right = left + usize::from(area.width);
    for glyph in glyphs(line).filter(|glyph| glyph.width > 0 && glyph.column >= left) {
        let x = area.x + (glyph.column - left) as u16;
        let end = glyph.end_column();
        if end > right || (end == right && glyph.end_offset() < line.len()) {
            buffer.set_string(x.min(area.right() - 1), area.y, "…", theme::PLAIN);
            break;
        }
        let style = style_at(glyph.offset);
        match glyph.text {
            "\t" => buffer.set_string(x, area.y, " ".repeat(glyph.width), style),
            text if is_control(text) => buffer.set_string(x, area.y, visible::line(text), style),
            text => buffer.set_string(x, area.y, text, style),
        }
    }
}

/// Paints `text`, and returns the rest of the row.
pub fn text(buffer: &mut Buffer, area: Rect, text: &str, style: Style) -> Rect {
    line(buffer, area, text, 0, |_| style);
    after(area, text.width())
}

pub fn text_at_right(buffer: &mut Buffer, area: Rect, words: &str, style: Style) {
    text(buffer, after(area, usize::from(area.width).saturating_sub(words.width())), words, style);
}

pub fn styled(buffer: &mut Buffer, area: Rect, text: &Styled, base: Style) {
    let text = text.shortened(area.width.into());
    let text = legible(&text);
    let indentation = text.text().len() - text.text().trim_start().len();
    let mut runs = text.runs().peekable();
    let marked = text.marked();
    let fresh = text.fresh();
    line(buffer, area, text.text(), 0, |offset| {
        while runs.next_if(|(range, _)| range.end <= offset).is_some() {}
        let tone = runs.peek().map(|&(_, tone)| tone).unwrap_or_default();
        let mut style = theme::tone(tone).patch(base);
        if fresh.contains(&offset) && offset >= indentation {
            style = style.patch(theme::UNDERLINED);
        }
        if marked.contains(&offset) { style.patch(theme::MARKED) } else { style }
    });
}

/// One line on each row, as many as fit.
pub fn lines(buffer: &mut Buffer, area: Rect, lines: &[Styled]) {
    for (line, row) in lines.iter().zip(area.rows()) {
        styled(buffer, row, line, theme::PLAIN);
    }
}

/// Common terminal fonts have no `ℓ`, so the location `ℓ3` is written `@3`, and a rule's `ℓ` is `l`.
fn legible(text: &Styled) -> Cow<'_, Styled> {
    if !text.text().contains('ℓ') {
        return Cow::Borrowed(text);
    }
    let mut shown = Styled::default();
    // Where each character begins, in `text` and in what is shown.
    let mut starts = Vec::new();
    for (range, tone) in text.runs() {
        for (within, character) in text.text()[range.clone()].char_indices() {
            let offset = range.start + within;
            let is_numbered =
                text.text()[offset + character.len_utf8()..].starts_with(|c: char| c.is_ascii_digit());
            starts.push((offset, shown.text().len()));
            match character {
                'ℓ' if is_numbered => shown.push(tone, '@'),
                'ℓ' if tone == Tone::Location => shown.push(tone, 'l'),
                _ => shown.push(tone, character),
            };
        }
    }
    let end = shown.text().len();
    let moved = |offset| starts.iter().find(|&&(old, _)| old >= offset).map_or(end, |&(_, new)| new);
    shown.mark(moved(text.marked().start)..moved(text.marked().end));
    shown.mark_fresh(moved(text.fresh().start)..moved(text.fresh().end));
    Cow::Owned(shown)
}

/// Keys with what they do, as many as fit. The last is always kept.
pub fn key_hints(buffer: &mut Buffer, mut area: Rect, hints: &[(&str, &str)]) {
    const GAP: usize = 2;
    let width = |(key, action): &(&str, &str)| key.width() + 1 + action.width() + GAP;
    let Some((last, others)) = hints.split_last() else { return };
    let mut room = (usize::from(area.width) + GAP).saturating_sub(width(last));
    let mut shown = Vec::new();
    for hint in others {
        if width(hint) > room {
            break;
        }
        room -= width(hint);
        shown.push(hint);
    }
    shown.push(last);
    for (key, action) in shown {
        area = text(buffer, area, key, theme::ACCENT);
        area = text(buffer, after(area, 1), action, theme::PLAIN);
        area = after(area, GAP);
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Border {
    Plain,
    Focused,
    Alarm,
}

/// Clears `area`, and draws a border with a title. Returns the rest of the top edge.
pub fn frame(buffer: &mut Buffer, area: Rect, title: &str, border: Border) -> Rect {
    let (kind, line, heading) = match border {
        Border::Plain => (BorderType::Rounded, theme::FAINT, theme::STRONG),
        Border::Focused => (BorderType::Thick, theme::FOCUS, theme::ACCENT),
        Border::Alarm => (BorderType::Rounded, theme::ERROR.not_bold(), theme::ERROR),
    };
    Clear.render(area, buffer);
    let sides = if area.height > 1 { Borders::ALL } else { Borders::TOP };
    Block::new().borders(sides).border_type(kind).border_style(line).render(area, buffer);
    text(buffer, top_edge(area), &format!(" {title} "), Style::reset().patch(heading))
}

/// Text at the right of a border's edge, shortened if it must be. Returns the rest of the edge.
pub fn edge_text(buffer: &mut Buffer, edge: Rect, words: &Styled) -> Rect {
    const LEAST_ROOM: usize = 4;
    let room = usize::from(edge.width).saturating_sub(2);
    if words.text().is_empty() || room < LEAST_ROOM.min(words.width()) {
        return edge;
    }
    let words = words.shortened(room);
    let area = after(edge, room.saturating_sub(words.width()));
    text(buffer, area, &" ".repeat(area.width.into()), Style::reset());
    styled(buffer, after(area, 1), &words, theme::PLAIN);
    Rect { width: edge.width - area.width, ..edge }
}

/// A note at the right of a border's edge, if all of it fits. Returns the rest of the edge.
pub fn edge_note(buffer: &mut Buffer, edge: Rect, note: &str) -> Rect {
    if note.width() + 2 > usize::from(edge.width) {
        return edge;
    }
    edge_text(buffer, edge, &Styled::new(Tone::Plain, note))
}

/// Says on the bottom edge how many rows are out of view. Returns the rest of that edge.
pub fn hidden_rows(buffer: &mut Buffer, area: Rect, window: &std::ops::Range<usize>, len: usize) -> Rect {
    let mut counts = Vec::new();
    if window.start > 0 {
        counts.push(format!("↑{}", grouped(window.start)));
    }
    if window.end < len {
        counts.push(format!("↓{}", grouped(len - window.end)));
    }
    edge_note(buffer, bottom_edge(area), &counts.join(" "))
}
