//! The completion script for bash, from 3.2 on, which is what macOS has.

use clap::Command;

use super::words::{self, Values};

const TEMPLATE: &str = r#"_pidbg() {
    local current=$2 previous=$3 subcommand= flags= words= files= word
    COMPREPLY=()
    # Bash makes three words of --flag=value.
    if [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD-2]}
    fi
    if (( COMP_CWORD > 1 )); then
        subcommand=${COMP_WORDS[1]}
    fi
    case $subcommand in
{cases}    esac
    if (( COMP_CWORD == 1 )); then
        words="{subcommands}"
    fi
    if [[ $current == -* ]]; then
        words=$flags files=
    fi
    COMPREPLY=($(compgen -W "$words" -- "$current"))
    if [[ -z $files ]]; then
        compopt +o default 2>/dev/null
    elif (( ${#COMPREPLY[@]} )); then
        # Bash offers files by itself only when there is nothing else.
        compopt -o filenames 2>/dev/null
        while IFS= read -r word; do
            COMPREPLY+=("$word")
        done < <(compgen -f -- "$current")
    fi
    return 0
}

complete -F _pidbg -o default pidbg
"#;

pub fn script(command: &Command) -> String {
    let mut cases = String::new();
    for subcommand in command.get_subcommands() {
        cases += &case(subcommand.get_name(), subcommand, &words::subcommands(subcommand));
    }
    cases += &case("*", command, "");
    TEMPLATE.replace("{cases}", &cases).replace("{subcommands}", &words::subcommands(command))
}

/// Sets `flags`, and `words` and `files` for the word at the cursor.
fn case(pattern: &str, command: &Command, subcommands: &str) -> String {
    let flags: Vec<String> = words::flags(command).flat_map(words::spellings).collect();
    let mut text = format!("        {pattern})\n            flags=\"{}\"\n", flags.join(" "));
    text += "            case $previous in\n";
    for flag in words::flags(command).filter(|flag| flag.get_action().takes_values()) {
        let pattern = words::spellings(flag).join("|");
        text += &format!("                {pattern}) flags= {} ;;\n", offer(words::values(flag)));
    }
    let positional = match command.get_positionals().next() {
        Some(argument) => words::values(argument),
        None => Values::Words(subcommands.to_owned()),
    };
    text += &format!("                *) {} ;;\n", offer(positional));
    text + "            esac ;;\n"
}

fn offer(values: Values) -> String {
    match values {
        Values::Files => "files=yes".to_owned(),
        Values::Words(words) => format!("words=\"{words}\""),
    }
}
