//! The quiz.

use std::rc::Rc;

use crossterm::event::MouseButton;

use super::*;
use crate::debugger::quiz::Quiz;
use crate::debugger::{Debugger, Subject};
use crate::lang::Language;
use crate::machine::{Input, Topic};
use crate::source::Source;
use crate::testing::load;
use crate::tui::Practice;

fn quiz(name: &str, questions: usize) -> Driver {
    let text = samples().find(|sample| sample.name == name).unwrap().text;
    let language = Language::of_path(name.as_ref());
    let subject = Subject { source: Rc::new(Source::new(text)), program: load(language.name, text) };
    let mut quiz = Quiz::new(Debugger::new(subject, Input::complete("3"), None), 3, |_| {});
    let first = quiz.ask().unwrap();
    let practice = Practice::new(name.to_owned(), (language.highlights)(text), quiz, first, questions);
    let mut driver = Driver { app: App::practising(practice, true), size: Size::new(80, 24) };
    driver.buffer();
    driver
}

impl Driver {
    fn practice(&self) -> &Practice {
        self.app.practice.as_ref().unwrap()
    }

    fn answer(&mut self, is_right: bool) -> &mut Self {
        let exercise = &self.practice().exercise;
        let choice = (exercise.answer() + usize::from(!is_right)) % exercise.choices.len();
        self.keys(&"abcd"[choice..=choice])
    }
}

#[test]
fn a_question_its_reason_and_the_score() {
    let mut driver = quiz("factorial.imp", 2);
    let mut screens = driver.screen();
    screens += &driver.answer(false).screen();
    screens += &driver.keys("\n").answer(true).keys("\n").screen();
    insta::assert_snapshot!(screens);
    driver.keys("\n").shows("question 3 of 4").keys("q").shows("Score: 1 of 2").keys("q");
    assert!(driver.app.has_quit());
}

#[test]
fn nothing_gives_the_answer_away_until_it_is_given() {
    for name in ["factorial.imp", "factorial.l2", "gcd.ezl"] {
        let mut driver = quiz(name, 100);
        let mut rule_questions = 0;
        for _ in 0..25 {
            let exercise = &driver.practice().exercise;
            let (next, topic) = (format!("State {} ", exercise.step.plus(1)), exercise.topic);
            driver.keys("→").hides(&next).hides("Right");
            if topic == Topic::Rule {
                assert!(
                    driver.buffer().content.iter().all(|cell| !cell.modifier.contains(Modifier::REVERSED))
                );
                rule_questions += 1;
            }
            driver.answer(true).shows("Right").keys("→").shows(&next).keys("\n");
        }
        assert!(rule_questions > 0, "{name}");
    }
}

#[test]
fn a_choice_is_made_by_its_letter_the_arrows_or_the_mouse() {
    let mut driver = quiz("factorial.imp", 10);
    assert_eq!(driver.keys("↓↓↑\n").practice().selected, 1);
    assert_eq!(driver.keys("\n2").practice().quiz.total().answered, 1);
    let area = driver.practice().choice_areas[0];
    let practice = driver.mouse(MouseEventKind::Down(MouseButton::Left), area.x + 6, area.y).practice();
    assert_eq!((practice.selected, practice.quiz.total().answered), (0, 2));
}

#[test]
fn it_is_drawn_at_every_size_and_ends_when_the_questions_do() {
    let mut driver = quiz("aliasing.l2", 1000);
    while !driver.practice().is_exhausted {
        for (columns, rows) in [(50, 15), (200, 50), (110, 15), (80, 24)] {
            driver.resize(columns, rows).shows("State ");
        }
        driver.answer(false).resize(50, 15).keys("\n");
    }
    driver.shows("Score: 0 of").hides("another round");
}
