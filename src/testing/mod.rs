//! What the tests of several layers share.

pub mod ezl_programs;
pub mod imp_programs;
pub mod l2_loops;
pub mod l2_programs;
mod pick;

use std::rc::Rc;

use proptest::test_runner::{Config, RngSeed};

use crate::lang::{Language, Options};
use crate::machine::{Field, Halt, Input, Io, Machine, Printed, Program, Step, Traps};

/// The same cases on every run. `PROPTEST_CASES` asks for more.
pub fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").ok().and_then(|it| it.parse().ok()).unwrap_or(cases);
    Config {
        cases,
        rng_seed: RngSeed::Fixed(314),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    }
}

pub fn load(language: &str, text: &str) -> Rc<dyn Program> {
    let loaded = Language::named(language).unwrap().load(text, &Options::default());
    loaded.program.unwrap_or_else(|| panic!("{text}\n{:#?}", loaded.diagnostics))
}

/// A language's name, and a random program of it.
pub fn any_program(seed: u64) -> (&'static str, String) {
    match seed % 4 {
        0 => ("l2", l2_programs::generate(seed).source()),
        1 => ("ezl", ezl_programs::generate(seed)),
        _ => ("imp", imp_programs::generate(seed)),
    }
}

/// Runs as fast as the machine likes, adding what it prints to `output`.
pub fn run_to(machine: &mut dyn Machine, step: Step, output: &mut String) -> Result<(), Halt> {
    let mut print = |printed: Printed| {
        let mut bytes = Vec::new();
        printed.append_to(&mut bytes);
        output.push_str(&String::from_utf8_lossy(&bytes));
    };
    let mut io = Io { input: &Input::complete(""), print: &mut print };
    while machine.step() < step {
        machine.run(step, &Traps::default(), &mut io)?;
    }
    Ok(())
}

/// Visits up to `most` states of a run of single steps, each with the output so far.
pub fn single_steps(
    program: &Rc<dyn Program>,
    most: u64,
    mut visit: impl FnMut(&dyn Machine, &str),
) -> Option<Halt> {
    let (mut machine, mut output) = (program.clone().start(), String::new());
    (1..=most).find_map(|next| {
        visit(&*machine, &output);
        run_to(&mut *machine, Step(next), &mut output).err()
    })
}

pub fn straight_run(program: &Rc<dyn Program>, most: u64) -> (Vec<(Vec<Field>, String)>, Option<Halt>) {
    let mut states = Vec::new();
    let halt =
        single_steps(program, most, |machine, output| states.push((machine.fields(), output.to_owned())));
    (states, halt)
}
