//! Reads a trace a state at a time: JSON lines, or what Ocampiler prints with `-t`.

use std::io::{BufRead, BufReader, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;
use serde_json::Value;

use crate::source::LineNumber;
use crate::source::wording::listed;

/// One state of the other implementation.
pub struct State {
    pub line: LineNumber,
    /// Those that it has, by their JSON keys.
    pub fields: Vec<(String, String)>,
    /// It writes closures in a form of its own, so they are compared only by kind.
    pub is_ocampiler: bool,
}

const OCAMPILER_HEADING: &str = "Estado #";
/// By their starts, so that accents in any encoding match.
const OCAMPILER_SECTIONS: [(&str, &str); 5] = [
    ("Pilha de Controle", "control"),
    ("Pilha de Valor", "values"),
    ("Ambiente", "env"),
    ("Mem", "store"),
    ("Locations", "locs"),
];

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Unknown,
    Json,
    Ocampiler,
}

pub struct Reader {
    input: Box<dyn BufRead>,
    /// The keys that a state of this language has.
    keys: Vec<String>,
    form: Form,
    line: LineNumber,
    /// A heading that was read as the end of the state before.
    pending: Option<String>,
}

impl Reader {
    /// A byte-order mark is obeyed, since PowerShell redirects as UTF-16.
    pub fn new(input: Box<dyn Read>, keys: Vec<String>) -> Self {
        let decoded = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(input);
        Self {
            input: Box::new(BufReader::new(decoded)),
            keys,
            form: Form::Unknown,
            line: LineNumber(0),
            pending: None,
        }
    }

    /// The next that is not blank, trimmed.
    fn next_line(&mut self) -> Result<Option<String>, String> {
        const LONGEST_LINE: u64 = 1 << 28;
        while self.pending.is_none() {
            let mut bytes = Vec::new();
            self.line.0 += 1;
            match self.input.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut bytes) {
                Ok(0) => break,
                Ok(_) => {
                    self.pending =
                        Some(String::from_utf8_lossy(&bytes).trim().to_owned()).filter(|it| !it.is_empty())
                }
                Err(error) => return Err(unreadable(self.line, &error.to_string())),
            }
        }
        Ok(self.pending.take())
    }

    pub fn next_state(&mut self) -> Result<Option<State>, String> {
        // Ocampiler prints other things around its states: the program's term, and its output.
        let mut first_skipped = None;
        while let Some(line) = self.next_line()? {
            match self.form {
                Form::Unknown | Form::Ocampiler if line.starts_with(OCAMPILER_HEADING) => {
                    return self.ocampiler(&line).map(Some);
                }
                Form::Unknown if line.starts_with('{') && first_skipped.is_some() => break,
                Form::Unknown if !line.starts_with('{') => first_skipped = first_skipped.or(Some(self.line)),
                Form::Unknown | Form::Json => return self.json(&line).map(Some),
                Form::Ocampiler => {}
            }
        }
        first_skipped.map_or(Ok(None), |line| {
            Err(unreadable(line, "it is neither a JSON object nor a state of Ocampiler's"))
        })
    }

    fn json(&mut self, line: &str) -> Result<State, String> {
        self.form = Form::Json;
        let state: Value = serde_json::from_str(line).map_err(|error| {
            unreadable(self.line, &format!("it is not JSON, from column {}", error.column()))
        })?;
        let mut fields = super::texts(&state);
        fields.retain(|field| self.keys.contains(&field.0));
        if fields.is_empty() {
            return Err(unreadable(self.line, &format!("it has none of the fields {}", listed(&self.keys))));
        }
        Ok(State { line: self.line, fields, is_ocampiler: false })
    }

    fn ocampiler(&mut self, heading: &str) -> Result<State, String> {
        self.form = Form::Ocampiler;
        let number = heading[OCAMPILER_HEADING.len()..].split(' ').next().unwrap_or_default();
        let mut state = State {
            line: self.line,
            fields: vec![("step".to_owned(), number.to_owned())],
            is_ocampiler: true,
        };
        while let Some(line) = self.next_line()?.filter(|line| !line.starts_with("----")) {
            let section =
                OCAMPILER_SECTIONS.iter().find(|(start, _)| line.starts_with(start) && line.ends_with(':'));
            match (section, &mut state.fields[1..]) {
                _ if line.starts_with(OCAMPILER_HEADING) => {
                    self.pending = Some(line);
                    break;
                }
                (Some((_, key)), _) => state.fields.push(((*key).to_owned(), String::new())),
                (None, [.., (_, text)]) => text.extend([if text.is_empty() { "" } else { " " }, &line]),
                (None, []) => {
                    return Err(unreadable(
                        self.line,
                        "a state of Ocampiler's goes on with `Pilha de Controle:`",
                    ));
                }
            }
        }
        if !state.fields[1..].iter().any(|field| self.keys.contains(&field.0))
            || !self.keys.iter().any(|key| key == "control")
        {
            return Err(unreadable(
                state.line,
                "it is not a whole state of the π automaton, or the program is not one's",
            ));
        }
        Ok(state)
    }
}

fn unreadable(line: LineNumber, why: &str) -> String {
    format!("line {line} cannot be read: {why}")
}
