//! The π automaton, and `.pi` files, which hold one of its terms.

mod check;
mod program;
mod run;
pub(super) mod syntax;
#[cfg(test)]
mod tests;
mod view;

use std::rc::Rc;

use self::check::{ExpressionParser, PiProgram};
use self::syntax::Parsed;
use super::common::{Loaded, Options};
use crate::source::Diagnostic;

/// Prepares the term that some front end made of `text`.
pub fn load(text: &str, parsed: Parsed, options: &Options, parse_expression: ExpressionParser) -> Loaded {
    let Parsed { terms, root, mut diagnostics } = parsed;
    let is_whole = !diagnostics.iter().any(Diagnostic::is_error);
    let program = PiProgram::new(text, terms, root, &options.settings, parse_expression);
    if is_whole {
        diagnostics.extend(program.diagnostics());
    }
    Loaded::unless_errors(diagnostics, |_| Rc::new(program))
}
