//! `pidbg run`: straight to the end, with no history.

mod printer;

use std::io::{self, Write};
use std::time::Instant;

use serde_json::{Value, json};

use self::printer::Printer;
use crate::cli::arguments::Run;
use crate::cli::console::progress::Meter;
use crate::cli::console::stderr;
use crate::cli::console::stdout::Output;
use crate::cli::formats::json;
use crate::cli::input::{self, Stdin};
use crate::cli::outcome::{Exit, Outcome};
use crate::cli::program_file::{ProgramFile, is_stdin};
use crate::debugger::step_limit;
use crate::machine::{Halt, Io, Machine, Step, Summary, Traps};
use crate::source::Diagnostic;
use crate::source::wording::counted;

/// Steps between two looks at the clock and the pipe.
const SLICE: u64 = 1 << 20;

pub fn run(arguments: &Run, out: &mut Output) -> Outcome {
    let file = ProgramFile::read(&arguments.file, &arguments.running.reading)?;
    let program = if arguments.json { file.loaded.program.clone() } else { Some(file.accept()?.program) };
    let mut printer = Printer::new(out, arguments.json);
    let Some(program) = program else {
        printer.finish_json(&json_fields(&file, Exit::Rejected, Step::START, &Summary::default(), &[]))?;
        return Ok(Exit::Rejected);
    };

    let mut machine = program.start();
    let started = Instant::now();
    let halt = run_to_halt(&mut *machine, arguments, &mut printer)?;
    let exit = Exit::at(&halt);
    let seconds = started.elapsed().as_secs_f64();
    let findings = input::diagnostic_of(&halt).map_or_else(|| machine.warnings(), |error| vec![error]);
    if arguments.json {
        printer.finish_json(&json_fields(&file, exit, machine.step(), &machine.summary(), &findings))?;
    } else {
        printer.finish_text(&*machine, exit)?;
        for finding in &findings {
            file.report(finding);
        }
        if exit != Exit::Finished {
            stderr::line(&format!("The run ended in state {}.", machine.step()));
        }
    }
    if arguments.stats {
        out.flush()?;
        stderr::line(&format!("{} in {seconds:.3} s", counted(machine.step(), "step")));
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

/// The fields of `run --json` other than the output. `findings` are what the run itself found wrong.
fn json_fields(
    file: &ProgramFile,
    exit: Exit,
    steps: Step,
    summary: &Summary,
    findings: &[Diagnostic],
) -> Value {
    let variables: Vec<_> =
        summary.variables.iter().map(|(name, value)| json!({"name": name, "value": value})).collect();
    // What ended the run comes before the warnings, for a grader that reads only the first.
    let diagnostics = findings.iter().chain(&file.loaded.diagnostics);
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
