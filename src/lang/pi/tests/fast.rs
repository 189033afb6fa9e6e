//! The fast path against single steps, with and without traps.

use std::rc::Rc;

use fastrand::Rng;
use proptest::prelude::*;

use crate::machine::{
    CellId, Depth, Field, Guard, Io, Machine, Part, Program, SiteId, SiteSet, Step, Traps, Write, WriteFilter,
};
use crate::testing::{imp_programs, load, run_to, seeded, single_steps};

const MOST_STEPS: u64 = 4000;
const CONDITIONS: [&str; 8] = [
    "a > b",
    "n == 1",
    "d == 4 and c > 3",
    "*p > 2",
    "r < 0",
    "not (i == 1)",
    "a > b or 9 / c > 2",
    "(a < b and c > 3) or (d == 4 and b > 2)",
];

fn random_traps(program: &Rc<dyn Program>, random: &mut Rng) -> Traps {
    let mut some_sites = |one_in| {
        let members: Vec<_> = SiteId::all(program.site_count()).map(|_| random.u32(0..one_in) == 0).collect();
        SiteSet::new(members.len(), |site| members[site.index()])
    };
    let (unguarded, guarded) = (some_sites(400), some_sites(40));
    let condition = program.query(CONDITIONS[random.usize(..CONDITIONS.len())]).ok();
    let element = Part::new(&[random.u32(0..4)]).filter(|_| random.bool()).unwrap_or_default();
    Traps {
        sites: SiteSet::new(program.site_count(), |it| {
            unguarded.contains(it) || (condition.is_some() && guarded.contains(it))
        }),
        unguarded,
        guards: condition.map(|it| Guard { sites: guarded, condition: it.into() }).into_iter().collect(),
        calls: random.u32(0..8) == 0,
        cells: vec![CellId::whole(random.u64(0..30)), CellId { serial: random.u64(3..5), part: element }],
        filter: if random.bool() { WriteFilter::All } else { WriteFilter::Changes },
        return_to: random.bool().then(|| Depth(random.usize(0..6))),
    }
}

/// The states in which a run that takes `stride` steps at a time finds itself caught.
fn catches(program: &Rc<dyn Program>, traps: &Traps, stride: u64) -> Vec<(Step, Vec<Write>)> {
    let (mut machine, mut caught) = (program.clone().start(), Vec::new());
    while machine.step().0 < MOST_STEPS {
        let until = machine.step().plus(stride).min(Step(MOST_STEPS));
        let Ok(writes) = Io::silent(|io| machine.run(until, traps, io)) else { break };
        let is_at_site = machine.site().filter(|&site| traps.sites.contains(site)).is_some_and(|site| {
            traps.conditions_at(site).is_none_or(|all| all.iter().any(|it| it.holds(&*machine, None)))
        });
        if is_at_site || !writes.is_empty() {
            caught.push((machine.step(), writes));
        }
    }
    caught
}

fn seen(machine: &dyn Machine, output: &str) -> (Vec<Field>, String, u64, Vec<Option<String>>) {
    let calls = [0, 1, 20].map(|level| machine.call(level).map(|call| call.text)).into();
    (machine.fields(), output.to_owned(), machine.calls_begun(), calls)
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn it_can_pause_in_any_state(seed: u64) {
        let (text, mut random) = (imp_programs::generate(seed), Rng::with_seed(seed));
        let program = load("imp", &text);
        let (mut fast, mut printed, mut pause) = (program.clone().start(), String::new(), Step(0));
        let halt = single_steps(&program, MOST_STEPS, |slow, output| {
            if slow.step() == pause {
                run_to(&mut *fast, pause, &mut printed).unwrap();
                assert_eq!(seen(&*fast, &printed), seen(slow, output), "state {pause} of\n{text}");
                fast = fast.fork();
                pause = pause.plus(if random.bool() { random.u64(1..60) } else { random.u64(60..600) });
            }
        });
        prop_assert_eq!(run_to(&mut *fast, Step(MOST_STEPS), &mut printed).err(), halt);
    }

    #[test]
    fn it_passes_no_trap(seed: u64) {
        let text = imp_programs::generate(seed);
        let program = load("imp", &text);
        let traps = random_traps(&program, &mut Rng::with_seed(seed));
        prop_assert_eq!(catches(&program, &traps, MOST_STEPS), catches(&program, &traps, 1), "{}", text);

        let mut depths = Vec::new();
        single_steps(&program, MOST_STEPS, |machine, _| depths.push(machine.depth()));
        let mut machine = program.start();
        for (step, pair) in (1..).map(Step).zip(depths.windows(2)) {
            if if pair[1] < pair[0] { traps.catches_return(pair[1]) } else { pair[1] > pair[0] && traps.calls } {
                while machine.step() < step {
                    Io::silent(|io| machine.run(Step(MOST_STEPS), &traps, io)).unwrap();
                }
                prop_assert_eq!(machine.step(), step, "{}", text);
            }
        }
    }
}

/// Single steps pause every 64, so one long run shows that the rules took hardly any of it.
#[test]
fn no_ordinary_shape_is_left_to_single_steps() {
    for round in [
        "i := i + 1; if (i > 3 and not (i / 3 == 2)) { var j = i * i; const k = j; s := k - j }",
        "s := twice(twice(i)) + twice(1)",
        "bump(&s); p := &i; s := *p",
        "l := l << twice(i); l[0] := len(l); m[0][0] := m[0][0] + l[0]; l := [1] ++ [i] + 2",
        "def outer(n) { var t = 0; def inner() { t := t + n }; inner(); return t }; s := outer(i)",
        "def a(n) { if (n > 0) { b(n - 1) } }; def b(n) { var hidden = n; c(); a(n) }; def c() { s := hidden }; a(3)",
        "s := 9223372036854775807 + i; s := s - s",
    ] {
        let text = format!(
            "var i = 0, s = 0, p = 0, l = [], m = [[0]]; def twice(x) {{ return 2 * x }}; \
             def bump(v) {{ v := v + 1 }}; while (True) {{ {round} }}"
        );
        let mut machine = load("imp", &text).start();
        Io::silent(|io| machine.run(Step(100_000), &Traps::default(), io)).unwrap();
        assert!(machine.step().0 > 10_000, "{} steps of {round}", machine.step());
    }
}
