//! The start screen: the built-in samples, and the programs in a folder.

use std::path::{Path, PathBuf};

use crossterm::event::{Event, KeyCode, MouseButton, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::File;
use super::keys::{self, Action};
use super::samples::{SAMPLES, Sample};
use super::scroll::{Scroll, Shift};
use crate::lang::Language;

pub enum Entry {
    Sample(&'static Sample),
    Local(PathBuf),
}

impl Entry {
    pub fn open(&self) -> Result<File, String> {
        match self {
            Entry::Sample(sample) => Ok(File::unsaved(sample.name.into(), sample.text.to_owned())),
            Entry::Local(path) => {
                File::open(path).map_err(|error| format!("This cannot be opened: {error}."))
            }
        }
    }
}

pub enum Choice {
    Open(File),
    Quit,
}

pub struct StartScreen {
    pub entries: Vec<Entry>,
    pub scroll: Scroll,
    /// Where the rows were last drawn.
    pub list: Rect,
}

impl StartScreen {
    pub fn new(folder: &Path) -> Self {
        let paths = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
        let mut programs: Vec<_> =
            paths.filter(|path| Language::claiming(path).is_some() && path.is_file()).collect();
        programs.sort();
        let entries =
            programs.into_iter().map(Entry::Local).chain(SAMPLES.iter().map(Entry::Sample)).collect();
        Self { entries, scroll: Scroll::default(), list: Rect::default() }
    }

    pub fn selected(&self) -> &Entry {
        &self.entries[self.scroll.selected.min(self.entries.len() - 1)]
    }

    pub fn handle(&mut self, event: &Event) -> Option<Choice> {
        let open = |it: &Self| it.selected().open().ok().map(Choice::Open);
        match *event {
            Event::Key(key) => match (key.code, keys::action(key)) {
                (KeyCode::Enter | KeyCode::Right, _) => return open(self),
                (KeyCode::Char('n'), _) => {
                    return Some(Choice::Open(File::unsaved("untitled.imp".into(), String::new())));
                }
                (KeyCode::Home, _) => self.scroll.select(0),
                (KeyCode::End, _) => self.scroll.select(usize::MAX),
                (_, Some(Action::Quit | Action::Cancel)) => return Some(Choice::Quit),
                (_, Some(Action::Select(shift))) => self.scroll.shift(shift, 1),
                _ => {}
            },
            Event::Mouse(mouse) => match mouse.kind {
                MouseEventKind::ScrollUp => self.scroll.shift(Shift::Rows(-1), 1),
                MouseEventKind::ScrollDown => self.scroll.shift(Shift::Rows(1), 1),
                MouseEventKind::Down(MouseButton::Left)
                    if self.list.contains(Position::new(mouse.column, mouse.row)) =>
                {
                    let row = self.scroll.top + usize::from(mouse.row - self.list.y);
                    if row == self.scroll.selected {
                        return open(self);
                    }
                    self.scroll.select(row);
                }
                _ => {}
            },
            _ => {}
        }
        self.scroll.select(self.scroll.selected.min(self.entries.len() - 1));
        None
    }
}
