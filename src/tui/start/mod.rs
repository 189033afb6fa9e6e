//! The start screen: the programs in a folder, the built-in samples, and the languages of a new program.

use std::path::{Path, PathBuf};

use crossterm::event::{Event, KeyCode, KeyEvent, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::controls::keys::{self, Action};
use super::editor::File;
use super::layout::{Scroll, Shift};
use crate::lang::{LANGUAGES, Language, Sample, samples};

pub enum Entry {
    Local(PathBuf),
    Sample(&'static Sample),
    New(&'static Language),
}

impl Entry {
    pub fn name(&self) -> String {
        match self {
            Entry::Local(path) => path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            Entry::Sample(sample) => sample.name.to_owned(),
            Entry::New(language) => format!("untitled.{}", language.name),
        }
    }

    pub fn open(&self) -> Result<File, String> {
        match self {
            Entry::Local(path) => {
                File::open(path).map_err(|error| format!("This cannot be opened: {error}."))
            }
            Entry::Sample(sample) => Ok(File::unsaved(self.name().into(), sample.text.to_owned())),
            Entry::New(_) => Ok(File::unsaved(self.name().into(), String::new())),
        }
    }

    /// For a new program, a sample that shows what its language looks like.
    pub fn preview(&self) -> Result<File, String> {
        if let Entry::New(language) = self
            && let Some(sample) = language.samples.first()
        {
            return Entry::Sample(sample).open();
        }
        self.open()
    }
}

pub enum Choice {
    Open(File),
    Back,
    Quit,
}

pub struct List {
    pub entries: Vec<Entry>,
    pub scroll: Scroll,
}

impl List {
    fn new(entries: impl Iterator<Item = Entry>) -> Self {
        Self { entries: entries.collect(), scroll: Scroll::default() }
    }

    pub fn selected(&self) -> &Entry {
        &self.entries[self.scroll.selected.min(self.entries.len() - 1)]
    }
}

pub struct StartScreen {
    programs: List,
    languages: List,
    pub is_choosing_language: bool,
    /// The name of the program that Esc goes back to.
    pub open_program: Option<String>,
    /// Where the rows were last drawn.
    pub rows: Rect,
}

impl StartScreen {
    /// `only_language` is the one that every program will be read in, if there is one.
    pub fn new(
        folder: &Path,
        only_language: Option<&'static Language>,
        open_program: Option<String>,
    ) -> Self {
        let paths = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
        let mut paths: Vec<_> =
            paths.filter(|path| Language::claiming(path).is_some() && path.is_file()).collect();
        paths.sort();
        let languages = only_language.map_or(LANGUAGES, std::slice::from_ref);
        Self {
            programs: List::new(paths.into_iter().map(Entry::Local).chain(samples().map(Entry::Sample))),
            languages: List::new(languages.iter().map(Entry::New)),
            is_choosing_language: false,
            open_program,
            rows: Rect::default(),
        }
    }

    pub fn list(&mut self) -> &mut List {
        if self.is_choosing_language { &mut self.languages } else { &mut self.programs }
    }

    pub fn handle(&mut self, event: &Event) -> Option<Choice> {
        let choice = match *event {
            Event::Key(key) => self.handle_key(key),
            Event::Mouse(mouse) => self.handle_mouse(mouse),
            _ => None,
        };
        let List { entries, scroll } = self.list();
        scroll.select(scroll.selected.min(entries.len() - 1));
        choice
    }

    fn handle_key(&mut self, key: KeyEvent) -> Option<Choice> {
        match (key.code, keys::action(key)) {
            (KeyCode::Enter | KeyCode::Right, _) => return self.open_selected(),
            (KeyCode::Char('n'), _) => self.is_choosing_language = true,
            (KeyCode::Home, _) => self.list().scroll.select(0),
            (KeyCode::End, _) => self.list().scroll.select(usize::MAX),
            (_, Some(Action::Cancel)) if self.is_choosing_language => self.is_choosing_language = false,
            (_, Some(Action::Cancel)) => return Some(Choice::Back),
            (_, Some(Action::Quit)) => return Some(Choice::Quit),
            (_, Some(Action::Select(shift))) => self.list().scroll.shift(shift, 1),
            _ => {}
        }
        None
    }

    fn handle_mouse(&mut self, mouse: MouseEvent) -> Option<Choice> {
        let rows = self.rows;
        let scroll = &mut self.list().scroll;
        match mouse.kind {
            MouseEventKind::ScrollUp => scroll.shift(Shift::Rows(-1), 1),
            MouseEventKind::ScrollDown => scroll.shift(Shift::Rows(1), 1),
            MouseEventKind::Down(MouseButton::Left)
                if rows.contains(Position::new(mouse.column, mouse.row)) =>
            {
                let row = scroll.top + usize::from(mouse.row - rows.y);
                if row == scroll.selected {
                    return self.open_selected();
                }
                scroll.select(row);
            }
            _ => {}
        }
        None
    }

    fn open_selected(&mut self) -> Option<Choice> {
        self.list().selected().open().ok().map(Choice::Open)
    }
}
