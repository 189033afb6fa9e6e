//! The full-screen debugger. [`App`] is the whole of it but for the terminal, so tests need none.
//!
//! Each part uses only those before it: `terminal`, `layout`, `editor`, `controls`, `start`, `practice`,
//! `views`, `session`, `draw`, `app`.

mod app;
mod controls;
mod draw;
mod editor;
mod layout;
mod practice;
mod session;
mod start;
mod terminal;
#[cfg(test)]
mod tests;
mod views;

use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

pub use editor::File;
pub use practice::Practice;
pub use session::Settings;

use self::app::App;
use self::terminal::{Message, Signal, Terminal};
use crate::source::visible;

/// With no file, opens the start screen.
pub fn run(settings: Settings, file: Option<File>) -> color_eyre::Result<()> {
    show(&mut App::new(settings, file))
}

/// Returns the quiz as it was left.
pub fn practise(practice: Practice, colour: bool) -> color_eyre::Result<Option<Practice>> {
    let mut app = App::practising(practice, colour);
    show(&mut app)?;
    Ok(app.practice)
}

fn show(app: &mut App) -> color_eyre::Result<()> {
    const KILLED_BY_SIGNAL: i32 = 128;
    let Signal(number) = match with_terminal(app, event_loop) {
        Ok(None) => return Ok(()),
        Ok(Some(signal)) => signal,
        Err(_) if terminal::has_hung_up() => Signal::HANG_UP,
        Err(error) => return Err(error.into()),
    };
    std::process::exit(KILLED_BY_SIGNAL + number)
}

/// Returns the signal that ended it, if one did.
type EventLoop = fn(&mut App, &mut Terminal) -> io::Result<Option<Signal>>;

/// However `event_loop` ends, the terminal is restored and no unsaved text is lost.
fn with_terminal(app: &mut App, event_loop: EventLoop) -> io::Result<Option<Signal>> {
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

fn event_loop(app: &mut App, terminal: &mut Terminal) -> io::Result<Option<Signal>> {
    /// Whatever has piled up is handled before the next frame, so a held key or a paste never lags.
    const LONGEST_BATCH: Duration = Duration::from_millis(50);
    let mut needs_drawing = true;
    while !app.has_quit() {
        if needs_drawing {
            terminal.draw(|frame| app.draw(frame))?;
        }
        let mut next = terminal.receive(app.idle_time(Instant::now()));
        needs_drawing = next.is_some();
        let deadline = Instant::now() + LONGEST_BATCH;
        while let Some(message) = next {
            match message {
                Message::Event(event) => app.handle(event),
                Message::Stop => terminal.stop(),
                // After a SIGSTOP, which gives no warning, the screen and its mode are the shell's.
                Message::Continued => terminal.release(),
                Message::End(signal) => return Ok(Some(signal)),
                Message::Failed(error) => return Err(error),
            }
            if app.take_suspend_request() {
                if terminal::has_job_control() { terminal.suspend() } else { app.refuse_to_suspend() }
            }
            next = if Instant::now() < deadline { terminal.receive(Duration::ZERO) } else { None };
        }
        needs_drawing |= app.tick(Instant::now());
    }
    Ok(None)
}
