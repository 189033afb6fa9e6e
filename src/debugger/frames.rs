//! The calls in progress, and the one in which names are looked up.

use super::Debugger;
use crate::machine::{FrameLevel, Query, Room, Shape, Step, Styled, Tone};
use crate::source::wording::counted;
use crate::source::{LineNumber, Span};

/// One line of a backtrace.
pub struct Frame {
    pub call: String,
    /// Where it is, or where it made the next call; `None` once finished.
    pub span: Option<Span>,
    pub line: Option<LineNumber>,
}

impl Debugger {
    /// The calls in progress, innermost first, and last the program itself.
    pub fn backtrace(&self) -> impl Iterator<Item = Frame> {
        (0..=self.machine().call_count()).map(|level| self.frame(FrameLevel(level)))
    }

    pub fn frame(&self, FrameLevel(level): FrameLevel) -> Frame {
        let machine = self.machine();
        let span = match level.checked_sub(1) {
            Some(inner) => machine.call(inner).map(|call| call.from),
            None => machine.next().map(|site| site.span),
        };
        let call = machine.call(level).map_or_else(|| "the program".to_owned(), |call| call.text);
        Frame { call, span, line: span.map(|span| self.subject.source.line_of(span.start())) }
    }

    /// Such as `#1 fact(n = 3), line 6`.
    pub fn frame_line(&self, level: FrameLevel) -> String {
        let Frame { call, line, .. } = self.frame(level);
        match line {
            Some(line) => format!("#{} {call}, line {line}", level.0),
            None => format!("#{} {call}, {}", level.0, self.machine().ending()),
        }
    }

    /// The backtrace for people, with the middle of a deep recursion left out.
    pub fn backtrace_lines(&self) -> Vec<String> {
        const INNERMOST: usize = 30;
        const OUTERMOST: usize = 10;
        let frames = self.machine().call_count() + 1;
        let hidden = frames.saturating_sub(INNERMOST + OUTERMOST);
        let line = |level| self.frame_line(FrameLevel(level));
        let mut lines: Vec<_> = (0..frames.min(INNERMOST)).map(line).collect();
        if hidden > 0 {
            lines.push(format!("… {hidden} more"));
        }
        lines.extend((INNERMOST + hidden..frames).map(line));
        lines
    }

    /// The call whose names `print`, `why` and the like mean. After any motion it is the innermost.
    pub fn chosen_frame(&self) -> FrameLevel {
        self.chosen_frame
    }

    pub fn choose_frame(&mut self, level: FrameLevel) -> Result<(), String> {
        match self.machine().call_count() {
            0 if level.0 > 0 => return Err("no call is in progress".to_owned()),
            calls if level.0 > calls => {
                return Err(format!(
                    "with {} in progress, the outermost frame is #{calls}",
                    counted(calls, "call")
                ));
            }
            _ => self.chosen_frame = level,
        }
        Ok(())
    }

    /// Each variable of a call, as `name = value`.
    pub fn variable_lines(&self, level: FrameLevel, room: Room) -> Vec<Styled> {
        let variables = self.machine().variables(level);
        let entries = variables.iter().map(|item| {
            Styled::entry(Styled::new(Tone::Name, &item.name), " = ", room, |room| item.text(room))
        });
        entries.collect()
    }

    /// In the chosen call.
    pub(super) fn value_of(&self, query: &dyn Query) -> Result<String, String> {
        if self.chosen_frame == FrameLevel::INNERMOST {
            return query.value(self.machine());
        }
        let item = query.evaluate(self.machine(), self.chosen_frame)?;
        match item.shape {
            Shape::Unset => Err(format!("nothing has been assigned to `{}` yet", item.name)),
            _ => Ok(item.text(Room::Unlimited).into_text()),
        }
    }

    /// What the step into this state returned from a call.
    pub fn returned(&mut self) -> Option<String> {
        if self.step() == Step::START {
            return None;
        }
        self.look_at(self.step().minus(1)).machine.returning()
    }
}
