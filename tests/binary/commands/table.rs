//! `pidbg table`, and the commands that list a run.

use serde_json::json;

use crate::{pidbg, run};

const PRINTER: &str = r#"int n; int main() { n = -5; printf("=1+1\n"); printf("a,\"b\" | _c_ & 50%%\n"); printf("%d\n", n); printf(" @x\n"); }"#;

#[test]
fn every_format_keeps_the_programs_text_as_text() {
    let formats = ["text", "csv", "json", "markdown", "latex"];
    let tables = formats.map(|format| run(&format!("table - --lang ezl --format {format}"), PRINTER).out);
    insta::assert_snapshot!(tables.join("\n"));
}

#[test]
fn a_table_ends_as_its_run_does() {
    let stuck = run("table - --format json", "var x = 1; x := 2; x := x / 0");
    assert_eq!((stuck.code, stuck.json_lines().len()), (3, 2));
    assert!(stuck.err.contains("division by zero"));
    assert_eq!(run("table - --max-steps 500", "var i = 0; while True { i := i + 1 }").code, 4);
    let misnamed = run("table samples/factorial.imp q", "");
    assert_eq!((misnamed.code, misnamed.out.as_str()), (2, ""));
}

#[test]
fn a_column_of_the_summary_is_not_a_variable_that_hides_it() {
    let text = "var x = 1; fn set(a) { var x = 50; a := x } if True { var x = 9; x := 8 }; set(&x)";
    let values: Vec<_> =
        run("table - --format json", text).json_lines().iter().map(|row| row["values"].clone()).collect();
    assert_eq!(values, [json!({"x": "1"}), json!({"x": "50"})]);
}

#[test]
fn writes_calls_set_and_frames_answer_in_json() {
    let commands = ["break 2", "c", "c", "calls", "up", "set z = 5", "writes z", "unset", "picture"];
    let mut arguments = vec!["script", "-", "--json"];
    arguments.extend(commands.iter().flat_map(|command| ["-e", command]));
    let ran = pidbg(&arguments, "var z = 1; fn f(n) {\nreturn n + 1 }\nz := f(2); z := f(z)");
    insta::assert_snapshot!(ran.out);
}
