//! The screen, driven by events and read from a buffer.

mod editor;
mod interaction;
mod looks;
#[cfg(unix)]
mod panics;

use std::path::Path;
use std::time::Instant;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers, MouseEvent, MouseEventKind};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;
use ratatui::style::Modifier;

use super::app::{App, Screen};
use super::samples::SAMPLES;
use super::session::Session;
use super::{File, Settings};

struct Driver {
    app: App,
    size: (u16, u16),
}

impl Driver {
    fn of(file: Option<File>) -> Self {
        let mut driver =
            Self { app: App::new(Settings { colour: true, ..Settings::default() }, file), size: (80, 24) };
        driver.buffer();
        driver
    }

    fn text(name: &str, text: &str) -> Self {
        Self::of(Some(File::unsaved(name.into(), text.to_owned())))
    }

    fn sample(name: &str) -> Self {
        Self::text(name, SAMPLES.iter().find(|sample| sample.name == name).unwrap().text)
    }

    fn file(path: &Path) -> Self {
        Self::of(Some(File::open(path).unwrap()))
    }

    fn session(&mut self) -> &mut Session {
        let Screen::Session(session) = &mut self.app.screen else { panic!("no program is open") };
        session
    }

    fn step(&mut self) -> u64 {
        self.session().debugger.as_ref().unwrap().step().0
    }

    /// Handles the event, lets all work end, and draws, as the event loop would.
    fn event(&mut self, event: Event) -> &mut Self {
        self.app.handle(event);
        let is_busy =
            |it: &Session| it.is_travelling() || it.debugger.as_ref().is_some_and(|it| !it.is_surveyed());
        while matches!(&self.app.screen, Screen::Session(session) if is_busy(session)) {
            self.app.tick(Instant::now());
        }
        self.buffer();
        self
    }

    /// `^` makes the next letter a Ctrl shortcut, and `⎋ ⇥ ⌫ ↑ ↓ ← → ⇲` are Esc, Tab, Backspace, the arrows and End.
    fn keys(&mut self, keys: &str) -> &mut Self {
        let mut modifiers = KeyModifiers::NONE;
        for key in keys.chars() {
            let code = match key {
                '^' => {
                    modifiers = KeyModifiers::CONTROL;
                    continue;
                }
                '\n' => KeyCode::Enter,
                '⎋' => KeyCode::Esc,
                '⇥' => KeyCode::Tab,
                '⌫' => KeyCode::Backspace,
                '↑' => KeyCode::Up,
                '↓' => KeyCode::Down,
                '←' => KeyCode::Left,
                '→' => KeyCode::Right,
                '⇲' => KeyCode::End,
                _ => KeyCode::Char(key),
            };
            self.event(Event::Key(KeyEvent::new(
                code,
                std::mem::replace(&mut modifiers, KeyModifiers::NONE),
            )));
        }
        self
    }

    fn mouse(&mut self, kind: MouseEventKind, column: u16, row: u16) -> &mut Self {
        self.event(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }))
    }

    fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.size = (columns, rows);
        self.event(Event::Resize(columns, rows))
    }

    fn buffer(&mut self) -> Buffer {
        let mut terminal = Terminal::new(TestBackend::new(self.size.0, self.size.1)).unwrap();
        terminal.draw(|frame| self.app.draw(frame)).unwrap().buffer.clone()
    }

    fn screen(&mut self) -> String {
        let buffer = self.buffer();
        let rows = buffer
            .content
            .chunks(self.size.0.into())
            .map(|row| row.iter().map(|cell| cell.symbol()).collect::<String>());
        rows.map(|row| row.trim_end().to_owned() + "\n").collect()
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "{text:?} is not on the screen:\n{screen}");
        self
    }

    /// The reversed text of the source pane.
    fn highlighted(&mut self) -> String {
        const GUTTER: u16 = 4;
        let (buffer, area) = (self.buffer(), self.session().view.areas.panes[0].1);
        let text = area.positions().filter(|at| at.x > area.x + GUTTER);
        text.map(|at| &buffer[at])
            .filter(|cell| cell.modifier.contains(Modifier::REVERSED))
            .map(|cell| cell.symbol())
            .collect()
    }
}
