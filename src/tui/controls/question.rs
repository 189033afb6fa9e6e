//! The questions that saving and leaving ask, each with what is to be done once it is answered.

use crate::tui::editor::{Consent, File};

/// Why a program is being left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Departure {
    Quit,
    AnotherProgram,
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
