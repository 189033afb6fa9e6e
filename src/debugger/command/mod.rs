//! Commands: their table, carrying one out, and its reply in words.

mod execute;
mod table;
mod words;

pub use execute::{Reply, split_condition};
pub use table::{COMMANDS, Command, Verb};
