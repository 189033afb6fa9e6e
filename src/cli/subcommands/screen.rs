//! `pidbg` and `pidbg FILE`: hands over to the full screen.

use std::io::{self, IsTerminal};
use std::path::Path;

use crate::cli::arguments::Screen;
use crate::cli::console::{colour, stderr};
use crate::cli::input;
use crate::cli::outcome::{Exit, Failure, Outcome};
use crate::cli::program_file::{is_stdin, unreadable};
use crate::source::file::{self, ReadError};
use crate::tui::{self, File, Settings};

pub fn open(arguments: &Screen) -> Outcome {
    let Screen { file: path, running } = arguments;
    let piped = path.as_deref().is_some_and(is_stdin);
    if !io::stdout().is_terminal() || !(piped || io::stdin().is_terminal()) {
        let message =
            "the debugger needs a terminal; without one, use `pidbg run FILE` or `pidbg trace FILE`";
        return Err(Failure::Usage(message.to_owned()));
    }
    let settings = Settings {
        language: running.reading.language,
        options: running.reading.options(),
        input: input::initial(running),
        max_steps: running.max_steps,
        colour: colour::is_wanted(&io::stdout()),
    };
    let file = path.as_deref().map(|path| read(path, piped)).transpose()?;
    tui::run(settings, file).map_err(Failure::Internal)?;
    Ok(Exit::Finished)
}

fn read(path: &Path, piped: bool) -> Result<File, Failure> {
    let file = if piped {
        file::read_from(io::stdin()).map(|(text, _)| File::unsaved("untitled".into(), text))
    } else {
        File::open(path)
    };
    file.map_err(|error| match error {
        ReadError::TooLarge => {
            stderr::complain(&format!("cannot open {}: {error}", path.display()));
            Failure::Rejected
        }
        _ => unreadable(path, &error),
    })
}
