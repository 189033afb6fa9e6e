//! pidbg is a program, and its library is empty. Only `cargo fuzz` builds one, for the targets in `fuzz/`.

#![cfg(fuzzing)]

mod cli;
mod dap;
mod debugger;
pub mod fuzzing;
mod lang;
mod lsp;
mod machine;
mod source;
mod tui;
