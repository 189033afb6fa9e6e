//! The text being edited, and its file. There is one copy of the text: what is shown, run and saved is
//! read from the [`Buffer`], which changes in one place.

mod boundaries;
mod buffer;
mod document;
mod file;
mod keys;
mod pins;

pub use buffer::{Buffer, Selecting};
pub use document::Document;
pub use file::{Consent, File, SaveError};
pub use keys::{apply_key, shortcut, typed};
