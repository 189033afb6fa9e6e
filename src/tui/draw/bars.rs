//! The single lines: the key bar or prompt, and the notice above it.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};

use super::paint::{self, Border};
use super::theme;
use crate::machine::{Halt, Styled, Tone};
use crate::source::wording::grouped;
use crate::tui::controls::overlay::Overlay;
use crate::tui::controls::prompt::{Completion, Prompt, Purpose};
use crate::tui::layout::{self, Extra, Focus, ViewKind, columns};
use crate::tui::session::Session;

type Hints = &'static [(&'static str, &'static str)];

/// Returns where the prompt's cursor is, if there is a prompt.
pub fn key_bar(buffer: &mut Buffer, area: Rect, session: &Session, halt: Option<&Halt>) -> Option<Position> {
    let mut area = area.inner(Margin::new(1, 0));
    if let Some(prompt) = &session.prompt {
        return Some(draw_prompt(buffer, area, prompt));
    }
    if let Some(motion) = &session.motion {
        let verb = if motion.is_searching_back() { "Searching back" } else { "Running" };
        let progress = format!("{verb}… at step {}   ", grouped(motion.reached));
        area = paint::text(buffer, area, &progress, theme::STRONG);
    }
    paint::key_hints(buffer, area, hints(session, halt));
    None
}

#[rustfmt::skip]
fn hints(session: &Session, halt: Option<&Halt>) -> Hints {
    match (&session.overlay, session.view.focus) {
        (Some(Overlay::Page(_)), _) => &[("↑↓", "scroll"), ("Esc", "close")],
        (Some(Overlay::Rules(_)), _) => &[("↑↓", "choose"), ("Space", "tick"), ("Esc", "close")],
        (Some(Overlay::Frames(_)), _) => &[("↑↓", "choose"), ("Enter", "look into it"), ("Esc", "close")],
        (Some(Overlay::Question(_)), _) => &[],
        _ if session.motion.is_some() => &[("Esc", "stop")],
        _ if session.is_editing => {
            &[("Esc", "done"), ("Ctrl-S", "save"), ("Ctrl-Z", "undo"), ("Ctrl-Y", "redo"), ("Ctrl-N", "next error"), ("Ctrl-Q", "quit"), ("F1", "help")]
        }
        _ if !session.is_current() => &[("e", "edit"), ("Ctrl-S", "save"), ("?", "help"), ("q", "quit")],
        _ if session.play.is_playing() => &[("p", "pause"), ("+", "faster"), ("-", "slower"), ("q", "quit")],
        (_, Focus::View) => match session.views.kind {
            ViewKind::Picture => &[("←→", "step"), ("i", "into"), ("n", "next"), ("p", "play"), ("↑↓", "select"), ("y", "why"), ("z", "zoom"), ("?", "help"), ("w", "watch"), ("W", "writes"), ("Enter", "open"), ("u d", "caller"), ("Tab", "pane"), ("q", "quit")],
            ViewKind::Calls => &[("←→", "step"), ("i", "into"), ("↑↓", "select"), ("Enter", "go there"), ("<>", "fold"), ("z", "zoom"), ("?", "help"), ("o", "out"), ("u d", "caller"), ("p", "play"), ("Tab", "pane"), ("q", "quit")],
            _ => &[("←→", "step"), ("n", "next"), ("p", "play"), ("↑↓", "select"), ("Enter", "go there"), ("z", "zoom"), ("?", "help"), ("b", "break"), ("Tab", "pane"), ("q", "quit")],
        },
        (_, Focus::Machine(_)) => {
            &[("←→", "step"), ("↑↓", "select"), ("Enter", "open"), ("b", "break"), ("w", "watch"), ("y", "why"), ("z", "zoom"), ("Tab", "pane"), ("q", "quit"), ("?", "help")]
        }
        (_, Focus::Extra(Extra::LastValues)) => {
            &[("←", "back"), ("↑↓", "select"), ("Enter", "open"), ("y", "why"), ("W", "writes"), ("Tab", "pane"), ("?", "help"), ("q", "quit")]
        }
        (_, Focus::Extra(Extra::History)) => {
            &[("←→", "step"), ("↑↓", "select"), ("Enter", "go there"), ("z", "zoom"), ("H", "hide"), ("Tab", "pane"), ("?", "help")]
        }
        (_, Focus::Extra(Extra::Breakpoints)) => {
            &[("c", "continue"), ("C", "reverse"), ("↑↓", "select"), ("x", "delete"), ("L", "hide"), ("Tab", "pane"), ("?", "help")]
        }
        (_, Focus::Extra(Extra::Output)) => &[("←→", "step"), ("↑↓", "scroll"), ("z", "zoom"), ("U", "hide"), ("Tab", "pane"), ("?", "help")],
        _ if matches!(halt, Some(Halt::BadInput(..))) => {
            &[("r", "retype the input"), ("←", "back"), ("g", "start"), ("e", "edit"), (":", "command"), ("?", "help"), ("q", "quit")]
        }
        _ if halt.is_some_and(|halt| *halt != Halt::NeedsInput) => {
            &[("←", "back"), ("g", "start"), ("C", "reverse"), ("y", "why"), ("b", "break"), ("e", "edit"), (":", "command"), ("?", "help"), ("Tab", "pane"), ("q", "quit")]
        }
        _ => &[
            ("←→", "step"), ("n", "next"), ("c", "continue"), ("p", "play"), ("b", "break"), ("e", "edit"), ("Tab", "pane"), ("?", "help"),
            (":", "command"), ("C", "reverse"), ("i", "into"), ("o", "out"), ("z", "zoom"), ("g", "start"), ("G", "end"), ("B", "opcodes"), ("q", "quit"),
        ],
    }
}

