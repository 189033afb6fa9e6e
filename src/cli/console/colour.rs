//! The one decision on colour, for diagnostics, listings, clap's messages and the screen.

use std::env;
use std::ffi::OsString;
use std::io::{self, IsTerminal};

use anstream::ColorChoice;
use color_eyre::config::{HookBuilder, Theme};

pub fn is_wanted(stream: &impl IsTerminal) -> bool {
    if variable("NO_COLOR").is_some() {
        return false;
    }
    if variable("CLICOLOR_FORCE").is_some_and(|value| value != "0") {
        return true;
    }
    if variable("CLICOLOR").is_some_and(|value| value == "0") {
        return false;
    }
    stream.is_terminal() && variable("TERM").is_none_or(|terminal| terminal != "dumb")
}

/// Prints clap's help or its error, and exits. Left alone, clap would decide by rules of its own.
pub fn exit_with(message: &clap::Error) -> ! {
    let is_wanted = if message.use_stderr() { is_wanted(&io::stderr()) } else { is_wanted(&io::stdout()) };
    let choice = if is_wanted { ColorChoice::Always } else { ColorChoice::Never };
    choice.write_global();
    message.exit()
}

/// color-eyre colours its reports wherever they go, unless it is given the empty theme.
pub fn install_failure_reports() {
    let theme = if is_wanted(&io::stderr()) { Theme::dark() } else { Theme::new() };
    // It fails only if it is installed already, as it is when a fuzzer calls `main` again.
    _ = HookBuilder::default().theme(theme).install();
}

/// An empty variable counts as unset.
fn variable(name: &str) -> Option<OsString> {
    env::var_os(name).filter(|value| !value.is_empty())
}
