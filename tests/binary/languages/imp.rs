//! Imp's functions and lists, in the debugger and in the other commands.

use serde_json::{Value, json};

use crate::{pidbg, read, run};

const FUNCTIONS: &str = "\
rec fact(n) {
  if (n < 2) { return 1 };
  return n * fact(n - 1)
}
var r = 0;
r := fact(3) + 1;
print(r)";

const LISTS: &str = "\
var l = [1, [2, 3], 4];
l[2] := 5;
l[1][0] := 6;
l := l << 7;
l[2] := 8;
print(l)";

/// The reply to the last of the commands, which are separated by `;`.
fn reply(program: &str, commands: &str) -> Value {
    let mut arguments = vec!["script", "-", "--json"];
    arguments.extend(commands.split(';').flat_map(|command| ["-e", command]));
    pidbg(&arguments, program).json_lines().pop().unwrap()
}

fn state(program: &str, commands: &str) -> Value {
    reply(program, &format!("{commands};state"))
}

#[test]
fn motions_work_through_a_call_in_an_expression() {
    assert_eq!(state(FUNCTIONS, "break 6;c;next")["line"], 7);
    assert_eq!(state(FUNCTIONS, "break 7;c;reverse-next")["line"], 6);
    assert_eq!(state(FUNCTIONS, "break 6;c;into")["line"], 2);
    assert_eq!(reply(FUNCTIONS, "break fact if n == 2;c;delete;out")["returned"], "2");
    let calls = reply(FUNCTIONS, "break fact if n == 1;c;backtrace");
    let calls: Vec<_> = calls["backtrace"].as_array().unwrap().iter().map(|it| &it["call"]).collect();
    assert_eq!(calls[..3], ["fact(n = 1)", "fact(n = 2)", "fact(n = 3)"]);
}

#[test]
fn a_return_unwinds_a_step_at_a_time_and_can_be_rewound() {
    let returning = state(FUNCTIONS, "break #RETURN;c");
    let unwound = state(FUNCTIONS, "break #RETURN;c;step");
    let (before, after) = (returning["control"].as_array().unwrap(), unwound["control"].as_array().unwrap());
    assert_eq!((&after[0], &after[1..]), (&json!("#RETURN"), &before[2..]));
    assert_eq!(state(FUNCTIONS, "break #RETURN;c;delete;c;break #RETURN;goto 0;c;step;back"), returning);
}

#[test]
fn every_new_opcode_can_be_stopped_at() {
    let program = "fn f(l) { if (len(l) > 9) { return 0 } } fn g() { return 1 }\n\
                   var l = [g()] ++ ([2] << 3); l[0] := l[1]; f(l); print(f(l))";
    for opcode in "LIST SIZE IDX CONCAT APPEND ASSIGNIDX APPLY ENDCALL ENDAPPLY RETURN".split(' ') {
        let opcode = format!("#{opcode}");
        assert_eq!(state(program, &format!("break {opcode};c"))["rule"], opcode);
    }
}

#[test]
fn an_element_is_printed_watched_and_explained() {
    assert_eq!(reply(LISTS, "break 5;c;print l[len(l) - 1] + l[1][0]")["value"], "13");
    assert_eq!(state(LISTS, "break 2;c;delete;watch l[2];c;c;back")["line"], 5);
    assert_eq!(state(LISTS, "break 2;c;delete;watch l[1];c;back")["line"], 3);
    let written_at = |place: &str| state(LISTS, &format!("break 5;c;why {place}"))["line"].clone();
    assert_eq!(["l[2]", "l[1][0]", "l[3]", "l[0]"].map(written_at), [2, 3, 4, 1]);
}

#[test]
fn a_call_is_refused_in_print_and_in_a_condition() {
    for command in ["print fact(2)", "break 7 if fact(r) > 1"] {
        let error = reply(FUNCTIONS, &format!("break 6;c;{command}"))["error"].to_string();
        assert!(error.contains("call"), "{command}: {error}");
    }
}

#[test]
fn diff_reads_nested_lists_and_finds_a_wrong_element() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("lists.imp");
    std::fs::write(&file, LISTS).unwrap();
    let trace = run("trace - --format json", LISTS).out;
    let diff = |trace: String| pidbg(&["diff", file.to_str().unwrap(), "-"], trace).code;
    assert_eq!(diff(trace.replace("[2, 3]", "[ 2,3 ]")), 0);
    assert_eq!(diff(trace.replace("[6, 3]", "[6, 2]")), 1);
    assert_eq!(diff(trace.replace("[1, [6, 3], 5]", "[[1, 6], 3, 5]")), 1);
    assert_eq!(diff(trace.replace("\"[1, [6, 3], 5]\"", "[1, [6, 3], 5]")), 0);
}

#[test]
fn the_term_of_a_program_runs_as_the_program_does() {
    for program in [FUNCTIONS, LISTS, &read("samples/sort.imp")] {
        let control = |flags: &str, text: &str| {
            let states = run(&format!("trace - --format json{flags}"), text).json_lines();
            states.into_iter().map(|state| state["control"].clone()).collect::<Vec<_>>()
        };
        assert_eq!(control(" --lang pi", &run("ir -", program).out), control("", program));
    }
}

#[test]
fn an_append_that_undoes_a_change_writes_that_element() {
    let program = "var l = [1]; fn g() { l[0] := 5; return 2 } l := l << g(); print(l)";
    let writes = reply(program, "goto end;writes l[0]");
    let values: Vec<_> = writes["writes"].as_array().unwrap().iter().map(|it| &it["value"]).collect();
    assert_eq!(values, ["1", "5", "1"]);
}
