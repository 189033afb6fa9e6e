//! What a quiz can ask about the next step, and what it shows to go on.

use std::fmt::Display;

use super::{Pane, Room, Styled, Tone};

/// One part of a state, with all of it that the next step uses.
#[derive(Clone, Debug, PartialEq)]
pub struct Given {
    pub title: &'static str,
    pub text: Styled,
    /// It would answer a question of [`Topic::Rule`].
    pub names_the_rule: bool,
}

impl Given {
    /// For an item that the step does not use, and for a choice.
    pub const BRIEF: Room = Room::Line(36);
    /// For one that it does.
    pub const FULL: Room = Room::Line(110);
    /// This many rows of a pane are always shown.
    pub const FIRST_ROWS: usize = 5;

    pub fn new(title: &'static str, text: Styled) -> Self {
        Self { title, text, names_the_rule: false }
    }

    /// Its first rows and those that the step uses, between `brackets`.
    pub fn of_pane(title: &'static str, pane: &Pane, [open, close]: [&str; 2]) -> Self {
        const MOST_SEARCHED: usize = 2000;
        let mut text = Styled::new(Tone::Plain, open);
        let mut next = 0;
        let mut separator = "";
        for index in 0..pane.len.min(MOST_SEARCHED) {
            let Some(mut row) = pane.row(index, Self::BRIEF) else { break };
            if row.needed {
                row = pane.row(index, Self::FULL).unwrap_or(row);
            } else if index >= Self::FIRST_ROWS && pane.len > Self::FIRST_ROWS + 1 {
                continue;
            }
            text.plain(separator).plain(if index > next { "…, " } else { "" }).append(&row.text);
            separator = ", ";
            next = index + 1;
        }
        text.plain(if next < pane.len { ", …" } else { "" }).plain(close);
        Self::new(title, text)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Topic {
    /// Which rule applies, and so where: no face may mark the place of the step.
    Rule,
    /// What the step does.
    Effect,
}

/// A wrong answer that students give.
#[derive(Clone, Debug)]
pub struct Slip {
    pub choice: String,
    pub reason: String,
}

#[derive(Clone, Debug)]
pub struct Question {
    pub topic: Topic,
    /// The program's own words in it have a tone.
    pub asks: Styled,
    pub answer: String,
    /// The likeliest first. They differ from the answer, and from one another.
    pub slips: Vec<Slip>,
    /// Why the answer is right, where the words of the step do not say.
    pub reason: Option<String>,
    /// It is asked only for want of better.
    pub is_easy: bool,
}

impl Question {
    pub fn new(topic: Topic, asks: Styled, answer: impl Display) -> Self {
        Self { topic, asks, answer: answer.to_string(), slips: Vec::new(), reason: None, is_easy: false }
    }

    pub fn plain(topic: Topic, asks: &str, answer: impl Display) -> Self {
        Self::new(topic, Styled::new(Tone::Plain, asks), answer)
    }

    /// `code` goes between the two halves of the sentence.
    pub fn about(before: &str, code: impl Display, after: &str, answer: impl Display) -> Self {
        let mut asks = Styled::new(Tone::Plain, before);
        asks.push(Tone::Name, code).plain(after);
        Self::new(Topic::Effect, asks, answer)
    }

    pub fn top_of(stack: &str, answer: impl Display) -> Self {
        Self::plain(Topic::Effect, &format!("What will be on top of {stack} after this step?"), answer)
    }

    pub fn held_by(cell: impl Display, answer: impl Display) -> Self {
        Self::about("What will ", cell, " hold after this step?", answer)
    }

    /// A slip that gives the right answer here, or a shortened form of it, or an earlier slip's, is no choice.
    pub fn slip(&mut self, choice: impl Display, reason: impl Display) -> &mut Self {
        let choice = choice.to_string();
        let may_be_right = match (choice.split_once('…'), choice.rsplit_once('…')) {
            (Some((head, _)), Some((_, tail))) => {
                self.answer.starts_with(head) && self.answer.ends_with(tail)
            }
            _ => choice == self.answer,
        };
        if !may_be_right && self.slips.iter().all(|slip| slip.choice != choice) {
            self.slips.push(Slip { choice, reason: reason.to_string() });
        }
        self
    }

    pub fn easy(self) -> Self {
        Self { is_easy: true, ..self }
    }

    /// `None` unless the answer is written whole, so that it can be worked out and told from the others.
    pub fn if_exact(self) -> Option<Self> {
        (!self.answer.contains(['…', '≈'])).then_some(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shortened_answer_is_no_wrong_choice() {
        let mut question = Question::top_of("Values", "Env{i: 1, j: 4}");
        question.slip("Env{i: 1, …}", "").slip("Env{i: 2, …}", "");
        assert_eq!(question.slips.iter().map(|it| &it.choice).collect::<Vec<_>>(), ["Env{i: 2, …}"]);
    }
}
