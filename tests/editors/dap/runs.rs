//! Launching, moving and ending.

use serde_json::json;

use super::client::{Client, shown, text};
use super::{FACTORIAL, GCD, MAP, SORT, SUM};

#[test]
fn each_request_makes_the_motion_that_a_script_does() {
    let motions = [
        ("stepIn", "statement", "into"),
        ("stepIn", "line", "into"),
        ("next", "instruction", "step"),
        ("stepIn", "instruction", "step"),
        ("stepIn", "statement", "into"),
        ("stepBack", "instruction", "back"),
        ("next", "statement", "next"),
        ("stepBack", "statement", "reverse-next"),
        ("stepOut", "statement", "out"),
        ("reverseContinue", "statement", "reverse-continue"),
        ("continue", "statement", "continue"),
        ("stepBack", "statement", "reverse-next"),
    ];
    for (name, program) in [("a.imp", FACTORIAL), ("a.ezl", GCD), ("a.c", SORT), ("a.l2", SUM), ("a.l2", MAP)]
    {
        let mut client = Client::initialized(name, program);
        client.launch(json!({"stopOnEntry": true, "input": "3"}));
        client.event("stopped");
        let mut script = assert_cmd::Command::new(env!("CARGO_BIN_EXE_pidbg"));
        script.arg("script").arg(&client.program).args(["--json", "--input", "3"]);
        let lines = script.write_stdin(motions.map(|(.., command)| command).join("\n")).unwrap().stdout;
        let lines = String::from_utf8(lines).unwrap();
        assert_eq!(lines.lines().count(), motions.len());
        for ((request, granularity, _), line) in motions.into_iter().zip(lines.lines()) {
            client.go_by(request, granularity);
            assert!(line.starts_with(&format!("{{\"step\":{},", client.step())), "{name} {request}: {line}");
        }
    }
}

#[test]
fn a_program_with_errors_fails_the_launch_with_them() {
    let mut client = Client::initialized("a.ezl", "int main() {\n  return x +\n y;\n}");
    let errors = client.refusal("launch", json!({"program": client.program}));
    assert!(errors.starts_with("a.ezl:2:10: error: ") && errors.contains("\na.ezl:3:2: error: "), "{errors}");
    for (arguments, reason) in [
        (json!({"program": client.folder.path()}), "it is a folder"),
        (json!({"program": client.program, "lang": "cobol"}), "the languages are imp, pi"),
        (json!({"program": client.program, "set": {"n": [1]}}), "cannot set `n`"),
        (json!({"program": 7}), "the arguments of `launch` are wrong"),
    ] {
        assert!(client.refusal("launch", arguments).contains(reason), "{reason}");
    }
}

#[test]
fn a_launch_takes_the_language_the_input_and_starting_values() {
    let mut client = Client::initialized("a.txt", "if go then print (big + n + read ()) else ()");
    let set = json!({"n": 2, "go": true, "big": "100000000000000000000"});
    client.launch(json!({"lang": "L2", "input": "3", "set": set}));
    client.event("stopped");
    assert_eq!(client.output("stdout"), "100000000000000000005\n");
}

#[test]
fn the_end_stops_and_continuing_from_it_exits() {
    let mut client = Client::initialized("a.imp", FACTORIAL);
    client.launch(json!({}));
    assert_eq!(client.event("stopped")["description"], "Step 106: finished");
    assert_eq!(shown(&client.variables(0)), ["z = 24", "y = 0"]);
    client.go("stepBack");
    client.go("continue");
    assert!(!client.has_event("terminated"));
    client.ask("continue", json!({"threadId": 1}));
    assert_eq!(client.event("exited")["exitCode"], 0);
    client.event("terminated");
}

#[test]
fn without_debugging_nothing_stops() {
    for (program, code, words) in [(FACTORIAL, 0, "z = 24"), ("print 1 / 0", 3, "division by zero")] {
        let mut client = Client::initialized("a.imp", program);
        client.break_on(json!([{"line": 4}]));
        client.launch(json!({"noDebug": true, "stopOnEntry": true}));
        assert_eq!(client.event("exited")["exitCode"], code);
        client.event("terminated");
        assert!(!client.has_event("stopped"));
        assert!((client.output("console") + &client.output("stderr")).contains(words));
    }
}

#[test]
fn a_stuck_state_is_an_exception_that_can_be_rewound() {
    let mut client = Client::at_entry("a.imp", "let var d = 1 in\n  d := 0\n  print 6 / d\nend");
    assert_eq!(client.go("continue")["text"], "division by zero");
    let info = client.ask("exceptionInfo", json!({"threadId": 1}));
    assert_eq!(info["exceptionId"], "stuck");
    assert!(text(&info["details"]["message"]).ends_with("a.imp:3:13: this is 0"), "{info}");
    client.go("stepBack");
    assert_eq!(client.refusal("exceptionInfo", json!({"threadId": 1})), "the run is not stuck");
}

#[test]
fn a_restart_reads_the_file_again_and_keeps_the_breakpoints() {
    let mut client = Client::initialized("a.imp", FACTORIAL);
    client.break_on(json!([{"line": 5}]));
    client.launch(json!({}));
    client.event("stopped");
    std::fs::write(&client.program, "let var").unwrap();
    assert!(client.refusal("restart", json!({})).contains("error"));
    assert_eq!(client.console("z"), "4");
    std::fs::write(&client.program, FACTORIAL.replace("y = 4", "y = 6")).unwrap();
    assert_eq!(client.go("restart")["hitBreakpointIds"], json!([1]));
    assert_eq!(client.console("z"), "6");
    client.ask("restart", json!({"arguments": {"program": client.program, "stopOnEntry": true}}));
    assert_eq!(client.event("stopped")["reason"], "entry");
}

#[test]
fn output_is_whole_each_time_that_the_run_passes_it() {
    let program = "let var n = 0 in while n < 5000 do print n  n := n + 1 end end";
    let expected: String = (0..5000).map(|n| format!("{n}\n")).collect();
    let mut client = Client::at_entry("a.imp", program);
    for _ in 0..2 {
        client.go("continue");
        assert!(client.output("stdout") == expected);
        client.go("reverseContinue");
        assert_eq!(client.output("stdout"), "");
        assert!(client.output("console").contains("Went back over 5,000 writes"));
    }
}

#[test]
fn a_character_that_is_printed_a_byte_at_a_time_arrives_whole() {
    let program =
        r#"int main() { for (int i = 0; i < 900; i++) { printf("%c", 195); printf("%c", 169); } return 0; }"#;
    let mut client = Client::at_entry("a.ezl", program);
    for _ in 0..2 {
        client.go("continue");
        assert_eq!(client.output("stdout"), "é".repeat(900));
        client.go("reverseContinue");
    }
}

#[test]
fn a_memory_error_is_an_exception_and_a_leak_is_reported() {
    let mut client =
        Client::at_entry("a.c", "int main() {\n  int v[2];\n  for (int i = 0; i <= 2; i++) v[i] = i;\n}");
    assert_eq!(client.go("continue")["reason"], "exception");
    assert!(client.output("stderr").starts_with("a.c:3:"));

    let mut client = Client::at_entry("a.c", "#include <stdlib.h>\nint main() {\n  malloc(8);\n}");
    assert_eq!(client.go("continue")["reason"], "end");
    assert!(client.output("console").contains("a.c:3:3: warning: "));
}
