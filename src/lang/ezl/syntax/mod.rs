//! Text to tree.

pub mod lexer;
pub mod literal;
pub mod parser;
pub mod tree;
pub mod unsupported;
pub mod value;
