//! The one table of commands. It drives the `:` prompt, `pidbg script`, completion and help.

use crate::debugger::Direction::{Forward, Reverse};
use crate::debugger::breakpoints::procedures;
use crate::debugger::{Debugger, Direction, Motion};
use crate::source::wording::{did_you_mean, quoted};

#[derive(Clone, Copy, Debug)]
pub enum Verb {
    Step(Direction),
    Move(Motion),
    Goto,
    Mark,
    Break,
    Watch,
    Why,
    Breakpoints,
    Delete,
    Print,
    Set,
    Unset,
    State,
    Backtrace,
    Frame,
    Up,
    Down,
    Writes,
    Calls,
    Table,
    Picture,
    Machine,
    Output,
    Input,
    Help,
    Quit,
}

#[derive(Debug)]
pub struct Command {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    /// In square brackets if they may be left out.
    pub arguments: &'static str,
    pub summary: &'static str,
    pub verb: Verb,
}

const fn command(
    name: &'static str,
    aliases: &'static [&'static str],
    arguments: &'static str,
    verb: Verb,
    summary: &'static str,
) -> Command {
    Command { name, aliases, arguments, summary, verb }
}

#[rustfmt::skip]
pub const COMMANDS: &[Command] = &[
    command("step", &["s"], "[N]", Verb::Step(Forward), "N steps forward, whatever the breakpoints"),
    command("reverse-step", &["back", "rs"], "[N]", Verb::Step(Reverse), "N steps back, whatever the breakpoints"),
    command("into", &["i"], "", Verb::Move(Motion::Into(Forward)), "to the next statement, entering calls"),
    command("reverse-into", &["ri"], "", Verb::Move(Motion::Into(Reverse)), "to the previous statement, entering calls"),
    command("next", &["n"], "", Verb::Move(Motion::Next(Forward)), "to the next statement, over calls"),
    command("reverse-next", &["rn"], "", Verb::Move(Motion::Next(Reverse)), "to the previous statement, over calls"),
    command("out", &["o"], "", Verb::Move(Motion::Out(Forward)), "to just after the current call"),
    command("reverse-out", &["ro"], "", Verb::Move(Motion::Out(Reverse)), "to just before the current call"),
    command("continue", &["c"], "", Verb::Move(Motion::Continue(Forward)), "to the next breakpoint, else to the end"),
    command("reverse-continue", &["rc"], "", Verb::Move(Motion::Continue(Reverse)), "to the previous breakpoint, else to the start"),
    command("goto", &["g"], "N|start|end|MARK", Verb::Goto, "to that state, whatever the breakpoints"),
    command("mark", &[], "NAME", Verb::Mark, "name this state, for goto"),
    command("break", &["b"], "TARGET [if EXPR]", Verb::Break, "stop on an opcode, rule, line or procedure"),
    command("watch", &["w"], "NAME [if EXPR]", Verb::Watch, "stop just after that variable changes"),
    command("why", &[], "NAME", Verb::Why, "back to the step that last wrote that variable"),
    command("breakpoints", &[], "", Verb::Breakpoints, "list the breakpoints and watches"),
    command("delete", &["d"], "[N]", Verb::Delete, "delete breakpoint N, or all of them"),
    command("print", &["p"], "EXPR", Verb::Print, "evaluate in this state, changing nothing"),
    command("set", &[], "NAME = EXPR", Verb::Set, "what if? change that variable here, and forget the future"),
    command("unset", &[], "", Verb::Unset, "take back every set"),
    command("state", &[], "", Verb::State, "show the whole state"),
    command("backtrace", &["bt"], "", Verb::Backtrace, "list the calls in progress"),
    command("frame", &["f"], "[N]", Verb::Frame, "look into call N of the backtrace, and show its variables"),
    command("up", &[], "", Verb::Up, "look into the call that made this one"),
    command("down", &[], "", Verb::Down, "look into the call that this one made"),
    command("writes", &[], "NAME", Verb::Writes, "list the values that the variable has had"),
    command("calls", &[], "", Verb::Calls, "list the calls, with their arguments and results"),
    command("table", &[], "[NAME…]", Verb::Table, "show the desk check, of those variables or of all"),
    command("picture", &[], "", Verb::Picture, "show memory as boxes and arrows"),
    command("machine", &[], "", Verb::Machine, "show the machine's panes"),
    command("output", &[], "", Verb::Output, "show the latest output, as of this state"),
    command("input", &[], "[TEXT]", Verb::Input, "forget what was read, and start again with TEXT"),
    command("help", &["h", "?"], "[COMMAND]", Verb::Help, "explain one command, or all"),
    command("quit", &["q"], "", Verb::Quit, "leave the debugger"),
];

