//! What is known before the run: names, types, warnings and the quadruples.

pub mod code;
pub mod compile;
pub mod constants;
pub mod flow;
pub mod format;
pub mod rules;
pub mod scopes;
pub mod types;
