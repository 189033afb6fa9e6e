//! The completion script for zsh, to be sourced or to be saved as `_pidbg` on `fpath`.

use clap::builder::StyledStr;
use clap::{Arg, ArgAction, Command};

use super::words::{self, Values};

const TEMPLATE: &str = r#"#compdef pidbg

_pidbg_subcommand_or_file() {
    local -a subcommands=(
{subcommands}    )
    local ret=1
    (( CURRENT == 2 )) && _describe -t commands subcommand subcommands && ret=0
    _files && ret=0
    return ret
}

_pidbg() {
    local subcommand=
    (( CURRENT > 2 )) && subcommand=$words[2]
    case $subcommand in
{cases}    esac
}

if [[ $funcstack[1] == _pidbg ]]; then
    _pidbg "$@"
else
    compdef _pidbg pidbg
fi
"#;

pub fn script(command: &Command) -> String {
    let mut subcommands = String::new();
    let mut cases = String::new();
    for subcommand in command.get_subcommands() {
        let name = subcommand.get_name();
        subcommands += &format!("        {}\n", quoted(&format!("{name}:{}", help(subcommand.get_about()))));
        cases += &format!("        ({name})\n            shift words\n            (( CURRENT-- ))\n");
        cases += &call_to_arguments(subcommand, positionals(subcommand));
    }
    cases += "        (*)\n";
    cases += &call_to_arguments(command, vec![": :_pidbg_subcommand_or_file".to_owned()]);
    TEMPLATE.replace("{subcommands}", &subcommands).replace("{cases}", &cases)
}

/// A call of zsh's `_arguments`, whose specifications zshcompsys(1) describes.
fn call_to_arguments(command: &Command, positionals: Vec<String>) -> String {
    let flags = words::flags(command).flat_map(|flag| flag_specifications(command, flag));
    let mut text = "            _arguments -s -S :".to_owned();
    for specification in flags.chain(positionals) {
        text += &format!(" \\\n                {}", quoted(&specification));
    }
    text + " ;;\n"
}

fn flag_specifications(command: &Command, flag: &Arg) -> Vec<String> {
    let conflicts: Vec<String> =
        command.get_arg_conflicts_with(flag).into_iter().flat_map(words::spellings).collect();
    let excluded = if conflicts.is_empty() { String::new() } else { format!("({})", conflicts.join(" ")) };
    let help = help(flag.get_help());
    let mut specifications = Vec::new();
    for spelling in words::spellings(flag) {
        let start = format!("{excluded}{}{spelling}", repetition(flag));
        if flag.get_action().takes_values() {
            let joint = if spelling.starts_with("--") { '=' } else { '+' };
            specifications.push(format!("{start}{joint}[{help}]{}", value(flag)));
        } else {
            specifications.push(format!("{start}[{help}]"));
        }
    }
    specifications
}

fn positionals(command: &Command) -> Vec<String> {
    if command.has_subcommands() {
        return vec![format!(":subcommand:({})", words::subcommands(command))];
    }
    command.get_positionals().map(|argument| format!("{}{}", repetition(argument), value(argument))).collect()
}

fn repetition(argument: &Arg) -> &'static str {
    if matches!(argument.get_action(), ArgAction::Append) { "*" } else { "" }
}

fn value(argument: &Arg) -> String {
    let name = argument.get_value_names().and_then(<[_]>::first).map_or("value", |name| name.as_str());
    match words::values(argument) {
        Values::Files => format!(":{name}:_files"),
        Values::Words(words) if words.is_empty() => format!(":{name}: "),
        Values::Words(words) => format!(":{name}:({words})"),
    }
}

fn help(text: Option<&StyledStr>) -> String {
    let mut escaped = String::new();
    for character in text.unwrap_or_default().to_string().chars() {
        if matches!(character, '\\' | '[' | ']' | ':') {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}
