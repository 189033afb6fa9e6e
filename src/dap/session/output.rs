//! Passes on what a motion prints and logs, without flooding the client.

use crate::dap::client::{Category, Client};
use crate::debugger::{Debugger, Transcript};
use crate::machine::{Room, Step};
use crate::source::wording::counted;

/// How much one motion may send. After that only its last writes are sent, when it stops.
const ALLOWANCE_BYTES: usize = 256 << 10;
/// A log line may be an event of its own, which costs the client more than its text.
const BYTES_PER_LOG_LINE: usize = 64;
const LAST_WRITES: u64 = 100;
const FIRST_STRIDE: u64 = 4096;

#[derive(Default)]
pub struct Relay {
    /// How many writes there had been when the motion began.
    writes_at_start: u64,
    /// How many writes are dealt with, as of this state.
    writes: u64,
    step: Step,
    /// How far past `step` to look for writes that the current state no longer keeps.
    stride: u64,
    allowance: usize,
    unsent_logs: u64,
}

impl Relay {
    pub fn begin(&mut self, debugger: &Debugger) {
        let writes = debugger.transcript().count();
        *self = Self {
            writes_at_start: writes,
            writes,
            step: debugger.step(),
            stride: FIRST_STRIDE,
            allowance: ALLOWANCE_BYTES,
            unsent_logs: 0,
        };
    }

    /// Does a little of the sending. Returns whether there is no more to do in this state.
    pub fn catch_up(&mut self, debugger: &mut Debugger, client: &mut Client) -> bool {
        if self.allowance == 0 || debugger.step() <= self.step {
            return true;
        }
        if debugger.transcript().forgotten() <= self.writes {
            self.send(debugger.transcript(), debugger.step(), client);
            return true;
        }
        let earlier = debugger.look_at(self.step.plus(self.stride).min(debugger.step()));
        if earlier.transcript.forgotten() <= self.writes {
            self.send(&earlier.transcript, earlier.step(), client);
            self.stride = self.stride.saturating_add(self.stride.div_ceil(2));
        } else if self.stride > 1 {
            self.stride /= 2;
        } else {
            self.allowance = 0;
        }
        false
    }

    fn send(&mut self, transcript: &Transcript, step: Step, client: &mut Client) {
        const LONGEST_WAIT_IN_WRITES: u64 = 500;
        let unsent = transcript.count().saturating_sub(self.writes);
        self.step = step;
        if unsent == 0 {
            return;
        }
        let text = transcript.text_after(self.writes);
        // The rest of a character may come with the next write.
        if text.ends_with(char::REPLACEMENT_CHARACTER) && unsent < LONGEST_WAIT_IN_WRITES {
            return;
        }
        self.writes = transcript.count();
        client.output(Category::Stdout, &text);
        self.spend(text.len(), client);
    }

    pub fn log(&mut self, line: impl FnOnce() -> String, client: &mut Client) {
        if self.allowance == 0 {
            self.unsent_logs += 1;
            return;
        }
        let line = line();
        client.tell(&line);
        self.spend(line.len() + BYTES_PER_LOG_LINE, client);
    }

    fn spend(&mut self, bytes: usize, client: &mut Client) {
        self.allowance = self.allowance.saturating_sub(bytes);
        if self.allowance == 0 {
            client.tell("… there is too much output to show. Its end will follow when the run stops.");
        }
    }

    /// Sends the last writes, and says what was left out.
    pub fn finish(&mut self, debugger: &Debugger, client: &mut Client) {
        const LONGEST_NUMBER: Room = Room::Line(1000);
        let transcript = debugger.transcript();
        let first_sent = self.writes.max(transcript.count().saturating_sub(LAST_WRITES));
        if first_sent > self.writes {
            client.tell(&format!("… {} not shown", counted(first_sent - self.writes, "write")));
        }
        client.output(Category::Stdout, &transcript.text_within(first_sent, LONGEST_NUMBER));
        if self.unsent_logs > 0 {
            client.tell(&format!("… {} not shown", counted(self.unsent_logs, "log message")));
        }
        // A console cannot take text back.
        if transcript.count() < self.writes_at_start {
            let undone = counted(self.writes_at_start - transcript.count(), "write");
            client.tell(&format!("Went back over {undone} of output."));
        }
        self.begin(debugger);
    }
}
