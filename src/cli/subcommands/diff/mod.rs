//! `pidbg diff`: the first state in which another implementation's trace differs from the true one.

mod compare;
mod lines;
mod ocampiler;
mod reader;
mod report;
mod shape;
mod state;

use std::io::{self, Read};
use std::path::Path;

use self::compare::{Difference, Renumbering};
use self::lines::BadLine;
use self::reader::Reader;
use self::state::{Field, TheirState};
use crate::cli::arguments::Diff;
use crate::cli::console::stdout::Output;
use crate::cli::driver::Driver;
use crate::cli::formats::State;
use crate::cli::input::Stdin;
use crate::cli::outcome::{Exit, Failure, Outcome};
use crate::cli::program_file::{ProgramFile, is_stdin, unreadable};
use crate::debugger::{Direction, Motion, Stop};
use crate::machine::{Datum, Step};
use crate::source::{LineNumber, file};

/// What was found in the state that the debugger is left in.
enum Verdict {
    Agrees { at_limit: bool },
    Differs { difference: Difference, theirs: TheirState, renumbering: Box<Renumbering> },
    StopsEarly,
    RunsOn(LineNumber),
}

pub fn diff(arguments: &Diff, out: &mut Output) -> Outcome {
    let program_is_piped = is_stdin(&arguments.file);
    let trace_is_piped = is_stdin(&arguments.trace);
    if program_is_piped && trace_is_piped {
        return Err(Failure::Usage("standard input cannot hold both the program and the trace".to_owned()));
    }
    let file = ProgramFile::read(&arguments.file, &arguments.running.reading)?;
    let stdin = Stdin::unless(program_is_piped || trace_is_piped);
    let mut driver = Driver::new(file.accept()?, &arguments.running, stdin);
    let keys = Field::all_of(&State::of(&driver.debugger)).into_iter().map(|field| field.key).collect();
    let mut reader = Reader::new(open(&arguments.trace)?, keys);
    let verdict = compare_trace(&mut driver, &mut reader)
        .map_err(|error| Failure::Usage(format!("{}: {error}", arguments.trace.display())))?;

    let debugger = &mut driver.debugger;
    match verdict {
        Verdict::Agrees { at_limit } => {
            report::agrees(debugger.step(), at_limit, out)?;
            return Ok(Exit::Finished);
        }
        Verdict::Differs { difference, theirs, renumbering } => {
            report::differs(debugger, &difference, &theirs, &renumbering, out)?;
        }
        Verdict::StopsEarly => report::stops_early(debugger, out)?,
        Verdict::RunsOn(line) => report::runs_on(debugger, line, out)?,
    }
    Ok(Exit::Rejected)
}

fn open(trace: &Path) -> Result<Box<dyn Read>, Failure> {
    if is_stdin(trace) {
        return Ok(Box::new(io::stdin()));
    }
    let file = file::open(trace).map_err(|error| unreadable(trace, &error))?;
    Ok(Box::new(file))
}

fn compare_trace(driver: &mut Driver, reader: &mut Reader) -> Result<Verdict, BadLine> {
    let verdict = compare_run(driver, reader)?;
    if matches!(verdict, Verdict::Agrees { .. } | Verdict::StopsEarly) && reader.starts_again()? {
        driver.go(Motion::Goto(Step::START));
        return compare_run(driver, reader);
    }
    Ok(verdict)
}

fn compare_run(driver: &mut Driver, reader: &mut Reader) -> Result<Verdict, BadLine> {
    let mut renumbering = Renumbering::default();
    loop {
        let Some(theirs) = reader.next_state()? else { return Ok(Verdict::StopsEarly) };
        let ours = State::of(&driver.debugger);
        let before = renumbering.clone();
        if let Some(difference) =
            renumbering.compare(&Field::all_of(&ours), &theirs, &*driver.debugger.subject().program)
        {
            return Ok(Verdict::Differs { difference, theirs, renumbering: Box::new(before) });
        }
        renumbering.forget_all_but(live_locations(&ours));

        let at_limit = driver.go(Motion::Step(Direction::Forward, 1)) == Stop::Limit;
        if driver.debugger.step() == ours.step {
            return match reader.next_state()? {
                Some(extra) if !at_limit => Ok(Verdict::RunsOn(extra.line)),
                _ => Ok(Verdict::Agrees { at_limit }),
            };
        }
    }
}

fn live_locations(state: &State) -> Vec<u64> {
    let mut locations = Vec::new();
    for field in &state.fields {
        if let Datum::Store(cells) = &field.value {
            locations.extend(cells.iter().map(|(location, _)| location));
        }
    }
    locations
}
