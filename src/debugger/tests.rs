//! Every motion, in every language, against a plain scan of a straight run.

use std::rc::Rc;

use proptest::prelude::*;

use super::Direction::{Forward, Reverse};
use super::{Debugger, Motion, Progress, Reply, Stop, Subject};
use crate::machine::{CellId, Depth, Input, Io, SiteId, Step, Traps, Write, WriteFilter};
use crate::source::Source;
use crate::testing::{any_program, load, seeded, straight_run};

/// Long enough for several snapshots.
const MOST_STEPS: u64 = 1500;

fn debugger(language: &str, text: &str, max_steps: Option<Step>) -> Debugger {
    Debugger::new(
        Subject { source: Rc::new(Source::new(text)), program: load(language, text) },
        Input::default(),
        max_steps,
    )
}

fn go(debugger: &mut Debugger, motion: Motion) -> Progress {
    let mut journey = debugger.begin(motion);
    std::iter::repeat_with(|| debugger.travel(&mut journey))
        .find(|it| !matches!(it, Progress::Travelling(_)))
        .unwrap()
}

/// Runs commands separated by `;`, and returns the step that they end at.
fn run(debugger: &mut Debugger, commands: &str) -> u64 {
    for command in commands.split(';') {
        if let Reply::Move(motion) = debugger.execute(command).unwrap() {
            go(debugger, motion);
        }
    }
    debugger.step().0
}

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
            && condition.as_ref().is_none_or(|it| it.holds(&*machine));
        let breakpoint_holds =
            machine.rule_name() == Some(rule) || on_line || write.is_some_and(|it: Write| it.changed);
        states.push(Seen {
            depth: machine.depth(),
            begins_statement: statement.is_some(),
            breakpoint_holds,
            write,
        });
        match Io::silent(|io| machine.run(machine.step().plus(1), &traps, io)) {
            Ok(wrote) if machine.step().0 <= MOST_STEPS => write = wrote,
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
                prop_assert_eq!(debugger.step().0 as usize, last_write.map_or(0, |after| after - 1));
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
