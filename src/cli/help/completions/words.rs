//! What may be typed for each of clap's arguments.

use clap::{Arg, Command, ValueHint};

pub enum Values {
    Files,
    /// Separated by spaces. There are none for a number or for free text.
    Words(String),
}

pub fn values(argument: &Arg) -> Values {
    if matches!(argument.get_value_hint(), ValueHint::AnyPath | ValueHint::FilePath) {
        return Values::Files;
    }
    let values = argument.get_possible_values();
    Values::Words(values.iter().map(|value| value.get_name()).collect::<Vec<_>>().join(" "))
}

pub fn flags(command: &Command) -> impl Iterator<Item = &Arg> {
    command.get_arguments().filter(|argument| !argument.is_positional())
}

/// Such as `-e` and `--execute`.
pub fn spellings(flag: &Arg) -> Vec<String> {
    let short = flag.get_short().map(|short| format!("-{short}"));
    let long = flag.get_long().map(|long| format!("--{long}"));
    short.into_iter().chain(long).collect()
}

/// Separated by spaces.
pub fn subcommands(command: &Command) -> String {
    command.get_subcommands().map(Command::get_name).collect::<Vec<_>>().join(" ")
}
