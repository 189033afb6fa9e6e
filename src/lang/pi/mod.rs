//! The π automaton, and `.pi` files, which hold one of its terms.

mod automaton;
mod describe;
mod environment;
mod explain;
mod notation;
mod panes;
mod plan;
mod program;
mod query;
mod reader;
mod resolve;
mod rules;
mod scopes;
mod shortcut;
mod slips;
mod state;
mod step;
mod stride;
mod stuck;
pub(super) mod term;
#[cfg(test)]
mod tests;
mod value;
mod warnings;

use std::rc::Rc;

pub use reader::highlights;

use self::program::PiProgram;
use self::term::Parsed;
use super::common::{Loaded, Options};

/// Reads an expression typed at the debugger's prompt.
pub type ExpressionReader = fn(&str) -> Parsed;

pub fn load(text: &str, options: &Options, read_expression: ExpressionReader) -> Loaded {
    load_parsed(text, reader::read(text), options, read_expression)
}

/// Prepares the term that some front end read from `text`.
pub fn load_parsed(
    text: &str,
    parsed: Parsed,
    options: &Options,
    read_expression: ExpressionReader,
) -> Loaded {
    let Parsed { mut terms, root, diagnostics } = parsed;
    Loaded::unless_errors(diagnostics, |diagnostics| {
        let scopes = resolve::resolve(text, &mut terms, root, &options.settings);
        diagnostics.extend(warnings::about_names(&terms, &scopes));
        Rc::new(PiProgram::new(terms, root, scopes, read_expression))
    })
}
