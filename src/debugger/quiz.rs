//! Chooses the questions of a quiz from a run, and keeps the score.

use std::collections::HashSet;

use fastrand::Rng;
use indexmap::IndexMap;

use super::{Debugger, Subject};
use crate::machine::{Given, Halt, Machine, Question, Step, Styled, Tone, Topic, Traps};
use crate::source::Span;

/// Later states are mostly further rounds of the same loops, with numbers too large to work by hand.
const MOST_STEPS: Step = Step(20_000);
/// Of the states in which one rule applies.
const MOST_STATES_OF_A_RULE: usize = 200;
const MOST_SLIPS: usize = 3;

pub struct Choice {
    pub text: String,
    /// `None` for the right one.
    pub objection: Option<String>,
}

/// A question as it is put.
pub struct Exercise {
    pub step: Step,
    pub rule: String,
    pub topic: Topic,
    /// Without what would give the answer away.
    pub given: Vec<Given>,
    pub asks: Styled,
    pub choices: Vec<Choice>,
    /// For afterwards: where the step is, what it does, and the state that it leads to.
    pub span: Span,
    pub explanation: String,
    pub given_after: Vec<Given>,
}

impl Exercise {
    /// The position of the right choice.
    pub fn answer(&self) -> usize {
        self.choices.iter().position(|choice| choice.objection.is_none()).unwrap_or(0)
    }
}

#[derive(Clone, Copy, Default)]
pub struct Score {
    pub right: usize,
    pub answered: usize,
}

/// How the quiz stands with one rule.
#[derive(Default)]
struct Standing {
    /// Those that may have a question left.
    states: Vec<Step>,
    asked: usize,
    score: Score,
    was_missed: bool,
    /// It has come up with an easy question, so it waits for the others to have their turn.
    is_easy: bool,
}

pub struct Quiz {
    debugger: Debugger,
    random: Rng,
    /// In the order in which the run first uses them.
    rules: IndexMap<String, Standing>,
    last_rule: Option<usize>,
    /// What each question so far has shown and asked, so that none comes twice.
    seen: HashSet<String>,
    shown_states: HashSet<Step>,
}

impl Quiz {
    /// `read_input` is called when the program needs a line.
    pub fn new(mut debugger: Debugger, seed: u64, mut read_input: impl FnMut(&mut Debugger)) -> Self {
        let mut rules = IndexMap::<String, Standing>::new();
        let mut scout = debugger.look_at(Step::START);
        while scout.step() < MOST_STEPS {
            let step = scout.step();
            let rule = scout.machine.rule_name().unwrap_or_default().to_owned();
            match debugger.history.advance(&mut scout, step.plus(1), &Traps::default()) {
                Ok(_) => {
                    let states = &mut rules.entry(rule).or_default().states;
                    if states.len() < MOST_STATES_OF_A_RULE {
                        states.push(step);
                    }
                }
                Err(Halt::NeedsInput) => read_input(&mut debugger),
                Err(_) => break,
            }
        }
        let random = Rng::with_seed(seed);
        Self { debugger, random, rules, last_rule: None, seen: HashSet::new(), shown_states: HashSet::new() }
    }

    pub fn subject(&self) -> &Subject {
        self.debugger.subject()
    }

    /// `None` once the run has no question left.
    pub fn ask(&mut self) -> Option<Exercise> {
        loop {
            let rule = self.choose_rule()?;
            let position = self.choose_state(rule);
            let step = self.rules[rule].states[position];
            let machine = self.debugger.look_at(step).machine;
            let Some(question) = self.choose_question(&*machine) else {
                self.rules[rule].states.remove(position);
                continue;
            };
            if question.is_easy && !std::mem::replace(&mut self.rules[rule].is_easy, true) {
                continue;
            }
            self.rules[rule].asked += 1;
            self.last_rule = Some(rule);
            self.shown_states.insert(step);
            self.seen.insert(identity(&machine.given(), &question));
            return self.exercise(&*machine, question);
        }
    }

    pub fn record(&mut self, exercise: &Exercise, choice: usize) {
        let Some(standing) = self.rules.get_mut(&exercise.rule) else { return };
        standing.was_missed = choice != exercise.answer();
        standing.score.answered += 1;
        standing.score.right += usize::from(!standing.was_missed);
    }

