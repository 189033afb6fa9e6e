//! Carries out a command. A face decides how to show the reply.

use super::table::{COMMANDS, Command, Verb};
use crate::debugger::breakpoints::{Condition, Effect};
use crate::debugger::survey::Columns;
use crate::debugger::{BreakpointId, Debugger, Motion, Target};
use crate::machine::{FrameLevel, Input, Step, Variable};
use crate::source::spelling;
use crate::source::wording::{did_you_mean, listed, quoted};

#[derive(Debug)]
pub enum Reply {
    /// The face makes the motion, since it may take long or need input.
    Move(Motion),
    /// The debugger is at state 0 of a new run.
    Restarted,
    Set(BreakpointId),
    Done(String),
    Value(String),
    /// What the cell holds that `set` has changed.
    Changed(String),
    State,
    Breakpoints,
    Backtrace,
    /// The chosen call.
    Frame,
    Writes(Variable),
    Calls,
    /// These three need the screen.
    Table(Vec<String>),
    Picture,
    Machine,
    Output,
    Help(&'static [Command]),
    Quit,
}

impl Debugger {
    pub fn execute(&mut self, line: &str) -> Result<Reply, String> {
        let (command, arguments) = Command::parse(line)?;
        let misread = |what: &str| command.misuse(&format!("{} is not {what}", quoted(arguments)));
        Ok(match command.verb {
            Verb::Step(direction) if arguments.is_empty() => Reply::Move(Motion::Step(direction, 1)),
            Verb::Step(direction) => Reply::Move(Motion::Step(
                direction,
                number(arguments).ok_or_else(|| misread("a number of steps"))?,
            )),
            Verb::Move(motion) => Reply::Move(motion),
            Verb::Goto => Reply::Move(Motion::Goto(self.destination(arguments)?)),
            Verb::Mark => self.mark(arguments)?,
            Verb::Break | Verb::Watch => self.stop_on(command, arguments)?,
            Verb::Why => Reply::Move(Motion::Why(self.variable_named(arguments)?.cell)),
            Verb::Delete if arguments.is_empty() => {
                self.edit_breakpoints().clear();
                Reply::Done("deleted every breakpoint".to_owned())
            }
            Verb::Delete => {
                let number = number(arguments).ok_or_else(|| misread("a breakpoint's number"))?;
                Reply::Done(self.delete(BreakpointId(number as usize))?)
            }
            Verb::Print => {
                let query = self.subject.program.query(arguments).map_err(|error| error.sentence())?;
                Reply::Value(self.value_of(&*query)?)
            }
            Verb::Set => {
                let (name, value) = split_assignment(arguments).ok_or_else(|| misread("an assignment"))?;
                Reply::Changed(self.set(name, value, self.chosen_frame)?)
            }
            Verb::Unset => {
                let step = self.step();
                let message = self.unset();
                self.now = self.history.moment_at(step);
                self.rebind_watches();
                Reply::Done(message)
            }
            Verb::Frame if arguments.is_empty() => Reply::Frame,
            Verb::Frame => {
                let level =
                    number(arguments.trim_start_matches('#')).ok_or_else(|| misread("a frame's number"))?;
                self.look_into(level as usize)?
            }
            Verb::Up => self.look_into(self.chosen_frame.0 + 1)?,
            Verb::Down => {
                self.look_into(self.chosen_frame.0.checked_sub(1).ok_or("this is the innermost frame")?)?
            }
            Verb::Writes => Reply::Writes(self.variable_named(arguments)?),
            Verb::Calls => Reply::Calls,
            Verb::Table => {
                let names: Vec<_> =
                    arguments.split_whitespace().map(|name| name.trim_end_matches(',')).collect();
                Columns::named(&*self.subject.program, names.iter().copied())?;
                Reply::Table(names.into_iter().map(str::to_owned).collect())
            }
            Verb::Picture => Reply::Picture,
            Verb::Machine => Reply::Machine,
            Verb::Input => {
                let mut input = Input::default();
                for line in arguments.lines() {
                    input.record(Some(line));
                }
                self.restart(input);
                self.rebind_watches();
                Reply::Restarted
            }
            Verb::Help if arguments.is_empty() => Reply::Help(COMMANDS),
            Verb::Help => Reply::Help(std::slice::from_ref(Command::named(arguments)?)),
            Verb::Breakpoints => Reply::Breakpoints,
            Verb::State => Reply::State,
            Verb::Backtrace => Reply::Backtrace,
            Verb::Output => Reply::Output,
            Verb::Quit => Reply::Quit,
        })
    }

