//! Text to tree.

mod dashes;
mod lexer;
mod operators;
mod parser;
mod tree;
mod types;

pub use dashes::explain_dashes;
pub use operators::{Operator, Precedence, Prefix};
pub use parser::{Parsed, highlights, parse};
pub use tree::{Arms, Binder, BinderId, Expr, ExprId, ListStyle, Literal, Pattern, Role, Tree};
pub use types::{TypeForm, TypePart, WrittenTypeId, type_text};
