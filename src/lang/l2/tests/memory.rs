//! What is no longer held is freed, and the rest is kept, in the running state and in its forks.

use super::at_step;
use crate::machine::{Depth, Halt, Step};
use crate::testing::{load, run_to};

#[test]
fn tail_recursion_runs_in_constant_memory() {
    let text = "let rec spin l n = spin [n, hd l] (n * 3 mod 1000000000000000000000007) in spin [0] 1";
    let machine = at_step(&load("l2", text), 500_000);
    assert!(machine.depth() <= Depth(2));
    assert!(machine.footprint().whole < 100_000, "{:?}", machine.footprint());
}

#[test]
fn a_fork_goes_on_as_the_original_does_across_collections() {
    let text = "let big = 100000000000000000000 in
        let kept = new nil in
        let rec build n = if n = 0 then nil else (let waste = [n, n] in (big + hd waste, fn x => x + n)) :: build (n - 1) in
        let rec total l = match l with nil -> 0 | p :: rest -> (snd p) (fst p - big) + total rest in
        for round = 1 to 4 do kept := build 1500 :: (if round = 3 then nil else !kept);
        total (hd !kept) + total (hd (tl !kept))";
    let mut machine = load("l2", text).start();
    let mut forks = Vec::new();
    while run_to(&mut *machine, Step(7919 * (forks.len() as u64 + 1)), &mut String::new()).is_ok() {
        forks.push(machine.fork());
    }
    assert!(forks.len() > 8);
    for mut fork in forks {
        _ = run_to(&mut *fork, Step::NEVER, &mut String::new());
        assert_eq!(
            (fork.step(), fork.summary().result),
            (machine.step(), Some((2 * 1500 * 1501).to_string()))
        );
    }
}

#[test]
fn the_limit_on_live_cells_is_met_in_one_state_however_the_run_is_cut_up() {
    let program = load(
        "l2",
        "let rec grow n l = grow (n + 1) (n :: n :: n :: n :: n :: n :: n :: n :: l) in grow 0 nil",
    );
    let end = |stride: u64| {
        let mut machine = program.clone().start();
        let halt = (1..).find_map(|leg| run_to(&mut *machine, Step(leg * stride), &mut String::new()).err());
        assert!(matches!(halt, Some(Halt::Limit(_))));
        machine.step()
    };
    assert_eq!(end(999), end(1 << 30));
}
