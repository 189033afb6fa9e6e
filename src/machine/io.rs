//! Input is a recording that a machine reads by offset; output is an event.

use std::fmt;
use std::rc::Rc;

use super::{Int, Weigh};

/// One write to the program's output.
#[derive(Clone, Debug, PartialEq)]
pub enum Printed {
    /// An integer and a newline. Most runs never look at it, so it is not formatted yet.
    Line(Int),
    Text(Rc<str>),
}

impl fmt::Display for Printed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Printed::Line(number) => writeln!(f, "{number}"),
            Printed::Text(text) => f.write_str(text),
        }
    }
}

impl Weigh for Printed {
    fn heap_bytes(&self) -> usize {
        match self {
            Printed::Line(number) => number.heap_bytes(),
            Printed::Text(text) => 2 * size_of::<usize>() + text.len(),
        }
    }
}

pub struct Io<'a> {
    pub input: &'a Input,
    pub print: &'a mut dyn FnMut(Printed),
}

impl Io<'_> {
    /// Runs `action` with no input, and discards its output.
    pub fn silent<R>(action: impl FnOnce(&mut Io) -> R) -> R {
        action(&mut Io { input: &Input::complete(""), print: &mut |_| {} })
    }
}

/// How much of the input a state has consumed, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct InputOffset(pub usize);

/// Everything that the program has been given to read. While open, it grows by whole lines.
#[derive(Clone, Debug, Default)]
pub struct Input {
    text: String,
    closed: bool,
}

/// The unread input, or why there is none.
pub enum Reading<'a> {
    Available(&'a str),
    /// More may come.
    Pending,
    Exhausted,
}

impl Input {
    pub fn complete(text: &str) -> Self {
        Self { text: text.to_owned(), closed: true }
    }

    /// Adds a line, or with `None` the end of the input.
    pub fn record(&mut self, line: Option<&str>) {
        match line {
            Some(line) => self.text.extend([line, "\n"]),
            None => self.closed = true,
        }
    }

    pub fn read(&self, offset: InputOffset) -> Reading<'_> {
        match self.text.get(offset.0..).unwrap_or_default() {
            "" if self.closed => Reading::Exhausted,
            "" => Reading::Pending,
            rest => Reading::Available(rest),
        }
    }

    pub fn skip_spaces(&self, offset: InputOffset) -> InputOffset {
        let rest = self.text.get(offset.0..).unwrap_or_default();
        InputOffset(offset.0 + rest.len() - rest.trim_start().len())
    }
}
