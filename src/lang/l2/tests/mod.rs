mod reference;

use proptest::prelude::*;

use crate::lang::Options;
use crate::machine::{Datum, Halt, Listing, Machine};
use crate::testing::l2_programs::{Term, generate};
use crate::testing::{load, seeded, single_steps};

/// One spelling for a term, whatever parentheses it was written with.
fn canonical(text: &str) -> String {
    let program = super::load(text, &Options { skip_types: true, ..Options::default() }).program;
    program.unwrap_or_else(|| panic!("not L2: {text}")).listing(Listing::Plain).unwrap().into_text()
}

fn type_of(text: &str) -> Option<String> {
    load("l2", text).start().summary().result_type
}

/// The state's term as a closed program, in which each location is a name for a cell of its value.
fn closed(machine: &dyn Machine) -> String {
    let fields = machine.fields();
    let Datum::Store(cells) = &fields[2].value else { panic!("the third field is the store") };
    let is_reference = |value: &str| value.starts_with('ℓ');
    // Generated terms have only `ref int` and `ref ref int` cells.
    let lets = [false, true].into_iter().flat_map(|nested| {
        let of = if nested { "ref ref int" } else { "ref int" };
        let cells = cells.iter().filter(move |cell| is_reference(&cell.1) == nested);
        cells.map(move |(number, value)| format!("let ℓ{number} : {of} = new {value} in "))
    });
    lets.collect::<String>() + &fields[1].value.to_string()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_well_typed_term_makes_progress_to_a_value(seed: u64) {
        prop_assert_eq!(single_steps(&load("l2", &generate(seed).source()), 1_000_000, |_, _| {}), Some(Halt::Finished));
    }

    #[test]
    fn every_step_preserves_the_type(seed: u64) {
        let text = generate(seed).source();
        let original = type_of(&text);
        single_steps(&load("l2", &text), 200, |machine, _| assert_eq!(type_of(&closed(machine)), original));
    }

    #[test]
    fn every_state_is_that_of_a_substituting_stepper(seed: u64) {
        let (mut term, mut store) = (generate(seed), Vec::<Term>::new());
        let halt = single_steps(&load("l2", &term.source()), 300, |machine, _| {
            let fields = machine.fields();
            assert_eq!(canonical(&fields[1].value.to_string()), canonical(&term.source()));
            assert_eq!(fields[2].value, Datum::Store((0..).zip(store.iter().map(|it| canonical(&it.source()))).collect()));
            assert_eq!(fields[0].value, Datum::texts(reference::step(&mut term, &mut store).unwrap_or_default()));
        });
        prop_assert!(halt.is_none() || reference::is_value(&term));
    }
}
