//! Moves a debugger for the subcommands, which have no event loop.

use super::arguments::Running;
use super::console::progress::Meter;
use super::input::{self, Stdin};
use crate::debugger::{Debugger, Motion, Progress, Stop, Subject};

/// A debugger that makes each motion whole, reading input and showing progress as it must.
pub struct Driver {
    pub debugger: Debugger,
    stdin: Stdin,
}

impl Driver {
    pub fn new(subject: Subject, running: &Running, stdin: Stdin) -> Self {
        Self { debugger: Debugger::new(subject, input::initial(running), running.max_steps), stdin }
    }

    /// Gives the program its next line.
    pub fn read_input(&mut self) {
        self.debugger.record_input_bytes(&self.stdin.read_bytes());
    }

    pub fn go(&mut self, motion: Motion) -> Stop {
        let mut active = self.debugger.begin(motion);
        let mut meter = Meter::new();
        loop {
            match self.debugger.advance(&mut active) {
                Progress::Arrived(stop) => return stop,
                Progress::Running(step) => meter.show(step),
                Progress::NeedsInput => {
                    meter.clear();
                    self.read_input();
                }
            }
        }
    }
}
