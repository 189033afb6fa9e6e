//! What each of the debugger's keys does.

use crossterm::event::KeyEvent;

use super::{Request, Session, pane};
use crate::debugger::{Debugger, Motion, Target};
use crate::machine::{Extent, Room, Row, Step, Variable};
use crate::source::LineNumber;
use crate::source::wording::counted;
use crate::tui::controls::help;
use crate::tui::controls::keys::{self, Action};
use crate::tui::controls::overlay::{Overlay, Page};
use crate::tui::controls::prompt::{Prompt, Purpose};
use crate::tui::controls::question::Departure;
use crate::tui::editor;
use crate::tui::layout::{Extra, Focus, Scroll, inside};

/// The selected row of the focused pane.
struct Selected {
    index: usize,
    row: Row,
}

impl Session {
    pub(super) fn handle_debugger_key(&mut self, key: KeyEvent) {
        if let Some(digit) = editor::typed(key).and_then(|c| c.to_digit(10)) {
            self.count = Some(self.count.unwrap_or(0).saturating_mul(10).saturating_add(digit.into()));
            return;
        }
        let count = self.count.take();
        if let Some(action) = keys::action(key) {
            self.perform(action, count);
        }
    }

    fn perform(&mut self, action: Action, count: Option<u64>) {
        let times = count.unwrap_or(1);
        let only_looks = matches!(
            action,
            Action::Faster
                | Action::Slower
                | Action::Focus(_)
                | Action::Zoom
                | Action::Toggle(_)
                | Action::View(_)
                | Action::NextView
        );
        if !only_looks && action != Action::Play {
            self.play.pause();
        }
        match action {
            Action::Move(Motion::Step(direction, _)) => self.run_motion(Motion::Step(direction, times)),
            Action::Move(Motion::Goto(step)) => self.run_motion(Motion::Goto(count.map_or(step, Step))),
            Action::Move(motion) => self.repeat_motion(motion, times),
            Action::Play => self.play.toggle(),
            Action::Faster => self.change_speed(1),
            Action::Slower => self.change_speed(-1),
            Action::Select(shift) => self.view.scroll(self.view.focus).shift(shift, times as usize),
            Action::Sideways(direction) if self.view.focus == Focus::View => self.shift_view(direction),
            Action::Sideways(direction) => self.view.scroll_sideways(direction),
            Action::Focus(direction) => self.view.move_focus(direction),
            Action::Open => self.open_selected(),
            Action::Zoom => self.view.zoomed = !self.view.zoomed,
            Action::Toggle(extra) => self.view.toggle(extra),
            Action::View(kind) => self.toggle_view(kind),
            Action::NextView => self.next_view(),
            Action::Command(line) => self.run_command(line),
            Action::Break => self.break_on_selected(),
            Action::Rules => self.list_rules(),
            Action::Watch => self.watch_selected(),
            Action::Why => self.why_selected(),
            Action::Delete => self.delete_selected(),
            Action::Retype => self.retype_input(),
            Action::Edit => self.start_editing(),
            Action::Prompt => self.open_prompt(""),
            Action::Help => self.overlay = Some(Overlay::Page(help::for_debugger())),
            Action::Programs => self.request = Some(Request::ShowPrograms),
            Action::Quit => self.leave(Departure::Quit),
            Action::Cancel => {
                self.view.zoomed = false;
                self.view.follow_the_run();
            }
        }
    }

    fn change_speed(&mut self, by: isize) {
        self.play.change_speed(by);
        self.tell(format!("Play speed: {} a second", counted(self.play.steps_a_second(), "step")));
    }

    fn list_rules(&mut self) {
        if self.current_debugger().is_some() {
            self.overlay = Some(Overlay::Rules(Scroll::default()));
        }
    }

    fn open_prompt(&mut self, text: &str) {
        self.prompt = Some(Prompt::new(Purpose::Command, text));
    }

