//! Imp, in every dialect that the course has used. It compiles to π.

mod commands;
mod declarations;
mod expressions;
mod indentation;
mod lexer;
mod parser;

use super::common::{self, Highlight, Loaded, Options};
use super::pi;

pub use parser::parse_expression;

pub fn load(text: &str, options: &Options) -> Loaded {
    pi::load_parsed(text, parser::parse(text), options, parse_expression)
}

pub fn highlights(text: &str) -> Vec<Highlight> {
    common::highlights::<lexer::Kind>(text)
}
