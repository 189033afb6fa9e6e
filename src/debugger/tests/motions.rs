//! Every motion, in every language, against a plain scan of a straight run.

use proptest::prelude::*;

use super::{MOST_STEPS, debugger, go, run};
use crate::debugger::Direction::{Forward, Reverse};
use crate::debugger::{Motion, Progress, Reply, Stop, Subject};
use crate::machine::{CellId, Depth, Io, SiteId, Step, Traps, Write, WriteFilter};
use crate::testing::{any_program, seeded, straight_run};

/// What a scan needs to know of a state.
struct Seen {
    depth: Depth,
    begins_statement: bool,
    breakpoint_holds: bool,
    /// What the step into it wrote to the watched cell.
    write: Option<Write>,
}

fn scan(
    subject: &Subject,
    rule: &str,
    line: Option<usize>,
    condition: Option<&str>,
    cell: Option<CellId>,
) -> Vec<Seen> {
    let traps = Traps { cells: cell.into_iter().collect(), filter: WriteFilter::All, ..Traps::default() };
    let (mut machine, mut write, mut states) = (subject.program.clone().start(), None, Vec::new());
    let condition = condition.map(|text| subject.program.query(text).unwrap());
    loop {
        let statement =
            machine.next().and_then(|site| site.statement).map(|span| subject.source.line_of(span.start()).0);
        let on_line = statement.is_some()
            && statement == line
            && condition.as_ref().is_none_or(|it| it.holds(&*machine, None));
        let breakpoint_holds =
            machine.rule_name() == Some(rule) || on_line || write.is_some_and(|it: Write| it.is_change());
        states.push(Seen {
            depth: machine.depth(),
            begins_statement: statement.is_some(),
            breakpoint_holds,
            write,
        });
        match Io::silent(|io| machine.run(machine.step().plus(1), &traps, io)) {
            Ok(wrote) if machine.step().0 <= MOST_STEPS => write = wrote.first().copied(),
            _ => return states,
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_walk_gives_the_states_of_a_straight_run(seed: u64, moves in prop::collection::vec((0..3, 0..700u64), 1..25)) {
        let (language, text) = any_program(seed);
        let mut debugger = debugger(language, &text, Some(Step(MOST_STEPS)));
        let (states, _) = straight_run(&debugger.subject().program, MOST_STEPS + 1);
        for (kind, amount) in moves {
            let from = debugger.step().0;
            let (motion, target) = match kind {
                0 => (Motion::Step(Forward, amount), from + amount),
                1 => (Motion::Step(Reverse, amount / 8), from.saturating_sub(amount / 8)),
                _ => (Motion::Goto(Step(amount * 2)), amount * 2),
            };
            go(&mut debugger, motion);
            let expected = (target as usize).min(states.len() - 1);
            prop_assert_eq!(debugger.step().0 as usize, expected);
            prop_assert_eq!(&(debugger.machine().fields(), debugger.transcript().text_after(0)), &states[expected]);
        }
    }

    #[test]
    fn every_motion_stops_where_a_scan_does(seed: u64, with_breakpoints: bool, starts in prop::collection::vec(any::<prop::sample::Index>(), 6)) {
        let (language, text) = any_program(seed);
        let mut debugger = debugger(language, &text, Some(Step(MOST_STEPS)));
        let subject = debugger.subject().clone();
        let (rule, name, condition) = match language {
            "imp" => ("#MUL", "a", Some("a > b")),
            "l2" => ("E-IfFalse", "i", None),
            _ => ("MUL_INT", "g", Some("i > j")),
        };
        let statements: Vec<_> = SiteId::all(subject.program.site_count()).filter_map(|id| subject.program.site(id)?.statement).collect();
        let line = statements.get(seed as usize / 4 % statements.len().max(1)).map(|it| subject.source.line_of(it.start()).0);
        let line = line.filter(|_| with_breakpoints);
        if let Some(line) = line {
            run(&mut debugger, &format!("break {rule};break {line} {}", condition.map(|it| format!("if {it}")).unwrap_or_default()));
            _ = debugger.execute(&format!("watch {name}"));
        }
        let cell = debugger.breakpoints().iter().find_map(|it| it.target.cell());
        let states = scan(&subject, line.map_or("", |_| rule), line, condition, cell);

        for from in starts.iter().map(|start| start.index(states.len())).chain([0, states.len() - 1]) {
            let depth = states[from].depth;
            for direction in [Forward, Reverse] {
                type IsGoal<'a> = &'a dyn Fn(&Seen) -> bool;
 let goals: [(Motion, IsGoal); 4] = [
                    (Motion::Continue(direction), &|_| false),
                    (Motion::Into(direction), &|it| it.begins_statement),
                    (Motion::Next(direction), &|it| it.begins_statement && it.depth <= depth),
                    (Motion::Out(direction), &|it| it.depth < depth),
                ];
                for (motion, is_goal) in goals {
                    let stops = |&step: &usize| states[step].breakpoint_holds || is_goal(&states[step]);
                    let expected = match direction {
                        Forward => (from + 1..states.len()).find(stops).unwrap_or(states.len() - 1),
                        Reverse => (0..from).rfind(stops).unwrap_or(0),
                    };
                    go(&mut debugger, Motion::Goto(Step(from as u64)));
                    let arrival = go(&mut debugger, motion);
                    prop_assert_eq!(debugger.step().0 as usize, expected, "{:?} from {} in\n{}", motion, from, text);
                    let is_hit = matches!(arrival, Progress::Arrived(Stop::Breakpoint(_) | Stop::Watch(_)));
                    prop_assert_eq!(is_hit, expected != from && states[expected].breakpoint_holds);
                }
            }
            if let Some(cell) = cell {
                go(&mut debugger, Motion::Goto(Step(from as u64)));
                go(&mut debugger, Motion::Why(cell));
                let last_write = (1..=from).rfind(|&step| states[step].write.is_some());
                let expected = last_write.map_or(0, |after| after - 1);
                prop_assert_eq!(debugger.step().0 as usize, expected);
            }
        }
    }
}

#[test]
fn states_are_exact_after_the_snapshots_have_thinned_out() {
    let mut debugger = debugger("imp", "let var i = 0 in while True do print i  i := i + 1 end end", None);
    run(&mut debugger, "goto 5000000");
    for round in [300_000, 7, 123_456] {
        // A round is 13 steps, and the first begins in state 7.
        run(&mut debugger, &format!("goto {}", 7 + 13 * round));
        assert!(matches!(debugger.execute("print i"), Ok(Reply::Value(value)) if value == round.to_string()));
        assert!(debugger.transcript().text_after(0).ends_with(&format!("\n{}\n", round - 1)));
    }
}

#[test]
fn a_procedure_is_entered_once_though_its_body_is_a_loop() {
    for (language, text) in [
        ("imp", "let var i = 0 in let fn f(n) = while i < n do i := i + 1 end in f(3) end end"),
        ("ezl", "int i; void f(int n) { while (i < n) i++; } int main() { f(3); }"),
    ] {
        let mut debugger = debugger(language, text, None);
        let entered = run(&mut debugger, "break f if n == 3;continue");
        assert_eq!(debugger.machine().call(0).unwrap().text, "f(n = 3)");
        assert_eq!(go(&mut debugger, Motion::Continue(Forward)), Progress::Arrived(Stop::Finished));
        assert_eq!(run(&mut debugger, "reverse-continue"), entered);
    }
}

#[test]
fn a_watch_sees_a_write_through_another_name() {
    let mut debugger =
        debugger("imp", "let var x = 1 in let fn set(a) = a := 1  a := 2 in set(&x) end end", None);
    run(&mut debugger, "watch x;continue");
    assert!(matches!(debugger.execute("print a"), Ok(Reply::Value(value)) if value == "2"));
}

#[test]
fn input_is_asked_for_once_and_a_refused_line_is_not_kept() {
    let mut debugger = debugger("l2", "print (read () + 1)", None);
    assert_eq!(go(&mut debugger, Motion::Goto(Step::NEVER)), Progress::NeedsInput);
    assert_eq!(
        debugger.offer_input("five"),
        Err("expected an integer in the input, found `five`".to_owned())
    );
    assert_eq!(debugger.offer_input("5"), Ok(()));
    assert_eq!(run(&mut debugger, "goto end;goto start;goto end"), 3);
    assert_eq!(debugger.transcript().text_after(0), "6\n");
}

/// What the last of the commands prints.
fn printed(language: &str, text: &str, commands: &str) -> Result<String, String> {
    let (motions, last) = commands.rsplit_once(';').unwrap();
    let mut debugger = debugger(language, text, None);
    run(&mut debugger, motions);
    debugger.execute(last).map(|reply| if let Reply::Value(value) = reply { value } else { String::new() })
}

#[test]
fn a_watch_takes_the_variable_of_this_call() {
    const TRIPLE: &str = "int r = 50; int triple(int n) { int r = n * 3; return r; }\n\
                          int main() {\nint r = triple(2) + 1;\nr += 5; }";
    const LATER: &str = "int slow() { int r = 0; while (r < 100000) r++; return r; }\n\
                         int main() {\nslow();\nint r = 7; return r; }";
    const SUM: &str = "int sum(int n) { if (n == 0) return 0;\nint r = sum(n - 1) + n; return r; }\n\
                       int main() { sum(4); }";
    const IMP: &str = "rec f(n) {\nif n > 0 { f(n - 1) }\nvar r = 0; r := n + 10; if n == 2 { f(1) } }\nf(2)";
    for (language, text, commands, expected) in [
        ("ezl", TRIPLE, "break 3;c;delete;watch r;c", "7"),
        ("ezl", TRIPLE, "break 3;c;delete;watch r;c;c", "12"),
        ("ezl", LATER, "watch r;c", "7"),
        ("ezl", SUM, "break 2 if n == 3;c;delete;watch r;c", "6"),
        ("imp", IMP, "break f;c;delete;watch r;c", "12"),
        // This call sees its caller's `r` until it has declared its own.
        ("imp", IMP, "break f if n == 1;c;c;delete;watch r;c", "11"),
    ] {
        assert_eq!(printed(language, text, &format!("{commands};print r")).unwrap(), expected, "{commands}");
    }
    let refusal = printed("ezl", SUM, "break sum if n == 0;c;watch r");
    assert_eq!(refusal.unwrap_err(), "this call ends without declaring `r`");
}

#[test]
fn in_a_condition_the_watched_name_means_the_watched_cell() {
    for (language, text, condition, witness) in [
        ("imp", "var a = 1; fn set(b) { var a = 50; b := 5; b := 11; b := 6 } set(&a)", "a == 11", "b"),
        (
            "l2",
            "let a : ref int = new 1 in let b : ref int = a in let a : ref int = new 50 in b := 5; b := 11; b := 6",
            "!a == 11",
            "!b",
        ),
    ] {
        let commands = format!("watch a if {condition};c;print {witness}");
        assert_eq!(printed(language, text, &commands).unwrap(), "11", "{language}");
    }
    let text = "int main() { int k = 0; { int a = 11; } k = 1; }";
    assert_eq!(printed("ezl", text, "watch a if a == 11;c;print k").unwrap(), "0");
}

#[test]
fn a_local_is_a_new_cell_each_time_that_it_is_declared() {
    for text in [
        "int main() { for (int k = 0; k < 2; k++) { int w; if (k == 0) w = 5; printf(\"%d\", w); } }",
        "int main() { int k = -1; while (k++ < 1) { int w; if (k == 0) w = 5; printf(\"%d\", w); } }",
        "int k; int main() { while (true) { int w; if (k == 0) w = 5; printf(\"%d\", w); k++; } }",
        "void f(int k) { int w; if (k == 0) w = 5; printf(\"%d\", w); } int main() { f(0); f(1); }",
    ] {
        assert_eq!(printed("ezl", text, "c;why w;print k").unwrap(), "1", "{text}");
        assert_eq!(
            printed("ezl", text, "c;why w;print w").unwrap_err(),
            "nothing has been assigned to `w` yet"
        );
    }
    let mut debugger =
        debugger("ezl", "int main() { for (int k = 0; k < 3; k++) { int w = k; w++; } }", None);
    run(&mut debugger, "watch w;c;c");
    assert_eq!(go(&mut debugger, Motion::Continue(Forward)), Progress::Arrived(Stop::Finished));
}

#[test]
fn a_shadowed_name_is_listed_once() {
    let text = "int x; int main() { int x = 1;\nreturn x; } void f(int far) {}";
    assert!(printed("ezl", text, "break 2;c;print far").unwrap_err().ends_with("in scope: x"));
    assert!(printed("ezl", text, "step;print nowhere").unwrap_err().ends_with("its names are x and far"));
}

#[test]
fn a_built_in_is_not_explained_as_a_function_to_enter() {
    let mut debugger = debugger("ezl", "int main() { int n; scanf(\"%d\", &n); }", None);
    run(&mut debugger, "step 2");
    assert!(debugger.machine().explain().formal.starts_with("CALL scanf \"%d\":  built in"));
}
