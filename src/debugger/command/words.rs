//! Replies and stops in plain words, for a face that has nothing better to show for them.

use super::execute::Reply;
use crate::debugger::survey::{CallRecord, Listed, WriteRecord, latest_calls, latest_writes};
use crate::debugger::{Debugger, Direction, Motion, Stop};
use crate::machine::{Field, Room, Styled, Tone};
use crate::source::wording::counted;

const VALUE_COLUMNS: usize = 200;

impl Debugger {
    /// Empty for a reply that asks the face to do something.
    pub fn reply_lines(&mut self, reply: &Reply) -> Vec<String> {
        match reply {
            Reply::Move(_) | Reply::Restarted | Reply::Quit => Vec::new(),
            Reply::Set(id) => vec![self.describe_breakpoint(*id)],
            Reply::Done(text) | Reply::Changed(text) | Reply::Value(text) => vec![text.clone()],
            Reply::State => Field::lines(&self.machine().fields()),
            Reply::Breakpoints => self.breakpoint_lines(),
            Reply::Backtrace => self.backtrace_lines(),
            Reply::Frame => {
                let variables = self.variable_lines(self.chosen_frame, Room::Line(VALUE_COLUMNS));
                let variables = variables.iter().map(|variable| format!("  {variable}"));
                std::iter::once(self.frame_line(self.chosen_frame)).chain(variables).collect()
            }
            Reply::Writes(variable) => latest_writes(self, variable.cell, |_| {}).lines(),
            Reply::Calls => latest_calls(self, |_| {}).lines(),
            Reply::Table(_) => {
                vec!["this view needs the screen; `pidbg table` prints the same table".to_owned()]
            }
            Reply::Picture | Reply::Machine => {
                vec!["this view needs the screen; `frame` and `state` print what it shows".to_owned()]
            }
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

impl<T> Listed<T> {
    fn lines_of(&self, noun: &str, line: impl Fn(&T) -> String) -> Vec<String> {
        let mut lines: Vec<_> = self.latest.iter().map(line).collect();
        if self.omitted > 0 {
            lines.insert(0, format!("… {} not shown", counted(self.omitted, &format!("earlier {noun}"))));
        } else if lines.is_empty() {
            lines.push(format!("no {noun} yet"));
        }
        lines
    }
}

impl Listed<WriteRecord> {
    pub fn lines(&self) -> Vec<String> {
        self.lines_of("write", |write| format!("step {}, line {}: {}", write.step, write.line, write.value))
    }
}

impl Listed<CallRecord> {
    /// Indented by depth.
    pub fn lines(&self) -> Vec<String> {
        const MOST_LEVELS: usize = 40;
        let shallowest = self.latest.iter().map(|record| record.depth.0).min().unwrap_or(0);
        let width = self
            .latest
            .last()
            .and_then(|record| record.begun.as_ref())
            .map_or(0, |(step, _)| step.to_string().len());
        self.lines_of("call", |record| {
            let Some((step, call)) = &record.begun else { return String::new() };
            let indentation = "  ".repeat((record.depth.0 - shallowest).min(MOST_LEVELS));
            let result = record.result_after_arrow().map(|result| format!(" → {result}")).unwrap_or_default();
            format!("step {step:>width$}: {indentation}{}{result}", call.text)
        })
    }
}