impl Command {
    pub fn named(word: &str) -> Result<&'static Command, String> {
        let is_named = |command: &&Command| {
            std::iter::once(&command.name).chain(command.aliases).any(|name| name.eq_ignore_ascii_case(word))
        };
        COMMANDS.iter().find(is_named).ok_or_else(|| {
            let help = did_you_mean(word, COMMANDS.iter().map(|command| command.name));
            format!(
                "there is no command {}; {}",
                quoted(word),
                help.as_deref().unwrap_or("`help` lists them")
            )
        })
    }

    /// The command of a line, and its arguments.
    pub fn parse(line: &str) -> Result<(&'static Command, &str), String> {
        let (word, arguments) = line.trim().split_once(char::is_whitespace).unwrap_or((line.trim(), ""));
        let (command, arguments) = (Command::named(word)?, arguments.trim());
        match (command.arguments, arguments) {
            ("", "") => Ok((command, arguments)),
            ("", _) => Err(format!("`{}` takes no argument", command.name)),
            (required, "") if !required.starts_with('[') => Err(command.misuse("something is missing")),
            _ => Ok((command, arguments)),
        }
    }

    pub fn usage(&self) -> String {
        format!("{} {}", self.name, self.arguments).trim_end().to_owned()
    }

    pub fn misuse(&self, problem: &str) -> String {
        format!("{problem}; write `{}`", self.usage())
    }

    pub fn help_line(&self) -> String {
        let aliases =
            if self.aliases.is_empty() { String::new() } else { format!(" ({})", self.aliases.join(", ")) };
        format!("{:<24}{}{aliases}", self.usage(), self.summary)
    }
}

impl Debugger {
    /// Where the last word of `line` starts, and the words that it could become.
    pub fn completions(&self, line: &str) -> (usize, Vec<String>) {
        let program = &*self.subject.program;
        let is_separator = |c: char| c.is_whitespace() || "()*&!=<>+".contains(c);
        let start = line.trim_end_matches(|c| !is_separator(c)).len();
        let earlier: Vec<&str> = line[..start].split_whitespace().collect();
        let commands = || COMMANDS.iter().map(|command| command.name).collect();
        let mut words: Vec<&str> = match earlier.first().map(|word| Command::named(word).map(|it| it.verb)) {
            None | Some(Ok(Verb::Help)) => commands(),
            Some(Ok(Verb::Goto)) => {
                ["start", "end"].into_iter().chain(self.marks().map(|mark| mark.0)).collect()
            }
            Some(Ok(Verb::Break)) if earlier.len() == 1 => procedures(program)
                .into_iter()
                .chain(program.rules().iter().map(|rule| rule.name.as_str()))
                .collect(),
            Some(Ok(Verb::Break | Verb::Watch)) if earlier.len() == 2 => vec!["if"],
            Some(Ok(
                Verb::Break | Verb::Watch | Verb::Why | Verb::Print | Verb::Set | Verb::Writes | Verb::Table,
            )) => program.variable_names(),
            _ => Vec::new(),
        };
        let typed = line[start..].to_lowercase();
        let mut seen = std::collections::HashSet::new();
        words.retain(|word| word.to_lowercase().starts_with(&typed) && seen.insert(*word));
        (start, words.into_iter().map(str::to_owned).collect())
    }
}
