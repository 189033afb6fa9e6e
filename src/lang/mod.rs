//! The languages. Each is one folder, and one row of [`LANGUAGES`].

mod common;
mod ezl;
mod imp;
mod l2;
mod pi;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use common::{Highlight, Language, Loaded, Options, Sample, Setting};

use crate::source::{Diagnostic, MAX_SOURCE_BYTES, Span, file::ReadError};

/// The first is the language of a file with an unknown extension.
pub const LANGUAGES: &[Language] = &[imp::LANGUAGE, imp::TERMS, l2::LANGUAGE, ezl::LANGUAGE, ezl::C];

impl Language {
    pub fn named(name: &str) -> Option<&'static Language> {
        LANGUAGES.iter().find(|language| language.names().any(|it| it.eq_ignore_ascii_case(name)))
    }

    /// Its name, and then its aliases.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        std::iter::once(self.name).chain(self.aliases.iter().copied())
    }

    /// The language that claims the path's extension, in any letter case.
    pub fn claiming(path: &Path) -> Option<&'static Language> {
        let extension = path.extension()?;
        LANGUAGES
            .iter()
            .find(|language| language.extensions.iter().any(|it| extension.eq_ignore_ascii_case(it)))
    }

    pub fn of_path(path: &Path) -> &'static Language {
        Self::claiming(path).unwrap_or(&LANGUAGES[0])
    }

    pub fn load(&self, text: &str, options: &Options) -> Loaded {
        if text.len() > MAX_SOURCE_BYTES { too_large() } else { (self.load)(text, options) }
    }
}

pub fn samples() -> impl Iterator<Item = &'static Sample> {
    LANGUAGES.iter().flat_map(|language| language.samples)
}

/// What a source past the size limit loads as.
pub fn too_large() -> Loaded {
    Loaded {
        program: None,
        diagnostics: vec![Diagnostic::error(Span::default(), ReadError::TooLarge.to_string())],
    }
}
