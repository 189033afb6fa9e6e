//! A table for each state, as GitHub and Pandoc read them.

use super::{Entry, StateWriter};
use crate::source::visible;

pub struct Markdown;

impl StateWriter for Markdown {
    fn prologue(&self, file_name: &str) -> String {
        format!("# Trace of {}\n\n", escape(file_name))
    }

    fn state(&self, entry: &Entry, printed: &str) -> String {
        let mut text = format!("| State {} | {} |\n|---|---|\n", entry.step, escape(&entry.caption()));
        for (key, value) in entry.rows(printed) {
            text += &format!("| {key} | {} |\n", escape(&value));
        }
        text + "\n"
    }
}

/// Backslashes, not code spans: renderers disagree on a `|` in a code span in a table.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars().map(visible::symbol) {
        if "\\`*_[]<>#|&~$^@".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}
