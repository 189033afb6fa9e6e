//! The ways of writing a state. Each treats the user's text as text.

pub mod json;
mod latex;
mod markdown;
pub mod page;
pub mod sheet;
mod state;
pub mod table;
pub mod text;
mod writer;

pub use self::state::{NextStep, State};
pub use self::writer::StateWriter;
use crate::cli::arguments::Format;

/// `None` for the page, which needs more of a state than its fields.
pub fn writer(format: Format) -> Option<&'static dyn StateWriter> {
    match format {
        Format::Text => Some(&text::Text),
        Format::Json => Some(&json::Json),
        Format::Markdown => Some(&markdown::Markdown),
        Format::Latex => Some(&latex::Latex),
        Format::Html => None,
    }
}
