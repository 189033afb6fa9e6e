//! Setting variables.

use serde_json::{Value, json};

use super::breakpoints::watch;
use super::client::{Client, shown, text};
use super::{ENDLESS, FACTORIAL, LIST, SORT};

fn change(parent: &Value, name: &str, value: &str) -> Value {
    json!({"variablesReference": parent["variablesReference"], "name": name, "value": value})
}

#[test]
fn a_variable_is_set_in_this_state_until_unset_takes_it_back() {
    let mut client = Client::at_line("a.imp", FACTORIAL, 4);
    let scope = client.scopes(0).remove(0);
    assert_eq!(client.ask("setVariable", change(&scope, "y", "y + 1"))["value"], "5");
    assert_eq!(client.event("invalidated")["areas"], json!(["variables"]));
    assert_eq!(shown(&client.open(&scope)), ["z = 1", "y = 5"]);
    client.go("continue");
    assert_eq!(client.console("z"), "120");
    client.console("unset");
    assert_eq!(client.event("stopped")["description"], "Step 106: the program's own run");
    assert_eq!(client.console("z"), "24");
}

#[test]
fn elements_fields_and_pointees_are_set() {
    let mut client = Client::at_line("a.imp", "let var l = [1, [2, 3]] in\nprint l end", 2);
    let list = client.variables(0).remove(0);
    let inner = client.open(&list).remove(1);
    client.ask("setVariable", change(&inner, "[0]", "9"));
    assert_eq!(client.console("l"), "[1, [9, 3]]");

    let mut client = Client::at_line("a.c", LIST, 21);
    let head = client.variables(0).remove(0);
    let node = client.open(&head).remove(0);
    client.ask("setVariable", change(&node, "key", "7"));
    client.ask("setExpression", json!({"expression": "head->next->key", "value": "2 + 3"}));
    client.go("continue");
    assert_eq!(client.output("stdout"), "7\n5\n1\n");
}

#[test]
fn a_request_or_a_command_acts_in_the_selected_call() {
    let mut client = Client::at_line("a.c", SORT, 6);
    let outer = client.scopes(1).remove(0);
    assert_eq!(client.ask("setVariable", change(&outer, "least", "3"))["value"], "3");
    let frame = client.frame(1)["id"].take();
    for (line, result) in [("set v[1] = least", "3"), ("v", "{31, 3, 15, 9, 2}")] {
        let answer = client.ask("evaluate", json!({"expression": line, "context": "repl", "frameId": frame}));
        assert_eq!(answer["result"], result);
    }
    assert!(client.console("frame").starts_with("#0 swap"));
}

#[test]
fn what_cannot_be_set_is_refused_with_the_reason() {
    let mut client = Client::at_line("a.imp", "let const k = 1 in let var x = 2 in\nprint x end end", 2);
    let scopes = client.scopes(0);
    for (scope, name, value, reason) in [
        (0, "k", "2", "`k` cannot be set"),
        (0, "x", "1 / 0", "division by zero"),
        (0, "x", "(", "`x` cannot be set"),
        (1, "0", "2", "is not one of the program's variables"),
    ] {
        let refusal = client.refusal("setVariable", change(&scopes[scope], name, value));
        assert!(refusal.contains(reason), "{refusal}");
    }
    assert_eq!(shown(&client.variables(0)), ["k = 1", "x = 2"]);

    let mut client = Client::at_line("a.imp", ENDLESS, 3);
    client.ask("continue", json!({"threadId": 1}));
    let refusal = client.refusal("evaluate", json!({"expression": "set n = 0", "context": "repl"}));
    assert_eq!(refusal, "pause the run before changing it");
    assert!(text(&client.go("pause")["description"]).ends_with("paused"));
}

#[test]
fn a_cell_that_only_a_closure_holds_is_set_and_watched() {
    let mut client = Client::at_line("a.l2", include_str!("../../../samples/counter.l2"), 8);
    let closure = client.ask("evaluate", json!({"expression": "b"}));
    let reference = client.open(&closure).remove(0);
    assert_eq!(shown(&client.open(&reference)), ["→ ℓ1 = 10"]);
    assert_eq!(client.ask("setVariable", change(&reference, "→ ℓ1", "20"))["value"], "20");
    watch(&mut client, json!({"variablesReference": reference["variablesReference"], "name": "→ ℓ1"}), "");
    assert!(text(&client.go("continue")["description"]).ends_with("changes of ℓ1"));
    client.go("continue");
    assert_eq!(client.output("stdout"), "1\n2\n21\n");
}
