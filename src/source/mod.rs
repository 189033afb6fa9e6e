//! A program's text: how it is read and saved, places in it, and what is said about them.

mod diagnostic;
pub mod encoding;
pub mod file;
mod line_map;
mod plain;
pub mod save;
mod span;
mod text;
pub mod visible;
pub mod wording;

pub use diagnostic::{Diagnostic, Severity};
pub use line_map::LineMap;
pub use plain::{PlainText, Splices, spelling};
pub use span::Span;
pub use text::{LineNumber, Position, Source};

/// The largest program, in bytes of UTF-8.
pub const MAX_SOURCE_BYTES: usize = 4 << 20;
