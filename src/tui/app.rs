//! Which screen is showing: the list of programs, or one of them.

use std::path::Path;
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyEventKind};
use ratatui::Frame;

use super::session::{Departure, Session};
use super::start::{Choice, StartScreen};
use super::{File, Settings, draw, theme};

pub enum Screen {
    Start(StartScreen),
    Session(Box<Session>),
    Quit,
}

pub struct App {
    settings: Settings,
    pub screen: Screen,
}

impl App {
    pub fn new(settings: Settings, file: Option<File>) -> Self {
        let mut app = Self { settings, screen: Screen::Quit };
        app.open(file);
        app
    }

    fn open(&mut self, file: Option<File>) {
        self.screen = match file {
            Some(file) => Screen::Session(Box::new(Session::new(file, self.settings.clone()))),
            None => Screen::Start(StartScreen::new(Path::new("."))),
        };
    }

    pub fn has_quit(&self) -> bool {
        matches!(self.screen, Screen::Quit)
    }

    pub fn handle(&mut self, event: Event) {
        // Windows reports releases too.
        if matches!(event, Event::Key(key) if key.kind == KeyEventKind::Release) {
            return;
        }
        match &mut self.screen {
            Screen::Start(start) => match start.handle(&event) {
                Some(Choice::Open(file)) => self.open(Some(file)),
                Some(Choice::Quit) => self.screen = Screen::Quit,
                None => {}
            },
            Screen::Session(session) => session.handle(event),
            Screen::Quit => {}
        }
        self.follow_departure();
    }

    /// Does what is due at `now`. Returns whether the screen may have changed.
    pub fn tick(&mut self, now: Instant) -> bool {
        let Screen::Session(session) = &mut self.screen else { return false };
        let changed = session.tick(now);
        self.follow_departure();
        changed
    }

    fn follow_departure(&mut self) {
        match &self.screen {
            Screen::Session(session) if session.departure == Some(Departure::Quit) => {
                self.screen = Screen::Quit
            }
            Screen::Session(session) if session.departure == Some(Departure::Files) => self.open(None),
            _ => {}
        }
    }

    /// How long nothing is due.
    pub fn patience(&self, now: Instant) -> Duration {
        match &self.screen {
            Screen::Session(session) => session.patience(now),
            _ => Duration::from_secs(3600),
        }
    }

    pub fn draw(&mut self, frame: &mut Frame) {
        let buffer = frame.buffer_mut();
        let cursor = match &mut self.screen {
            _ if draw::is_too_small(buffer) => None,
            Screen::Start(start) => draw::start_screen(buffer, start),
            Screen::Session(session) => draw::session(buffer, session),
            Screen::Quit => None,
        };
        if !self.settings.colour {
            theme::drop_colours(buffer);
        }
        if let Some(cursor) = cursor {
            frame.set_cursor_position(cursor);
        }
    }

    /// Writes any unsaved text beside its file, and says what became of it.
    pub fn rescue(&self) -> Option<String> {
        let Screen::Session(session) = &self.screen else { return None };
        session.document.rescue()
    }
}
