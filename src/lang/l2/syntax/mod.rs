//! Text to tree.

mod lexer;
mod parser;
mod tree;

pub use lexer::Kind;
pub use parser::parse;
pub use tree::{Expr, ExprId, Location, Operator, Precedence, Tree, Type, Value};
