//! The quiz's answers against the next state of a plain run, and its choice of rules.

use std::collections::HashSet;

use proptest::prelude::*;

use super::debugger;
use crate::debugger::quiz::{Exercise, Quiz};
use crate::lang::samples;
use crate::machine::{Datum, Machine, Step, Topic};
use crate::testing::{any_program, seeded};

fn quiz(language: &str, text: &str, seed: u64) -> Quiz {
    Quiz::new(debugger(language, text, Some(Step(600))), seed, |debugger| debugger.record_input(Some("3")))
}

fn field(machine: &dyn Machine, key: &str) -> Datum {
    machine.fields().into_iter().find(|field| field.key == key).unwrap().value
}

/// The whole text that the answer must stand for, read from the states' fields.
fn truth(exercise: &Exercise, before: &dyn Machine, after: &dyn Machine) -> Option<String> {
    let items = |machine, key| if let Datum::List(items) = field(machine, key) { items } else { panic!() };
    let top = |key| items(after, key).first().map_or("nothing".to_owned(), Datum::to_string);
    let asks = exercise.asks.text();
    let cell = asks.strip_prefix("What will Loc(").or(asks.strip_prefix("What will ℓ"));
    Some(match asks {
        _ if asks.contains("Which rule applies") => before.rule_name().unwrap().to_owned(),
        _ if asks.contains("Which rule concludes") => items(before, "derivation")[0].to_string(),
        _ if asks.contains("top of Control") => top("control"),
        _ if asks.contains("top of Values") || asks.contains("top of Operands") => top("values"),
        _ if asks.contains("How many items") => items(after, "values").len().to_string(),
        _ => {
            let number: u64 = cell?.split([')', ' ']).next()?.parse().unwrap();
            let Datum::Store(cells) = field(after, "store") else { panic!() };
            cells.into_iter().find(|(cell, _)| *cell == number).unwrap().1
        }
    })
}

fn stands_for(choice: &str, whole: &str) -> bool {
    choice.split_once('…').map_or(choice == whole, |(start, _)| whole.starts_with(start))
}

fn check(language: &str, text: &str, seed: u64) -> usize {
    let mut quiz = quiz(language, text, seed);
    let mut plain = debugger(language, text, None);
    for _ in 0..20 {
        plain.record_input(Some("3"));
    }
    let mut checked = 0;
    for exercise in std::iter::from_fn(|| quiz.ask()).take(40) {
        let [before, after] = [0, 1].map(|ahead| plain.look_at(exercise.step.plus(ahead)).machine);
        let texts: HashSet<_> = exercise.choices.iter().map(|choice| &choice.text).collect();
        assert_eq!(texts.len(), exercise.choices.len());
        assert_eq!(exercise.choices.iter().filter(|choice| choice.objection.is_none()).count(), 1);
        if exercise.topic == Topic::Rule {
            assert!(exercise.given.iter().all(|part| part.text.marked().is_empty()));
            assert!(
                !exercise
                    .given
                    .iter()
                    .any(|part| part.names_the_rule && part.text.text().contains(&exercise.rule))
            );
        }
        let Some(whole) = truth(&exercise, &*before, &*after) else { continue };
        for choice in &exercise.choices {
            let is_true = if choice.objection.is_none() {
                stands_for(&choice.text, &whole)
            } else {
                choice.text != whole
            };
            assert!(
                is_true,
                "{text}\nstate {}: {} {} against {whole}",
                exercise.step, exercise.asks, choice.text
            );
        }
        checked += 1;
    }
    checked
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_answer_is_what_happens_and_no_other_choice_is(seed: u64) {
        let (language, text) = any_program(seed);
        check(language, &text, seed);
    }
}

#[test]
fn so_it_is_in_every_sample() {
    for sample in samples() {
        let language = crate::lang::Language::of_path(sample.name.as_ref()).name;
        assert!(check(language, sample.text, 1) >= 4, "{}", sample.name);
    }
}

#[test]
fn rules_not_yet_asked_come_first_and_a_missed_one_comes_back() {
    let text = samples().find(|sample| sample.name == "sort.imp").unwrap().text;
    let rules_asked = |is_missed: &dyn Fn(&str) -> bool| {
        let mut quiz = quiz("imp", text, 5);
        let mut rules = Vec::new();
        for _ in 0..20 {
            let exercise = quiz.ask().unwrap();
            quiz.record(
                &exercise,
                (exercise.answer() + usize::from(is_missed(&exercise.rule))) % exercise.choices.len(),
            );
            rules.push(exercise.rule);
        }
        (rules, quiz.total().right)
    };
    let (rules, right) = rules_asked(&|_| false);
    assert_eq!((rules.iter().collect::<HashSet<_>>().len(), right), (20, 20));
    let weak = &rules[0];
    let (rules, right) = rules_asked(&|rule| rule == weak);
    let times = rules.iter().filter(|&rule| rule == weak).count();
    assert!(times > 2 && times + right == 20 && rules.windows(2).all(|pair| pair[0] != pair[1]), "{rules:?}");
}