    fn look_into(&mut self, level: usize) -> Result<Reply, String> {
        self.choose_frame(FrameLevel(level))?;
        Ok(Reply::Frame)
    }

    fn destination(&self, word: &str) -> Result<Step, String> {
        let marked = || self.marks.get(word).copied();
        fixed_destination(word).or_else(marked).ok_or_else(|| {
            let names = || ["start", "end"].into_iter().chain(self.marks().map(|mark| mark.0));
            let help = did_you_mean(word, names())
                .unwrap_or_else(|| format!("besides step numbers there are {}", listed(names())));
            format!("there is no state called {}; {help}", quoted(word))
        })
    }

    fn mark(&mut self, name: &str) -> Result<Reply, String> {
        if fixed_destination(name).is_some() {
            return Err(format!("{} already names a state; choose a word such as `here`", quoted(name)));
        }
        self.marks.insert(name.to_owned(), self.step());
        Ok(Reply::Done(format!("`goto {name}` returns to step {}", self.step())))
    }

    fn stop_on(&mut self, command: &Command, arguments: &str) -> Result<Reply, String> {
        let (target, condition) = split_condition(arguments);
        let condition = match condition {
            Some("") => return Err(command.misuse("the condition is missing")),
            text => text.map(|text| Condition::parse(text, &*self.subject.program)).transpose()?,
        };
        let target = match command.verb {
            Verb::Watch if self.chosen_frame != FrameLevel::INNERMOST => {
                Target::Cell(self.variable_named(target)?, self.step())
            }
            Verb::Watch => self.watch_target(&spelling(target), self.step())?,
            _ => Target::parse(target, &self.subject)?,
        };
        Ok(Reply::Set(self.add_breakpoint(target, condition, Effect::Stop)))
    }

    pub fn delete(&mut self, id: BreakpointId) -> Result<String, String> {
        if self.breakpoint(id).is_none() {
            let numbers = listed(self.breakpoints().iter().map(|breakpoint| breakpoint.id));
            let help = if numbers.is_empty() {
                "none is set".to_owned()
            } else {
                format!("the numbers in use: {numbers}")
            };
            return Err(format!("there is no breakpoint {id}; {help}"));
        }
        let description = self.describe_breakpoint(id);
        self.edit_breakpoints().retain(|breakpoint| breakpoint.id != id);
        Ok(format!("deleted {description}"))
    }

    pub fn breakpoint_lines(&self) -> Vec<String> {
        match self.breakpoints() {
            [] => vec!["no breakpoints; set one with `break` or `watch`".to_owned()],
            all => all.iter().map(|breakpoint| self.describe_breakpoint(breakpoint.id)).collect(),
        }
    }
}

/// Digits, grouped or not. A number too large to count is as good as the largest.
fn number(text: &str) -> Option<u64> {
    let digits = text.replace([',', '_'], "");
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| digits.parse().unwrap_or(u64::MAX))
}

fn fixed_destination(word: &str) -> Option<Step> {
    match word.to_lowercase().as_str() {
        "start" => Some(Step::START),
        "end" => Some(Step::NEVER),
        _ => number(word).map(Step),
    }
}

/// Splits `TARGET if EXPR` at the word `if`.
pub fn split_condition(arguments: &str) -> (&str, Option<&str>) {
    let is_word = |&(at, _): &(usize, &str)| {
        arguments[..at].ends_with(char::is_whitespace)
            && !arguments[at + 2..].starts_with(char::is_alphanumeric)
    };
    match arguments.match_indices("if").find(is_word) {
        Some((at, _)) => (arguments[..at].trim(), Some(arguments[at + 2..].trim())),
        None => (arguments, None),
    }
}

/// Splits at the first `=` or `:=` that is not part of a comparison.
fn split_assignment(arguments: &str) -> Option<(&str, &str)> {
    let is_assignment = |&(at, _): &(usize, &str)| {
        !arguments[..at].ends_with(['=', '<', '>', '!']) && !arguments[at + 1..].starts_with('=')
    };
    let (at, _) = arguments.match_indices('=').find(is_assignment)?;
    let name = arguments[..at].trim_end_matches(':').trim();
    let value = arguments[at + 1..].trim();
    (!name.is_empty() && !value.is_empty()).then_some((name, value))
}
