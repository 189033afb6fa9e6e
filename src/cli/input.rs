//! Gives a program its input: `--input`, or standard input a line at a time as it asks.

use std::io::{self, BufRead, Read};

use super::arguments::Running;
use super::progress::Meter;
use crate::debugger::{Debugger, Motion, Progress, Stop, Subject};
use crate::machine::Input;
use crate::source::encoding;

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

    /// The next line, or `None` at the end.
    pub fn read_line(self) -> Option<String> {
        const LONGEST_LINE: u64 = 64 << 20;
        let mut bytes = Vec::new();
        if self == Stdin::Taken
            || io::stdin().lock().take(LONGEST_LINE).read_until(b'\n', &mut bytes).ok()? == 0
        {
            return None;
        }
        let line =
            encoding::decode(&bytes).map_or_else(|| String::from_utf8_lossy(&bytes).into_owned(), |it| it.0);
        Some(line.strip_suffix('\n').unwrap_or(&line).to_owned())
    }
}

pub fn initial(running: &Running) -> Input {
    running.input.as_deref().map_or_else(Input::default, Input::complete)
}

/// A debugger that makes each motion whole, reading input and showing progress as it must.
pub struct Driver {
    pub debugger: Debugger,
    stdin: Stdin,
}

impl Driver {
    pub fn new(subject: Subject, running: &Running, stdin: Stdin) -> Self {
        Self { debugger: Debugger::new(subject, initial(running), running.max_steps), stdin }
    }

    pub fn go(&mut self, motion: Motion) -> Stop {
        let (mut journey, mut meter) = (self.debugger.begin(motion), Meter::new());
        loop {
            match self.debugger.travel(&mut journey) {
                Progress::Arrived(stop) => return stop,
                Progress::Travelling(step) => meter.show(step),
                Progress::NeedsInput => {
                    meter.clear();
                    self.debugger.record_input(self.stdin.read_line().as_deref());
                }
            }
        }
    }
}
