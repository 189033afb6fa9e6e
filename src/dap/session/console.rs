//! Expressions, and the debug console, which takes commands and the program's input too.

use serde_json::json;

use super::tree::{self, Address, LINE};
use super::{Activity, Session, variables};
use crate::dap::arguments::{Completions, Context, Evaluate};
use crate::dap::client::{Answer, Client};
use crate::debugger::command::{Command, Verb};
use crate::debugger::{Direction, Motion, Reply, Stop};
use crate::machine::{FrameLevel, Room};

/// Makes a line a command, whatever else it could be.
const COMMAND_PREFIX: char = ':';
const END_OF_INPUT: &str = ":eof";
const CONSOLE_ROOM: Room = Room::Line(100_000);

impl Session {
    pub fn evaluate(&mut self, arguments: Evaluate, client: &mut Client) -> Answer {
        let frame = self.references.frame(arguments.frame_id);
        let text = arguments.expression.as_str();
        match arguments.context {
            Context::Other => return self.print(text, frame?, LINE),
            Context::Clipboard => return self.print(text, frame?, Room::Unlimited),
            Context::Repl => {}
        }
        if matches!(self.activity, Activity::AwaitingInput(_))
            && (text.trim() == END_OF_INPUT || !text.starts_with(COMMAND_PREFIX))
        {
            return self.give_input(text, client);
        }
        match self.command_in(text) {
            Some(line) => match Command::parse(line)? {
                (Command { verb: Verb::Print, .. }, expression) => {
                    self.print(expression, frame?, CONSOLE_ROOM)
                }
                (command, _) => {
                    // During a run the client has no frame, or a stale one.
                    self.debuggee.debugger.choose_frame(frame.unwrap_or_default())?;
                    let answer = self.run_command(command.verb, line, client);
                    self.debuggee.debugger.choose_frame(FrameLevel::INNERMOST)?;
                    answer
                }
            },
            None => self.print(text, frame?, CONSOLE_ROOM),
        }
    }

    /// `n` is a command, unless the program has a variable of that name.
    fn command_in<'a>(&self, line: &'a str) -> Option<&'a str> {
        let line = line.trim_start();
        if let Some(command) = line.strip_prefix(COMMAND_PREFIX) {
            return Some(command);
        }
        let word = line.split_whitespace().next()?;
        let program = &self.debuggee.debugger.subject().program;
        let is_expression = || program.variable_names().contains(&word) && program.query(line).is_ok();
        (Command::named(word).is_ok() && !is_expression()).then_some(line)
    }

    fn print(&mut self, text: &str, frame: FrameLevel, room: Room) -> Answer {
        let item = tree::evaluate(text, self.debuggee.debugger.machine(), frame)?;
        let address = Address::of_expression(text.trim(), frame);
        Ok(Some(variables::describe(&item, address, "result", room, &mut self.references)))
    }

    fn give_input(&mut self, text: &str, client: &mut Client) -> Answer {
        let debugger = &mut self.debuggee.debugger;
        if text.trim() == END_OF_INPUT {
            debugger.record_input(None);
        } else {
            debugger.offer_input(text).map_err(|refusal| format!("{refusal}; type it again"))?;
        }
        self.resume();
        client.continued();
        plain("")
    }

    fn run_command(&mut self, verb: Verb, line: &str, client: &mut Client) -> Answer {
        if matches!(verb, Verb::Set | Verb::Unset) {
            self.check_may_change()?;
        }
        let reply = self.debuggee.debugger.execute(line)?;
        match reply {
            Reply::Changed(_) => client.variables_changed(),
            Reply::Done(_) if matches!(verb, Verb::Unset) => self.stop_after_unset(client),
            Reply::Move(Motion::Continue(Direction::Forward)) => {
                self.continue_or_exit(client)?;
                if self.is_running() {
                    client.continued();
                }
            }
            Reply::Move(motion) => {
                self.go(motion)?;
                client.continued();
            }
            Reply::Restarted => self.stop_on_entry(client),
            Reply::Quit => self.exit(Stop::Finished, client),
            _ => {}
        }
        plain(&self.debuggee.debugger.reply_lines(&reply).join("\n"))
    }

    pub fn completions(&self, arguments: Completions, client: &Client) -> Answer {
        let index = arguments.line.map_or(0, |line| client.read_line(line).index());
        let typed =
            client.before_column(arguments.text.lines().nth(index).unwrap_or_default(), arguments.column);
        let debugger = &self.debuggee.debugger;
        // Each reading of the line gives the word that it ends in, and what that could become.
        let complete = |line: &str| {
            let (start, words) = debugger.completions(line);
            (line.len() - start, words)
        };
        let (command, is_command) = match typed.strip_prefix(COMMAND_PREFIX) {
            Some(command) => (command, true),
            None => (typed, typed.contains(' ') && self.command_in(typed).is_some()),
        };
        let mut readings = vec![complete(command)];
        if !is_command {
            readings.insert(0, complete(&format!("print {typed}")));
        }
        let mut targets = Vec::new();
        for (word_len, words) in readings {
            let (before, word) = typed.split_at(typed.len() - word_len);
            let start = client.column_after(before);
            let length = word.encode_utf16().count();
            targets
                .extend(words.iter().map(|label| json!({"label": label, "start": start, "length": length})));
        }
        Ok(Some(json!({"targets": targets})))
    }
}

fn plain(result: &str) -> Answer {
    Ok(Some(json!({"result": result, "variablesReference": 0})))
}
