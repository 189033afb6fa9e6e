//! Imp's text, to a π term.

mod context;
mod lexer;
mod parser;

pub use context::highlights;
pub use parser::{Body, parse, parse_expression};
