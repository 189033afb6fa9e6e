//! Faults that other adapters have shipped, a test for each kind.

use serde_json::{Value, json};

use super::client::{Client, text};
use super::{ENDLESS, FACTORIAL};
use crate::server::framed;

#[test]
fn nothing_is_sent_before_the_answer_to_initialize() {
    let mut client = Client::silent("a.imp", FACTORIAL);
    assert!(client.refusal("launch", json!({"program": client.program})).contains("must come first"));
    assert_eq!(client.ask("initialize", json!({"adapterID": "pidbg"}))["supportsStepBack"], true);
    assert!(client.events.is_empty());
    client.event("initialized");
}

#[test]
fn launch_and_configuration_come_in_either_order() {
    for order in [["launch", "break", "done"], ["break", "launch", "done"], ["break", "done", "launch"]] {
        let mut client = Client::initialized("a.imp", FACTORIAL);
        for request in order {
            assert!(!client.has_event("stopped"), "{order:?}");
            match request {
                "launch" => _ = client.ask("launch", json!({"program": client.program})),
                "break" => _ = client.break_on(json!([{"line": 5}])),
                _ => _ = client.ask("configurationDone", json!({})),
            }
        }
        assert_eq!(client.event("stopped")["hitBreakpointIds"], json!([1]), "{order:?}");
        if order[0] == "break" {
            assert_eq!(
                client.event("breakpoint")["breakpoint"],
                json!({"id": 1, "verified": true, "line": 5})
            );
        }
    }
}

#[test]
fn there_is_a_thread_before_the_launch() {
    assert_eq!(Client::initialized("a.imp", FACTORIAL).ask("threads", json!({}))["threads"][0]["id"], 1);
}

#[test]
fn a_length_counts_bytes_in_both_directions() {
    let mut client = Client::at_line("π😀.imp", "let var número = 7 in\n  print número\nend", 2);
    assert_eq!(client.console("número"), "7");
    assert_eq!(client.frame(0)["source"]["name"], "π😀.imp");
}

#[test]
fn what_a_program_prints_is_only_an_events_text() {
    let program =
        r#"int main() { printf("\r\nContent-Length: 2\r\n\r\n{}\"%c%c%c", 27, 195, 169); return 0; }"#;
    let mut client = Client::at_entry("a.ezl", program);
    client.go("continue");
    assert_eq!(client.output("stdout"), "\r\nContent-Length: 2\r\n\r\n{}\"\u{1b}é");
    let ended = client.server.close_input().wait();
    assert_eq!((ended.unread.len(), ended.err.as_str()), (0, ""));
}

#[test]
fn a_response_with_nothing_to_say_has_no_body() {
    let mut client = Client::at_entry("a.imp", FACTORIAL);
    for command in ["setExceptionBreakpoints", "next", "pause", "disconnect"] {
        let response = client.exchange(json!({"command": command, "arguments": {"threadId": 1}}));
        assert_eq!((&response["success"], response.get("body")), (&json!(true), None));
    }
}

fn range(frame: &Value) -> [u64; 4] {
    ["line", "column", "endLine", "endColumn"].map(|key| frame[key].as_u64().unwrap())
}

#[test]
fn lines_and_columns_start_where_the_client_says() {
    for (line, column) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let mut client = Client::silent("a.imp", FACTORIAL);
        client.ask("initialize", json!({"linesStartAt1": line == 1, "columnsStartAt1": column == 1}));
        client.launch(json!({"stopOnEntry": true}));
        client.event("stopped");
        assert_eq!(client.break_on(json!([{"line": 3 + line}]))[0]["line"], 3 + line);
        client.go("continue");
        assert_eq!(range(&client.frame(0)), [3 + line, 4 + column, 3 + line, 14 + column]);
        let found =
            client.ask("completions", json!({"text": "help whx", "line": line, "column": 7 + column}));
        assert_eq!(found["targets"], json!([{"label": "why", "start": 5 + column, "length": 2}]));
    }
}

#[test]
fn columns_are_utf16_units() {
    let mut client = Client::at_line("a.imp", "let var 𝑥é = 1 in\r\nif 𝑥é == 1 then 𝑥é := 2 end\r\nend", 2);
    client.go("next");
    assert_eq!(range(&client.frame(0)), [2, 18, 2, 26]);
    let found = client.ask("completions", json!({"text": "𝑥é + 𝑥", "column": 9}));
    assert_eq!(found["targets"], json!([{"label": "𝑥é", "start": 7, "length": 2}]));
}

