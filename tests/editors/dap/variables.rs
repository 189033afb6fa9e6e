//! Frames, scopes and variables.

use serde_json::{Value, json};

use super::breakpoints::watch;
use super::client::{Client, list, shown, text};
use super::{FACTORIAL, LIST, SORT};

const DEEP_IMP: &str = "rec down(n) {\n  if (n > 0) { down(n - 1) } else {\n print n }\n};\ndown(99999)";
const DEEP_C: &str =
    "void down(int n) {\n  if (n > 0) down(n - 1); else\n  n++;\n}\nint main() { down(99998); }";
const DEEP_L2: &str =
    "let rec down n =\n  if n > 0 then 1 + down (n - 1) else (\n  print n; 0) in\ndown 99999 + 1";

fn page(client: &mut Client, parent: &Value, start: u64, count: u64) -> Vec<Value> {
    let reference = &parent["variablesReference"];
    let arguments =
        json!({"variablesReference": reference, "filter": "indexed", "start": start, "count": count});
    list(client.ask("variables", arguments)["variables"].take())
}

#[test]
fn the_panes_and_the_next_rule_follow_the_variables() {
    let mut client = Client::at_line("a.imp", FACTORIAL, 4);
    client.go_by("next", "instruction");
    let scopes = client.scopes(0);
    let names: Vec<_> = scopes.iter().map(|it| text(&it["name"])).collect();
    assert_eq!(names, ["Variables", "Control", "Values", "Environment", "Memory", "Next step"]);
    assert!(shown(&client.open(&scopes[1]))[0].contains("Mul(Id(z), Id(y))"));
    assert_eq!(shown(&client.open(&scopes[5]))[..2], ["state = 23", "rule = Mul"]);
    let frame = client.frame(0);
    assert_eq!((&frame["column"], &frame["endColumn"]), (&json!(10), &json!(15)));
}

/// On that line, `down` has called itself from line 2 until `n` is 0.
fn check_deep_calls(name: &str, program: &str, line: u64, frames: usize) {
    let mut client = Client::at_line(name, program, line);
    let trace = client.ask("stackTrace", json!({"threadId": 1, "startFrame": 70_000, "levels": 20}));
    assert_eq!(trace["totalFrames"], frames, "{name}");
    assert_eq!(trace["stackFrames"].as_array().unwrap().len(), 20);
    let frame = &trace["stackFrames"][1];
    assert_eq!((&frame["name"], &frame["line"]), (&json!("down(n = 70001)"), &json!(2)), "{name}");
    assert_eq!(
        client.ask("evaluate", json!({"expression": "n + 1", "frameId": frame["id"]}))["result"],
        "70002"
    );
    assert_eq!(shown(&client.variables(70_001)), ["n = 70001"], "{name}");
    assert_eq!(client.frame(frames - 1)["name"], "the program");
    assert_eq!(client.ask("stackTrace", json!({"startFrame": frames}))["stackFrames"], json!([]));
}

#[test]
fn a_hundred_thousand_frames_are_paged_and_each_has_its_own_variables() {
    check_deep_calls("a.imp", DEEP_IMP, 3, 100_001);
    check_deep_calls("a.c", DEEP_C, 3, 100_001);
    check_deep_calls("a.l2", DEEP_L2, 3, 100_001);
}

/// On that line, `l[999999]` is 7, and `l[999998]` is about to change.
fn check_long_sequence(name: &str, program: &str, line: u64, len: u64) {
    let mut client = Client::at_line(name, program, line);
    let whole = client.ask("evaluate", json!({"expression": "l", "context": "watch"}));
    assert_eq!(whole["indexedVariables"], len, "{name}");
    assert!(text(&whole["result"]).len() < 200);
    let last = page(&mut client, &whole, 999_998, 2);
    assert_eq!(shown(&last), ["[999998] = 0", "[999999] = 7"], "{name}");
    assert_eq!(last[1]["evaluateName"], "l[999999]");
    assert_eq!(page(&mut client, &whole, len - 1, 100).len(), 1);
    assert!(page(&mut client, &whole, u64::MAX, u64::MAX).is_empty());

    // A client that does not page gets slices.
    let slices = client.open(&whole);
    assert_eq!(slices[99]["name"], "[990000..999999]");
    assert_eq!(shown(&page(&mut client, &slices[99], 9999, 5)), ["[999999] = 7"]);

    watch(&mut client, json!({"variablesReference": whole["variablesReference"], "name": "[999998]"}), "");
    assert!(text(&client.go("continue")["description"]).ends_with("changes of l[999998]"), "{name}");
}

#[test]
fn a_million_elements_are_paged() {
    let list = "var l = [0];\nwhile (len(l) < 1000000) { l := l ++ l };\nl[999999] := 7;\nl[999998] := 8";
    check_long_sequence("a.imp", list, 4, 1 << 20);
    let array = "int l[1000000];\nint main() {\n  l[999999] = 7;\n  l[999998] = 8;\n}";
    check_long_sequence("a.c", array, 4, 1_000_000);
}

