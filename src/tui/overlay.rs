//! What can lie over the panes.

use std::rc::Rc;

use super::file::Consent;
use super::scroll::Scroll;
use super::session::Departure;
use super::{File, editing, keys};
use crate::debugger::command::COMMANDS;
use crate::machine::{Styled, Tone};
use crate::source::Span;

pub enum Overlay {
    Page(Page),
    /// Every rule, to tick.
    Rules(Scroll),
    Question(Question),
}

/// Text to read and scroll.
pub struct Page {
    pub title: String,
    /// For an item of a pane: its span. The page then leaves the source in view.
    pub lit: Option<Span>,
    pub top: usize,
    text: Styled,
    wrapped: (usize, Rc<[Styled]>),
}

impl Page {
    pub fn new(title: impl Into<String>, text: Styled) -> Self {
        Self { title: title.into(), lit: None, top: 0, text, wrapped: Default::default() }
    }

    pub fn of_lines(title: &str, lines: &[String]) -> Self {
        Self::new(title, Styled::new(Tone::Plain, lines.join("\n")))
    }

    pub fn lines(&mut self, width: usize) -> Rc<[Styled]> {
        if self.wrapped.0 != width {
            self.wrapped = (width, self.text.wrap(width).into());
        }
        self.wrapped.1.clone()
    }

    pub fn help() -> Self {
        const MARKS: &[(&str, &str)] = &[
            ("▸", "the next step uses this"),
            ("▌", "the last step pushed or wrote this"),
            ("▶", "the line of the next step"),
            ("●", "a breakpoint; on the timeline, a state where one holds"),
            ("✗ !", "an error, a warning"),
        ];
        let mut text = Styled::default();
        let mut section = |title: &str, rows: Vec<(String, &str)>| {
            text.plain(if text.text().is_empty() { "" } else { "\n\n" }).push(Tone::Keyword, title);
            let width = rows.iter().map(|row| row.0.chars().count()).fold(13, usize::max) + 2;
            for (keys, help) in rows {
                text.push(Tone::Name, format_args!("\n  {keys:<width$}")).plain(help);
            }
        };
        let owned =
            |rows: &[(&str, &'static str)]| rows.iter().map(|row| (row.0.to_owned(), row.1)).collect();
        for (title, bindings) in keys::GROUPS {
            let names = |keys: &[_]| keys.iter().copied().map(keys::name).collect::<Vec<_>>().join(" ");
            section(title, bindings.iter().map(|binding| (names(binding.keys), binding.help)).collect());
        }
        section("Marks", owned(MARKS));
        section("Editing", owned(editing::HELP));
        section(
            "Commands, after :",
            COMMANDS.iter().map(|command| (command.usage(), command.summary)).collect(),
        );
        Self::new("Help", text)
    }
}

/// A save, and what is to follow if it succeeds.
#[derive(Clone, Debug, Default)]
pub struct SaveRequest {
    /// Under another name.
    pub to: Option<File>,
    pub consent: Consent,
    pub then: Option<Departure>,
}

pub enum Question {
    Unsaved(Departure),
    Overwrite(SaveRequest),
    UseUtf8(SaveRequest, char),
}

impl Question {
    /// What is asked, and the keys that answer.
    pub fn wording(&self, file_name: &str) -> (String, &'static [(&'static str, &'static str)]) {
        match self {
            Question::Unsaved(_) => (
                format!("{file_name} has unsaved changes. Save them?"),
                &[("y", "save"), ("n", "discard"), ("Esc", "go back")],
            ),
            Question::Overwrite(request) => (
                format!(
                    "On disk, {} holds text that was not written here. Overwrite it?",
                    request.to.as_ref().map_or(file_name.to_owned(), |file| file.path.display().to_string())
                ),
                &[("y", "overwrite"), ("a", "save under another name"), ("n", "go back")],
            ),
            Question::UseUtf8(_, character) => (
                format!("The encoding of {file_name} has no `{character}`. Save it as UTF-8?"),
                &[("y", "save as UTF-8"), ("n", "go back")],
            ),
        }
    }
}
