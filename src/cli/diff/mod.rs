//! `pidbg diff`: the first state in which another implementation's trace differs from the true one.

mod compare;
mod reader;
mod report;
mod shape;

use std::io::{self, Read};

use serde_json::Value;

use self::compare::Renumbering;
use self::reader::Reader;
use super::arguments::Diff;
use super::failure::{Exit, Failure, Outcome};
use super::formats::{Entry, json};
use super::input::{Driver, Stdin};
use super::program::{ProgramFile, is_stdin, unreadable};
use super::streams::Output;
use crate::debugger::{Direction, Motion, Stop};
use crate::machine::Datum;
use crate::source::file;
use crate::source::wording::counted;

pub fn diff(arguments: &Diff, out: &mut Output) -> Outcome {
    let (program_is_piped, trace_is_piped) = (is_stdin(&arguments.file), is_stdin(&arguments.trace));
    if program_is_piped && trace_is_piped {
        return Err(Failure::Usage("standard input cannot hold both the program and the trace".to_owned()));
    }
    let file = ProgramFile::read(&arguments.file, &arguments.running.reading)?;
    let mut driver =
        Driver::new(file.accept()?, &arguments.running, Stdin::unless(program_is_piped || trace_is_piped));
    let trace: Box<dyn Read> = match trace_is_piped {
        true => Box::new(io::stdin()),
        false => {
            Box::new(file::open(&arguments.trace).map_err(|error| unreadable(&arguments.trace, &error))?)
        }
    };
    let keys = texts(&json::state(&Entry::of(&driver.debugger))).into_iter().map(|field| field.0).collect();
    let mut reader = Reader::new(trace, keys);
    let mut next_state = || {
        reader.next_state().map_err(|error| Failure::Usage(format!("{}: {error}", arguments.trace.display())))
    };

    let mut renumbering = Renumbering::default();
    loop {
        let (step, debugger) = (driver.debugger.step(), &mut driver.debugger);
        let Some(theirs) = next_state()? else { return report::stops_early(debugger, out) };
        let entry = Entry::of(debugger);
        let before = renumbering.clone();
        if let Some(difference) = renumbering.compare(&texts(&json::state(&entry)), &theirs) {
            return report::differs(debugger, &difference, &theirs, &before, out);
        }
        renumbering.forget_all_but(
            entry
                .fields
                .iter()
                .flat_map(|field| match &field.value {
                    Datum::Store(cells) => &cells[..],
                    _ => &[],
                })
                .map(|cell| cell.0),
        );

        let stop = driver.go(Motion::Step(Direction::Forward, 1));
        if driver.debugger.step() == step {
            return match next_state()? {
                Some(extra) if stop != Stop::Limit => report::runs_on(&mut driver.debugger, &extra, out),
                _ => {
                    let limit = if stop == Stop::Limit { ", where a limit ended the run" } else { "" };
                    out.line(&format!(
                        "The traces agree: {}, from 0 to {step}{limit}.",
                        counted(step.plus(1), "state")
                    ))?;
                    Ok(Exit::Finished)
                }
            };
        }
    }
}

/// Each field of a JSON state as one text, which is how both sides are compared and shown.
fn texts(state: &Value) -> Vec<(String, String)> {
    let fields = state.as_object().into_iter().flatten().map(|(key, value)| match value {
        Value::Array(set) if key == "locs" => (key.clone(), format!("{{{}}}", joined(set.iter().map(text)))),
        _ => (key.clone(), text(value)),
    });
    fields.collect()
}

fn text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => format!("[{}]", joined(items.iter().map(text))),
        Value::Object(entries) => {
            format!("{{{}}}", joined(entries.iter().map(|(key, value)| format!("{key}: {}", text(value)))))
        }
        other => other.to_string(),
    }
}

fn joined(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}
