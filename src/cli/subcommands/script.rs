//! `pidbg script`: the debugger's commands, without a screen.

use std::io::{self, IsTerminal, Write};

use serde_json::{Value, json};

use crate::cli::arguments::Script;
use crate::cli::console::stderr;
use crate::cli::console::stdout::Output;
use crate::cli::driver::Driver;
use crate::cli::formats::{NextStep, State, json, text};
use crate::cli::input::Stdin;
use crate::cli::outcome::{Exit, Failure, Outcome};
use crate::cli::program_file::{ProgramFile, is_stdin};
use crate::debugger::{BreakpointId, Debugger, Direction, Motion, Reply, Stop};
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
        let reply = driver.debugger.execute(&line);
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
        Reply::Value(value) => json!({"value": value}),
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
        Reply::Quit => json!({}),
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
        Reply::Set(id) => vec![debugger.describe_breakpoint(*id)],
        Reply::Done(text) | Reply::Value(text) => vec![text.clone()],
        Reply::Breakpoints => debugger.breakpoint_lines(),
        Reply::Backtrace => debugger.backtrace_lines(),
        Reply::Help(commands) => commands.iter().map(|command| command.help_line()).collect(),
        Reply::Quit => Vec::new(),
    };
    lines.into_iter().map(|line| line + "\n").collect()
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
        None => "finished".to_owned(),
    };
    format!("step {}: {next}{reason}", debugger.step())
}
