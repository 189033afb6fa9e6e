//! Type inference, by unification. Each error names the rule that failed.

mod errors;
mod infer;
mod notation;
mod rules;
mod table;

pub use infer::infer;
pub use notation::Namer;
pub use rules::typing_rule;
pub use table::Types;
