//! What every language's front end and machine would otherwise write again.

mod cursor;
pub mod faults;
mod language;
mod loading;
mod names;
mod settings;
mod tokens;
mod translations;

pub use cursor::Cursor;
pub(crate) use language::samples;
pub use language::{Language, Sample};
pub use loading::{Loaded, Options};
pub use names::{Ident, Name, Names};
pub use settings::{Setting, SettingValue};
pub use tokens::{Highlight, Token, TokenKind, highlights, tokenize};
pub use translations::Translations;

/// More than this many errors, or warnings, of one file would not be read.
pub const MOST_DIAGNOSTICS: usize = 100;

/// Runs `recurse` with room on the stack. Every recursion over a term goes through here, since a
/// long sequence or operator chain makes a term as deep as its file is long.
#[inline]
pub fn deep<R>(recurse: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 4 << 20, recurse)
}

/// The position of an arena's item, for tables kept beside the arena.
#[inline]
pub fn index_of<T>(id: la_arena::Idx<T>) -> usize {
    id.into_raw().into_u32() as usize
}

#[inline]
pub fn id_at<T>(index: usize) -> la_arena::Idx<T> {
    la_arena::Idx::from_raw((index as u32).into())
}
