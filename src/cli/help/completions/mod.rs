//! `pidbg completions`.
//!
//! The first word is a subcommand or a file. clap's generators for bash and zsh cannot complete that,
//! so those two scripts are made here, from the same arguments.

mod bash;
mod words;
mod zsh;

use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;

use crate::cli::arguments::Arguments;
use crate::cli::console::stdout::Output;
use crate::cli::outcome::{Exit, Outcome};

pub fn completions(shell: Shell, out: &mut Output) -> Outcome {
    let mut command = Arguments::command();
    command.build();
    match shell {
        Shell::Bash => out.text(&bash::script(&command))?,
        Shell::Zsh => out.text(&zsh::script(&command))?,
        _ => {
            // The generator panics on a failed write, so it is given memory to write to.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut command, "pidbg", &mut script);
            out.write_all(&script)?;
        }
    }
    Ok(Exit::Finished)
}
