//! Writes a program's output as it is made: as it is, or inside the JSON of `run --json`.

use std::io::{self, Write};

use encoding_rs::{Decoder, UTF_8};
use serde_json::Value;

use crate::cli::console::stdout::Output;
use crate::cli::formats::json;
use crate::cli::outcome::Exit;
use crate::machine::{Machine, Printed};

pub struct Printer<'a> {
    out: &'a mut Output,
    json: bool,
    printed_any: bool,
    mid_line: bool,
    /// For JSON and terminals, which need text. It joins a character that two writes split.
    decoder: Decoder,
    /// A machine cannot be told that a write failed, so the failure waits here for the slice to end.
    error: Option<io::Error>,
}

impl<'a> Printer<'a> {
    pub fn new(out: &'a mut Output, json: bool) -> Self {
        let decoder = UTF_8.new_decoder_without_bom_handling();
        Self { out, json, printed_any: false, mid_line: false, decoder, error: None }
    }

    pub fn print(&mut self, printed: &Printed) {
        let mut bytes = Vec::new();
        printed.append_to(&mut bytes);
        if self.error.is_none() && !bytes.is_empty() {
            self.error = self.write(&bytes, false).err();
            self.printed_any = true;
            self.mid_line = self.json || !bytes.ends_with(b"\n");
        }
    }

    /// Fails if any write since the last call has.
    pub fn flush(&mut self) -> io::Result<()> {
        if let Some(error) = self.error.take() {
            return Err(error);
        }
        self.out.flush()
    }

    pub fn is_on_terminal(&self) -> bool {
        self.out.is_terminal
    }

    pub fn is_mid_line_on_terminal(&self) -> bool {
        self.mid_line && self.out.is_terminal
    }

    fn write(&mut self, bytes: &[u8], is_last: bool) -> io::Result<()> {
        if !self.json && !self.out.is_terminal {
            return self.out.write_all(bytes);
        }
        let mut text = String::with_capacity(self.decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
        // With that capacity it takes every byte.
        _ = self.decoder.decode_to_string(bytes, &mut text, is_last);
        if !self.json {
            return self.out.text(&text);
        }
        // The output is the first field so that it can be streamed: it may be endless.
        if !self.printed_any {
            self.out.text("{\"output\":\"")?;
        }
        let quoted = json::text(&Value::String(text));
        self.out.text(&quoted[1..quoted.len() - 1])
    }

    /// Ends the output's string, and goes on with the other `fields`.
    pub fn finish_json(&mut self, fields: &Value) -> io::Result<()> {
        self.write(&[], true)?;
        self.out.line(&format!("\",{}", &json::text(fields)[1..]))
    }

    pub fn finish_text(&mut self, machine: &dyn Machine, exit: Exit) -> io::Result<()> {
        self.write(&[], true)?;
        if self.is_mid_line_on_terminal() {
            self.out.text("\n")?;
        }
        if !self.printed_any && exit == Exit::Finished {
            let summary = machine.summary();
            if let Some(result) = &summary.result {
                self.out.line(result)?;
            } else {
                for (name, value) in &summary.variables {
                    self.out.line(&format!("{name} = {value}"))?;
                }
            }
        }
        self.out.flush()
    }
}