#[test]
fn a_dangling_pointer_says_so_and_does_not_open() {
    let mut client = Client::at_line("a.imp", include_str!("../../../samples/dangling.imp"), 7);
    let variables = client.variables(0);
    assert_eq!(shown(&variables), ["p = Loc(1) (dangling)"]);
    assert_eq!(variables[0]["variablesReference"], 0);
}

#[test]
fn lists_and_pointers_open() {
    let mut client =
        Client::at_line("a.imp", "let var l = [1, [2, 3]] in let var p = &l in\nprint 0 end end", 2);
    let pointer = client.variables(0).remove(1);
    let pointee = client.open(&pointer).remove(0);
    assert_eq!((&pointee["value"], &pointee["evaluateName"]), (&json!("[1, [2, 3]]"), &json!("*p")));
    let inner = client.open(&pointee).remove(1);
    let elements = client.open(&inner);
    assert_eq!(shown(&elements), ["[0] = 2", "[1] = 3"]);
    assert_eq!(client.console(text(&elements[1]["evaluateName"])), "3");

    let value = client.ask("evaluate", json!({"expression": "l[1] << 4", "context": "watch"}));
    assert_eq!(shown(&client.open(&value)), ["[0] = 2", "[1] = 3", "[2] = 4"]);
}

#[test]
fn a_linked_list_opens_node_by_node_and_each_part_has_an_expression() {
    let mut client = Client::at_line("a.c", LIST, 21);
    let mut pointer = client.variables(0).remove(0);
    assert_eq!(pointer["type"], "Node *");
    for key in ["9", "4", "1"] {
        let node = client.open(&pointer).remove(0);
        let mut fields = client.open(&node);
        assert_eq!(shown(&fields)[0], format!("key = {key}"));
        assert_eq!(client.console(text(&fields[0]["evaluateName"])), key);
        pointer = fields.remove(1);
    }
    assert_eq!((&pointer["value"], &pointer["variablesReference"]), (&json!("NULL"), &json!(0)));

    client.break_on(json!([{"line": 25}]));
    client.go("continue");
    let freed = client.variables(0).remove(0);
    assert!(text(&freed["value"]).contains("dangling") && freed["variablesReference"] == 0, "{freed}");
}

#[test]
fn a_pointer_into_an_array_opens_into_its_element_and_the_array() {
    let mut client = Client::at_line("a.c", SORT, 6);
    let pointer = client.variables(0).remove(1);
    let pointees = client.open(&pointer);
    assert_eq!(shown(&pointees), ["→ [4] = 2", "in v = {31, 4, 15, 9, 2}"]);
    let elements = client.open(&pointees[1]);
    assert_eq!(shown(&elements)[3], "[3] = 9");
    // `b[3]` would be another cell.
    assert_eq!(elements[3].get("evaluateName"), None);

    watch(&mut client, json!({"variablesReference": pointer["variablesReference"], "name": "→ [4]"}), "");
    assert_eq!(client.go("continue")["reason"], "data breakpoint");
    assert_eq!(client.console("*b"), "31");
}

#[test]
fn globals_have_a_scope_of_their_own() {
    let mut client =
        Client::at_line("a.c", "struct { int x; char s[3]; } g = {1, \"a\"};\nint main() {\n  g.x++;\n}", 3);
    let globals = client.scopes(0).remove(1);
    assert_eq!(globals["name"], "Global variables");
    let record = client.open(&globals).remove(0);
    let fields = client.open(&record);
    assert_eq!(shown(&fields), ["x = 1", "s = \"a\""]);
    assert_eq!(client.open(&fields[1])[0]["evaluateName"], "g.s[0]");
}

#[test]
fn a_list_of_a_million_values_is_paged() {
    let program = "let r = new nil in for i = 1 to 1000000 do r := i :: !r; let l = !r in\nprint (hd l)";
    let mut client = Client::at_line("a.l2", program, 2);
    let whole = client.variables(0).remove(1);
    assert_eq!((&whole["indexedVariables"], &whole["type"]), (&json!(1_000_000), &json!("list int")));
    assert_eq!(shown(&page(&mut client, &whole, 999_998, 5)), ["[999998] = 2", "[999999] = 1"]);
}

#[test]
fn pairs_and_closures_open() {
    let program = "let add a = fn b => a + b in let p = (just 1, add 5) in\nprint ((snd p) 1)";
    let mut client = Client::at_line("a.l2", program, 2);
    let pair = client.ask("evaluate", json!({"expression": "p"}));
    let halves = client.open(&pair);
    assert_eq!(shown(&halves)[0], "fst = just 1");
    assert_eq!(shown(&client.open(&halves[0])), ["just = 1"]);
    assert_eq!(shown(&client.open(&halves[1])), ["a = 5"]);
}
