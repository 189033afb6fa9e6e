//! The command line.

mod arguments;
mod check;
mod colour;
mod completions;
mod diff;
mod failure;
mod formats;
mod input;
mod ir;
mod manual;
mod program;
mod progress;
mod report;
mod run;
mod screen;
mod script;
mod streams;
mod trace;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;

use self::arguments::{Arguments, Subcommand};
use self::failure::Failure;

/// The `Err` is a failure of pidbg or its surroundings, never a user's mistake.
pub fn main() -> color_eyre::Result<ExitCode> {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(message) => colour::exit_with(&message),
    };
    let mut out = streams::Output::new();
    let outcome = match arguments.subcommand {
        None => screen::open(&arguments.screen),
        Some(Subcommand::Run(run)) => run::run(&run, &mut out),
        Some(Subcommand::Trace(trace)) => trace::trace(&trace, &mut out),
        Some(Subcommand::Check(check)) => check::check(&check),
        Some(Subcommand::Ir(ir)) => ir::ir(&ir, &mut out),
        Some(Subcommand::Script(script)) => script::script(&script, &mut out),
        Some(Subcommand::Diff(diff)) => diff::diff(&diff, &mut out),
        Some(Subcommand::Completions { shell }) => completions::completions(shell, &mut out),
        Some(Subcommand::Man) => manual::man(&mut out),
    };
    let flushed = out.flush();
    let exit = match (outcome, flushed) {
        (Ok(exit), Ok(())) => exit,
        (Ok(_), Err(error)) => Failure::Output(error).report()?,
        (Err(failure), _) => failure.report()?,
    };
    Ok(exit.into())
}
