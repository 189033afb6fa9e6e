//! The languages. Each is one folder, and one row of [`LANGUAGES`].

mod common;
mod ezl;
mod imp;
mod l2;
mod pi;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use common::{Highlight, Loaded, Options, Setting};

use crate::source::{Diagnostic, MAX_SOURCE_BYTES, Span, file::ReadError};

#[derive(Debug)]
pub struct Language {
    /// As `--lang` takes it.
    pub name: &'static str,
    extensions: &'static [&'static str],
    load: fn(&str, &Options) -> Loaded,
    /// Every token, in order.
    pub highlights: fn(&str) -> Vec<Highlight>,
    /// Whether a whole program has a type, which `run --json` then reports.
    pub has_result_type: bool,
}

/// The first is the language of a file with an unknown extension.
pub const LANGUAGES: &[Language] = &[
    Language {
        name: "imp",
        extensions: &["imp", "imp2"],
        load: imp::load,
        highlights: imp::highlights,
        has_result_type: false,
    },
    Language {
        name: "pi",
        extensions: &["pi"],
        load: |text, options| pi::load(text, options, imp::parse_expression),
        highlights: pi::highlights,
        has_result_type: false,
    },
    Language {
        name: "l2",
        extensions: &["l2"],
        load: l2::load,
        highlights: l2::highlights,
        has_result_type: true,
    },
    Language {
        name: "ezl",
        extensions: &["ezl", "mpp", "c"],
        load: ezl::load,
        highlights: ezl::highlights,
        has_result_type: false,
    },
];

impl Language {
    pub fn named(name: &str) -> Option<&'static Language> {
        LANGUAGES.iter().find(|language| language.name.eq_ignore_ascii_case(name))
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

/// What a source past the size limit loads as.
pub fn too_large() -> Loaded {
    Loaded {
        program: None,
        diagnostics: vec![Diagnostic::error(Span::default(), ReadError::TooLarge.to_string())],
    }
}
