//! Replies and stops in plain words, for a face that has nothing better to show for them.

use super::{Debugger, Direction, Motion, Reply, Stop};
use crate::machine::{Field, Styled, Tone};

impl Debugger {
    /// Empty for a reply that asks the face to do something.
    pub fn reply_lines(&self, reply: &Reply) -> Vec<String> {
        match reply {
            Reply::Move(_) | Reply::Restarted | Reply::Quit => Vec::new(),
            Reply::Set(id) => vec![self.describe_breakpoint(*id)],
            Reply::Done(text) | Reply::Value(text) => vec![text.clone()],
            Reply::State => Field::lines(&self.machine().fields()),
            Reply::Breakpoints => self.breakpoint_lines(),
            Reply::Backtrace => self.backtrace_lines(),
            Reply::Output => self.transcript().text_after(0).lines().map(str::to_owned).collect(),
            Reply::Help(commands) => commands.iter().map(|command| command.help_line()).collect(),
        }
    }

    /// What a motion found out, when the state that it stopped in does not make that plain.
    pub fn finding(&mut self, motion: Motion, stop: Stop) -> Option<String> {
        const LONGEST_RESULT: usize = 56;
        let words = match (stop, motion) {
            (Stop::Breakpoint(_) | Stop::Watch(_), _) => return None,
            (Stop::Start, Motion::Why(_)) => "No earlier step wrote it.",
            (Stop::Declared, _) => "Nothing has written it since it was declared, just before this state.",
            (_, Motion::Out(Direction::Forward)) => {
                let result = Styled::new(Tone::Plain, self.returned()?);
                return Some(format!("The call returned {}.", result.shortened(LONGEST_RESULT)));
            }
            (_, Motion::Why(_)) => "The next step is the one that last wrote it.",
            (Stop::Start, Motion::Continue(_)) => "No breakpoint holds earlier: back at the start.",
            _ => return None,
        };
        Some(words.to_owned())
    }
}
