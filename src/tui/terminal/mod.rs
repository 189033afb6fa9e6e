//! Takes the terminal over, and gives it back however the program ends or stops.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(not(unix), path = "windows.rs")]
mod system;

use std::io::{self, BufWriter, IsTerminal, Stdout};
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;
use std::{panic, thread};

use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture, Event,
    MouseEventKind,
};
use crossterm::terminal::{
    Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{cursor, execute};
use ratatui::Frame;
use ratatui::backend::CrosstermBackend;

pub use system::has_job_control;

/// `kill` continues a stopped job so that it can end, and its two signals may come in either order.
const TIME_TO_BE_KILLED: Duration = Duration::from_millis(200);

static TAKEN_OVER: AtomicBool = AtomicBool::new(false);

/// A signal that ends the program.
#[derive(Clone, Copy, Debug)]
pub struct Signal(pub i32);

impl Signal {
    pub const HANG_UP: Signal = Signal(1);
}

#[cfg_attr(not(unix), expect(dead_code))]
pub enum Message {
    Event(Event),
    /// Another program asks this one to stop until it is continued.
    Stop,
    Continued,
    End(Signal),
    Failed(io::Error),
}

pub struct Terminal {
    /// Its `drop` prints if it cannot show the cursor, which after a hang-up would panic.
    screen: ManuallyDrop<ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
    messages: Receiver<Message>,
}

impl Terminal {
    pub fn take_over() -> io::Result<Self> {
        let (sender, messages) = mpsc::channel();
        system::forward_signals(&sender)?;
        let backend = CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout()));
        let mut terminal = Self { screen: ManuallyDrop::new(ratatui::Terminal::new(backend)?), messages };

        // The report of a panic must land on the normal screen.
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            give_back();
            report(info);
        }));
        terminal.enter()?;
        thread::spawn(move || forward_events(&sender));
        Ok(terminal)
    }

    fn enter(&mut self) -> io::Result<()> {
        TAKEN_OVER.store(true, Ordering::SeqCst);
        // crossterm does nothing if it believes the mode is raw, though a shell has since changed it.
        disable_raw_mode()?;
        enable_raw_mode()?;
        execute!(io::stdout(), EnterAlternateScreen, Clear(ClearType::All), EnableMouseCapture)?;
        // The old Windows console has no bracketed paste, and is usable without it.
        _ = execute!(io::stdout(), EnableBracketedPaste);
        // This forgets the last frame. `clear` would also ask where the cursor is, and the answer would
        // go to the thread that reads events.
        self.screen.swap_buffers();
        Ok(())
    }

    /// Whether the terminal has been given back, and the next frame must take it again.
    fn is_released(&self) -> bool {
        !TAKEN_OVER.load(Ordering::SeqCst)
    }

    /// Draws nothing while the program is in the background.
    pub fn draw(&mut self, draw: impl FnOnce(&mut Frame)) -> io::Result<()> {
        if self.is_released() {
            if !system::is_in_foreground() {
                return Ok(());
            }
            self.enter()?;
        }
        self.screen.draw(draw).map(drop)
    }

    /// The next message, if one comes within `timeout`. In the background, where there is nothing to do
    /// but end, the program stops again.
    pub fn receive(&mut self, timeout: Duration) -> Option<Message> {
        while self.is_released() && !system::is_in_foreground() {
            match self.messages.recv_timeout(TIME_TO_BE_KILLED) {
                Ok(message) => return Some(message),
                Err(_) if system::is_in_foreground() => return Some(Message::Continued),
                Err(_) => self.stop(),
            }
        }
        self.messages.recv_timeout(timeout).ok()
    }

    /// Has the next frame take the terminal afresh.
    pub fn release(&mut self) {
        give_back();
    }

    /// Stops this program until it is continued.
    pub fn stop(&mut self) {
        give_back();
        system::stop_process();
    }

    /// Returns to the shell, stopping whatever it started along with this program, as Ctrl-Z does.
    pub fn suspend(&mut self) {
        give_back();
        system::stop_job();
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        give_back();
    }
}

/// A terminal that has hung up no longer answers as one.
pub fn has_hung_up() -> bool {
    !io::stdout().is_terminal()
}

/// Each part is tried even if another fails.
fn give_back() {
    if !TAKEN_OVER.swap(false, Ordering::SeqCst) {
        return;
    }
    _ = execute!(io::stdout(), DisableBracketedPaste);
    _ = execute!(io::stdout(), DisableMouseCapture, LeaveAlternateScreen, cursor::Show);
    // In the background the mode is the shell's, and touching it would stop this program.
    if system::is_in_foreground() {
        _ = disable_raw_mode();
    }
}

fn forward_events(sender: &Sender<Message>) {
    loop {
        match event::read() {
            Ok(Event::Mouse(mouse)) if mouse.kind == MouseEventKind::Moved => {}
            Ok(event) => _ = sender.send(Message::Event(event)),
            Err(error) => {
                _ = sender.send(Message::Failed(error));
                return;
            }
        }
    }
}