    /// Of each rule that has had an answer, the weakest first.
    pub fn scores(&self) -> Vec<(&str, Score)> {
        let all = self.rules.iter().map(|(rule, standing)| (rule.as_str(), standing.score));
        let mut scores: Vec<_> = all.filter(|(_, score)| score.answered > 0).collect();
        scores.sort_by(|(_, a), (_, b)| (a.right * b.answered).cmp(&(b.right * a.answered)));
        scores
    }

    pub fn total(&self) -> Score {
        let scores = self.rules.values().map(|standing| standing.score);
        Score { right: scores.clone().map(|it| it.right).sum(), answered: scores.map(|it| it.answered).sum() }
    }

    /// Every other time or so one that was missed, and else one of those least asked. Never the same
    /// twice running, while there is another.
    fn choose_rule(&mut self) -> Option<usize> {
        let revises = self.random.bool();
        let rank = |index: usize| {
            let Standing { asked, was_missed, is_easy, ref states, .. } = self.rules[index];
            let turns = asked + usize::from(is_easy);
            let is_due = was_missed && revises;
            let is_spoilt = !states.iter().any(|&step| self.is_apart(step));
            (self.last_rule == Some(index), !is_due, turns > 0, is_spoilt, turns)
        };
        let open = (0..self.rules.len()).filter(|&index| !self.rules[index].states.is_empty());
        let best = open.clone().map(rank).min()?;
        let candidates: Vec<_> = open.filter(|&index| rank(index) == best).collect();
        Some(candidates[below(&mut self.random, candidates.len())])
    }

    /// Of two neighbouring states, the later shows the answer to a question on the earlier.
    fn is_apart(&self, step: Step) -> bool {
        [step.minus(1), step, step.plus(1)].iter().all(|near| !self.shown_states.contains(near))
    }

    /// An early one, by preference.
    fn choose_state(&mut self, rule: usize) -> usize {
        const EARLIEST: usize = 12;
        let states = &self.rules[rule].states;
        let apart: Vec<_> =
            (0..states.len()).filter(|&index| self.is_apart(states[index])).take(EARLIEST).collect();
        if apart.is_empty() {
            return below(&mut self.random, states.len());
        }
        apart[below(&mut self.random, apart.len())]
    }

    fn choose_question(&mut self, machine: &dyn Machine) -> Option<Question> {
        let given = machine.given();
        let mut questions = machine.questions();
        questions.retain(|question| {
            !question.slips.is_empty() && !self.seen.contains(&identity(&given, question))
        });
        if questions.is_empty() {
            return None;
        }
        Some(questions.swap_remove(below(&mut self.random, questions.len())))
    }

    fn exercise(&mut self, machine: &dyn Machine, question: Question) -> Option<Exercise> {
        let Question { topic, asks, answer, slips, reason, .. } = question;
        let step = machine.step();
        let given = machine.given();
        let mut choices = Vec::new();
        let wrong = slips
            .into_iter()
            .take(MOST_SLIPS)
            .map(|it| Choice { text: it.choice, objection: Some(it.reason) });
        for choice in wrong.chain([Choice { text: answer, objection: None }]) {
            choices.insert(below(&mut self.random, choices.len() + 1), choice);
        }
        Some(Exercise {
            step,
            rule: machine.rule_name()?.to_owned(),
            topic,
            given: if topic == Topic::Rule { given.into_iter().map(without_rule).collect() } else { given },
            asks,
            choices,
            span: machine.next()?.span,
            explanation: reason.unwrap_or_else(|| machine.explain().words),
            given_after: self.debugger.look_at(step.plus(1)).machine.given(),
        })
    }
}

fn identity(given: &[Given], question: &Question) -> String {
    given.iter().map(|part| part.text.text()).chain([question.asks.text()]).collect::<Vec<_>>().join("\n")
}

/// Drawn as a `u32`, so that a seed gives the same sheet on every kind of computer.
fn below(random: &mut Rng, end: usize) -> usize {
    random.u32(..end as u32) as usize
}

fn without_rule(mut part: Given) -> Given {
    if part.names_the_rule {
        part.text = Styled::new(Tone::Plain, "(hidden)");
    }
    part.text.mark(0..0);
    part
}
