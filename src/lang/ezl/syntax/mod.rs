//! Text to tree: the lexer, the preprocessor and the parser.

mod dialect;
pub mod headers;
mod lexer;
pub mod literal;
mod operators;
mod parser;
mod preprocess;
mod scalar;
pub mod tree;
mod unsupported;

pub use dialect::Dialect;
pub use lexer::Kind;
pub use operators::{Binary, Unary, Undefined};
pub use preprocess::Macros;
pub use scalar::{Scalar, Value};
pub use unsupported::{Feature, Unsupported};

use self::tree::{ExprId, Tree};
use crate::source::Diagnostic;

pub struct Parsed {
    pub tree: Tree,
    /// Those that are defined at the end of the file.
    pub macros: Macros,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn parse(text: &str, dialect: Dialect) -> Parsed {
    let mut expanded = preprocess::file(text, dialect);
    let mut tree = Tree::default();
    // What follows a macro that never ends, or a missing header, would only give more errors.
    if !expanded.is_hopeless {
        tree = parser::file(text, expanded.words, dialect, &mut expanded.diagnostics);
    }
    // Each use of such a macro is another syntax error, and none of them is where the mistake is.
    let errors = expanded.diagnostics.iter().filter(|it| it.is_error());
    let slip = errors.take(1).find_map(|it| expanded.macros.slip_in(text.get(it.span.range())?));
    if let Some(slip) = slip {
        return Parsed { tree: Tree::default(), macros: expanded.macros, diagnostics: vec![slip] };
    }
    Parsed { tree, macros: expanded.macros, diagnostics: expanded.diagnostics }
}

/// An expression of the debugger's, in which the program's macros and type names may be used.
pub fn parse_expression(
    text: &str,
    dialect: Dialect,
    macros: &Macros,
    is_type: &dyn Fn(&str) -> Option<bool>,
) -> Result<(Tree, ExprId), Diagnostic> {
    let words = preprocess::expression(text, macros)?;
    parser::expression(text, words, dialect, is_type)
}
