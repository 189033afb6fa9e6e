//! π terms, and the notation of `.pi` files.

mod constructors;
mod lexer;
mod parser;
mod tree;

pub use constructors::Constructor;
pub use lexer::{highlights, is_word};
pub use parser::parse;
pub use tree::{Meaning, Operator, Parsed, Sort, Term, TermId, Terms};
