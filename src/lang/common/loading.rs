use std::rc::Rc;

use super::Setting;
use crate::machine::Program;
use crate::source::Diagnostic;

/// What the command line says about how to load a program.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub settings: Vec<Setting>,
    /// Run the program even if it is ill-typed, in a language that allows it.
    pub skip_types: bool,
}

pub struct Loaded {
    /// `None` exactly when there are errors.
    pub program: Option<Rc<dyn Program>>,
    /// In source order. With errors there are no warnings, which would be guesses.
    pub diagnostics: Vec<Diagnostic>,
}

impl Loaded {
    /// Calls `build`, which may add warnings, if `diagnostics` has no error.
    pub fn unless_errors(
        mut diagnostics: Vec<Diagnostic>,
        build: impl FnOnce(&mut Vec<Diagnostic>) -> Rc<dyn Program>,
    ) -> Self {
        let rejected = diagnostics.iter().any(Diagnostic::is_error);
        let program = (!rejected).then(|| build(&mut diagnostics));
        diagnostics.retain(|diagnostic| diagnostic.is_error() == rejected);
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start());
        diagnostics.truncate(super::MOST_DIAGNOSTICS);
        Self { program, diagnostics }
    }
}
