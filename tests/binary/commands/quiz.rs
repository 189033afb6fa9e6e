//! `pidbg quiz`.

use std::collections::HashSet;

use crate::{files_in, pidbg, run};

#[test]
fn one_seed_gives_one_sheet_in_every_format() {
    let sheet = |flags: &str| run(&format!("quiz samples/factorial.imp {flags}"), "");
    let lines = sheet("--format json --seed 7").json_lines();
    assert_eq!(lines.len(), 10);
    assert_eq!(lines[..3], sheet("--format json --seed 7 --questions 3").json_lines());
    assert_ne!(lines, sheet("--format json --seed 8").json_lines());
    let markdown = sheet("--format markdown --seed 7").out;
    let steps: Vec<_> =
        markdown.lines().filter_map(|line| line.strip_prefix("| State ")?.strip_suffix(" | |")).collect();
    assert_eq!(steps, lines.iter().map(|line| line["step"].to_string()).collect::<Vec<_>>());
    insta::assert_snapshot!(
        sheet("--format markdown --questions 3").out + &sheet("--format latex --questions 3").out
    );
}

#[test]
fn every_sample_has_a_sheet_whose_answers_are_among_its_choices() {
    for sample in files_in("samples") {
        let file = sample.to_str().unwrap();
        let ran = pidbg(&["quiz", file, "--format", "json", "--input", "3 4 5 6"], "");
        let lines = ran.json_lines();
        assert!(ran.code == 0 && (lines.len() == 10 || ran.err.contains("has only")), "{file}: {}", ran.err);
        for line in lines {
            assert_eq!(
                Vec::from_iter(line.as_object().unwrap().keys()),
                ["step", "question", "choices", "answer"]
            );
            let choices = line["choices"].as_array().unwrap();
            assert!(choices.len() > 1 && choices.contains(&line["answer"]), "{file}: {line}");
            assert_eq!(choices.iter().collect::<HashSet<_>>().len(), choices.len(), "{file}: {line}");
        }
    }
}

#[test]
fn a_short_run_gives_what_it_has_and_wrong_usage_is_explained() {
    let ran = run("quiz - --format json --questions 1000", "print 1");
    assert!(ran.code == 0 && ran.err.contains(&format!("has only {} questions", ran.json_lines().len())));
    for (line, program, code, message) in [
        ("quiz samples/factorial.imp", "", 2, "needs a terminal"),
        ("quiz samples/factorial.imp --questions 0", "", 2, "1 or more"),
        ("quiz - --lang l2 --format json", "3", 2, "takes no step"),
        ("quiz - --format json", "print (", 1, "error"),
    ] {
        let ran = run(line, program);
        assert!(ran.code == code && ran.err.contains(message) && ran.out.is_empty(), "{line}: {}", ran.err);
    }
    assert_eq!(run("quiz - --format json", "var i = 0; while True { i := i + 1 }").json_lines().len(), 10);
}

#[cfg(unix)]
#[test]
fn it_is_taken_in_a_terminal_and_leaves_the_score_there() {
    let arguments = ["quiz", "samples/factorial.imp", "--questions", "2", "--seed", "7"];
    let first = &pidbg(&[&arguments[..], &["--format", "json"]].concat(), "").json_lines()[0];
    let right =
        first["choices"].as_array().unwrap().iter().position(|choice| *choice == first["answer"]).unwrap();
    let mut terminal = crate::terminal::Terminal::start(&arguments, crate::root(), (80, 24));
    terminal.wait_for("question 1 of 2").wait_for(first["question"].as_str().unwrap());
    terminal.send(&"abcd"[right..=right]).wait_for("Right").send("\r").wait_for("question 2 of 2");
    terminal.send("q").wait_for("Score: 1 of 1");
    assert_eq!(terminal.send("q").wait_for_exit(), 0);
    assert!(!terminal.screen().alternate_screen() && terminal.screen().contents().contains("1 of 1"));
}
