//! Input is a recording that a machine reads by offset; output is an event. Both are bytes.

use std::rc::Rc;

use super::{Int, Weigh};

/// One write to the program's output.
#[derive(Clone, Debug, PartialEq)]
pub enum Printed {
    /// An integer and a newline. Most runs never look at it, so it is not formatted yet.
    Line(Int),
    /// A character may be split between two of these.
    Bytes(Rc<[u8]>),
    /// To the program's standard error, which is shown but is no part of its output.
    Error(Rc<[u8]>),
}

impl Printed {
    pub fn text(text: &str) -> Self {
        Printed::Bytes(text.as_bytes().into())
    }

    pub fn append_to(&self, output: &mut Vec<u8>) {
        match self {
            Printed::Line(number) => output.extend(format!("{number}\n").bytes()),
            Printed::Bytes(bytes) => output.extend_from_slice(bytes),
            Printed::Error(_) => {}
        }
    }
}

impl Weigh for Printed {
    fn heap_bytes(&self) -> usize {
        match self {
            Printed::Line(number) => number.heap_bytes(),
            Printed::Bytes(bytes) | Printed::Error(bytes) => 2 * size_of::<usize>() + bytes.len(),
        }
    }
}

pub struct Io<'a> {
    pub input: &'a Input,
    pub print: &'a mut dyn FnMut(Printed),
}

impl Io<'_> {
    /// Runs `action` with input that has yet to come, and discards its output.
    pub fn silent<R>(action: impl FnOnce(&mut Io) -> R) -> R {
        action(&mut Io { input: &Input::default(), print: &mut |_| {} })
    }
}

/// How much of the input a state has consumed, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct InputOffset(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputFault {
    RanOut,
    /// What is here is not what the program reads.
    Mismatch(InputOffset),
}

/// Everything that the program has been given to read. While open, it grows by whole lines.
#[derive(Clone, Debug, Default)]
pub struct Input {
    bytes: Vec<u8>,
    closed: bool,
}

/// Whether there is unread input.
#[derive(PartialEq)]
pub enum Reading {
    Available,
    /// More may come.
    Pending,
    Exhausted,
}

impl Input {
    pub fn complete(text: &str) -> Self {
        Self { bytes: text.into(), closed: true }
    }

    /// Adds a line, or with `None` the end of the input.
    pub fn record(&mut self, line: Option<&str>) {
        match line {
            Some(line) => self.record_bytes(format!("{line}\n").as_bytes()),
            None => self.closed = true,
        }
    }

    /// Adds a line with its newline. One that has none is the last.
    pub fn record_bytes(&mut self, line: &[u8]) {
        self.bytes.extend_from_slice(line);
        self.closed |= !line.ends_with(b"\n");
    }

    /// Forgets the line that has the fault and all after it, and opens the input again.
    /// Returns that line.
    pub fn retract(&mut self, fault: InputFault) -> String {
        let offset = match fault {
            InputFault::RanOut => InputOffset(self.bytes.len()),
            InputFault::Mismatch(offset) => offset,
        };
        let start = self.before(offset).iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        let forgotten = self.bytes.split_off(start);
        self.closed = false;
        String::from_utf8_lossy(&forgotten).lines().next().unwrap_or_default().to_owned()
    }

    pub fn read(&self, offset: InputOffset) -> Reading {
        match self.after(offset) {
            [] if self.closed => Reading::Exhausted,
            [] => Reading::Pending,
            _ => Reading::Available,
        }
    }

    pub fn before(&self, offset: InputOffset) -> &[u8] {
        self.bytes.get(..offset.0).unwrap_or(&self.bytes)
    }

    pub fn after(&self, offset: InputOffset) -> &[u8] {
        self.bytes.get(offset.0..).unwrap_or_default()
    }

    /// Skips every kind of space that Unicode has.
    pub fn skip_spaces(&self, mut offset: InputOffset) -> InputOffset {
        while let Some(space) = self.character_at(offset).filter(|it| it.is_whitespace()) {
            offset.0 += space.len_utf8();
        }
        offset
    }

    /// The bytes from `start` up to the next space.
    pub fn word_at(&self, start: InputOffset) -> &[u8] {
        let rest = self.after(start);
        let is_space = |at| self.character_at(InputOffset(start.0 + at)).is_some_and(char::is_whitespace);
        &rest[..(0..rest.len()).find(|&at| is_space(at)).unwrap_or(rest.len())]
    }

    fn character_at(&self, offset: InputOffset) -> Option<char> {
        let rest = self.after(offset);
        rest[..rest.len().min(char::MAX_LEN_UTF8)].utf8_chunks().next()?.valid().chars().next()
    }
}
