//! Imp's text, to a π term.

mod lexer;
mod parser;

pub use lexer::highlights;
pub use parser::{Body, parse, parse_expression};