    fn selected(&mut self, room: Room) -> Option<Selected> {
        let focus = self.view.focus;
        let area = inside(self.view.areas.of(focus).unwrap_or(self.view.areas.body));
        let extent = Extent::of(area.width, area.height);
        let mut scroll = *self.view.scroll(focus);
        let pane = pane(self.current_debugger()?, None, focus, extent);
        scroll.window(pane.len, extent.rows, pane.anchor);
        Some(Selected { index: scroll.selected, row: pane.row(scroll.selected, room)? })
    }

    /// The line of the source's cursor, which until it is moved is the line of the next step.
    pub(super) fn cursor_line(&mut self) -> LineNumber {
        let len = self.document.source().line_count();
        let anchor = self.current_line().map(LineNumber::index);
        let scroll = self.view.scroll(Focus::Source);
        scroll.window(len, scroll.height(), anchor);
        LineNumber::from_index(scroll.selected)
    }

    fn current_line(&self) -> Option<LineNumber> {
        let debugger = self.debugger_if_current()?;
        debugger.frame(debugger.chosen_frame()).line
    }

    pub(super) fn open_selected(&mut self) {
        let width = inside(self.view.areas.item_page()).width.saturating_sub(2);
        let focus = self.view.focus;
        if focus == Focus::Source {
            return self.tell("Press e to edit, b for a breakpoint on this line, or Tab for another pane.");
        }
        if focus == Focus::View {
            return self.open_in_view();
        }
        let Some(Selected { index, row }) = self.selected(Room::Page(width.into())) else { return };
        if focus == Focus::Extra(Extra::History) {
            return self.run_motion(Motion::Goto(Step(index as u64)));
        }
        let mut text = row.text;
        if !row.note.text().trim().is_empty() {
            text.plain("   ").append(&row.note);
        }
        let mut page = Page::new(self.kind_of(focus).title, text);
        page.item_span = Some(row.span.unwrap_or_default());
        self.view.scroll(Focus::Source).follow();
        self.overlay = Some(Overlay::Page(page));
    }

    fn break_on_selected(&mut self) {
        match self.view.focus {
            Focus::Source => {
                let line = self.cursor_line();
                self.toggle_line(line);
            }
            Focus::View => self.break_in_view(),
            Focus::Extra(Extra::Breakpoints) => self.delete_selected(),
            _ => match self.selected(Room::Line(0)).and_then(|selected| selected.row.rule) {
                Some(rule) => self.toggle(Target::Rule(rule)),
                None => {
                    self.complain("There is no opcode here. Select one, or a line of the source, or press B.")
                }
            },
        }
    }

    pub(super) fn toggle_line(&mut self, line: LineNumber) {
        let Some(debugger) = self.current_debugger() else { return };
        if debugger.breakpoints().iter().any(|it| it.target == Target::Line(line)) {
            return self.toggle(Target::Line(line));
        }
        match Target::line(line, debugger.subject()) {
            Ok(target) => self.toggle(target),
            Err(error) => self.complain(error),
        }
    }

    fn toggle(&mut self, target: Target) {
        let Some(debugger) = self.current_debugger() else { return };
        let message = debugger.toggle(target);
        self.tell(message);
    }

    pub(super) fn selected_variable(&mut self) -> Option<Variable> {
        if self.view.focus == Focus::View {
            return self.variable_in_view();
        }
        self.selected(Room::Line(0))?.row.variable
    }

    fn watch_selected(&mut self) {
        let Some(variable) = self.selected_variable() else { return self.open_prompt("watch ") };
        let step = self.debugger.as_ref().map_or(Step::START, Debugger::step);
        self.toggle(Target::Cell(variable, step));
    }

    fn why_selected(&mut self) {
        let Some(variable) = self.selected_variable() else { return self.open_prompt("why ") };
        self.run_motion(Motion::Why(variable.cell));
    }

    fn delete_selected(&mut self) {
        if self.view.focus != Focus::Extra(Extra::Breakpoints) {
            return self.complain("Select a breakpoint in the Breakpoints pane first, or type :delete.");
        }
        let Some(Selected { index, .. }) = self.selected(Room::Line(0)) else { return };
        let Some(debugger) = &self.debugger else { return };
        if let Some(breakpoint) = debugger.breakpoints().get(index) {
            self.run_command(&format!("delete {}", breakpoint.id));
        }
    }
}