#[cfg(unix)]
#[test]
fn a_path_is_compared_as_a_file() {
    let mut client = Client::at_entry("a é.imp", FACTORIAL);
    let folder = client.folder.path().to_owned();
    std::os::unix::fs::symlink(&folder, folder.join("link")).unwrap();
    std::fs::create_dir(folder.join("other")).unwrap();
    std::fs::write(folder.join("other/a é.imp"), FACTORIAL).unwrap();
    let folder = folder.display();
    for (path, line, verified) in [
        (format!("{folder}/link/a é.imp"), 3, true),
        (format!("{folder}/other/.././a é.imp"), 4, true),
        (format!("file://{folder}/a%20%C3%A9.imp"), 5, true),
        (format!("{folder}/other/a é.imp"), 3, false),
    ] {
        let set =
            client.ask("setBreakpoints", json!({"source": {"path": path}, "breakpoints": [{"line": line}]}));
        assert_eq!(set["breakpoints"][0]["verified"], verified, "{path}");
    }
    client.go("continue");
    assert_eq!(client.frame(0)["line"], 5);
}

#[cfg(unix)]
#[test]
fn a_client_that_wants_uris_gets_them() {
    let mut client = Client::silent("a é.imp", FACTORIAL);
    client.ask("initialize", json!({"pathFormat": "uri"}));
    client.launch(json!({"stopOnEntry": true}));
    let path = client.frame(0)["source"]["path"].take();
    assert!(text(&path).starts_with("file:///") && text(&path).ends_with("/a%20%C3%A9.imp"), "{path}");
}

#[test]
fn a_stop_comes_after_the_answer() {
    let mut client = Client::at_entry("a.imp", FACTORIAL);
    for command in ["next", "stepIn", "stepBack", "stepOut", "reverseContinue", "continue"] {
        client.ask(command, json!({"threadId": 1}));
        assert!(!client.events.iter().any(|event| event["event"] == "stopped"), "{command}");
        assert_eq!(client.event("stopped")["threadId"], 1);
    }
}

#[test]
fn a_step_that_cannot_happen_is_refused_or_stops_again() {
    let mut early = Client::initialized("a.imp", FACTORIAL);
    assert_eq!(early.refusal("next", json!({"threadId": 1})), "no program is launched");

    for (program, ending) in [("print 1 / 0", "exception"), ("print 1", "end")] {
        let mut client = Client::at_entry("a.imp", program);
        assert_eq!(client.go("stepBack")["reason"], "entry");
        assert_eq!(client.go("continue")["reason"], ending);
        for command in ["next", "stepIn", "stepOut"] {
            assert_eq!(client.go(command)["reason"], ending);
            assert_eq!(client.go_by(command, "instruction")["reason"], ending);
        }
        client.ask("continue", json!({"threadId": 1}));
        assert_eq!(client.refusal("next", json!({"threadId": 1})), "the program has exited");
    }
}

#[test]
fn a_reference_is_never_reused_and_a_stale_one_is_refused() {
    let mut client = Client::at_line("a.imp", FACTORIAL, 4);
    let mut stale = vec![json!(0), json!(u32::MAX)];
    for command in ["next", "stepBack", "restart", "next"] {
        let mut fresh: Vec<_> = client.scopes(0).iter().map(|it| it["variablesReference"].clone()).collect();
        fresh.push(client.frame(0)["id"].take());
        assert!(fresh.iter().all(|it| !stale.contains(it)));
        for reference in &stale {
            client.refusal("variables", json!({"variablesReference": reference}));
            client.refusal("scopes", json!({"frameId": reference}));
        }
        stale.extend(fresh);
        client.go(command);
    }
}

