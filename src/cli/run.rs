//! `pidbg run`: straight to the end, with no history.

use std::io::{self, Write};
use std::time::Instant;

use encoding_rs::{Decoder, UTF_8};
use serde_json::{Value, json};

use super::arguments::Run;
use super::failure::{Exit, Outcome};
use super::formats::json;
use super::input::{self, Stdin};
use super::program::{ProgramFile, is_stdin};
use super::progress::Meter;
use super::streams::{self, Output};
use crate::debugger::step_limit;
use crate::machine::{Halt, Io, Machine, Printed, Step, Summary, Traps};
use crate::source::wording::counted;

/// Steps between two looks at the clock and the pipe.
const SLICE: u64 = 1 << 20;

pub fn run(arguments: &Run, out: &mut Output) -> Outcome {
    let file = ProgramFile::read(&arguments.file, &arguments.running.reading)?;
    let program = if arguments.json { file.loaded.program.clone() } else { Some(file.accept()?.program) };
    let mut printer = Printer::new(out, arguments.json);
    let Some(program) = program else {
        printer.finish_json(&json_fields(&file, Exit::Rejected, Step::START, &Summary::default(), None))?;
        return Ok(Exit::Rejected);
    };

    let mut machine = program.start();
    let started = Instant::now();
    let halt = run_to_halt(&mut *machine, arguments, &mut printer)?;
    let exit = Exit::at(&halt);
    let summary = machine.summary();
    let seconds = started.elapsed().as_secs_f64();
    if arguments.json {
        printer.finish_json(&json_fields(&file, exit, machine.step(), &summary, Some(&halt)))?;
    } else {
        printer.finish_text(&summary, exit)?;
        if let Some(diagnostic) = input::diagnostic_of(&halt) {
            file.report(&diagnostic);
            streams::to_stderr(&format!("The run ended in state {}.", machine.step()));
        }
    }
    if arguments.stats {
        out.flush()?;
        streams::to_stderr(&format!("{} in {seconds:.3} s", counted(machine.step(), "step")));
    }
    Ok(exit)
}

fn run_to_halt(machine: &mut dyn Machine, arguments: &Run, printer: &mut Printer) -> io::Result<Halt> {
    let mut input = input::initial(&arguments.running);
    let stdin = Stdin::unless(is_stdin(&arguments.file));
    let limit = arguments.running.max_steps.unwrap_or(Step::NEVER);
    let traps = Traps::default();
    let mut meter = Meter::new();
    while machine.step() < limit {
        let until = machine.step().plus(SLICE).min(limit);
        let mut printed_now = false;
        let mut print = |printed| {
            if !printed_now && printer.is_on_terminal() {
                meter.clear();
            }
            printed_now = true;
            printer.print(&printed);
        };
        let outcome = machine.run(until, &traps, &mut Io { input: &input, print: &mut print });
        printer.flush()?;
        match outcome {
            Ok(_) if printer.is_mid_line_on_terminal() => {}
            Ok(_) => meter.show(machine.step()),
            Err(Halt::NeedsInput) => {
                meter.clear();
                input.record_bytes(&stdin.read_bytes());
            }
            Err(halt) => return Ok(halt),
        }
    }
    Ok(step_limit(machine, &input))
}

struct Printer<'a> {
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
    fn new(out: &'a mut Output, json: bool) -> Self {
        let decoder = UTF_8.new_decoder_without_bom_handling();
        Self { out, json, printed_any: false, mid_line: false, decoder, error: None }
    }

    fn print(&mut self, printed: &Printed) {
        let mut bytes = Vec::new();
        printed.append_to(&mut bytes);
        if self.error.is_none() && !bytes.is_empty() {
            self.error = self.write(&bytes, false).err();
            self.printed_any = true;
            self.mid_line = self.json || !bytes.ends_with(b"\n");
        }
    }

    /// Fails if any write since the last call has.
    fn flush(&mut self) -> io::Result<()> {
        if let Some(error) = self.error.take() {
            return Err(error);
        }
        self.out.flush()
    }

    fn is_on_terminal(&self) -> bool {
        self.out.is_terminal
    }

    fn is_mid_line_on_terminal(&self) -> bool {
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
    fn finish_json(&mut self, fields: &Value) -> io::Result<()> {
        self.write(&[], true)?;
        self.out.line(&format!("\",{}", &json::text(fields)[1..]))
    }

    fn finish_text(&mut self, summary: &Summary, exit: Exit) -> io::Result<()> {
        self.write(&[], true)?;
        if self.is_mid_line_on_terminal() {
            self.out.text("\n")?;
        }
        if !self.printed_any && exit == Exit::Finished {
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

/// The fields of `run --json` other than the output.
fn json_fields(file: &ProgramFile, exit: Exit, steps: Step, summary: &Summary, halt: Option<&Halt>) -> Value {
    let variables: Vec<_> =
        summary.variables.iter().map(|(name, value)| json!({"name": name, "value": value})).collect();
    // What ended the run comes before the warnings, for a grader that reads only the first.
    let ending = halt.and_then(input::diagnostic_of);
    let diagnostics = ending.iter().chain(&file.loaded.diagnostics);
    let diagnostics: Vec<_> =
        diagnostics.map(|diagnostic| json::diagnostic(diagnostic, &file.source)).collect();
    let mut fields = json!({
        "status": exit.status(),
        "steps": steps.0,
        "result": summary.result,
        "variables": variables,
        "diagnostics": diagnostics,
    });
    if file.language.has_result_type {
        fields["type"] = json!(summary.result_type);
    }
    fields
}
