//! The commands, their flags, their JSON and their exit codes.

use std::io::Read;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::{pidbg, run};

#[test]
fn run_json_has_every_field_whatever_the_status() {
    let stuck = run("run - --json", "let var z = 24 in\n  print 1\n  z := 1 / 0\nend");
    let reply = &stuck.json_lines()[0];
    assert_eq!(
        (stuck.code, &reply["status"], &reply["output"], &reply["result"]),
        (3, &json!("stuck"), &json!("1\n"), &json!(null))
    );
    assert_eq!(reply["variables"], json!([{"name": "z", "value": "24"}]));
    let error = &reply["diagnostics"][0];
    assert_eq!(
        (&error["message"], &error["line"], &error["column"]),
        (&json!("division by zero"), &json!(3), &json!(8))
    );
    let rejected = run("run - --json", "x = 1");
    assert_eq!((rejected.code, &rejected.json_lines()[0]["status"]), (1, &json!("rejected")));
    assert_eq!(run("run samples/aliasing.l2 --json", "").json_lines()[0]["type"], "int");
}

#[test]
fn trace_selects_states() {
    let steps = |flags: &str| {
        let states = run(&format!("trace samples/factorial.imp --format json {flags}"), "").json_lines();
        states.iter().map(|state| state["step"].as_u64().unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(steps("--state 37"), [37]);
    assert_eq!(steps("--last 0"), [106]);
    assert_eq!(steps("--from 3 --to 5"), [3, 4, 5]);
    assert_eq!(steps("--from 105"), [105, 106]);
    let past = run("trace samples/factorial.imp --state 107", "");
    assert!(past.code == 2 && past.err.contains("106 steps"), "{}", past.err);
    assert_eq!(run("trace samples/dangling.imp", "").code, 3);
    assert_eq!(run("trace samples/factorial.imp --max-steps 5", "").code, 4);
}

#[test]
fn listings_and_exports() {
    let lines = [
        "trace samples/factorial.imp --state 26 --format json",
        "trace samples/gcd.ezl --state 8 --format json",
        "trace samples/aliasing.l2 --from 3 --to 4",
        "trace samples/aliasing.l2 --state 4 --format latex",
        "ir samples/factorial.imp",
        "ir samples/expressions.imp --tokens",
        "ir samples/sum.l2",
        "ir samples/aliasing.l2 --types",
        "ir samples/mean.ezl",
        "ir samples/gcd.ezl --symbols",
    ];
    insta::assert_snapshot!(lines.map(|line| format!("$ pidbg {line}\n{}", run(line, "").out)).concat());
}

#[test]
fn a_script_answers_each_command_and_says_what_would_be_right() {
    let commands = "stpe\nstep x\nbreak #ASIGN\nbreak 1\nbreak 99\nbreak 4 if q > 1\nbreak 4 if z + 1\nprint z\ngoto ned\ndelete 3\n\
                    break fact if n == 2\nwatch z\nbreakpoints\ncontinue\nbacktrace\nwhy n\nprint n * 2\nout\nmark m\ndelete\n\
                    goto end\nback\nwhy z\nstate\nhelp why\n";
    let [text, json] =
        ["", " --json"].map(|flag| run(&format!("script samples/recursion.imp{flag}"), commands));
    assert_eq!((text.code, json.code, json.json_lines().len()), (2, 2, commands.lines().count()));
    insta::assert_snapshot!(format!("{}\n{}\n{}", text.err, text.out, json.out));
}

#[test]
fn input_comes_from_standard_input_and_is_read_once() {
    let ran = pidbg(&["script", "samples/sum.l2", "-e", "goto end", "-e", "goto 0", "-e", "goto end"], "4\n");
    assert_eq!(ran.out.lines().filter(|&line| line == "10").count(), 2);
}

#[test]
fn the_screen_needs_a_terminal() {
    let ran = run("samples/factorial.imp", "");
    assert!(ran.code == 2 && ran.err.contains("pidbg run") && ran.err.contains("pidbg trace"));
}

#[test]
fn a_closed_pipe_ends_an_endless_program_quietly() {
    for subcommand in ["run", "trace"] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pidbg"));
        let mut child = command
            .args([subcommand, "-"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        std::io::Write::write_all(&mut child.stdin.take().unwrap(), b"while True do print 1 end").unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let ended = child.wait_with_output().unwrap();
        assert!(ended.status.success() && ended.stderr.is_empty());
    }
}

#[test]
fn the_manual_and_the_completions_name_the_commands() {
    for line in ["man", "completions bash", "completions zsh", "completions fish", "--help"] {
        let ran = run(line, "");
        assert!(ran.code == 0 && ran.out.contains("script") && ran.out.contains("diff"), "{line}");
    }
    assert_eq!(run("--version", "").out.trim(), format!("pidbg {}", env!("CARGO_PKG_VERSION")));
}