fn draw_prompt(buffer: &mut Buffer, area: Rect, prompt: &Prompt) -> Position {
    let area = paint::text(buffer, area, prompt.label(), theme::ACCENT);
    let column = columns::column_of_offset(prompt.text(), prompt.cursor());
    let left = (column + 2).saturating_sub(area.width.into()).min(column);
    let style_at = |offset| if prompt.selection().contains(&offset) { theme::MARKED } else { theme::PLAIN };
    paint::line(buffer, area, prompt.text(), left, style_at);
    if prompt.text().is_empty() {
        let example = match prompt.purpose {
            Purpose::Command => "(such as break 3 if y == 2, goto 37, print z or help; Tab completes)",
            Purpose::Input => "(type it and press Enter; Esc goes back)",
            Purpose::FileName { .. } => "",
        };
        paint::text(buffer, layout::after(area, 1), example, theme::ASIDE);
    }
    Position::new(area.x + (column - left) as u16, area.y)
}

/// One line lies on the bottom edge of `pane`. More get a box above it, so that it can still be read.
pub fn notice(buffer: &mut Buffer, pane: Rect, session: &Session) {
    let edge = layout::bottom_edge(pane);
    let width = usize::from(edge.width).saturating_sub(2);
    let completion = session.prompt.as_ref().and_then(|prompt| prompt.completion.as_ref());
    let lines = if let Some(completion) = completion {
        Vec::from_iter(completions(completion, width))
    } else if let Some(notice) = &session.notice {
        Styled::new(if notice.is_error { Tone::Wrong } else { Tone::Name }, &notice.text).wrap(width)
    } else {
        return;
    };
    if let [line] = &lines[..] {
        paint::edge_text(buffer, Rect { width: edge.width.min(line.width() as u16 + 2), ..edge }, line);
        return;
    }
    let height = layout::saturated(lines.len() + 2).min(pane.y);
    let area = Rect { y: pane.y - height, height, ..pane };
    let is_error = session.notice.as_ref().is_some_and(|notice| notice.is_error);
    paint::frame(buffer, area, "Note", if is_error { Border::Alarm } else { Border::Focused });
    paint::lines(buffer, layout::padded(area), &lines);
}

/// The line of words that has the chosen one.
fn completions(completion: &Completion, width: usize) -> Option<Styled> {
    let mut text = Styled::default();
    for (index, word) in completion.words.iter().enumerate() {
        let start = text.text().len();
        text.plain(word).plain("  ");
        if index == completion.chosen {
            text.mark(start..start + word.len());
        }
    }
    text.wrap(width).into_iter().find(|line| !line.marked().is_empty())
}
