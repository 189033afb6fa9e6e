//! `pidbg man`.

use std::io::Write;

use clap::CommandFactory;
use clap_mangen::Man;

use crate::cli::arguments::Arguments;
use crate::cli::console::stdout::Output;
use crate::cli::outcome::{Exit, Outcome};
use crate::debugger::command::COMMANDS;

/// One page for everything, with a section for each subcommand.
pub fn man(out: &mut Output) -> Outcome {
    let mut command = Arguments::command().disable_help_subcommand(true);
    command.build();
    let page = Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_options_section(out)?;
    for subcommand in command.get_subcommands() {
        let about = subcommand.get_about().unwrap_or_default();
        writeln!(out, ".SH \"PIDBG {}\"\n{about}.\n.PP", subcommand.get_name().to_uppercase())?;
        let page = Man::new(subcommand.clone());
        let mut sections = Vec::new();
        page.render_synopsis_section(&mut sections)?;
        page.render_options_section(&mut sections)?;
        for line in String::from_utf8_lossy(&sections).lines().filter(|line| !line.starts_with(".SH")) {
            writeln!(out, "{line}")?;
        }
    }
    writeln!(out, ".SH \"DEBUGGER COMMANDS\"")?;
    for command in COMMANDS {
        writeln!(out, ".TP\n\\fB{}\\fR\n{}", command.usage().replace('-', "\\-"), command.summary)?;
    }
    let examples = command.get_after_help().unwrap_or_default().to_string();
    writeln!(
        out,
        ".SH \"EXAMPLES AND EXIT CODES\"\n.nf\n{}\n.fi",
        examples.replace('-', "\\-").replace('\'', "\\(aq")
    )?;
    Ok(Exit::Finished)
}
