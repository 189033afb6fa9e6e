//! One program on the screen: its state, and which part of it an event is for.

mod actions;
mod commands;
mod dialogs;
mod editing;
mod motions;
mod mouse;
mod panes;
mod play;
mod saving;
mod view;
mod views;

use std::collections::VecDeque;
use std::rc::Rc;
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyEvent};

pub use panes::pane;

use self::motions::RunningMotion;
use self::play::Play;
use self::view::View;
use self::views::Views;
use super::controls::overlay::Overlay;
use super::controls::prompt::Prompt;
use super::controls::question::{Departure, SaveRequest};
use super::editor::{self, Document, File};
use super::layout::Focus;
use crate::debugger::{Breakpoint, Debugger, Target};
use crate::lang::{Language, Options};
use crate::machine::{Input, Step};

/// How often the file is looked at for changes. One `stat` is all that an idle screen does.
const FILE_CHECK_PERIOD: Duration = Duration::from_millis(500);

/// What the command line asked for.
#[derive(Clone, Default)]
pub struct Settings {
    pub language: Option<&'static Language>,
    pub options: Options,
    pub input: Input,
    pub max_steps: Option<Step>,
    pub colour: bool,
}

/// What a session asks of the application around it.
#[derive(Clone, Copy, Debug)]
pub enum Request {
    ShowPrograms,
    Leave(Departure),
}

/// A line for the user, shown until the next key.
pub struct Notice {
    pub text: String,
    pub is_error: bool,
}

pub struct Session {
    settings: Settings,
    pub document: Document,
    /// For the last text that had no errors.
    pub debugger: Option<Debugger>,
    /// What the debugger's text was read as.
    running_language: &'static Language,
    /// Those whose lines were deleted, which an undo may bring back.
    shelved_breakpoints: Vec<Breakpoint>,
    pub view: View,
    pub views: Views,
    pub is_editing: bool,
    /// The editor was left, and the run has not been moved since.
    remembers_cursor: bool,
    pub overlay: Option<Overlay>,
    pub prompt: Option<Prompt>,
    pub notice: Option<Notice>,
    pub motion: Option<RunningMotion>,
    pub play: Play,
    /// The digits typed before a key.
    pub count: Option<u64>,
    pub request: Option<Request>,
    command_history: Vec<String>,
    /// What came during a long motion, to be handled after it.
    typed_ahead: VecDeque<Event>,
    is_dragging_timeline: bool,
    file_checked: Instant,
}

impl Session {
    pub fn new(file: File, settings: Settings) -> Self {
        let language = settings.language.unwrap_or_else(|| Language::of_path(&file.path));
        let mut session = Self {
            document: Document::new(file, language, settings.options.clone()),
            settings,
            debugger: None,
            running_language: language,
            shelved_breakpoints: Vec::new(),
            view: View::default(),
            views: Views::default(),
            is_editing: false,
            remembers_cursor: false,
            overlay: None,
            prompt: None,
            notice: None,
            motion: None,
            play: Play::default(),
            count: None,
            request: None,
            command_history: Vec::new(),
            typed_ahead: VecDeque::new(),
            is_dragging_timeline: false,
            file_checked: Instant::now(),
        };
        session.reload();
        if session.debugger.is_none() || session.document.file.text.is_empty() {
            session.start_editing();
        }
        session.mention_missing_file();
        session
    }

    /// Whether the debugger runs the text that is on the screen, with the breakpoints where they show.
    pub fn is_current(&self) -> bool {
        let Some(debugger) = &self.debugger else { return false };
        let shown = &self.document.analysis().source;
        let running = &debugger.subject().source;
        let has_moved = |breakpoint: &Breakpoint| match breakpoint.target {
            Target::Line(line) => self.document.line_of(breakpoint) != Some(line),
            _ => false,
        };
        (Rc::ptr_eq(shown, running) || shown.text() == running.text())
            && self.running_language.name == self.document.language().name
            && !debugger.breakpoints().iter().any(has_moved)
            && self.shelved_breakpoints.iter().all(|breakpoint| self.document.line_of(breakpoint).is_none())
    }

    /// With those whose lines were deleted, since an undo in the editor shows them again.
    pub fn breakpoints(&self) -> impl Iterator<Item = &Breakpoint> {
        self.debugger.iter().flat_map(Debugger::breakpoints).chain(&self.shelved_breakpoints)
    }

    /// An overlay takes the focus from every pane.
    pub fn is_focused(&self, pane: Focus) -> bool {
        self.view.focus == pane && self.overlay.is_none()
    }

    pub fn debugger_if_current(&self) -> Option<&Debugger> {
        if self.is_current() { self.debugger.as_ref() } else { None }
    }

    /// The debugger, or else a notice that says why it cannot be used.
    fn current_debugger(&mut self) -> Option<&mut Debugger> {
        if !self.is_current() {
            self.complain("The program has errors, so it cannot run. Press e to edit it.");
            return None;
        }
        self.debugger.as_mut()
    }

    pub fn tell(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_error: false });
    }

    fn complain(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_error: true });
    }

    pub fn handle(&mut self, event: Event) {
        if self.is_running() {
            return self.handle_while_running(event);
        }
        match event {
            Event::Key(key) => {
                self.notice = None;
                self.handle_key(key);
            }
            Event::Mouse(mouse) => self.handle_mouse(mouse),
            Event::Paste(text) => match &mut self.prompt {
                Some(prompt) => prompt.paste(&text),
                None if self.is_editing && self.overlay.is_none() => self.edit(|buffer| buffer.insert(&text)),
                None => self.tell("Pasted text is never read as keys. Press e to edit, and paste it there."),
            },
            _ => {}
        }
    }

    fn handle_key(&mut self, key: KeyEvent) {
        if self.overlay.is_some() {
            return self.handle_overlay_key(key);
        }
        match editor::shortcut(key) {
            _ if self.prompt.is_some() => self.handle_prompt_key(key),
            Some('s') => self.save(SaveRequest::default()),
            Some('o') => self.ask_file_name(None),
            _ if self.is_editing => self.handle_editor_key(key),
            _ => self.handle_debugger_key(key),
        }
    }

    /// Does what is due at `now`. Returns whether the screen may have changed.
    pub fn tick(&mut self, now: Instant) -> bool {
        if self.is_running() {
            self.continue_motion();
            return true;
        }
        if self.play_due().is_some_and(|due| due <= now) {
            self.play_until(now);
            return true;
        }
        if now >= self.file_checked + FILE_CHECK_PERIOD {
            self.file_checked = now;
            return self.follow_outside_change();
        }
        // Drawing a view reads on.
        if std::mem::take(&mut self.views.is_reading) {
            return true;
        }
        if self.is_finding_hits() {
            return self.find_hits();
        }
        false
    }

    /// How long nothing is due.
    pub fn idle_time(&self, now: Instant) -> Duration {
        if self.is_running() || self.views.is_reading || self.is_finding_hits() {
            return Duration::ZERO;
        }
        let file_check = self.file_checked + FILE_CHECK_PERIOD;
        let due = self.play_due().map_or(file_check, |step| step.min(file_check));
        due.saturating_duration_since(now)
    }
}
