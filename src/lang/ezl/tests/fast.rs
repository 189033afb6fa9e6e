//! The fast path must come to the states of single steps, and pause wherever they would be caught.

use std::rc::Rc;

use proptest::prelude::*;

use crate::machine::{
    CellId, Depth, Field, FrameLevel, Guard, Io, Machine, Program, Shape, SiteSet, Step, Traps, Write,
    WriteFilter,
};
use crate::testing::{ezl_programs, load, run_to, seeded};

const MOST_STEPS: u64 = 3000;

fn program(seed: u64) -> Rc<dyn Program> {
    match seed % 3 {
        0 => load("ezl", &ezl_programs::generate(seed)),
        _ => load("c", &ezl_programs::generate_c(seed)),
    }
}

/// Every variable's cell, and those of its first parts.
fn cells(machine: &dyn Machine) -> Vec<CellId> {
    let mut cells = Vec::new();
    for item in (0..=machine.call_count()).flat_map(|level| machine.variables(FrameLevel(level))) {
        cells.extend(item.cell);
        if let Shape::Elements(parts) | Shape::Fields(parts) = &item.shape {
            cells.extend(parts.items(1..2).iter().filter_map(|part| part.cell));
        }
    }
    cells
}

fn whole_state(machine: &dyn Machine) -> (Step, Vec<Field>, Vec<CellId>, u64) {
    (machine.step(), machine.fields(), cells(machine), machine.calls_begun())
}

/// The states that the traps catch, going at most `stride` steps at a time.
fn caught(program: &Rc<dyn Program>, traps: &Traps, stride: u64) -> Vec<(Step, Vec<Write>)> {
    let mut machine = program.clone().start();
    let mut caught = Vec::new();
    while machine.step().0 < MOST_STEPS {
        let until = machine.step().plus(stride).min(Step(MOST_STEPS));
        let Ok(writes) = Io::silent(|io| machine.run(until, traps, io)) else { break };
        let holds =
            |site| traps.conditions_at(site).is_none_or(|all| all.iter().any(|it| it.holds(&*machine, None)));
        if !writes.is_empty() || machine.site().is_some_and(|site| traps.sites.contains(site) && holds(site))
        {
            caught.push((machine.step(), writes));
        }
    }
    caught
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn from_every_state_it_comes_to_the_state_of_single_steps(seed: u64, distance in 90..400u64) {
        let mut slow = program(seed).start();
        let mut states = vec![slow.fork()];
        while slow.step().0 < MOST_STEPS / 4 && run_to(&mut *slow, Step(states.len() as u64), &mut String::new()).is_ok() {
            states.push(slow.fork());
        }
        for from in 0..states.len() {
            let to = (from + distance as usize).min(states.len() - 1);
            let mut fast = states[from].fork();
            prop_assert_eq!(run_to(&mut *fast, Step(to as u64), &mut String::new()), Ok(()));
            prop_assert_eq!(whole_state(&*fast), whole_state(&*states[to]));
        }
    }

    #[test]
    fn it_passes_no_write_of_a_watched_cell(seed: u64, at in 0..600u64, all: bool) {
        let program = program(seed);
        let mut machine = program.clone().start();
        _ = run_to(&mut *machine, Step(at), &mut String::new());
        for cell in cells(&*machine) {
            let filter = if all { WriteFilter::All } else { WriteFilter::Changes };
            let traps = Traps { cells: vec![cell], filter, ..Traps::default() };
            prop_assert_eq!(caught(&program, &traps, MOST_STEPS), caught(&program, &traps, 1));
        }
    }

    #[test]
    fn it_passes_no_site_where_a_condition_holds(seed: u64, every in 1..40u32) {
        let program = program(seed);
        let sites = || SiteSet::new(program.site_count(), |id| id.0 % (2 * every) == 0 && program.site(id).is_some());
        for text in ["i > j", "g % 2 == 0 && !(j < 0 || i == 5)", "100 / (i - 5)", "*p + v[i & 3] > s.w[1] + (d > 1 && j)"] {
            let Ok(condition) = program.query(text) else { continue };
            let guards = Rc::new([Guard { sites: sites(), condition: condition.into() }]);
            let traps = Traps { sites: sites(), guards, ..Traps::default() };
            prop_assert_eq!(caught(&program, &traps, MOST_STEPS), caught(&program, &traps, 1), "{}", text);
        }
    }
}

#[test]
fn a_false_condition_does_not_pause() {
    let program =
        load("c", "int main() { int v[2] = {0}; for (int i = 0; i < 1000; i++) v[1] += i; return 0; }");
    let sites =
        SiteSet::new(program.site_count(), |id| program.site(id).is_some_and(|it| it.statement.is_some()));
    let guards =
        Rc::new([Guard { sites: sites.clone(), condition: program.query("v[1] < 0").unwrap().into() }]);
    let traps = Traps { sites, guards, ..Traps::default() };
    let mut machine = program.start();
    let pauses = std::iter::from_fn(|| Io::silent(|io| machine.run(Step::NEVER, &traps, io)).ok()).count();
    assert!(pauses < 10, "{pauses}");
}

#[test]
fn a_deep_recursion_is_caught_where_it_returns_to_a_depth() {
    let program =
        load("c", "int sum(int n) { return n ? n + sum(n - 1) : 0; } int main() { return sum(3000); }");
    let mut machine = program.start();
    run_to(&mut *machine, Step(20_000), &mut String::new()).unwrap();
    let traps = Traps { return_to: Some(Depth(700)), ..Traps::default() };
    while machine.depth() > Depth(700) {
        Io::silent(|io| machine.run(Step::NEVER, &traps, io)).unwrap();
    }
    assert_eq!((machine.depth(), machine.rule_name()), (Depth(700), Some("ADD_INT")));
}
