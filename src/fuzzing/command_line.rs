//! Runs `pidbg script` and `pidbg diff`, from their arguments to their output.

use std::fs;

use super::{INPUT, MOST_STEPS, enter_scratch_folder, parts};
use crate::cli;
use crate::lang::Language;

pub fn commands(bytes: &[u8]) {
    let [language, program, commands] = parts(bytes);
    // With no command it would wait for some.
    let mut arguments = vec!["--execute=step".to_owned()];
    arguments.extend(String::from_utf8_lossy(commands).lines().map(|line| format!("--execute={line}")));
    if bytes.len().is_multiple_of(2) {
        arguments.push("--json".to_owned());
    }
    pidbg("script", language, program, arguments);
}

pub fn diff(bytes: &[u8]) {
    let [language, program, trace] = parts(bytes);
    enter_scratch_folder();
    fs::write("trace", trace).unwrap();
    pidbg("diff", language, program, vec!["trace".to_owned()]);
}

fn pidbg(subcommand: &str, language: &[u8], program: &[u8], arguments: Vec<String>) {
    let Some(language) = Language::named(&String::from_utf8_lossy(language)) else { return };
    enter_scratch_folder();
    fs::write("program", program).unwrap();
    let most_steps = MOST_STEPS.to_string();
    let words = [
        "pidbg",
        subcommand,
        "program",
        "--lang",
        language.name,
        "--input",
        INPUT,
        "--max-steps",
        &most_steps,
    ];
    cli::main(words.map(str::to_owned).into_iter().chain(arguments).map(Into::into)).unwrap();
}
