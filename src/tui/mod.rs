//! The full-screen debugger. [`App`] is the whole of it but for the terminal, so tests need none.

mod app;
mod columns;
mod draw;
mod editor;
mod help;
mod keys;
mod layout;
mod overlay;
mod prompt;
mod samples;
mod scroll;
mod session;
mod start;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;

use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::RecvTimeoutError;
use std::time::Instant;

pub use editor::File;

use self::app::App;
use self::terminal::{Message, Terminal};
use crate::lang::{Language, Options};
use crate::machine::{Input, Step};
use crate::source::visible;

/// What the command line asked for.
#[derive(Clone, Default)]
pub struct Settings {
    pub language: Option<&'static Language>,
    pub options: Options,
    pub input: Input,
    pub max_steps: Option<Step>,
    pub colour: bool,
}

/// With no file, opens the start screen.
pub fn run(settings: Settings, file: Option<File>) -> color_eyre::Result<()> {
    let mut app = App::new(settings, file);
    if let Some(signal) = guarded(&mut app, event_loop)? {
        const KILLED_BY_SIGNAL: i32 = 128;
        std::process::exit(KILLED_BY_SIGNAL + signal);
    }
    Ok(())
}

/// Returns the signal that ended it, if one did.
type EventLoop = fn(&mut App, &mut Terminal) -> io::Result<Option<i32>>;

/// However `event_loop` ends, the terminal is restored and no unsaved text is lost.
fn guarded(app: &mut App, event_loop: EventLoop) -> io::Result<Option<i32>> {
    let mut terminal = Terminal::take_over()?;
    let ended = panic::catch_unwind(AssertUnwindSafe(|| event_loop(app, &mut terminal)));
    drop(terminal);
    if !app.has_quit()
        && let Some(report) = app.rescue()
    {
        _ = writeln!(io::stderr(), "{}", visible::lines(&report));
    }
    ended.unwrap_or_else(|panic| panic::resume_unwind(panic))
}

fn event_loop(app: &mut App, terminal: &mut Terminal) -> io::Result<Option<i32>> {
    let mut needs_drawing = true;
    while !app.has_quit() {
        if needs_drawing {
            terminal.draw(|frame| app.draw(frame))?;
        }
        let first = match terminal.messages.recv_timeout(app.patience(Instant::now())) {
            Err(RecvTimeoutError::Disconnected) => return Ok(None),
            received => received.ok(),
        };
        needs_drawing = first.is_some();
        // Whatever has piled up is handled before the next frame, so a held key never lags.
        const MOST_EVENTS_A_FRAME: usize = 64;
        for message in first.into_iter().chain(terminal.messages.try_iter().take(MOST_EVENTS_A_FRAME)) {
            match message {
                Message::Event(event) => app.handle(event),
                Message::Signal(signal) => return Ok(Some(signal)),
                Message::Failed(error) => return Err(error),
            }
        }
        needs_drawing |= app.tick(Instant::now());
    }
    Ok(None)
}