#[test]
fn arguments_may_be_absent_null_or_empty() {
    for arguments in
        [None, Some(Value::Null), Some(json!({})), Some(json!([])), Some(json!({"levels": null}))]
    {
        let mut client = Client::silent("a.imp", FACTORIAL);
        let succeeds = |client: &mut Client, command: &str| {
            let mut request = json!({"command": command});
            if let Some(arguments) = &arguments {
                request["arguments"] = arguments.clone();
            }
            client.exchange(request)["success"] == true
        };
        assert!(succeeds(&mut client, "initialize") && !succeeds(&mut client, "launch"));
        client.ask("launch", json!({"program": client.program, "input": null, "set": null}));
        for command in
            ["configurationDone", "threads", "stackTrace", "next", "restart", "setFunctionBreakpoints"]
        {
            assert!(succeeds(&mut client, command), "{command} {arguments:?}");
        }
        for command in ["scopes", "variables", "evaluate", "setBreakpoints", "completions"] {
            assert!(!succeeds(&mut client, command), "{command} {arguments:?}");
        }
        assert!(succeeds(&mut client, "disconnect"));
    }
}

#[test]
fn an_unknown_command_is_refused_by_name() {
    let mut client = Client::initialized("a.imp", FACTORIAL);
    assert_eq!(client.refusal("disassemble", json!({})), "pidbg has no request `disassemble`");
}

#[test]
fn what_is_not_a_request_gets_an_error() {
    let mut client = Client::at_entry("a.imp", FACTORIAL);
    for message in ["", "{\"seq\": 1", "7", "{\"seq\": \"one\", \"command\": \"next\"}", &"[".repeat(100_000)]
    {
        client.server.write(framed(message));
        assert!(text(&client.event("output")["output"]).starts_with("a message is not a request"));
    }
    client.go("next");

    let mut early = Client::silent("a.imp", FACTORIAL);
    early.server.write(framed("hello"));
    let ended = early.server.wait();
    assert_eq!((ended.code, ended.unread.len()), (2, 0));
}

fn running(program: &str) -> Client {
    let mut client = Client::initialized("a.imp", program);
    client.launch(json!({}));
    client
}

#[test]
fn pause_is_heard_during_an_endless_run() {
    for (name, program) in [
        ("a.imp", ENDLESS),
        ("a.l2", "let rec f n = f (n + 1) in f 0"),
        ("a.ezl", "int main() { while (true) {} }"),
        ("a.c", "int main() { again: goto again; }"),
    ] {
        let mut client = Client::initialized(name, program);
        client.launch(json!({}));
        assert_eq!(client.go("pause")["reason"], "pause", "{name}");
        let step = client.step();
        client.go_by("stepBack", "instruction");
        assert_eq!(client.step(), step - 1, "{name}");
    }
}

#[test]
fn a_breakpoint_is_heard_during_an_endless_run() {
    let mut client = running(ENDLESS);
    assert_eq!(client.break_on(json!([{"line": 3}]))[0]["verified"], true);
    assert_eq!(client.event("stopped")["reason"], "breakpoint");
    assert_eq!(client.frame(0)["line"], 3);
}

#[test]
fn disconnect_is_heard_during_an_endless_run_and_leaves_no_process() {
    let mut client = running(ENDLESS);
    client.ask("disconnect", json!({}));
    assert_eq!(client.server.wait().code, 0);
}

#[test]
fn no_process_is_left_when_the_input_closes() {
    for mut client in [running(ENDLESS), Client::at_entry("a.imp", FACTORIAL), Client::silent("a.imp", "")] {
        assert_eq!(client.server.close_input().wait().code, 0);
    }
}

#[test]
fn an_endless_print_does_not_flood_the_client() {
    let mut client =
        Client::at_entry("a.imp", "let var n = 0 in\n  while true do\n    print n\n n := n + 1\n  end\nend");
    client.break_on(json!([{"line": 3, "condition": "n == 200000"}, {"line": 4, "logMessage": "at {n}"}]));
    client.go("continue");
    assert!(client.events.len() < 10_000, "{}", client.events.len());
    let (printed, notes) = (client.output("stdout"), client.output("console"));
    assert!(printed.starts_with("0\n1\n") && printed.ends_with("\n199999\n"));
    assert!(printed.len() + notes.len() < 300_000);
    let count = |noun: &str| {
        let line = notes.lines().find(|line| line.ends_with(&format!("{noun} not shown"))).unwrap();
        line.replace(|c: char| !c.is_ascii_digit(), "").parse::<usize>().unwrap()
    };
    assert_eq!(printed.lines().count() + count("writes"), 200_000);
    assert_eq!(notes.lines().filter(|line| line.starts_with("at ")).count() + count("log messages"), 200_000);
}
