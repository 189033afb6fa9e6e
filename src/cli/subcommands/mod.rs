//! The subcommands that work on a program, one to a module. None uses another.

pub mod check;
pub mod diff;
pub mod ir;
pub mod quiz;
pub mod run;
pub mod screen;
pub mod script;
pub mod serve;
pub mod table;
pub mod trace;
