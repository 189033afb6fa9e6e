//! `pidbg script`: the debugger's commands, without a screen.

use std::io::{self, IsTerminal, Write};

use serde_json::{Value, json};

use crate::cli::arguments::Script;
use crate::cli::console::progress::Meter;
use crate::cli::console::stderr;
use crate::cli::console::stdout::Output;
use crate::cli::driver::Driver;
use crate::cli::formats::{NextStep, State, json, text};
use crate::cli::input::Stdin;
use crate::cli::outcome::{Exit, Failure, Outcome};
use crate::cli::program_file::{ProgramFile, is_stdin};
use crate::debugger::survey::{CallRecord, Listed, WriteRecord, latest_calls, latest_writes};
use crate::debugger::{BreakpointId, Debugger, Direction, Motion, Reply, Stop};
use crate::machine::{Room, Variable};
use crate::source::wording::counted;

pub fn script(arguments: &Script, out: &mut Output) -> Outcome {
    let from_stdin = arguments.commands.is_empty();
    if from_stdin && is_stdin(&arguments.file) {
        return Err(Failure::Usage(
            "standard input cannot hold both the program and the commands; use -e".into(),
        ));
    }
    let file = ProgramFile::read(&arguments.file, &arguments.running.reading)?;
    // At a terminal a person can type the commands and the program's input by turns.
    let stdin = Stdin::unless(is_stdin(&arguments.file) || (from_stdin && !io::stdin().is_terminal()));
    let mut driver = Driver::new(file.accept()?, &arguments.running, stdin);

    let mut given = arguments.commands.iter().cloned();
    let mut exit = Exit::Finished;
    while let Some(line) = if from_stdin { read_command() } else { given.next() } {
        let writes = driver.debugger.transcript().count();
        let reply = match driver.debugger.execute(&line) {
            Ok(view @ (Reply::Table(_) | Reply::Picture | Reply::Machine)) => {
                Err(driver.debugger.reply_lines(&view).concat())
            }
            reply => reply,
        };
        let stop = match reply {
            Ok(Reply::Move(motion)) => driver.go(motion),
            _ => Stop::Start,
        };
        match &reply {
            Ok(reply) if arguments.json => {
                out.line(&json::text(&as_json(reply, stop, &mut driver.debugger)))?
            }
            Ok(reply) => out.text(&as_text(reply, stop, writes, &mut driver.debugger))?,
            Err(error) if arguments.json => out.line(&json::text(&json!({"error": error})))?,
            Err(error) => stderr::complain(error),
        }
        out.flush()?;
        match reply {
            Ok(Reply::Quit) => break,
            Ok(_) => {}
            Err(_) => exit = Exit::Usage,
        }
    }
    Ok(exit)
}

/// The next line that is neither blank nor a comment.
fn read_command() -> Option<String> {
    loop {
        if io::stdin().is_terminal() {
            _ = write!(io::stderr(), "(pidbg) ");
        }
        let line = Stdin::Free.read_line()?;
        if !line.trim().is_empty() && !line.trim_start().starts_with('#') {
            return Some(line);
        }
    }
}

