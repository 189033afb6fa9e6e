//! `pidbg diff` on Ocampiler's own output, which tests/ocampiler/ holds untouched.

use crate::{Ran, pidbg, read, run};

const FIRST_HEADING: &str = "Estado #0";

fn trace(name: &str) -> String {
    read(format!("tests/ocampiler/{name}.txt"))
}

fn diff(name: &str, trace: &str) -> Ran {
    run(&format!("diff tests/ocampiler/{name}.imp -"), trace)
}

/// Compares a program and its trace after each replacement has been made in both.
fn diff_replacing(name: &str, replacements: &[(&str, &str)]) -> Ran {
    let replaced = |text: String| replacements.iter().fold(text, |text, (from, to)| text.replace(from, to));
    let program = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&program, replaced(read(format!("tests/ocampiler/{name}.imp")))).unwrap();
    pidbg(&["diff", program.path().to_str().unwrap(), "-"], replaced(trace(name)))
}

#[track_caller]
fn assert_says(ran: Ran, code: i32, start: &str) {
    assert!(ran.code == code && ran.out.starts_with(start), "{}{}", ran.out, ran.err);
}

#[track_caller]
fn assert_agrees(ran: Ran) {
    assert_says(ran, 0, "The traces agree");
}

#[test]
fn its_traces_agree() {
    for (name, states) in [("const", 18), ("call", 22), ("rec", 37), ("factorial", 107)] {
        assert_says(diff(name, &trace(name)), 0, &format!("The traces agree: {states} states"));
    }
}

#[test]
fn the_dump_or_the_numbered_states_are_enough() {
    let trace = trace("rec");
    let (dump, numbered) = trace.split_at(trace.find(FIRST_HEADING).unwrap());
    assert_agrees(diff("rec", numbered));
    assert_agrees(diff("rec", &format!("{dump}Fatal error: exception Not_found\n")));
    let interrupted = &dump[..dump.rfind("Ambiente").unwrap()];
    assert_says(diff("rec", interrupted), 1, "State 36 is missing");
    assert_says(diff("rec", &dump.repeat(2)), 1, "State 37 should not exist");
}

#[test]
fn other_lines_between_states_are_skipped() {
    let trace = format!("BLK (NOP)\n{}", trace("call").replace("-\n", "-\n42\nTrue\n")).replace('\n', "\r\n");
    assert_agrees(diff("call", &trace));
}

#[test]
fn every_kind_of_constant_is_read() {
    assert_agrees(diff_replacing(
        "const",
        &[("= 7", "= -7"), ("(7)", "(-7)"), (" 7,", " -7,"), ("> 7", "> -7")],
    ));
    let boolean = [
        ("= 7", "= True"),
        ("NUM (7)", "BOO (True)"),
        ("IntConst (7)", "BoolConst (True)"),
        (" 7,", " True,"),
        ("> 7", "> True"),
    ];
    assert_agrees(diff_replacing("const", &boolean));
}

#[test]
fn a_procedure_may_have_any_name() {
    for name in ["F", "Nop", "closure", "id", "call", "IntConst"] {
        let [call, entry, value] = [format!(" {name}("), format!("( {name} ->"), format!(" {name},")];
        let id = format!("({name})");
        assert_agrees(diff_replacing(
            "call",
            &[(" f(", &call), ("(f)", &id), ("( f ->", &entry), (" f,", &value)],
        ));
    }
}

#[test]
fn closures_may_hold_closures_to_any_depth() {
    let nested = format!("{}{}", "( g -> Closure([], NOP, {".repeat(100), "}) )".repeat(100));
    assert_agrees(diff_replacing("call", &[("ID (a)), {", &format!("ID (a)), {{{nested},"))]));
}

#[test]
fn a_difference_is_found_in_either_part() {
    let trace = trace("call");
    let (dump, numbered) = trace.split_at(trace.find(FIRST_HEADING).unwrap());
    for (right, wrong, report) in [
        ("IntConst (4)", "IntConst (-4)", "State 15 differs, in `env`"),
        ("IntConst (4)", "BoolConst (True)", "State 15 differs, in `env`"),
        ("(ID (f),1)", "(ID (f),2)", "State 13 differs, in `control`"),
        ("(ID (f),1)", "(ID (F),1)", "State 13 differs, in `control`"),
        ("Closure(", "Rec(", "State 10 differs, in `values`"),
    ] {
        assert_says(diff("call", &(dump.replace(right, wrong) + numbered)), 1, report);
        assert_says(diff("call", &(dump.to_owned() + &numbered.replace(right, wrong))), 1, report);
    }
    assert_says(diff("call", &trace[..trace.find("Estado #2 ").unwrap()]), 1, "State 2 is missing");
    assert_says(diff("const", &trace), 1, "State 0 differs");
}

#[test]
fn another_machine_is_refused() {
    let ran = run("diff samples/factorial.l2 tests/ocampiler/call.txt", "");
    assert!(ran.code == 2 && ran.err.contains("line 1 ") && ran.err.contains("π automaton"), "{}", ran.err);
}
