//! `pidbg diff`, on true traces that are then tampered with.

use serde_json::Value;

use crate::{Ran, run};

fn diff_with(sample: &str, tamper: impl FnOnce(&mut Vec<Value>)) -> Ran {
    let mut states = run(&format!("trace samples/{sample} --format json"), "").json_lines();
    tamper(&mut states);
    run(
        &format!("diff samples/{sample} -"),
        states.iter().map(|state| format!("{state}\n")).collect::<String>(),
    )
}

#[test]
fn a_true_trace_agrees_in_every_language() {
    for sample in ["recursion.imp", "dangling.imp", "factorial.l2", "conversions.ezl"] {
        assert_eq!(diff_with(sample, |_| {}).code, 0, "{sample}");
    }
}

#[test]
fn what_does_not_matter_is_ignored() {
    let trace = run("trace samples/factorial.imp --format json", "").out;
    let respelled = [
        ("Loc(0)", "LOC[9]"),
        ("Loc(1)", "loc (4)"),
        ("\"0\":", "\"9\":"),
        ("\"1\":", "\"4\":"),
        ("[0,1]", "[\"4\",9]"),
    ]
    .into_iter()
    .chain([("\"locs\":[0]", "\"locs\":[9]"), ("Assign(", "ASSIGN ( "), ("#MUL", "#mul"), ("\"24\"", "24")])
    .chain([("y: loc (4), z: LOC[9]", "z: LOC[9], y: loc (4)")])
    .fold(trace, |text, (from, to)| text.replace(from, to));
    let ran = run("diff samples/factorial.imp -", respelled);
    assert_eq!(ran.code, 0, "{}", ran.out);
}

#[test]
fn the_first_difference_is_shown_and_a_classic_is_named() {
    let reports = [
        diff_with("factorial.imp", |states| states[33]["values"][0] = "-3".into()),
        diff_with("factorial.imp", |states| states[24]["control"].as_array_mut().unwrap().swap(0, 1)),
        diff_with("factorial.imp", |states| states[106]["store"] = states[105]["store"].clone()),
        diff_with("factorial.imp", |states| states[20]["env"]["y"] = "Loc(0)".into()),
        diff_with("factorial.imp", |states| states[23]["values"][0] = "Z".into()),
        diff_with("factorial.imp", |states| states.truncate(30)),
        diff_with("factorial.imp", |states| states.push(states[106].clone())),
    ];
    assert!(reports.iter().all(|report| report.code == 1));
    insta::assert_snapshot!(reports.map(|report| report.out).join("\n--------\n"));
}

#[test]
fn an_unreadable_line_is_named() {
    let ran = run("diff samples/factorial.imp -", "{\"step\":0}\n\n{\"step\":1\n");
    assert!(ran.code == 2 && ran.err.contains("line 3"), "{}", ran.err);
}

#[test]
fn json_may_be_nested_to_any_depth() {
    let diff = |line: String| run("diff samples/factorial.imp - --max-steps 0", line);
    for depth in [130, 100_000] {
        for [open, close] in [["[", "]"], ["{\"next\":", "}"]] {
            let nested = format!("{}1{}", open.repeat(depth), close.repeat(depth));
            let ignored = diff(format!("{{\"tree\":{nested},\"values\":[]}}"));
            assert_eq!(ignored.code, 0, "{}", ignored.err);
            let compared = diff(format!("{{\"values\":{nested}}}"));
            assert!(compared.out.starts_with("State 0 differs, in `values`"), "{}", compared.err);
            let unclosed = diff(format!("{{\"values\":{nested}"));
            assert!(unclosed.code == 2 && unclosed.err.contains("not JSON"), "{}", unclosed.err);
        }
    }
}

#[test]
fn every_sample_agrees_with_its_own_trace() {
    for sample in crate::files_in("samples") {
        let file = sample.to_str().unwrap();
        let trace = crate::pidbg(&["trace", file, "--input", "3 1 2 3", "--format", "json"], "").out;
        let ran = crate::pidbg(&["diff", file, "-", "--input", "3 1 2 3"], trace);
        assert_eq!(ran.code, 0, "{file}: {}{}", ran.out, ran.err);
    }
}

#[test]
fn the_elements_of_a_c_array_have_an_order() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("array.c");
    std::fs::write(&file, "int main() { int v[3] = {7, 7, 9}; return v[0]; }").unwrap();
    let file = file.to_str().unwrap();
    let trace = crate::pidbg(&["trace", file, "--format", "json"], "").out;
    let diff = |array| crate::pidbg(&["diff", file, "-"], trace.replace("{7, 7, 9}", array)).code;
    assert_eq!([diff("{7,7,9}"), diff("{7, 9, 7}")], [0, 1]);
}
