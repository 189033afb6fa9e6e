//! What a language tells the rest of pidbg about itself.

use super::{Highlight, Loaded, Options};

#[derive(Debug)]
pub struct Language {
    /// As `--lang` takes it.
    pub name: &'static str,
    /// Other names that `--lang` takes for it.
    pub aliases: &'static [&'static str],
    /// A new file gets the first.
    pub extensions: &'static [&'static str],
    pub(in crate::lang) load: fn(&str, &Options) -> Loaded,
    /// Every token, in order.
    pub highlights: fn(&str) -> Vec<Highlight>,
    /// Whether a whole program has a type, which `run --json` then reports.
    pub has_result_type: bool,
    pub samples: &'static [Sample],
}

/// Built in, so that an installed pidbg has it wherever it runs.
#[derive(Debug)]
pub struct Sample {
    pub name: &'static str,
    pub teaches: &'static str,
    pub text: &'static str,
}

/// Takes the name of each file in `samples/`, and what it teaches.
macro_rules! samples {
    ($($name:literal $teaches:literal,)*) => {
        &[$($crate::lang::common::Sample {
            name: $name,
            teaches: $teaches,
            text: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/samples/", $name)),
        },)*]
    };
}
pub(crate) use samples;
