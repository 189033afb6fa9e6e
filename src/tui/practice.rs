//! The quiz on the screen: a question, then its answer, and after a round of them the score.

use crossterm::event::{Event, KeyCode, KeyEvent, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::controls::keys::{self, Action};
use super::editor;
use super::layout::Shift;
use crate::debugger::quiz::{Exercise, Quiz};
use crate::lang::Highlight;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Phase {
    Asking,
    /// The selected choice is the one that was given.
    Answered {
        shows_next_state: bool,
    },
    Score,
}

pub struct Practice {
    pub file_name: String,
    pub highlights: Vec<Highlight>,
    pub quiz: Quiz,
    pub exercise: Exercise,
    pub phase: Phase,
    pub selected: usize,
    /// Of this question, and of the last of this round.
    pub number: usize,
    pub last_number: usize,
    round_length: usize,
    pub is_exhausted: bool,
    /// How many rows of the state, or of the score, have been scrolled past.
    pub scrolled: usize,
    /// As last drawn, for the mouse.
    pub choice_areas: Vec<Rect>,
    pub has_quit: bool,
}

impl Practice {
    pub fn new(
        file_name: String,
        highlights: Vec<Highlight>,
        quiz: Quiz,
        first: Exercise,
        round_length: usize,
    ) -> Self {
        Self {
            file_name,
            highlights,
            quiz,
            exercise: first,
            phase: Phase::Asking,
            selected: 0,
            number: 1,
            last_number: round_length,
            round_length,
            is_exhausted: false,
            scrolled: 0,
            choice_areas: Vec::new(),
            has_quit: false,
        }
    }

    pub fn handle(&mut self, event: &Event) {
        match *event {
            Event::Key(key) => self.handle_key(key),
            Event::Mouse(mouse) => self.handle_mouse(mouse),
            _ => {}
        }
    }

    fn handle_key(&mut self, key: KeyEvent) {
        const ROWS_OF_A_PAGE: isize = 3;
        let last_choice = self.exercise.choices.len() - 1;
        let typed = key.code.as_char().filter(|_| editor::shortcut(key).is_none());
        let position_from = |first: char| {
            (first..)
                .take(last_choice + 1)
                .position(|it| typed.is_some_and(|typed| it.eq_ignore_ascii_case(&typed)))
        };
        match (self.phase, key.code, keys::action(key)) {
            (_, _, Some(Action::Quit | Action::Cancel)) => self.stop(),
            (Phase::Asking, ..) if let Some(choice) = position_from('a') => self.answer(choice),
            // A choice is often a number itself, so a digit only selects.
            (Phase::Asking, ..) if let Some(choice) = position_from('1') => self.selected = choice,
            (Phase::Asking, KeyCode::Enter, _) => self.answer(self.selected),
            (Phase::Asking, _, Some(Action::Select(Shift::Rows(rows)))) => {
                self.selected = self.selected.saturating_add_signed(rows).min(last_choice);
            }
            (_, _, Some(Action::Select(Shift::Rows(rows)))) => self.scroll(rows),
            (_, _, Some(Action::Select(Shift::Pages(pages)))) => self.scroll(pages * ROWS_OF_A_PAGE),
            (Phase::Answered { .. }, KeyCode::Left | KeyCode::Right, _) => {
                self.phase = Phase::Answered { shows_next_state: key.code == KeyCode::Right };
            }
            (Phase::Answered { .. }, KeyCode::Enter | KeyCode::Char(' ' | 'n'), _) => self.go_on(),
            (Phase::Score, KeyCode::Enter, _) if !self.is_exhausted => {
                self.number = self.quiz.total().answered;
                self.last_number = self.number.saturating_add(self.round_length);
                self.go_on();
            }
            _ => {}
        }
    }

    fn handle_mouse(&mut self, mouse: MouseEvent) {
        let at = Position::new(mouse.column, mouse.row);
        match (mouse.kind, self.phase) {
            (MouseEventKind::ScrollUp, _) => self.scroll(-1),
            (MouseEventKind::ScrollDown, _) => self.scroll(1),
            (MouseEventKind::Down(MouseButton::Left), Phase::Asking) => {
                if let Some(choice) = self.choice_areas.iter().position(|area| area.contains(at)) {
                    self.answer(choice);
                }
            }
            (MouseEventKind::Down(MouseButton::Left), Phase::Answered { .. }) => self.go_on(),
            _ => {}
        }
    }

    fn scroll(&mut self, rows: isize) {
        self.scrolled = self.scrolled.saturating_add_signed(rows);
    }

    fn answer(&mut self, choice: usize) {
        self.quiz.record(&self.exercise, choice);
        self.selected = choice;
        self.phase = Phase::Answered { shows_next_state: false };
    }

    fn go_on(&mut self) {
        self.scrolled = 0;
        self.phase = Phase::Score;
        if self.number == self.last_number {
            return;
        }
        let Some(exercise) = self.quiz.ask() else {
            self.is_exhausted = true;
            return;
        };
        self.exercise = exercise;
        self.phase = Phase::Asking;
        self.selected = 0;
        self.number += 1;
    }

    /// Stopping early gives the score too.
    fn stop(&mut self) {
        self.has_quit = self.phase == Phase::Score || self.quiz.total().answered == 0;
        self.phase = Phase::Score;
        self.scrolled = 0;
    }
}
