//! The fast path must come to the states of single steps, and pause wherever they would be caught.

use std::rc::Rc;

use proptest::prelude::*;

use crate::lang::{Language, Options};
use crate::machine::{
    CellId, Depth, Field, Guard, Halt, Input, Io, Machine, Program, SiteSet, Step, Traps, Write, WriteFilter,
};
use crate::testing::l2_programs::generate;
use crate::testing::{l2_loops, load, run_to, seeded};

const MOST_STEPS: u64 = 1500;
/// The fast path stops short of its goal by less than this.
const FAR: usize = 50;

/// What random terms seldom do.
const WRITTEN: [&str; 11] = [
    "let f y = let z = new 4 in while !z > 0 do (print (!y * !z); z := !z - 1) in f (new 1)",
    "let x = new 1 in let y = new 1 in let z = x in
     for i = 1 to 30 do (let old = !x in x := !y; y := old + !y + !y * 1000; (if i mod 7 = 0 then z := !z + !x else ());
       while !y > 100000000000000000000 do y := !y / -7)",
    "let x = new 0 in let y = new 5 in let bump () = x := !x + 1 in
     while !x < 90 do (x := !x + (y := !x - !y; !y - !y + 1); bump (); y := !x + !x + !y); (!x, !y)",
    "let k = new 2 in let z = !k in
     let rec turn x y w n = if n = 0 then (x, w) else turn y w (x + z) (n - 1) in (turn 1 2 3 20, turn z z z 9)",
    "let rec ack x y = if x = 0 then y + 1 else if y = 0 then ack (x - 1) 1 else ack (x - 1) (ack x (y - 1)) in ack 2 3",
    "let rec add x y z = x + y + z in let rec fold f x l = match l with nil -> x | y :: t -> fold f (f x y) t in
     for n = 1 to 9 do (let g = add n in let unused = add 1 2 in
       print (g 1 (try add n (if n > 4 then raise else n) (hd (tl [n])) with [n, 2] |> fold (g) 0)))",
    "for x = -9 to 9 do print (x / 4 + x mod 4 * 10 + x / -3 * 100 + x mod -3 + x / 1 + x mod 1 + 50 / (x * 2 + 1) + 50 mod (x * 2 + 1))",
    "let x = new 4611686018427387900 in let y = new -4611686018427387900 in
     for n = 1 to 9 do (x := !x + 1; y := !y - 1; print (!y / -1); print (!y / (n - n - 1)); print (!y / 2 * 2 + !y mod 2); print (!x - !y))",
    "let x = new 100000000000000000000 in let z = !x + 3 in
     for n = -3 to 9 do (x := !x + 1; let y = if n < 5 then !x * n else n in
       print (y / 4 + y mod 8 + y / 7 + y mod 7 + y * 3 + y / z + y mod z - z);
       (if y < z then print 1 else ()); (if !x <= z then print 2 else ()); (if !x = z then print 3 else ());
       (if y < 6 then print 4 else ()); (if y > 6 then print 5 else ()); (if y = 7 then print 6 else ());
       (if y <> 7 then print 7 else ()); (if !x <> z then print 8 else ()); (if y > z && y >= 0 then print 9 else ()))",
    "let rec find x l = if hd l = x then just x else find x (tl l) in
     for n = 1 to 20 do (match (try find (n mod 4) [1, 2] with nothing) with nothing -> print 0 | just y -> print y);
     for n = 5 to 40 do print (100 / (20 - n))",
    "let x = new 0 in for n = 1 to 20 do (if read () > 1 && n <> 3 || not (n < 9) = (2 >= n) then x := !x + n else ()); !x",
];

fn program(seed: u64) -> Rc<dyn Program> {
    load(
        "l2",
        &format!(
            "let x = new 0 in for n = 1 to 3 do (x := !x + n; let y = {} in ())",
            generate(seed).source()
        ),
    )
}

