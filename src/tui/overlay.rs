//! What can lie over the panes.

use std::rc::Rc;

use super::File;
use super::editor::Consent;
use super::scroll::Scroll;
use super::session::Departure;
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
    OverwriteUnreadable(SaveRequest),
    UseUtf8(SaveRequest, char),
}

impl Question {
    pub fn text(&self, document_name: &str) -> String {
        let target = |request: &SaveRequest| match &request.to {
            Some(file) => file.path.display().to_string(),
            None => document_name.to_owned(),
        };
        match self {
            Question::Unsaved(_) => format!("{document_name} has unsaved changes. Save them?"),
            Question::Overwrite(request) => {
                format!("On disk, {} holds text that was not written here. Overwrite it?", target(request))
            }
            Question::OverwriteUnreadable(request) => {
                format!("{} cannot be read, so what it holds is unknown. Overwrite it?", target(request))
            }
            Question::UseUtf8(_, character) => {
                format!("The encoding of {document_name} cannot hold `{character}`. Save it as UTF-8?")
            }
        }
    }

    /// The keys that answer, and what each does.
    pub fn answers(&self) -> &'static [(&'static str, &'static str)] {
        match self {
            Question::Unsaved(_) => &[("y", "save"), ("n", "discard"), ("Esc", "go back")],
            Question::Overwrite(_) | Question::OverwriteUnreadable(_) => {
                &[("y", "overwrite"), ("a", "save under another name"), ("n", "go back")]
            }
            Question::UseUtf8(..) => &[("y", "save as UTF-8"), ("n", "go back")],
        }
    }
}
