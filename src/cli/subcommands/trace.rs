//! `pidbg trace`.

use std::io::{self, Write};
use std::ops::RangeInclusive;

use crate::cli::arguments::Trace;
use crate::cli::console::stderr;
use crate::cli::console::stdout::Output;
use crate::cli::driver::Driver;
use crate::cli::formats::page::PageWriter;
use crate::cli::formats::{self, State, StateWriter};
use crate::cli::input::{self, Stdin};
use crate::cli::outcome::{Exit, Failure, Outcome};
use crate::cli::program_file::{ProgramFile, is_stdin};
use crate::debugger::{Direction, Motion};
use crate::machine::{Halt, Step};
use crate::source::wording::{counted, grouped};

pub fn trace(arguments: &Trace, out: &mut Output) -> Outcome {
    let file = ProgramFile::read(&arguments.file, &arguments.running.reading)?;
    let mut driver =
        Driver::new(file.accept()?, &arguments.running, Stdin::unless(is_stdin(&arguments.file)));
    let (first, last) = chosen_states(arguments, &mut driver)?.into_inner();
    driver.go(Motion::Goto(first));
    if driver.debugger.step() < first {
        return Err(past_the_end(first, &mut driver));
    }

    match formats::writer(arguments.format) {
        Some(format) => write_states(format, &file, &mut driver, last, out)?,
        None => write_page(&file, &mut driver, last, out)?,
    }
    out.flush()?;

    if driver.debugger.step() < last && last != Step::NEVER {
        return Err(past_the_end(last, &mut driver));
    }
    // A part of a run is printed successfully, however the run ends after it.
    let Some(halt) = driver.debugger.obstacle() else { return Ok(Exit::Finished) };
    let Some(diagnostic) = input::diagnostic_of(&halt) else { return Ok(Exit::Finished) };
    file.report(&diagnostic);
    Ok(Exit::at(&halt))
}

fn write_states(
    format: &dyn StateWriter,
    file: &ProgramFile,
    driver: &mut Driver,
    last: Step,
    out: &mut Output,
) -> io::Result<()> {
    out.text(&format.prologue(file.name()))?;
    loop {
        let writes = driver.debugger.transcript().count();
        let mut state = State::of(&driver.debugger);
        if format.draws_derivations() {
            state.derivation = driver.debugger.machine().derivation();
        }
        if state.step < last {
            driver.go(Motion::Step(Direction::Forward, 1));
        }
        out.text(&format.state(&state, &driver.debugger.transcript().text_after(writes)))?;
        if driver.debugger.step() == state.step {
            return out.text(format.epilogue());
        }
        if out.is_terminal {
            out.flush()?;
        }
    }
}

fn write_page(file: &ProgramFile, driver: &mut Driver, last: Step, out: &mut Output) -> io::Result<()> {
    /// Unless `--to` asks for more.
    const MOST_STEPS: u64 = 5000;
    let end = if last == Step::NEVER { driver.debugger.step().plus(MOST_STEPS) } else { last };
    let mut page = PageWriter::new(&driver.debugger);
    let highlights = (file.language.highlights)(file.source.text());
    out.text(&page.prologue(file.name(), &driver.debugger, &highlights))?;
    loop {
        let is_last = driver.debugger.step() == end;
        // Whether the next step happens depends on what it reads.
        while !is_last && driver.debugger.obstacle() == Some(Halt::NeedsInput) {
            driver.read_input();
        }
        out.text(&page.state(&mut driver.debugger))?;
        if is_last || driver.debugger.obstacle().is_some() {
            break;
        }
        driver.go(Motion::Step(Direction::Forward, 1));
    }
    out.text(&page.epilogue(&mut driver.debugger))?;
    if end < last && driver.debugger.obstacle().is_none_or(|halt| halt == Halt::NeedsInput) {
        let end = grouped(end);
        stderr::line(&format!(
            "The page stops at state {end}, and the run goes on. Choose the states with --from and --to."
        ));
    }
    Ok(())
}

fn chosen_states(arguments: &Trace, driver: &mut Driver) -> Result<RangeInclusive<Step>, Failure> {
    if let Some(Step(back)) = arguments.last {
        driver.go(Motion::Goto(Step::NEVER));
        let end = driver.debugger.step();
        let Some(step) = end.0.checked_sub(back).map(Step) else {
            let steps = counted(end, "step");
            return Err(Failure::Usage(format!("--last {back} is before the start: the run has {steps}")));
        };
        return Ok(step..=step);
    }
    let first = arguments.state.or(arguments.from).unwrap_or(Step::START);
    let last = arguments.state.or(arguments.to).unwrap_or(Step::NEVER);
    if first > last {
        return Err(Failure::Usage(format!("--from {first} comes after --to {last}")));
    }
    Ok(first..=last)
}

fn past_the_end(wanted: Step, driver: &mut Driver) -> Failure {
    let why = match driver.debugger.obstacle().as_ref().and_then(Halt::diagnostic) {
        Some(diagnostic) => format!(" ({})", diagnostic.message),
        None => String::new(),
    };
    let steps = driver.debugger.step();
    let noun = if steps == Step(1) { "step" } else { "steps" };
    Failure::Usage(format!("there is no state {wanted}: the run ends after {steps} {noun}{why}"))
}
