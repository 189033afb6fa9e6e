//! The step count that a long run shows on a terminal.

use std::io::{self, IsTerminal, Write};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use crate::machine::Step;
use crate::source::wording::grouped;

const QUIET_PERIOD: Duration = Duration::from_secs(1);
const REFRESH_PERIOD: Duration = Duration::from_millis(100);

static ON_TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stderr().is_terminal());

pub struct Meter {
    /// `None` off a terminal.
    due: Option<Instant>,
    shown_width: usize,
}

impl Meter {
    pub fn new() -> Self {
        Self { due: ON_TERMINAL.then(|| Instant::now() + QUIET_PERIOD), shown_width: 0 }
    }

    pub fn show(&mut self, step: Step) {
        if self.due.is_some_and(|due| Instant::now() >= due) {
            let text = format!("step {}", grouped(step));
            self.shown_width = self.shown_width.max(text.len());
            _ = write!(io::stderr(), "\r{text:<width$}", width = self.shown_width);
            self.due = Some(Instant::now() + REFRESH_PERIOD);
        }
    }

    /// Makes way for other text, and stays away for a while.
    pub fn clear(&mut self) {
        if self.shown_width > 0 {
            _ = write!(io::stderr(), "\r{}\r", " ".repeat(self.shown_width));
            self.shown_width = 0;
        }
        if let Some(due) = &mut self.due {
            *due = Instant::now() + QUIET_PERIOD;
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.clear();
    }
}
