//! Tab, pressed in real shells.

use std::path::Path;

use crate::run;
use crate::terminal::Terminal;

/// What is typed after `pidbg`, and what one Tab makes of it.
const COMPLETIONS: [(&str, &str); 23] = [
    ("tr", "trace"),
    ("pro", "program.imp"),
    ("--max", "--max-steps"),
    ("program.imp --lang e", "program.imp --lang ezl"),
    ("--lang imp pro", "--lang imp program.imp"),
    // Both a subcommand and a file begin like this.
    ("sc", "scri"),
    ("run ", "run"),
    ("run pro", "run program.imp"),
    ("run tw", r"run two\ words.imp"),
    ("run fol\t", "run folder/inner.l2"),
    ("run --js", "run --json"),
    ("run --json pro", "run --json program.imp"),
    ("run --set n=5 pro", "run --set n=5 program.imp"),
    ("run --max-steps pro", "run --max-steps pro"),
    ("trace program.imp --fo", "trace program.imp --format"),
    ("trace program.imp --format la", "trace program.imp --format latex"),
    ("trace --format=ma", "trace --format=markdown"),
    ("quiz program.imp --format j", "quiz program.imp --format json"),
    ("check program.imp tw", r"check program.imp two\ words.imp"),
    ("diff program.imp mi", "diff program.imp mine.jsonl"),
    ("script -e step pro", "script -e step program.imp"),
    ("completions z", "completions zsh"),
    ("help ch", "help check"),
];

/// `setup` loads the script from `../_pidbg`.
fn check_completions(shell: &str, flags: &[&str], setup: &str) {
    let home = tempfile::tempdir().unwrap();
    let folder = home.path().join("work");
    std::fs::create_dir_all(folder.join("folder")).unwrap();
    for file in ["program.imp", "two words.imp", "scribble.imp", "mine.jsonl", "folder/inner.l2"] {
        std::fs::write(folder.join(file), "").unwrap();
    }
    std::fs::write(home.path().join("_pidbg"), run(&format!("completions {shell}"), "").out).unwrap();

    let home_variable = format!("HOME={}", home.path().display());
    let arguments = [&[home_variable.as_str(), "PS1=ready> ", shell], flags].concat();
    let mut terminal = Terminal::start_program(Path::new("env"), &arguments, &folder, (120, 200));
    terminal
        .wait_for("ready>")
        .send(&format!("{setup}; echo loaded$((1 + 1))\r"))
        .wait_for("loaded2\nready>");
    for (index, (typed, expected)) in COMPLETIONS.into_iter().enumerate() {
        // The line is made a comment and entered, so it stays on the screen as it was completed.
        let mark = format!("%{index}%");
        terminal.send(&format!("pidbg {typed}\t{mark}\x01#\r")).wait_for(&format!("{mark}\nready>"));
        let screen = terminal.screen().contents();
        let line = screen.split(&mark).next().unwrap().rsplit("#pidbg ").next().unwrap();
        assert_eq!(line.trim_end_matches([' ', '=']), expected, "{shell}, after `{typed}`:\n{screen}");
    }
}

const ZSH_SETUP: &str = "bindkey -e; setopt interactive_comments no_auto_list; autoload compinit";

#[test]
fn bash_completes() {
    check_completions("bash", &["--norc", "--noprofile"], "source ../_pidbg");
}

#[test]
#[ignore = "needs zsh"]
fn zsh_completes_from_a_sourced_script() {
    check_completions("zsh", &["-f"], &format!("{ZSH_SETUP}; compinit -u -D; source ../_pidbg"));
}

#[test]
#[ignore = "needs zsh"]
fn zsh_completes_from_its_function_path() {
    check_completions("zsh", &["-f"], &format!("{ZSH_SETUP}; fpath=(~ $fpath); compinit -u -D"));
}
