//! pidbg, a reversible step-debugger. docs/architecture.md is the map of this crate.

mod cli;
mod dap;
mod debugger;
mod lang;
mod lsp;
mod machine;
mod source;
#[cfg(test)]
mod testing;
mod tui;

fn main() -> color_eyre::Result<std::process::ExitCode> {
    cli::main(std::env::args_os())
}
