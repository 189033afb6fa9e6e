//! L2, through the real binary.

use std::process::Command;

use serde_json::{Value, json};

use crate::{pidbg, run};

const FACT: &str =
    "let rec fact n =\n  if n = 0 then 1\n  else n * fact (n - 1)\nin\nprint (fact 3);\nprint 0";

/// The reply to each of the commands, which are separated by `;`.
fn script(program: &str, commands: &str) -> Vec<Value> {
    let mut arguments = vec!["script", "-", "--lang", "l1", "--json"];
    arguments.extend(commands.split(';').flat_map(|command| ["-e", command]));
    pidbg(&arguments, program).json_lines()
}

fn last_reply(program: &str, commands: &str) -> Value {
    script(program, commands).pop().unwrap()
}

fn calls(program: &str, commands: &str) -> Vec<String> {
    let reply = last_reply(program, &format!("{commands};backtrace"));
    let frames = reply.as_object().unwrap().values().next().unwrap().as_array().unwrap();
    frames.iter().map(|frame| frame["call"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn motions_know_calls() {
    assert_eq!(
        calls(FACT, "break fact if n == 1;c"),
        ["fact(n = 1)", "fact(n = 2)", "fact(n = 3)", "the program"]
    );
    assert_eq!(
        last_reply(FACT, "break fact if n == 1;c;delete;out;state")["term"].as_str().unwrap(),
        "print (3 * (2 * 1)); print 0"
    );
    assert_eq!(last_reply(FACT, "break 5;c;next;state")["term"], "print 0");
    assert_eq!(last_reply(FACT, "break 5;c;into;state")["line"], 2);
    assert_eq!(last_reply(FACT, "break 3;c;print fact (n + 1)")["value"], "24");
}

#[test]
fn a_call_in_tail_position_replaces_its_caller() {
    let program =
        "let rec sum n total = if n = 0 then total else sum (n - 1) (total + n) in 1 + sum 200000 0";
    assert_eq!(calls(program, "break sum if n == 1;c"), ["sum(n = 1, total = 20000099999)", "the program"]);
}

#[test]
fn a_function_is_entered_once_though_its_body_is_a_loop() {
    let program = "let i = new 0 in let f n = while !i < n do i := !i + 1 in f 3";
    let stops: Vec<_> = script(program, "break f;c;c").iter().map(|reply| reply["stop"].clone()).collect();
    assert_eq!(stops[1..], ["breakpoint", "finished"]);
}

#[test]
fn a_congruence_around_a_call_holds_within_it() {
    let program = "let f x = x + 1 in if f 1 > 0 then f 2 else 0";
    let steps: Vec<_> =
        script(program, "break E-If 1;c;c;c;c").iter().map(|reply| reply["step"].clone()).collect();
    assert_eq!(steps[1..], [1, 2, 3, 7]);
}

#[test]
fn a_watch_takes_the_cell_of_this_call_and_sees_only_changes() {
    let program = "let rec f n =\n  let inner = if n > 0 then f (n - 1) else 0 in\n  let r = new [0] in\n  r := [0]; r := [n + 10]; 0\nin f 2";
    assert_eq!(last_reply(program, "break f;c;delete;watch r;c;print !r")["value"], "[12]");
    let program = "let f x = let r = new 0 in r := x; x in\nlet r = new (f 1) in\nr := 7; ()";
    assert_eq!(last_reply(program, "watch r;c;print !r")["value"], "7");
}

#[test]
fn recursion_goes_to_its_limit() {
    let status = |depth: u32| {
        let program = format!("let rec f n = if n = 1 then 0 else 1 + f (n - 1) in f {depth}");
        run("run - --lang l2", program).code
    };
    assert_eq!([100_000, 100_001].map(status), [0, 4]);
}

#[test]
fn long_lists_and_chains_of_closures_are_not_deep() {
    let list = "let rec upto n l = if n = 0 then l else upto (n - 1) (n :: l) in upto 100000 nil";
    assert!(run("run - --lang l2", list).out.ends_with(", 99999, 100000]\n"));
    let literal = format!("let l = [{}0] in hd l", "7, ".repeat(100_000));
    assert_eq!(run("run - --lang l2", literal).out, "7\n");
    let chain = "let rec wrap n k = if n = 0 then k else wrap (n - 1) (fn x => k (x + 1)) in
        let k = new (wrap 40000 (fn x => x)) in k := wrap 40000 (fn x => x); !k";
    assert_eq!(last_reply(chain, "watch k;c;print !k 0")["value"], "40000");
    assert_eq!(run("run - --lang l2", chain).out.matches("fn x").count(), 40_001);
    assert!(run("run - --lang l2", chain.replace("40000", "60000")).out.contains('…'));
}

#[test]
fn what_doubles_at_each_let_is_shortened_or_refused() {
    let doubling = |first: &str, next: &str| {
        format!("let x = {first} in {} x", format!("let x = {next} in ").repeat(40))
    };
    let reply = run("run - --lang l2 --json", doubling("1", "(x, x)")).json_lines().remove(0);
    assert!(reply["type"].as_str().unwrap().contains('…') && reply["result"].as_str().unwrap().contains('…'));
    let ran = run("run - --lang l2", doubling("fn y => (y, y)", "fn y => x (x y)"));
    assert!(ran.code == 1 && ran.err.contains("limit"), "{}", ran.err);
}

#[test]
fn diff_compares_terms_as_trees() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("list.l1");
    std::fs::write(&file, "(new [[1], [2]], fn x => x * 2 + 1)").unwrap();
    let verdict = |term: &str, cell: &str| {
        let trace = format!("{}\n{}\n", json!({"step": 0}), json!({"term": term, "store": {"7": cell}}));
        pidbg(&["diff", file.to_str().unwrap(), "-"], trace).code
    };
    assert_eq!(verdict("((Loc(7)),(fun x => ((x*2)+(1))))", "(1 :: nil) :: [2] :: Nil"), 0);
    assert_eq!(verdict("(ℓ7, fn x => x * (2 + 1))", "[[1], [2]]"), 1);
    assert_eq!(verdict("(ℓ7, fn x => x * 2 + 1)", "[[1, [2]]]"), 1);
    assert_eq!(verdict("(ℓ7, fn x => x * 2 +", "[[1], [2]]"), 1);
}

#[test]
fn typing_derivations_show_polymorphism() {
    let program =
        "let rec len l = match l with nil -> 0 | x :: xs -> 1 + len xs in try [()] |> len with raise";
    insta::assert_snapshot!(run("ir - --lang l2 --types", program).out);
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn latex_keeps_the_axiom_and_the_conclusion_of_a_deep_derivation() {
    let program = "let rec sum n = if n = 0 then 0 else n + sum (n - 1) in print (sum 100)";
    let folder = tempfile::tempdir().unwrap();
    let document = run("trace - --lang l2 --format latex --state 301", program).out;
    std::fs::write(folder.path().join("trace.tex"), document).unwrap();
    let typeset =
        Command::new("pdflatex").args(["-halt-on-error", "trace.tex"]).current_dir(&folder).output().unwrap();
    assert!(typeset.status.success(), "{}", String::from_utf8_lossy(&typeset.stdout));
    let text =
        Command::new("pdftotext").args(["trace.pdf", "-"]).current_dir(&folder).output().unwrap().stdout;
    let text = String::from_utf8_lossy(&text);
    assert!(["(E-β)", "38 more", "(PRINT)"].iter().all(|part| text.contains(part)), "{text}");
}

#[test]
fn an_uncaught_exception_is_not_called_finished() {
    let said = crate::run("script - --lang l2 -e c -e state -e backtrace", "hd nil").out;
    assert_eq!((said.matches("no rule applies").count(), said.contains("finished")), (3, false), "{said}");
}
