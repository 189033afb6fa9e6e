mod fast;
mod inspection;
mod memory;
mod panes;
mod reference;

use std::rc::Rc;

use proptest::prelude::*;

use crate::machine::{Datum, Halt, Machine, Program, RuleId, Step};
use crate::testing::l2_programs::{Term, generate};
use crate::testing::{load, run_to, seeded, single_steps};

fn normal(program: &dyn Program, text: &str) -> String {
    program.normal_form(text).unwrap_or_else(|| panic!("not L2: {text}"))
}

fn type_of(text: &str) -> Option<String> {
    load("l2", text).start().summary().result_type
}

fn term_of(machine: &dyn Machine) -> String {
    machine.fields()[1].value.to_string()
}

fn at_step(program: &Rc<dyn Program>, step: u64) -> Box<dyn Machine> {
    let mut machine = program.clone().start();
    _ = run_to(&mut *machine, Step(step), &mut String::new());
    machine
}

/// The state's term as a closed program, in which each location is a name for a cell of its value.
fn closed(machine: &dyn Machine) -> String {
    let fields = machine.fields();
    let Datum::Store(mut cells) = fields[2].value.clone() else { panic!("the third field is the store") };
    // In a generated term, a cell that another points to holds an integer.
    cells.sort_by_key(|(_, value)| value.starts_with('ℓ'));
    let lets = cells.iter().map(|(number, value)| format!("let ℓ{number} = new ({value}) in "));
    lets.collect::<String>() + &term_of(machine)
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_well_typed_term_makes_progress_to_a_value_or_to_raise(seed: u64) {
        let program = load("l2", &generate(seed).source());
        let machine = at_step(&program, 10_000_000);
        prop_assert!(machine.summary().result.is_some() || term_of(&*machine) == "raise");
    }

    #[test]
    fn every_step_preserves_the_type(seed: u64) {
        let text = generate(seed).source();
        let original = type_of(&text);
        single_steps(&load("l2", &text), 40, |machine, _| {
            assert_eq!(type_of(&format!("if true then {text} else ({})", closed(machine))), original);
        });
    }

    #[test]
    fn every_state_reads_back_as_that_of_a_substituting_stepper(seed: u64) {
        let mut term = generate(seed);
        let mut store = Vec::<Term>::new();
        let program = load("l2", &term.source());
        let halt = single_steps(&program, 150, |machine, _| {
            let fields = machine.fields();
            assert_eq!(normal(&*program, &term_of(machine)), normal(&*program, &term.source()));
            let cells = store.iter().map(|value| normal(&*program, &value.source()));
            assert_eq!(fields[2].value, Datum::Store((0..).zip(cells).collect()));
            let derivation = reference::step(&mut term, &mut store).unwrap_or_default();
            for (id, rule) in program.rules().iter().enumerate().filter(|(_, rule)| rule.name.starts_with("E-")) {
                assert_eq!(machine.applies(RuleId(id)), derivation.contains(&rule.name), "{}", rule.name);
                assert!(!machine.applies(RuleId(id)) || program.may_apply(RuleId(id), machine.site().unwrap()));
            }
            assert_eq!(fields[0].value, Datum::texts(derivation));
        });
        match halt {
            Some(Halt::Finished) => prop_assert!(reference::is_value(&term)),
            Some(_) => prop_assert_eq!(term, reference::RAISE),
            None => {}
        }
    }
}

#[test]
fn a_binding_is_renamed_where_it_would_capture() {
    for (text, step, expected) in [
        ("let first l = hd l in fn hd => first hd", 1, "fn hd' => (fn l => hd l) hd'"),
        ("let l = [] in fn nil => (nil, l)", 1, "fn nil' => (nil', nil)"),
        ("let l = [1] in fn nil => nil :: l", 1, "fn nil => nil :: [1]"),
        ("let rec f f = f + 1 in f", 1, "fn f => let rec f' = fn f => f + 1 in f + 1"),
    ] {
        assert_eq!(term_of(&*at_step(&load("l2", text), step)), expected);
    }
}

#[test]
fn types_are_inferred() {
    for (text, expected) in [
        (
            "let rec map f l = match l with nil -> nil | x :: xs -> f x :: map f xs in map",
            "('a -> 'b) -> list 'a -> list 'b",
        ),
        ("fn p => (snd p, fst p)", "'a * 'b -> 'b * 'a"),
        ("((1, true), (nothing : int, nil : (int -> int)))", "(int * bool) * maybe int * list (int -> int)"),
        ("fn x y => x = y", "int -> int -> bool"),
        ("let same x y = x = y in same true", "bool -> bool"),
        ("let p = (nil, fn x => x) in (1 :: fst p, true :: fst p)", "list int * list bool"),
        ("fn (r : int list ref) () => try hd !r with raise", "ref list int -> unit -> int"),
        ("let f (x : int) y : bool = y in f", "int -> bool -> bool"),
    ] {
        assert_eq!(type_of(text).unwrap(), expected, "{text}");
    }
}
