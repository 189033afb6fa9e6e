//! Takes the terminal over, and gives it back however the program ends.

use std::io::{self, BufWriter, Stdout};
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::{panic, thread};

use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture, Event,
    MouseEventKind,
};
use crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode};
use crossterm::{cursor, execute};
use ratatui::Frame;
use ratatui::backend::CrosstermBackend;

static TAKEN_OVER: AtomicBool = AtomicBool::new(false);

pub enum Message {
    Event(Event),
    #[cfg_attr(not(unix), expect(dead_code))]
    Signal(i32),
    Failed(io::Error),
}

pub struct Terminal {
    /// Its `drop` prints if it cannot show the cursor, which after a hang-up would panic.
    screen: ManuallyDrop<ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
    pub messages: Receiver<Message>,
}

impl Terminal {
    pub fn take_over() -> io::Result<Self> {
        let (sender, messages) = mpsc::channel();
        #[cfg(unix)]
        forward_signals(sender.clone())?;
        let backend = CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout()));
        let terminal = Self { screen: ManuallyDrop::new(ratatui::Terminal::new(backend)?), messages };

        // The report of a panic must land on the normal screen.
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            give_back();
            report(info);
        }));
        TAKEN_OVER.store(true, Ordering::SeqCst);
        enable_raw_mode()?;
        execute!(io::stdout(), EnterAlternateScreen, EnableMouseCapture)?;
        // The old Windows console has no bracketed paste, and is usable without it.
        _ = execute!(io::stdout(), EnableBracketedPaste);
        thread::spawn(move || forward_events(&sender));
        Ok(terminal)
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Frame)) -> io::Result<()> {
        self.screen.draw(draw).map(drop)
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        give_back();
    }
}

/// Each part is tried even if another fails.
fn give_back() {
    if TAKEN_OVER.swap(false, Ordering::SeqCst) {
        _ = execute!(io::stdout(), DisableBracketedPaste);
        _ = execute!(io::stdout(), DisableMouseCapture, LeaveAlternateScreen, cursor::Show);
        _ = disable_raw_mode();
    }
}

fn forward_events(sender: &Sender<Message>) {
    loop {
        match event::read() {
            Ok(Event::Mouse(mouse)) if mouse.kind == MouseEventKind::Moved => {}
            Ok(event) => _ = sender.send(Message::Event(event)),
            Err(error) => return drop(sender.send(Message::Failed(error))),
        }
    }
}

#[cfg(unix)]
fn forward_signals(sender: Sender<Message>) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    let mut signals = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT])?;
    thread::spawn(move || signals.forever().try_for_each(|signal| sender.send(Message::Signal(signal)).ok()));
    Ok(())
}
