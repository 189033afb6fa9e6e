//! One line to type in, with its history and completion.

use std::ops::Range;

use crossterm::event::KeyEvent;

use super::question::Departure;
use crate::tui::editor::{self, Buffer, Selecting};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Command,
    /// The program is waiting to read.
    Input,
    FileName {
        /// What is to follow the save.
        then: Option<Departure>,
    },
}

/// The words that Tab goes through.
pub struct Completion {
    before: String,
    pub words: Vec<String>,
    pub chosen: usize,
}

/// Where ↑ has gone in the history.
struct Recall {
    lines_back: usize,
    /// The line that was being typed.
    typed: String,
}

pub struct Prompt {
    pub purpose: Purpose,
    pub completion: Option<Completion>,
    buffer: Buffer,
    recall: Option<Recall>,
}

impl Prompt {
    pub fn new(purpose: Purpose, text: &str) -> Self {
        let mut prompt = Self { purpose, completion: None, buffer: Buffer::default(), recall: None };
        prompt.set(text);
        prompt
    }

    pub fn label(&self) -> &'static str {
        match self.purpose {
            Purpose::Command => ":",
            Purpose::Input => "The program reads: ",
            Purpose::FileName { .. } => "Save as: ",
        }
    }

    pub fn text(&self) -> &str {
        self.buffer.text()
    }

    /// In bytes.
    pub fn cursor(&self) -> usize {
        self.buffer.cursor()
    }

    pub fn selection(&self) -> Range<usize> {
        self.buffer.selection()
    }

    /// So that typing replaces a suggestion.
    pub fn select_all(&mut self) {
        self.buffer.select_all();
    }

    fn set(&mut self, text: &str) {
        self.buffer = Buffer::new(&text.replace('\n', " "));
        self.buffer.move_to(text.len(), Selecting::No);
    }

    pub fn edit(&mut self, key: KeyEvent) {
        self.completion = None;
        editor::apply_key(&mut self.buffer, key, 0);
    }

    /// Line ends become spaces, so that pasted text runs nothing by itself.
    pub fn paste(&mut self, text: &str) {
        self.completion = None;
        self.buffer.insert(text.replace(['\r', '\n'], " ").trim_end());
    }

    /// Goes to an earlier line of `history` if `by` is positive, and to a later one if negative.
    pub fn recall(&mut self, history: &[String], by: isize) {
        let mut recall =
            self.recall.take().unwrap_or_else(|| Recall { lines_back: 0, typed: self.text().to_owned() });
        recall.lines_back = recall.lines_back.saturating_add_signed(by).min(history.len());
        self.set(history.get(history.len() - recall.lines_back).unwrap_or(&recall.typed));
        self.completion = None;
        if recall.lines_back > 0 {
            self.recall = Some(recall);
        }
    }

    /// `complete` gives where a line's last word starts, and what it could become.
    pub fn complete(&mut self, complete: impl FnOnce(&str) -> (usize, Vec<String>)) {
        let completion = match self.completion.take() {
            Some(it) => Completion { chosen: (it.chosen + 1) % it.words.len(), ..it },
            None => {
                let (start, words) = complete(self.text());
                Completion { before: self.text()[..start].to_owned(), words, chosen: 0 }
            }
        };
        let Some(word) = completion.words.get(completion.chosen) else { return };
        let line = format!("{}{word}", completion.before);
        if completion.words.len() == 1 {
            return self.set(&format!("{line} "));
        }
        self.set(&line);
        self.completion = Some(completion);
    }
}