/// `stop` is how a motion ended.
fn as_json(reply: &Reply, stop: Stop, debugger: &mut Debugger) -> Value {
    if let Some(value) = returned(reply, debugger) {
        return json!({"step": debugger.step().0, "stop": stop.name(), "returned": value});
    }
    let breakpoint = |id: BreakpointId| {
        let target = debugger.breakpoint(id).map(|it| it.describe(&*debugger.subject().program));
        json!({"breakpoint": id.0, "on": target})
    };
    match reply {
        Reply::Move(_) | Reply::Restarted => json!({"step": debugger.step().0, "stop": stop.name()}),
        Reply::Set(id) => breakpoint(*id),
        Reply::Done(message) => json!({"message": message}),
        Reply::Value(value) | Reply::Changed(value) => json!({"value": value}),
        Reply::State => json::state(&State::of(debugger)),
        Reply::Breakpoints => {
            let breakpoints: Vec<_> = debugger.breakpoints().iter().map(|it| breakpoint(it.id)).collect();
            json!({"breakpoints": breakpoints})
        }
        Reply::Backtrace => {
            let frames =
                debugger.backtrace().map(|it| json!({"call": it.call, "line": it.line.map(|line| line.0)}));
            json!({"backtrace": frames.collect::<Vec<_>>()})
        }
        Reply::Output => {
            let transcript = debugger.transcript();
            json!({"output": transcript.text_after(0), "omitted": transcript.forgotten()})
        }
        Reply::Help(commands) => {
            let commands = commands.iter().map(|it| json!({"usage": it.usage(), "summary": it.summary}));
            json!({"help": commands.collect::<Vec<_>>()})
        }
        Reply::Frame => {
            let level = debugger.chosen_frame();
            let frame = debugger.frame(level);
            let variables = debugger.machine().variables(level);
            let variables: Vec<_> = variables
                .iter()
                .map(|it| json!({"name": it.name, "value": it.text(Room::Unlimited).text()}))
                .collect();
            json!({"frame": level.0, "call": frame.call, "line": frame.line.map(|line| line.0), "variables": variables})
        }
        Reply::Writes(variable) => {
            let Listed { latest, omitted } = writes_of(variable, debugger);
            let writes = latest
                .iter()
                .map(|it| json!({"step": it.step.0, "line": it.line.0, "value": it.value.text()}));
            json!({"writes": writes.collect::<Vec<_>>(), "omitted": omitted})
        }
        Reply::Calls => {
            let Listed { latest, omitted } = calls(debugger);
            let calls = latest.iter().filter_map(|it| {
                let (step, call) = it.begun.as_ref()?;
                Some(json!({"step": step.0, "depth": it.depth.0, "call": call.text, "result": it.result}))
            });
            json!({"calls": calls.collect::<Vec<_>>(), "omitted": omitted})
        }
        Reply::Table(_) | Reply::Picture | Reply::Machine | Reply::Quit => json!({}),
    }
}

/// `writes` is how many times the program had printed before the command.
fn as_text(reply: &Reply, stop: Stop, writes: u64, debugger: &mut Debugger) -> String {
    let lines = match reply {
        Reply::Move(_) | Reply::Restarted => {
            let returned = returned(reply, debugger).map(|value| format!("returned {value}\n"));
            return output_after(writes, debugger)
                + &returned.unwrap_or_default()
                + &arrival(stop, debugger)
                + "\n";
        }
        Reply::State => return text::state(&State::of(debugger)),
        Reply::Output => return output_after(0, debugger),
        Reply::Writes(variable) => writes_of(variable, debugger).lines(),
        Reply::Calls => calls(debugger).lines(),
        _ => debugger.reply_lines(reply),
    };
    lines.into_iter().map(|line| line + "\n").collect()
}

fn writes_of(variable: &Variable, debugger: &mut Debugger) -> Listed<WriteRecord> {
    let mut meter = Meter::new();
    latest_writes(debugger, variable.cell, |step| meter.show(step))
}

fn calls(debugger: &mut Debugger) -> Listed<CallRecord> {
    let mut meter = Meter::new();
    latest_calls(debugger, |step| meter.show(step))
}

/// The result of the call that `out` has left.
fn returned(reply: &Reply, debugger: &mut Debugger) -> Option<String> {
    if matches!(reply, Reply::Move(Motion::Out(Direction::Forward))) { debugger.returned() } else { None }
}

fn output_after(writes: u64, debugger: &Debugger) -> String {
    let transcript = debugger.transcript();
    let mut text = match transcript.forgotten().saturating_sub(writes) {
        0 => String::new(),
        forgotten => format!("… {} not shown\n", counted(forgotten, "earlier write")),
    };
    text += &transcript.text_after(writes);
    if !text.is_empty() && !text.ends_with('\n') {
        text.push('\n');
    }
    text
}

fn arrival(stop: Stop, debugger: &mut Debugger) -> String {
    let halt = debugger.obstacle();
    let reason = match (stop, halt.as_ref().and_then(|halt| halt.diagnostic())) {
        (Stop::Breakpoint(id) | Stop::Watch(id), _) => format!(" ({})", debugger.describe_breakpoint(id)),
        (Stop::Stuck | Stop::Limit, Some(diagnostic)) => {
            format!(" ({}: {})", stop.name(), diagnostic.message)
        }
        _ => String::new(),
    };
    let next = match NextStep::of(debugger) {
        Some(next) => format!("{} on line {}", next.rule, next.position.line),
        None => debugger.machine().ending().to_owned(),
    };
    format!("step {}: {next}{reason}", debugger.step())
}
