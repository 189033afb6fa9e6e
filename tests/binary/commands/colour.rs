//! One rule decides on colour, wherever pidbg writes.

use std::path::Path;
use std::process::Command;

use crate::root;
use crate::terminal::Terminal;

const COMMANDS: [&str; 6] = [
    "run samples/dangling.imp",
    "run nowhere.imp",
    "ir samples/factorial.imp",
    "--help",
    "help run",
    "--wrong",
];

struct Case {
    variables: &'static str,
    on_terminal: bool,
    in_pipe: bool,
}

const CASES: [Case; 11] = [
    Case { variables: "", on_terminal: true, in_pipe: false },
    Case { variables: "CLICOLOR=1", on_terminal: true, in_pipe: false },
    Case { variables: "CLICOLOR=0", on_terminal: false, in_pipe: false },
    Case { variables: "CLICOLOR_FORCE=1", on_terminal: true, in_pipe: true },
    Case { variables: "CLICOLOR_FORCE=0", on_terminal: true, in_pipe: false },
    Case { variables: "CLICOLOR_FORCE=1 CLICOLOR=0 TERM=dumb", on_terminal: true, in_pipe: true },
    Case { variables: "NO_COLOR=1", on_terminal: false, in_pipe: false },
    Case { variables: "NO_COLOR=1 CLICOLOR_FORCE=1", on_terminal: false, in_pipe: false },
    Case { variables: "NO_COLOR= CLICOLOR= CLICOLOR_FORCE=", on_terminal: true, in_pipe: false },
    Case { variables: "TERM=dumb", on_terminal: false, in_pipe: false },
    Case { variables: "TERM=dumb CI=true CLICOLOR=1", on_terminal: false, in_pipe: false },
];

/// The arguments with which `env` runs pidbg under these variables alone.
fn under<'a>(variables: &'a str, command: &'a str) -> Vec<&'a str> {
    let mut arguments = vec!["-i", "TERM=xterm"];
    arguments.extend(variables.split_whitespace());
    arguments.push(env!("CARGO_BIN_EXE_pidbg"));
    arguments.extend(command.split(' '));
    arguments
}

fn has_escapes_in_pipe(variables: &str, command: &str) -> bool {
    let output = Command::new("env").args(under(variables, command)).current_dir(root()).output().unwrap();
    output.stdout.contains(&0x1b) || output.stderr.contains(&0x1b)
}

fn start(variables: &str, command: &str) -> Terminal {
    Terminal::start_program(Path::new("env"), &under(variables, command), root(), (100, 50))
}

fn any_cell(terminal: &Terminal, test: impl Fn(&vt100::Cell) -> bool) -> bool {
    (0..50).any(|row| (0..100).any(|column| terminal.screen().cell(row, column).is_some_and(&test)))
}

fn is_coloured(cell: &vt100::Cell) -> bool {
    cell.fgcolor() != vt100::Color::Default
}

#[test]
fn every_message_follows_the_variables() {
    for Case { variables, on_terminal, in_pipe } in CASES {
        for command in COMMANDS {
            assert_eq!(has_escapes_in_pipe(variables, command), in_pipe, "{variables} pidbg {command} | cat");
            let mut terminal = start(variables, command);
            terminal.wait_for_exit();
            let is_styled = any_cell(&terminal, |cell| is_coloured(cell) || cell.bold());
            assert_eq!(is_styled, on_terminal, "{variables} pidbg {command}");
        }
    }
}

#[test]
fn the_screen_follows_the_variables() {
    for Case { variables, on_terminal, .. } in CASES {
        let mut terminal = start(variables, "samples/factorial.imp");
        terminal.wait_for("while");
        assert_eq!(any_cell(&terminal, is_coloured), on_terminal, "{variables}");
    }
}

#[test]
fn what_a_script_reads_never_has_colour() {
    for command in
        ["run samples/dangling.imp --json", "run samples/gcd.ezl", "trace samples/factorial.imp", "man"]
    {
        assert!(!has_escapes_in_pipe("CLICOLOR_FORCE=1", command), "{command}");
    }
}
