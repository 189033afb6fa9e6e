//! Entering and leaving the editor, and running the edited text.

use std::time::{Duration, Instant};

use crossterm::event::{KeyCode, KeyEvent};

use super::{Departure, Session};
use crate::debugger::{Debugger, Motion};
use crate::machine::Step;
use crate::source::Position;
use crate::source::wording::listed;
use crate::tui::editing;
use crate::tui::layout::Focus;
use crate::tui::overlay::{Overlay, Page};

/// A run is explored this far on loading, so that a short one shows its length from the start.
const EXPLORE_HORIZON: Step = Step(1_000_000);
const EXPLORE_TIME: Duration = Duration::from_millis(250);

impl Session {
    /// The cursor goes to the first error, or else to where the user was looking.
    pub(super) fn start_editing(&mut self) {
        let line = self.cursor_line();
        let (source, cursor) = (self.document.source(), self.document.cursor());
        let indentation = source.line(line).chars().take_while(|c| c.is_whitespace()).count();
        let position = match self.document.analysis().first_error() {
            Some(error) => source.position(error.span.start()),
            None if cursor.line == line => cursor,
            None => Position { line, column: indentation + 1 },
        };
        self.document.place_cursor(position, false);
        self.view.zoomed &= self.view.focus == Focus::Source;
        (self.is_editing, self.view.focus) = (true, Focus::Source);
        self.view.scroll(Focus::Source).follow();
    }

    pub(super) fn stop_editing(&mut self) {
        self.is_editing = false;
        self.document.place_cursor(self.document.cursor(), false);
        self.view.follow_the_run();
        self.reload();
    }

    pub(super) fn handle_editor_key(&mut self, key: KeyEvent) {
        let scroll = self.view.scroll(Focus::Source);
        let page = scroll.height();
        scroll.follow();
        match (key.code, editing::shortcut(key)) {
            (KeyCode::Esc, _) => self.stop_editing(),
            (KeyCode::F(1), _) => self.overlay = Some(Overlay::Page(Page::help())),
            (_, Some('q')) => self.leave(Departure::Quit),
            (_, Some('n')) => self.go_to_next_diagnostic(),
            (_, Some('c')) if self.document.selection().is_none() => {
                self.tell("Esc stops editing, and Ctrl-Q quits.")
            }
            _ => self.document.edit(|buffer| editing::apply(buffer, key, page)),
        }
    }

    fn go_to_next_diagnostic(&mut self) {
        let (source, diagnostics) = (self.document.source(), &self.document.analysis().loaded.diagnostics);
        let cursor = source.offset(self.document.cursor());
        if let Some(next) = diagnostics.iter().find(|it| it.span.start() > cursor).or(diagnostics.first()) {
            self.document.place_cursor(source.position(next.span.start()), false);
        }
    }

    /// Runs the text on the screen up to the step that the old text was at, if it has no errors.
    pub(super) fn reload(&mut self) {
        let Some(subject) = self.document.analysis().subject().filter(|_| !self.is_current()) else { return };
        self.mention_first_warning();
        let Some(debugger) = &mut self.debugger else {
            self.debugger =
                Some(Debugger::new(subject, self.settings.input.clone(), self.settings.max_steps));
            return self.explore();
        };
        let step = debugger.step();
        let dropped = debugger.reload(subject);
        self.explore();
        self.mention_dropped(&dropped);
        self.set_out(Motion::Goto(step), 1, true);
    }

    pub(super) fn explore(&mut self) {
        let deadline = Instant::now() + EXPLORE_TIME;
        self.debugger
            .iter_mut()
            .for_each(|debugger| debugger.explore(EXPLORE_HORIZON, || Instant::now() < deadline));
        self.view.follow_the_run();
    }

    /// Outside the editor a warning is only a mark in the gutter.
    fn mention_first_warning(&mut self) {
        if let Some(warning) = self.document.analysis().loaded.diagnostics.first() {
            let line = self.document.source().line_of(warning.span.start());
            self.tell(format!("Warning on line {line}: {}", warning.sentence()));
        }
    }

    pub(super) fn mention_dropped(&mut self, breakpoints: &[String]) {
        if !breakpoints.is_empty() {
            self.tell(format!("No longer stopping on {}: the program has changed.", listed(breakpoints)));
        }
    }
}
