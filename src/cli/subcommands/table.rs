//! `pidbg table`: the desk check.

use std::io::Write;

use crate::cli::arguments::{Table, TableFormat};
use crate::cli::console::progress::Meter;
use crate::cli::console::stderr;
use crate::cli::console::stdout::Output;
use crate::cli::driver::Driver;
use crate::cli::formats::table::TableWriter;
use crate::cli::input::{self, Stdin};
use crate::cli::outcome::{Exit, Failure, Outcome};
use crate::cli::program_file::{ProgramFile, is_stdin};
use crate::debugger::Motion;
use crate::debugger::survey::{Columns, DeskCheck};
use crate::machine::{FrameLevel, Halt, Step};

/// The program is first run this far to learn its variables, so that an endless one has a table too.
const LOOK_AHEAD: Step = Step(200_000_000);
/// In text, the columns are fitted to this many rows before any is printed.
const ROWS_MEASURED: usize = 10_000;

pub fn table(arguments: &Table, out: &mut Output) -> Outcome {
    let file = ProgramFile::read(&arguments.file, &arguments.running.reading)?;
    let mut driver =
        Driver::new(file.accept()?, &arguments.running, Stdin::unless(is_stdin(&arguments.file)));
    let columns = columns(arguments, &mut driver)?;
    let names = columns.names().unwrap_or_default();
    let mut desk_check = DeskCheck::new(&mut driver.debugger, columns);
    let measured = if arguments.format == TableFormat::Text { ROWS_MEASURED } else { 0 };

    let mut meter = Meter::new();
    let mut rows = Vec::new();
    let mut writer = None;
    let halt = loop {
        let halt = match desk_check.read(&mut driver.debugger, &mut rows) {
            Ok(step) => {
                meter.show(step);
                None
            }
            Err(Halt::NeedsInput) => {
                meter.clear();
                out.flush()?;
                driver.read_input();
                None
            }
            Err(halt) => Some(halt),
        };
        if writer.is_none() && (rows.len() >= measured || halt.is_some()) {
            meter.clear();
            out.text(&writer.insert(TableWriter::new(arguments.format, names.clone(), &rows)).prologue())?;
        }
        let Some(writer) = &writer else { continue };
        for row in rows.drain(..) {
            if out.is_terminal {
                meter.clear();
            }
            out.text(&writer.row(&row))?;
        }
        if let Some(halt) = halt {
            out.text(writer.epilogue())?;
            break halt;
        }
    };
    drop(meter);
    out.flush()?;
    if let Some(diagnostic) = input::diagnostic_of(&halt) {
        file.report(&diagnostic);
    }
    Ok(Exit::at(&halt))
}

fn columns(arguments: &Table, driver: &mut Driver) -> Result<Columns, Failure> {
    let program = driver.debugger.subject().program.clone();
    if !arguments.names.is_empty() {
        return Columns::named(&*program, arguments.names.iter().map(String::as_str)).map_err(Failure::Usage);
    }
    driver.go(Motion::Goto(LOOK_AHEAD));
    let columns = Columns::outermost(driver.debugger.machine());
    let mut others: Vec<_> = driver
        .debugger
        .machine()
        .variables(FrameLevel::INNERMOST)
        .into_iter()
        .map(|item| item.name)
        .collect();
    if others.is_empty() {
        others.extend(program.variable_names().last().map(|&name| name.to_owned()));
    }
    if columns.names().is_some_and(|names| names.is_empty()) && !others.is_empty() {
        stderr::line(&format!(
            "No variable is declared outside the procedures. Name those to show, as in `pidbg table FILE {}`.",
            others.join(" ")
        ));
    }
    Ok(columns)
}
