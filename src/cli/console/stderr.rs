//! Standard error.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use super::colour;
use crate::source::visible;

/// Writes text that is already safe for a terminal. With standard error closed there is no one to tell.
pub fn line(text: &str) {
    _ = writeln!(anstream::AutoStream::always(io::stderr()), "{text}");
}

/// One line on standard error.
pub fn complain(message: &str) {
    let style =
        if colour::is_wanted(&io::stderr()) { AnsiColor::Red.on_default().bold() } else { Style::new() };
    line(&format!("{style}error{style:#}: {}", visible::line(message)));
}
