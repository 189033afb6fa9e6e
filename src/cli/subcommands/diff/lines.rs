//! The lines of a trace, read as they arrive.

use std::fmt::{self, Display};
use std::io::{BufRead, BufReader, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::source::LineNumber;

const LONGEST_LINE_MIB: u64 = 256;

pub struct Line {
    pub number: LineNumber,
    /// Trimmed, and never empty.
    pub text: String,
}

pub struct BadLine {
    number: LineNumber,
    reason: String,
}

impl BadLine {
    pub fn new(number: LineNumber, reason: impl Display) -> Self {
        Self { number, reason: reason.to_string() }
    }
}

impl Display for BadLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {} cannot be read: {}", self.number, self.reason)
    }
}

pub struct Lines {
    input: Box<dyn BufRead>,
    count: usize,
    put_back: Option<Line>,
}

impl Lines {
    /// A byte-order mark is obeyed, since PowerShell redirects as UTF-16.
    pub fn new(input: Box<dyn Read>) -> Self {
        let decoded = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(input);
        Self { input: Box::new(BufReader::new(decoded)), count: 0, put_back: None }
    }

    /// The next that is not blank.
    pub fn read(&mut self) -> Result<Option<Line>, BadLine> {
        if let Some(line) = self.put_back.take() {
            return Ok(Some(line));
        }
        loop {
            self.count += 1;
            let number = LineNumber(self.count);
            let mut bytes = Vec::new();
            let mut limited = self.input.by_ref().take((LONGEST_LINE_MIB << 20) + 1);
            limited.read_until(b'\n', &mut bytes).map_err(|error| BadLine::new(number, error))?;
            if limited.limit() == 0 {
                return Err(BadLine::new(number, format!("it is past the limit of {LONGEST_LINE_MIB} MiB")));
            }
            if bytes.is_empty() {
                return Ok(None);
            }
            let text = String::from_utf8_lossy(&bytes).trim().to_owned();
            if !text.is_empty() {
                return Ok(Some(Line { number, text }));
            }
        }
    }

    pub fn put_back(&mut self, line: Line) {
        self.put_back = Some(line);
    }
}