/// With the output. The input is the same for all.
fn run(
    machine: &mut dyn Machine,
    until: Step,
    traps: &Traps,
    output: &mut Vec<u8>,
) -> Result<Vec<Write>, Halt> {
    let input = Input::complete("1 2 3 4 5 99999999999999999999 0 -1 7 8 9 x");
    machine.run(until, traps, &mut Io { input: &input, print: &mut |printed| printed.append_to(output) })
}

fn whole_state(machine: &dyn Machine) -> (Step, Vec<Field>, Depth, u64) {
    (machine.step(), machine.fields(), machine.depth(), machine.calls_begun())
}

/// It goes from each state to one further on, and from state 0 to just before each site's steps.
fn agrees_with_single_steps(program: &Rc<dyn Program>) {
    let (mut slow, mut output) = (program.clone().start(), Vec::new());
    let (mut forks, mut states, mut printed) = (Vec::new(), Vec::new(), Vec::new());
    let mut halt = None;
    while halt.is_none() && slow.step().0 < MOST_STEPS {
        forks.push(slow.fork());
        states.push(whole_state(&*slow));
        printed.push(output.len());
        let next = slow.step().plus(1);
        halt = run(&mut *slow, next, &Traps::default(), &mut output).err();
    }
    for (from, fork) in forks.iter_mut().enumerate() {
        let to = (from + FAR + from * 7 % 200).min(states.len() - 1);
        let (mut fast, mut since) = (fork.fork(), Vec::new());
        while fast.step().0 < to as u64 {
            run(&mut *fast, Step(to as u64), &Traps::default(), &mut since).unwrap();
        }
        assert_eq!(whole_state(&*fast), states[to]);
        assert_eq!(since, output[printed[from]..printed[to]]);
    }
    for offset in 0..24 {
        let sites = SiteSet::new(program.site_count(), |id| id.0 / 2 % 24 == offset);
        let traps = Traps { sites: sites.clone(), unguarded: sites, ..Traps::default() };
        let mut fast = program.clone().start();
        let fast_halt = loop {
            match run(&mut *fast, Step(2 * MOST_STEPS), &traps, &mut Vec::new()) {
                Ok(_) if fast.step().0 >= MOST_STEPS => break None,
                Ok(_) => assert_eq!(whole_state(&*fast), states[fast.step().0 as usize]),
                Err(halt) => break Some(halt).filter(|_| fast.step().0 < MOST_STEPS),
            }
        };
        assert_eq!(fast_halt, halt);
    }
}

/// The states that the traps catch, going at most `stride` steps at a time.
fn caught(program: &Rc<dyn Program>, traps: &Traps, stride: u64) -> Vec<(Step, Vec<Write>)> {
    let mut machine = program.clone().start();
    let mut caught = Vec::new();
    while machine.step().0 < MOST_STEPS {
        let until = machine.step().plus(stride).min(Step(MOST_STEPS));
        let Ok(writes) = run(&mut *machine, until, traps, &mut Vec::new()) else { break };
        let holds =
            |site| traps.conditions_at(site).is_none_or(|all| all.iter().any(|it| it.holds(&*machine, None)));
        if !writes.is_empty() || machine.site().is_some_and(|site| traps.sites.contains(site) && holds(site))
        {
            caught.push((machine.step(), writes));
        }
    }
    caught
}

fn guarded(program: &Rc<dyn Program>, sites: SiteSet, condition: &str) -> Option<Traps> {
    let guards = Rc::new([Guard { sites: sites.clone(), condition: program.query(condition).ok()?.into() }]);
    Some(Traps { sites, guards, ..Traps::default() })
}

