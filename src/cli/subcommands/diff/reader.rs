//! Reads a trace a state at a time: JSON lines, or what Ocampiler prints with `-t`.

use std::collections::HashMap;
use std::io::Read;

use serde_json::value::RawValue;

use super::lines::{BadLine, Line, Lines};
use super::ocampiler;
use super::state::{Field, Notation, TheirState};
use crate::source::wording::listed;

/// What is being read.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Preamble,
    Json,
    OcampilerDump,
    OcampilerNumbered,
}

pub struct Reader {
    lines: Lines,
    /// The keys that a state of this language has.
    keys: Vec<String>,
    part: Part,
}

impl Reader {
    pub fn new(input: Box<dyn Read>, keys: Vec<String>) -> Self {
        Self { lines: Lines::new(input), keys, part: Part::Preamble }
    }

    /// `None` at the end of the run, after which the trace may [start again](Self::starts_again).
    pub fn next_state(&mut self) -> Result<Option<TheirState>, BadLine> {
        if self.part == Part::Preamble {
            self.skip_preamble()?;
        }
        while let Some(line) = self.lines.read()? {
            match self.part {
                Part::Json => return self.json_state(&line).map(Some),
                Part::OcampilerNumbered if ocampiler::is_heading(&line) => {
                    return ocampiler::numbered_state(&line, &mut self.lines).map(Some);
                }
                Part::OcampilerDump if ocampiler::is_heading(&line) => {
                    self.lines.put_back(line);
                    break;
                }
                Part::OcampilerDump if ocampiler::begins_dumped_state(&line) => {
                    if let Some(state) = ocampiler::dumped_state(line, &mut self.lines)? {
                        return Ok(Some(state));
                    }
                }
                // The program's output, or Ocampiler's last words.
                _ => {}
            }
        }
        Ok(None)
    }

    /// Whether the run comes a second time, from state 0. If so, `next_state` goes on with that.
    pub fn starts_again(&mut self) -> Result<bool, BadLine> {
        if self.part != Part::OcampilerDump {
            return Ok(false);
        }
        let Some(line) = self.lines.read()? else { return Ok(false) };
        if !ocampiler::is_heading(&line) {
            return Ok(false);
        }
        self.lines.put_back(line);
        self.part = Part::OcampilerNumbered;
        Ok(true)
    }

    /// Finds the first state. Ocampiler may print other things before it, such as the program's term.
    fn skip_preamble(&mut self) -> Result<(), BadLine> {
        let mut first_skipped = None;
        while let Some(line) = self.lines.read()? {
            if line.text.starts_with('{') {
                if first_skipped.is_some() {
                    break;
                }
                self.part = Part::Json;
            } else if ocampiler::is_heading(&line) {
                self.part = Part::OcampilerNumbered;
            } else if ocampiler::begins_dumped_state(&line) {
                self.part = Part::OcampilerDump;
            } else {
                first_skipped.get_or_insert(line.number);
                continue;
            }
            if self.part != Part::Json && !self.keys.iter().any(|key| key == "control") {
                let reason = "it is a state of the π automaton, which does not run this program";
                return Err(BadLine::new(line.number, reason));
            }
            self.lines.put_back(line);
            return Ok(());
        }
        match first_skipped {
            Some(line) => Err(BadLine::new(line, "it is neither a JSON object nor a state of Ocampiler's")),
            None => Ok(()),
        }
    }

    /// Raw values are checked without recursion, so they may be nested to any depth.
    fn json_state(&self, line: &Line) -> Result<TheirState, BadLine> {
        let json: &RawValue = serde_json::from_str(&line.text).map_err(|error| {
            BadLine::new(line.number, format!("it is not JSON, from column {}", error.column()))
        })?;
        let object: HashMap<String, &RawValue> = serde_json::from_str(json.get()).unwrap_or_default();
        let mut fields = Vec::new();
        for key in &self.keys {
            if let Some(value) = object.get(key) {
                fields.push(Field::from_json(key, value.get()));
            }
        }
        if fields.is_empty() {
            return Err(BadLine::new(
                line.number,
                format!("it has none of the fields {}", listed(&self.keys)),
            ));
        }
        Ok(TheirState { line: line.number, fields, notation: Notation::Pidbg })
    }
}
