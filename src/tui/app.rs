//! Which screen is showing: the list of programs, one of them, a quiz, or a note that the window is too small.

use std::path::Path;
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode, KeyEventKind};
use ratatui::Frame;
use ratatui::layout::Size;

use super::controls::keys::{self, Action};
use super::controls::question::Departure;
use super::editor::{self, File};
use super::practice::Practice;
use super::session::{Request, Session, Settings};
use super::start::{Choice, StartScreen};
use super::{draw, layout};

pub struct App {
    settings: Settings,
    /// The open program. It waits behind the start screen until another takes its place.
    pub session: Option<Session>,
    start: Option<StartScreen>,
    /// With a quiz there is no other screen.
    pub practice: Option<Practice>,
    /// What is to be opened once the session has been left.
    chosen: Option<File>,
    is_too_small: bool,
    wants_suspending: bool,
    has_quit: bool,
}

impl App {
    fn blank(settings: Settings) -> Self {
        Self {
            settings,
            practice: None,
            session: None,
            start: None,
            chosen: None,
            is_too_small: false,
            wants_suspending: false,
            has_quit: false,
        }
    }

    pub fn practising(practice: Practice, colour: bool) -> Self {
        Self { practice: Some(practice), ..Self::blank(Settings { colour, ..Settings::default() }) }
    }

    pub fn new(settings: Settings, file: Option<File>) -> Self {
        let mut app = Self::blank(settings);
        match file {
            Some(file) => app.open(file),
            None => app.show_start_screen(),
        }
        app
    }

    fn open(&mut self, mut file: File) {
        let file = file.changed_outside().unwrap_or(file);
        self.session = Some(Session::new(file, self.settings.clone()));
    }

    fn show_start_screen(&mut self) {
        let open_program = self.session.as_ref().map(|session| session.document.name());
        self.start = Some(StartScreen::new(Path::new("."), self.settings.language, open_program));
    }

    /// The session, unless the start screen is in front of it.
    fn shown_session(&mut self) -> Option<&mut Session> {
        if self.start.is_some() { None } else { self.session.as_mut() }
    }

    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    /// Whether Ctrl-Z has been pressed since this was last asked.
    pub fn take_suspend_request(&mut self) -> bool {
        std::mem::take(&mut self.wants_suspending)
    }

    pub fn refuse_to_suspend(&mut self) {
        if let Some(session) = self.shown_session() {
            session.tell("There is no shell to go back to, so Ctrl-Z does nothing here.");
        }
    }

    pub fn handle(&mut self, event: Event) {
        match event {
            _ if self.has_quit => {}
            // Windows reports releases too.
            Event::Key(key) if key.kind == KeyEventKind::Release => {}
            Event::Resize(columns, rows) => {
                self.is_too_small = layout::is_too_small(Size::new(columns, rows))
            }
            Event::Key(key) if editor::shortcut(key) == Some('z') && !self.shows_editor() => {
                self.wants_suspending = true;
            }
            _ if self.is_too_small => self.handle_while_too_small(event),
            _ => self.handle_on_screen(event),
        }
        self.follow_request();
    }

    fn shows_editor(&mut self) -> bool {
        !self.is_too_small && self.shown_session().is_some_and(|session| session.is_editing)
    }

    fn handle_on_screen(&mut self, event: Event) {
        if let Some(practice) = &mut self.practice {
            practice.handle(&event);
            self.has_quit = practice.has_quit;
        } else if let Some(start) = &mut self.start {
            if let Some(choice) = start.handle(&event) {
                self.follow_choice(choice);
            }
        } else if let Some(session) = &mut self.session {
            session.handle(event);
        }
    }

    /// Nothing is done that cannot be seen: the note shows only the way out.
    fn handle_while_too_small(&mut self, event: Event) {
        let Event::Key(key) = event else { return };
        if self.shown_session().is_some_and(|session| session.is_asking_how_to_save()) {
            self.handle_on_screen(event);
        } else if keys::action(key) == Some(Action::Quit) {
            self.follow_choice(Choice::Quit);
        } else if (key.code == KeyCode::Esc || editor::shortcut(key) == Some('c'))
            && let Some(session) = self.shown_session()
            && session.is_running()
        {
            session.handle(event);
        }
    }

    fn follow_choice(&mut self, choice: Choice) {
        self.start = None;
        let Some(session) = &mut self.session else {
            match choice {
                Choice::Open(file) => self.open(file),
                Choice::Back | Choice::Quit => self.has_quit = true,
            }
            return;
        };
        match choice {
            Choice::Back => {}
            Choice::Open(file) if file.is_named() && session.document.file.is_at(&file.path) => {}
            Choice::Open(file) => {
                self.chosen = Some(file);
                session.leave(Departure::AnotherProgram);
            }
            Choice::Quit => session.leave(Departure::Quit),
        }
    }

    fn follow_request(&mut self) {
        match self.session.as_mut().and_then(|session| session.request.take()) {
            Some(Request::ShowPrograms) => self.show_start_screen(),
            Some(Request::Leave(Departure::Quit)) => self.has_quit = true,
            Some(Request::Leave(Departure::AnotherProgram)) => {
                if let Some(file) = self.chosen.take() {
                    self.open(file);
                }
            }
            None => {}
        }
    }

    /// Does what is due at `now`. Returns whether the screen may have changed.
    pub fn tick(&mut self, now: Instant) -> bool {
        let Some(session) = self.shown_session() else { return false };
        let has_changed = session.tick(now);
        self.follow_request();
        has_changed
    }

    /// How long nothing is due.
    pub fn idle_time(&mut self, now: Instant) -> Duration {
        self.shown_session().map_or(Duration::from_secs(3600), |session| session.idle_time(now))
    }

    pub fn draw(&mut self, frame: &mut Frame) {
        let buffer = frame.buffer_mut();
        self.is_too_small = layout::is_too_small(buffer.area.as_size());
        let mut cursor = None;
        if self.is_too_small {
            draw::small_window_note(buffer, self.shown_session().as_deref());
        } else if let Some(practice) = &mut self.practice {
            draw::quiz(buffer, practice);
        } else if let Some(start) = &mut self.start {
            draw::start_screen(buffer, start);
        } else if let Some(session) = &mut self.session {
            cursor = draw::session(buffer, session);
        }
        if !self.settings.colour {
            draw::drop_colours(buffer);
        }
        if let Some(cursor) = cursor {
            frame.set_cursor_position(cursor);
        }
    }

    /// Writes any unsaved text beside its file, and says what became of it.
    pub fn rescue(&self) -> Option<String> {
        self.session.as_ref()?.document.rescue()
    }
}