fn passes_no_trap(program: &Rc<dyn Program>, every: u32) {
    for (serial, filter) in (0..6).zip([WriteFilter::Changes, WriteFilter::All].into_iter().cycle()) {
        let traps = Traps { cells: vec![CellId::whole(serial)], filter, ..Traps::default() };
        assert_eq!(caught(program, &traps, MOST_STEPS), caught(program, &traps, 1), "{serial}");
    }
    for condition in [
        "n > 1",
        "x + 1 = y",
        "!x mod 2 = 0 && (n < 2 || not (!y > 5))",
        "!z > 100 || 10 / (n - 2) > 0",
        "!ℓ0 > 2",
        "hd l > 1 = isempty (tl l)",
        "if n > 2 then z > 0 else true",
    ] {
        let sites = SiteSet::new(program.site_count(), |id| id.0 % every == 0 && program.site(id).is_some());
        let Some(traps) = guarded(program, sites, condition) else { continue };
        assert_eq!(caught(program, &traps, MOST_STEPS), caught(program, &traps, 1), "{condition}");
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn from_every_state_it_comes_to_the_state_of_single_steps(seed: u64) {
        agrees_with_single_steps(&program(seed));
    }

    #[test]
    fn it_passes_no_watched_write_and_no_condition_that_holds(seed: u64, every in 1..30u32) {
        passes_no_trap(&program(seed), every);
    }

    #[test]
    fn it_agrees_on_loops_over_cells_that_may_be_aliased(seed: u64, every in 1..30u32) {
        let program = load("l2", &l2_loops::generate(seed));
        agrees_with_single_steps(&program);
        passes_no_trap(&program, every);
    }

    #[test]
    fn an_unchecked_term_is_stuck_where_single_steps_are(seed: u64, word in prop::sample::select(&["true", "()", "nil", "(fn x => x)"])) {
        let text = format!("for n = 1 to 2 do (let y = {} in ())", generate(seed).source().replace("(2)", word));
        let loaded = Language::named("l2").unwrap().load(&text, &Options { skip_types: true, ..Options::default() });
        agrees_with_single_steps(&loaded.program.unwrap());
    }
}

#[test]
fn it_agrees_on_aliases_currying_and_the_edges_of_arithmetic() {
    for text in WRITTEN {
        let program = load("l2", text);
        agrees_with_single_steps(&program);
        for every in [1, 5, 14] {
            passes_no_trap(&program, every);
        }
    }
}

#[test]
fn a_false_condition_does_not_pause() {
    let program =
        load("l2", "let s = new 0 in let rec add a b = a + b in for i = 1 to 1000 do s := add !s i");
    let sites =
        SiteSet::new(program.site_count(), |id| program.site(id).is_some_and(|it| it.statement.is_some()));
    let traps = guarded(&program, sites, "!s < 0 || !s = 2").unwrap();
    let mut machine = program.start();
    let pauses = std::iter::from_fn(|| run(&mut *machine, Step::NEVER, &traps, &mut Vec::new()).ok()).count();
    assert!(pauses < 10, "{pauses}");
}

#[test]
fn a_deep_recursion_is_caught_where_it_returns_to_a_depth() {
    let program = load("l2", "let rec sum k n = if n = 0 then k else n + sum k (n - 1) in sum 0 90000");
    let mut machine = program.start();
    run_to(&mut *machine, Step(500_000), &mut String::new()).unwrap();
    let traps = Traps { return_to: Some(Depth(700)), ..Traps::default() };
    while machine.depth() > Depth(700) {
        run(&mut *machine, Step::NEVER, &traps, &mut Vec::new()).unwrap();
    }
    assert_eq!((machine.depth(), machine.rule_name()), (Depth(700), Some("E-Op")));
}

#[test]
fn a_call_that_is_translated_away_still_meets_the_limit_on_depth() {
    let program = load("l2", "let rec f a b = 1 + f a b in f 1 2");
    let (mut fast, mut slow) = (program.clone().start(), program.start());
    let halt = run_to(&mut *fast, Step::NEVER, &mut String::new()).err();
    let slow_halt = (1..).find_map(|step| run_to(&mut *slow, Step(step), &mut String::new()).err());
    assert_eq!((fast.step(), fast.calls_begun(), halt), (slow.step(), slow.calls_begun(), slow_halt));
}
