//! Expressions, commands and input in the debug console.

use serde_json::json;

use super::client::{Client, list, text};
use super::{ENDLESS, FACTORIAL, SUM};

#[test]
fn it_takes_expressions_and_commands() {
    let mut client = Client::at_line("a.imp", FACTORIAL, 5);
    assert_eq!(client.console("z * 2"), "8");
    assert_eq!(client.console("print y"), "4");
    assert!(client.console("state").starts_with("control "));
    client.console("why z");
    client.event("continued");
    assert_eq!(client.event("stopped")["description"], "Step 27: #ASSIGN");
    assert!(
        client.refusal("evaluate", json!({"expression": "goto", "context": "repl"})).contains("write `goto")
    );
    client.console("quit");
    client.event("terminated");
}

#[test]
fn a_hover_or_a_watch_never_runs_a_command() {
    let mut client = Client::at_line("a.imp", FACTORIAL, 5);
    for context in ["hover", "watch", "clipboard", "variables"] {
        client.refusal("evaluate", json!({"expression": "next", "context": context}));
        assert_eq!(client.ask("evaluate", json!({"expression": "z", "context": context}))["result"], "4");
    }
    assert!(!client.has_event("stopped"));
}

#[test]
fn a_variable_wins_over_a_command_of_its_name() {
    let mut client = Client::at_line("a.imp", ENDLESS, 3);
    assert_eq!(client.console("n + 1"), "1");
    assert_eq!(client.console("n"), "0");
    assert!(!client.has_event("stopped"));
    client.console(":n");
    client.event("stopped");
    assert_eq!(client.console("n"), "1");
}

#[test]
fn it_completes_commands_names_and_rules() {
    let mut client = Client::at_entry("a.imp", ENDLESS);
    for (typed, expected) in [
        ("n", &["n", "next"][..]),
        (":n", &["next"]),
        ("1 + n", &["n"]),
        ("break #MU", &["#MUL"]),
        ("zz", &[]),
    ] {
        let targets = list(client.ask("completions", json!({"text": typed, "column": 99}))["targets"].take());
        assert_eq!(targets.iter().map(|it| text(&it["label"])).collect::<Vec<_>>(), expected, "{typed}");
    }
}

#[test]
fn a_read_stops_the_run_until_a_line_answers_it() {
    let mut client = Client::at_entry("a.l2", SUM);
    assert!(text(&client.go("continue")["description"]).ends_with("waiting for input"));
    assert!(
        client
            .refusal("evaluate", json!({"expression": "next", "context": "repl"}))
            .ends_with("type it again")
    );
    assert!(client.console(":backtrace").starts_with("#0 the program"));
    client.console("4");
    client.event("continued");
    assert_eq!(client.event("stopped")["reason"], "end");
    assert_eq!(client.output("stdout"), "10\n");
    client.go("reverseContinue");
    assert_eq!(client.go("continue")["reason"], "end");

    client.console("input");
    assert_eq!(client.event("stopped")["reason"], "entry");
    client.go("continue");
    client.console(":eof");
    assert_eq!(client.event("stopped")["reason"], "exception");
}
