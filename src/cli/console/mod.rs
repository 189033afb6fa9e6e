//! What the subcommands write to, and how it looks on a terminal.

pub mod colour;
pub mod diagnostic;
pub mod progress;
pub mod stderr;
pub mod stdout;
