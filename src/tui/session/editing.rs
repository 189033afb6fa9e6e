//! Entering and leaving the editor, and running the edited text.

use std::time::{Duration, Instant};

use crossterm::event::{KeyCode, KeyEvent};

use super::Session;
use super::motions::Cause;
use super::panes::demand;
use crate::debugger::{Breakpoint, Debugger, Motion};
use crate::machine::Step;
use crate::source::wording::listed;
use crate::tui::controls::help;
use crate::tui::controls::overlay::Overlay;
use crate::tui::controls::question::Departure;
use crate::tui::editor::{self, Buffer, Selecting};
use crate::tui::layout::Focus;

/// A run is explored this far on loading, so that a short one shows its length from the start.
const EXPLORE_HORIZON: Step = Step(1_000_000);
const EXPLORE_TIME: Duration = Duration::from_millis(250);

impl Session {
    pub(super) fn start_editing(&mut self) {
        let offset = self.where_to_edit();
        self.document.place_cursor(offset, Selecting::No);
        if self.view.focus != Focus::Source {
            self.view.focus = Focus::Source;
            self.view.zoomed = false;
        }
        self.view.scroll(Focus::Source).follow();
        self.is_editing = true;
    }

    /// Where the user left off; or else at the first error; or else on the line that they are looking at.
    fn where_to_edit(&mut self) -> usize {
        let cursor = self.document.cursor();
        if self.view.scroll(Focus::Source).is_following() {
            if self.remembers_cursor {
                return cursor;
            }
            if let Some(error) = self.document.analysis().first_error() {
                return error.span.start();
            }
        }
        let line = self.cursor_line();
        let source = self.document.source();
        if source.line_of(cursor) == line {
            return cursor;
        }
        source.line_span(line).end() - source.line(line).trim_start().len()
    }

    pub(super) fn stop_editing(&mut self) {
        self.is_editing = false;
        self.remembers_cursor = true;
        self.document.place_cursor(self.document.cursor(), Selecting::No);
        self.view.follow_the_run();
        self.reload();
    }

    pub(super) fn edit(&mut self, action: impl FnOnce(&mut Buffer)) {
        self.view.scroll(Focus::Source).follow();
        self.document.edit(self.debugger.as_ref().map_or(&[], Debugger::breakpoints), action);
    }

    pub(super) fn handle_editor_key(&mut self, key: KeyEvent) {
        let scroll = self.view.scroll(Focus::Source);
        let page_rows = scroll.height();
        scroll.follow();
        match (key.code, editor::shortcut(key)) {
            (KeyCode::Esc, _) => self.stop_editing(),
            (KeyCode::F(1), _) => self.overlay = Some(Overlay::Page(help::for_editor())),
            (_, Some('q')) => self.leave(Departure::Quit),
            (_, Some('n')) => self.go_to_next_diagnostic(),
            (_, Some('c')) if self.document.selection().is_none() => {
                self.tell("Esc stops editing, and Ctrl-Q quits.")
            }
            _ => self.edit(|buffer| editor::apply_key(buffer, key, page_rows)),
        }
    }

    fn go_to_next_diagnostic(&mut self) {
        let diagnostics = &self.document.analysis().loaded.diagnostics;
        let cursor = self.document.cursor();
        if let Some(next) = diagnostics.iter().find(|it| it.span.start() > cursor).or(diagnostics.first()) {
            self.document.place_cursor(next.span.start(), Selecting::No);
        }
    }

    /// Runs the text on the screen up to the step that the old text was at, if it has no errors.
    pub(super) fn reload(&mut self) {
        if self.is_current() {
            return;
        }
        let Some(subject) = self.document.analysis().subject() else { return };
        self.running_language = self.document.language();
        self.views.forget_run();
        self.mention_first_warning();
        let Some(debugger) = &mut self.debugger else {
            self.debugger =
                Some(Debugger::new(subject, self.settings.input.clone(), self.settings.max_steps));
            self.explore();
            return self.measure_demand();
        };
        let step = debugger.step();
        let was_changed = debugger.changed_steps().next().is_some();
        let line_of = |breakpoint: &Breakpoint| self.document.line_of(breakpoint);
        let dropped = debugger.reload(subject, line_of, &mut self.shelved_breakpoints);
        self.explore();
        self.measure_demand();
        if was_changed {
            self.tell("The program has changed, so every set is taken back.");
        }
        self.mention_dropped(&dropped);
        self.start_motion(Motion::Goto(step), 1, Cause::Reload);
    }

    pub(super) fn explore(&mut self) {
        let deadline = Instant::now() + EXPLORE_TIME;
        if let Some(debugger) = &mut self.debugger {
            debugger.explore(EXPLORE_HORIZON, || Instant::now() < deadline);
        }
        self.view.follow_the_run();
    }

    fn measure_demand(&mut self) {
        if let Some(debugger) = &mut self.debugger {
            self.view.demand = demand::measure(debugger);
        }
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
