//! `pidbg trace`.

use std::io::Write;

use super::arguments::Trace;
use super::failure::{Exit, Failure, Outcome};
use super::formats::{self, Entry};
use super::input::{Driver, Stdin};
use super::program::{ProgramFile, is_stdin};
use super::streams::Output;
use crate::debugger::{Direction, Motion};
use crate::machine::Step;
use crate::source::wording::counted;

pub fn trace(arguments: &Trace, out: &mut Output) -> Outcome {
    let file = ProgramFile::read(&arguments.file, &arguments.running.reading)?;
    let mut driver =
        Driver::new(file.accept()?, &arguments.running, Stdin::unless(is_stdin(&arguments.file)));
    let (first, last) = range(arguments, &mut driver)?;
    driver.go(Motion::Goto(first));
    if driver.debugger.step() < first {
        return Err(past_the_end(first, &mut driver));
    }

    let format = formats::writer(arguments.format);
    out.text(&format.prologue(file.name()))?;
    loop {
        let (step, writes) = (driver.debugger.step(), driver.debugger.transcript().count());
        let mut entry = Entry::of(&driver.debugger);
        if format.draws_derivations() {
            entry.derivation = driver.debugger.machine().derivation();
        }
        if step < last {
            driver.go(Motion::Step(Direction::Forward, 1));
        }
        out.text(&format.state(&entry, &driver.debugger.transcript().text_after(writes)))?;
        if driver.debugger.step() == step {
            break;
        }
        if out.is_terminal {
            out.flush()?;
        }
    }
    out.text(format.epilogue())?;
    out.flush()?;

    if driver.debugger.step() < last && last != Step::NEVER {
        return Err(past_the_end(last, &mut driver));
    }
    // A part of a run is printed successfully, however the run ends after it.
    let Some(halt) = driver.debugger.obstacle().filter(|halt| halt.diagnostic().is_some()) else {
        return Ok(Exit::Finished);
    };
    halt.diagnostic().into_iter().for_each(|diagnostic| file.report(diagnostic));
    Ok(Exit::at(&halt))
}

/// The first and the last state to print.
fn range(arguments: &Trace, driver: &mut Driver) -> Result<(Step, Step), Failure> {
    if let Some(Step(back)) = arguments.last {
        driver.go(Motion::Goto(Step::NEVER));
        let end = driver.debugger.step();
        let too_far = || {
            Failure::Usage(format!("--last {back} is before the start: the run has {}", counted(end, "step")))
        };
        return end.0.checked_sub(back).map(|step| (Step(step), Step(step))).ok_or_else(too_far);
    }
    let first = arguments.state.or(arguments.from).unwrap_or(Step::START);
    let last = arguments.state.or(arguments.to).unwrap_or(Step::NEVER);
    if first > last {
        return Err(Failure::Usage(format!("--from {first} comes after --to {last}")));
    }
    Ok((first, last))
}

fn past_the_end(wanted: Step, driver: &mut Driver) -> Failure {
    let halt = driver.debugger.obstacle();
    let why = halt.as_ref().and_then(|halt| halt.diagnostic()).map(|it| format!(" ({})", it.message));
    let steps = driver.debugger.step();
    let noun = if steps == Step(1) { "step" } else { "steps" };
    Failure::Usage(format!(
        "there is no state {wanted}: the run ends after {steps} {noun}{}",
        why.unwrap_or_default()
    ))
}
