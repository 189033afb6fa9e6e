//! The command line.

mod arguments;
mod console;
mod driver;
mod formats;
mod help;
mod input;
mod outcome;
mod program_file;
mod subcommands;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use clap::Parser;

use self::arguments::{Arguments, Subcommand};
use self::console::colour;
use self::console::stdout::Output;
use self::outcome::Failure;
use self::subcommands::{check, diff, ir, quiz, run, screen, script, serve, table, trace};
#[cfg(fuzzing)]
pub use self::{console::diagnostic::render as render_diagnostic, subcommands::serve::read_message};

/// The `Err` is a failure of pidbg or its surroundings, never a user's mistake.
pub fn main(words: impl Iterator<Item = OsString>) -> color_eyre::Result<ExitCode> {
    colour::install_failure_reports();
    let arguments = match Arguments::try_parse_from(words) {
        Ok(arguments) => arguments,
        Err(message) => colour::exit_with(&message),
    };
    let mut out = Output::new();
    let outcome = match arguments.subcommand {
        None => screen::open(&arguments.screen),
        Some(Subcommand::Run(run)) => run::run(&run, &mut out),
        Some(Subcommand::Trace(trace)) => trace::trace(&trace, &mut out),
        Some(Subcommand::Table(table)) => table::table(&table, &mut out),
        Some(Subcommand::Quiz(quiz)) => quiz::quiz(&quiz, &mut out),
        Some(Subcommand::Check(check)) => check::check(&check),
        Some(Subcommand::Ir(ir)) => ir::ir(&ir, &mut out),
        Some(Subcommand::Script(script)) => script::script(&script, &mut out),
        Some(Subcommand::Diff(diff)) => diff::diff(&diff, &mut out),
        Some(Subcommand::Dap) => serve::dap(&mut out),
        Some(Subcommand::Lsp { .. }) => serve::lsp(&mut out),
        Some(Subcommand::Completions { shell }) => help::completions(shell, &mut out),
        Some(Subcommand::Man) => help::man(&mut out),
    };
    let flushed = out.flush();
    let exit = match (outcome, flushed) {
        (Ok(exit), Ok(())) => exit,
        (Ok(_), Err(error)) => Failure::Output(error).report()?,
        (Err(failure), _) => failure.report()?,
    };
    Ok(exit.into())
}
