//! Every kind of breakpoint.

use serde_json::{Value, json};

use super::client::{Client, list, shown, text};
use super::{FACTORIAL, GCD, MAP, SORT};

#[test]
fn one_on_a_line_with_no_statement_moves_to_the_nearest() {
    let mut client = Client::at_entry("a.ezl", GCD);
    let set = client.break_on(json!([{"line": 1}, {"line": 5}, {"line": 9}, {"line": 400}]));
    assert_eq!(set.iter().map(|it| it["line"].clone()).collect::<Vec<_>>(), [3, 4, 9, 10]);
    assert!(set.iter().all(|it| it["verified"] == true));
}

#[test]
fn one_holds_in_state_0() {
    let mut client = Client::initialized("a.imp", "print 1");
    client.break_on(json!([{"line": 1}, {"line": 1, "logMessage": "first"}]));
    client.launch(json!({}));
    assert_eq!(client.event("stopped")["reason"], "breakpoint");
    assert_eq!((client.step(), client.output("console")), (0, "first\n".to_owned()));
}

#[test]
fn a_condition_holds_in_both_directions_and_a_wrong_one_says_why() {
    let mut client = Client::at_entry("a.imp", FACTORIAL);
    let set = client.break_on(json!([{"line": 4, "condition": "y == 2"}, {"line": 5, "condition": "q > 1"}]));
    assert_eq!(set[1]["verified"], false);
    assert!(text(&set[1]["message"]).contains("no `q`"));
    assert_eq!(client.go("continue")["hitBreakpointIds"], json!([set[0]["id"]]));
    assert_eq!(client.go("continue")["reason"], "end");
    assert_eq!(client.go("reverseContinue")["description"], "Step 64: line 4 if y == 2");
    assert_eq!(client.go("reverseContinue")["reason"], "entry");
}

#[test]
fn a_function_breakpoint_takes_any_target() {
    for (name, program, breakpoint, description) in [
        ("a.imp", FACTORIAL, json!({"name": "#assign"}), "#ASSIGN"),
        ("a.imp", FACTORIAL, json!({"name": "#MUL if y == 1"}), "#MUL if y == 1"),
        ("a.ezl", GCD, json!({"name": "gcd", "condition": "b == 0"}), "calls of gcd if b == 0"),
        ("a.c", SORT, json!({"name": "swap", "condition": "*a == 15"}), "calls of swap if *a == 15"),
        ("a.l2", MAP, json!({"name": "square", "condition": "n = 2"}), "calls of square if n = 2"),
        ("a.l2", MAP, json!({"name": "E-Pipe"}), "E-Pipe"),
    ] {
        let mut client = Client::at_entry(name, program);
        let arguments = json!({"breakpoints": [{"name": "nowhere"}, {"name": ""}, breakpoint]});
        let set = list(client.ask("setFunctionBreakpoints", arguments)["breakpoints"].take());
        assert_eq!(set.iter().map(|it| it["verified"].clone()).collect::<Vec<_>>(), [false, false, true]);
        let stop = client.go("continue");
        assert_eq!(stop["reason"], "function breakpoint");
        assert!(text(&stop["description"]).ends_with(description), "{stop}");
    }
}

#[test]
fn a_logpoint_speaks_without_stopping_or_shortening_a_step() {
    let mut client = Client::at_entry("a.imp", FACTORIAL);
    let set = client.break_on(json!([
        {"line": 5, "logMessage": "z = {z}, {} {6 / (y - 1)} {", "condition": "y < 3"},
        {"line": 4, "logMessage": "{q}"},
    ]));
    assert_eq!(set[1]["verified"], false);
    assert_eq!(client.go("continue")["reason"], "end");
    assert!(client.output("console").starts_with("z = 24, {} 6 {\nz = 24, {} <division by zero"));

    assert_eq!(client.go("stepBack")["reason"], "step");
    while client.frame(0)["line"] != 4 {
        client.go("stepBack");
    }
    assert_eq!(client.output("console"), "");
    assert_eq!(client.go("next")["reason"], "step");
    assert_eq!((client.frame(0)["line"].take(), client.output("console").lines().count()), (json!(5), 1));
}

pub fn watch(client: &mut Client, info: Value, condition: &str) {
    let id = client.ask("dataBreakpointInfo", info)["dataId"].take();
    let set =
        client.ask("setDataBreakpoints", json!({"breakpoints": [{"dataId": id, "condition": condition}]}));
    assert_eq!(set["breakpoints"][0]["verified"], true, "{set}");
}

#[test]
fn a_data_breakpoint_stops_after_each_change_and_outlasts_a_restart() {
    let mut client = Client::at_line("a.imp", FACTORIAL, 4);
    let scope = client.scopes(0)[0]["variablesReference"].take();
    watch(&mut client, json!({"variablesReference": scope, "name": "z"}), "z > 4");
    assert_eq!(client.go("continue")["reason"], "data breakpoint");
    assert_eq!(shown(&client.variables(0)), ["z = 12", "y = 3"]);
    client.go("restart");
    assert_eq!(client.go("continue")["description"], "Step 49: changes of z if z > 4");

    watch(&mut client, json!({"name": "y"}), "");
    client.go("reverseContinue");
    assert_eq!(shown(&client.variables(0)), ["z = 4", "y = 3"]);
    assert_eq!(client.ask("dataBreakpointInfo", json!({"name": "y + 1"}))["dataId"], Value::Null);
}

#[test]
fn the_client_hears_of_one_that_the_console_deletes() {
    let mut client = Client::at_entry("a.imp", FACTORIAL);
    client.break_on(json!([{"line": 4}]));
    assert_eq!(client.console("break 5"), "breakpoint 2: line 5");
    client.console("delete 1");
    assert_eq!(client.event("breakpoint")["reason"], "removed");
    client.break_on(json!([]));
    client.go("continue");
    assert_eq!(client.frame(0)["line"], 5);
}
