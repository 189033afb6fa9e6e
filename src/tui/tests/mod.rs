//! The screen, driven by events and read from a buffer.

mod breakpoints;
mod buffer;
mod editor;
mod files;
mod interaction;
mod looks;
#[cfg(unix)]
mod panics;
mod practice;
mod views;

use std::path::{Path, PathBuf};
use std::time::Instant;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers, MouseEvent, MouseEventKind};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;
use ratatui::layout::Size;
use ratatui::style::Modifier;

use super::app::App;
use super::session::Session;
use super::{File, Settings};
use crate::lang::samples;

/// `^` and `⇧` add Ctrl and Shift to the next key. `⎋ ⇥ ⌫ ⌦ ⇱ ⇲ ①` are Esc, Tab, Backspace, Delete, Home,
/// End and F1.
fn key_events(keys: &str) -> Vec<KeyEvent> {
    let mut events = Vec::new();
    let mut modifiers = KeyModifiers::NONE;
    for key in keys.chars() {
        let code = match key {
            '^' | '⇧' => {
                modifiers |= if key == '^' { KeyModifiers::CONTROL } else { KeyModifiers::SHIFT };
                continue;
            }
            '\n' => KeyCode::Enter,
            '⎋' => KeyCode::Esc,
            '⇥' => KeyCode::Tab,
            '⌫' => KeyCode::Backspace,
            '⌦' => KeyCode::Delete,
            '↑' => KeyCode::Up,
            '↓' => KeyCode::Down,
            '←' => KeyCode::Left,
            '→' => KeyCode::Right,
            '⇱' => KeyCode::Home,
            '⇲' => KeyCode::End,
            '①' => KeyCode::F(1),
            _ => KeyCode::Char(key),
        };
        events.push(KeyEvent::new(code, modifiers));
        modifiers = KeyModifiers::NONE;
    }
    events
}

/// A folder that holds `prog.imp`, that file's path, and a screen with it open.
fn on_disk(bytes: &[u8]) -> (tempfile::TempDir, PathBuf, Driver) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("prog.imp");
    std::fs::write(&path, bytes).unwrap();
    let driver = Driver::file(&path);
    (folder, path, driver)
}

struct Driver {
    app: App,
    size: Size,
}

impl Driver {
    fn of(file: Option<File>) -> Self {
        let mut driver = Self {
            app: App::new(Settings { colour: true, ..Settings::default() }, file),
            size: Size::new(80, 24),
        };
        driver.buffer();
        driver
    }

    fn text(name: &str, text: &str) -> Self {
        Self::of(Some(File::unsaved(name.into(), text.to_owned())))
    }

    fn sample(name: &str) -> Self {
        Self::text(name, samples().find(|sample| sample.name == name).unwrap().text)
    }

    fn file(path: &Path) -> Self {
        Self::of(Some(File::open(path).unwrap()))
    }

    fn session(&mut self) -> &mut Session {
        self.app.session.as_mut().expect("no program is open")
    }

    fn step(&mut self) -> u64 {
        self.session().debugger.as_ref().unwrap().step().0
    }

    /// Handles the event, lets all work end, and draws, as the event loop would.
    fn event(&mut self, event: Event) -> &mut Self {
        self.app.handle(event);
        let is_busy =
            |it: &Session| it.is_running() || it.debugger.as_ref().is_some_and(|it| !it.has_found_all_hits());
        while self.app.idle_time(Instant::now()).is_zero() && self.app.session.as_ref().is_some_and(is_busy) {
            self.app.tick(Instant::now());
        }
        self.buffer();
        while self.app.session.as_ref().is_some_and(|it| it.views.is_reading) {
            self.app.tick(Instant::now());
            self.buffer();
        }
        self
    }

    fn keys(&mut self, keys: &str) -> &mut Self {
        for key in key_events(keys) {
            self.event(Event::Key(key));
        }
        self
    }

    fn mouse(&mut self, kind: MouseEventKind, column: u16, row: u16) -> &mut Self {
        self.event(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }))
    }

    fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.size = Size::new(columns, rows);
        self.event(Event::Resize(columns, rows))
    }

    fn buffer(&mut self) -> Buffer {
        let mut terminal = Terminal::new(TestBackend::new(self.size.width, self.size.height)).unwrap();
        terminal.draw(|frame| self.app.draw(frame)).unwrap().buffer.clone()
    }

    fn screen(&mut self) -> String {
        let buffer = self.buffer();
        let rows = buffer
            .content
            .chunks(self.size.width.into())
            .map(|row| row.iter().map(|cell| cell.symbol()).collect::<String>());
        rows.map(|row| row.trim_end().to_owned() + "\n").collect()
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "{text:?} is not on the screen:\n{screen}");
        self
    }

    #[track_caller]
    fn hides(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(!screen.contains(text), "{text:?} is on the screen:\n{screen}");
        self
    }

    #[track_caller]
    fn holds(&mut self, text: &str) -> &mut Self {
        assert_eq!(self.session().document.text(), text);
        self
    }

    /// The reversed text of the source pane.
    fn highlighted(&mut self) -> String {
        const GUTTER: u16 = 4;
        let buffer = self.buffer();
        let area = self.session().view.areas.panes[0].area;
        let text = area.positions().filter(|at| at.x > area.x + GUTTER);
        text.map(|at| &buffer[at])
            .filter(|cell| cell.modifier.contains(Modifier::REVERSED))
            .map(|cell| cell.symbol())
            .collect()
    }
}
