//! Carries out a command. A face decides how to show the reply.

use super::breakpoints::{Condition, Effect};
use super::command::{COMMANDS, Command, Verb};
use super::{BreakpointId, Debugger, Motion, Target};
use crate::machine::{FrameLevel, Input, Step};
use crate::source::wording::{did_you_mean, listed, quoted};
use crate::source::{LineNumber, Span, spelling};

#[derive(Debug)]
pub enum Reply {
    /// The face makes the motion, since it may take long or need input.
    Move(Motion),
    /// The debugger is at state 0 of a new run.
    Restarted,
    Set(BreakpointId),
    Done(String),
    Value(String),
    State,
    Breakpoints,
    Backtrace,
    Output,
    Help(&'static [Command]),
    Quit,
}

/// One line of a backtrace.
pub struct Frame {
    pub call: String,
    /// Where it is, or where it made the next call; `None` once finished.
    pub span: Option<Span>,
    pub line: Option<LineNumber>,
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
            Verb::Break | Verb::Watch => self.set(command, arguments)?,
            Verb::Why => Reply::Move(Motion::Why(self.cell_named(arguments)?)),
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
                Reply::Value(query.value(self.machine())?)
            }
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

    fn set(&mut self, command: &Command, arguments: &str) -> Result<Reply, String> {
        let (target, condition) = split_condition(arguments);
        let condition = match condition {
            Some("") => return Err(command.misuse("the condition is missing")),
            text => text.map(|text| Condition::parse(text, &*self.subject.program)).transpose()?,
        };
        let target = match command.verb {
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

    /// What the step into this state returned from a call.
    pub fn returned(&mut self) -> Option<String> {
        if self.step() == Step::START {
            return None;
        }
        self.look_at(self.step().minus(1)).machine.returning()
    }

    /// The calls in progress, innermost first, and last the program itself.
    pub fn backtrace(&self) -> impl Iterator<Item = Frame> {
        (0..=self.machine().call_count()).map(|level| self.frame(FrameLevel(level)))
    }

    pub fn frame(&self, FrameLevel(level): FrameLevel) -> Frame {
        let machine = self.machine();
        let span = match level.checked_sub(1) {
            Some(inner) => machine.call(inner).map(|call| call.from),
            None => machine.next().map(|site| site.span),
        };
        let call = machine.call(level).map_or_else(|| "the program".to_owned(), |call| call.text);
        Frame { call, span, line: span.map(|span| self.subject.source.line_of(span.start())) }
    }

    /// The backtrace for people, with the middle of a deep recursion left out.
    pub fn backtrace_lines(&self) -> Vec<String> {
        const INNERMOST: usize = 30;
        const OUTERMOST: usize = 10;
        let hidden = INNERMOST..(self.machine().call_count() + 1).saturating_sub(OUTERMOST);
        let lines = self.backtrace().enumerate().filter_map(|(level, frame)| match frame.line {
            _ if hidden.contains(&level) => (level == INNERMOST).then(|| format!("… {} more", hidden.len())),
            Some(line) => Some(format!("#{level} {}, line {line}", frame.call)),
            None => Some(format!("#{level} {}, finished", frame.call)),
        });
        lines.collect()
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
