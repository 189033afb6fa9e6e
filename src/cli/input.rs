//! Gives a program its input: `--input`, or standard input a line at a time as it asks.

use std::io::{self, BufRead, Read};

use super::arguments::Running;
use crate::machine::{Halt, Input, InputFault};
use crate::source::{Diagnostic, encoding};

/// Whether standard input is the program's to read.
#[derive(Clone, Copy, PartialEq)]
pub enum Stdin {
    Free,
    /// It carries the program, the commands or a trace.
    Taken,
}

impl Stdin {
    pub fn unless(taken: bool) -> Self {
        if taken { Stdin::Taken } else { Stdin::Free }
    }

    /// The next line with its newline, as it came. It is empty at the end.
    pub fn read_bytes(self) -> Vec<u8> {
        const LONGEST_LINE: u64 = 64 << 20;
        const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
        let mut line = Vec::new();
        if self == Stdin::Free {
            // Input that cannot be read has ended.
            _ = io::stdin().lock().take(LONGEST_LINE).read_until(b'\n', &mut line);
        }
        // There C reads its input as text.
        if cfg!(windows) && line.ends_with(b"\r\n") {
            line.remove(line.len() - 2);
        }
        line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&line).to_vec()
    }

    /// The next line as text, or `None` at the end.
    pub fn read_line(self) -> Option<String> {
        let bytes = self.read_bytes();
        if bytes.is_empty() {
            return None;
        }
        let line = match encoding::decode(&bytes) {
            Some((text, _)) => text,
            None => String::from_utf8_lossy(&bytes).into_owned(),
        };
        Some(line.strip_suffix('\n').unwrap_or(&line).to_owned())
    }
}

/// Why a run ended, with the advice about input that only the command line can give.
pub fn diagnostic_of(halt: &Halt) -> Option<Diagnostic> {
    let mut diagnostic = halt.diagnostic()?.clone();
    if matches!(halt, Halt::BadInput(_, InputFault::RanOut)) {
        diagnostic = diagnostic.hint("give the program its input with `--input TEXT`, or on standard input");
    }
    Some(diagnostic)
}

pub fn initial(running: &Running) -> Input {
    running.input.as_deref().map_or_else(Input::default, Input::complete)
}
