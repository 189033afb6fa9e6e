//! A table for each state, as GitHub and Pandoc read them.

use super::state::State;
use super::writer::StateWriter;
use crate::source::visible;

pub struct Markdown;

impl StateWriter for Markdown {
    fn prologue(&self, file_name: &str) -> String {
        format!("# Trace of {}\n\n", escape_heading(file_name))
    }

    fn state(&self, state: &State, printed: &str) -> String {
        let mut text = format!("| State {} | {} |\n|---|---|\n", state.step, escape(&state.caption()));
        for (key, value) in state.rows(printed) {
            text += &format!("| {key} | {} |\n", escape(&value));
        }
        text + "\n"
    }
}

/// Pandoc reads braces at the end of a heading as its attributes.
pub(super) fn escape_heading(text: &str) -> String {
    escape(text).replace('{', "\\{")
}

/// Backslashes, not code spans: renderers disagree on a `|` in a code span in a table.
pub(super) fn escape(text: &str) -> String {
    let text = visible::line(text);
    let mut escaped = String::new();
    for (offset, character) in text.char_indices() {
        let before = &text[..offset];
        let after = &text[offset + character.len_utf8()..];
        match character {
            ' ' if is_collapsed(before, after) => escaped += "&nbsp;",
            // GitHub looks for addresses after it has read the escapes, but never across a code span.
            '@' if is_in_address(before, after) => escaped += "`@`",
            _ if is_markup(character, before, after) => escaped.extend(['\\', character]),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// Whether a renderer would drop a space here: it keeps only a lone one between words.
fn is_collapsed(before: &str, after: &str) -> bool {
    before.is_empty() || after.is_empty() || before.ends_with(' ') || after.starts_with(' ')
}

fn is_in_address(before: &str, after: &str) -> bool {
    let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '.' | '-' | '_' | '+');
    let domain = after.split(|c| !is_in_name(c)).next().unwrap_or_default();
    before.ends_with(is_in_name) && domain.contains('.')
}

fn is_markup(character: char, before: &str, after: &str) -> bool {
    match character {
        '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '#' | '|' | '&' | '~' | '$' | '^' | '@' => true,
        // Pandoc makes curly quotes, dashes and ellipses.
        '"' | '\'' => true,
        '-' => before.ends_with('-'),
        '.' => before.ends_with('.') || ends_with_www(before),
        // A link's scheme, or an emoji's name.
        ':' => after.starts_with(|c: char| c.is_alphanumeric() || matches!(c, '/' | '+' | '-')),
        _ => false,
    }
}

fn ends_with_www(text: &str) -> bool {
    text.as_bytes().last_chunk::<3>().is_some_and(|end| end.eq_ignore_ascii_case(b"www"))
}
