//! The ways of writing a state. Each treats the user's text as text.

pub mod json;
mod latex;
mod markdown;
mod state;
pub mod table;
pub mod text;
mod writer;

pub use self::state::{NextStep, State};
use self::writer::StateWriter;
use crate::cli::arguments::Format;

pub fn writer(format: Format) -> &'static dyn StateWriter {
    match format {
        Format::Text => &text::Text,
        Format::Json => &json::Json,
        Format::Markdown => &markdown::Markdown,
        Format::Latex => &latex::Latex,
    }
}
