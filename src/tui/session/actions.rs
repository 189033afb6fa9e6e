//! What each of the debugger's keys does.

use crossterm::event::KeyEvent;

use super::{Departure, Request, Session, pane};
use crate::debugger::{Direction, Motion, Target};
use crate::machine::{Extent, Room, Row, Step};
use crate::source::LineNumber;
use crate::source::wording::counted;
use crate::tui::draw::{inside, page_area};
use crate::tui::keys::{self, Action};
use crate::tui::layout::{Extra, Focus};
use crate::tui::overlay::{Overlay, Page};
use crate::tui::prompt::{Prompt, Purpose};
use crate::tui::scroll::Scroll;
use crate::tui::{editor, help};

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
        let (times, focus) = (count.unwrap_or(1), self.view.focus);
        let only_looks = matches!(
            action,
            Action::Faster | Action::Slower | Action::Focus(_) | Action::Zoom | Action::Toggle(_)
        );
        if !only_looks && action != Action::Play {
            self.play.pause();
        }
        match action {
            Action::Move(Motion::Step(direction, _)) => self.go(Motion::Step(direction, times)),
            Action::Move(Motion::Goto(step)) => self.go(Motion::Goto(count.map_or(step, Step))),
            Action::Move(motion) => self.go_times(motion, times),
            Action::Play => self.play.toggle(),
            Action::Faster | Action::Slower => {
                self.play.change_speed(if action == Action::Faster { 1 } else { -1 });
                self.tell(format!("Play speed: {} a second", counted(self.play.steps_a_second(), "step")));
            }
            Action::Select(shift) => self.view.scroll(focus).shift(shift, times as usize),
            Action::Sideways(direction) => self.scroll_sideways(direction),
            Action::Focus(direction) => self.move_focus(direction),
            Action::Open => self.open_selected(),
            Action::Zoom => self.view.zoomed = !self.view.zoomed,
            Action::Toggle(extra) => {
                let is_shown = self.view.areas.of(Focus::Extra(extra)).is_some();
                self.view.toggled.insert(extra, !is_shown);
                self.view.zoomed = false;
            }
            Action::Backtrace => self.run_command("backtrace"),
            Action::Break => self.break_on_selected(),
            Action::Rules => self.overlay = self.running().map(|_| Overlay::Rules(Scroll::default())),
            Action::Watch | Action::Why => self.follow_selected_variable(action == Action::Watch),
            Action::Delete => self.delete_selected(),
            Action::Edit => self.start_editing(),
            Action::Prompt => self.prompt = Some(Prompt::new(Purpose::Command, "")),
            Action::Help => self.overlay = Some(Overlay::Page(help::for_debugger())),
            Action::Files => self.request = Some(Request::ShowPrograms),
            Action::Quit => self.leave(Departure::Quit),
            Action::Cancel => {
                self.view.zoomed = false;
                self.view.follow_the_run();
            }
        }
    }

    pub(super) fn scroll_sideways(&mut self, direction: Direction) {
        let by = if direction == Direction::Forward { 8 } else { -8 };
        self.view.left = self.view.left.saturating_add_signed(by);
        self.view.scroll(Focus::Source).slide(0);
    }

    fn move_focus(&mut self, direction: Direction) {
        let order = &self.view.areas.order;
        let at = order.iter().position(|&focus| focus == self.view.focus).unwrap_or(0);
        let by = if direction == Direction::Forward { 1 } else { order.len().saturating_sub(1) };
        self.view.focus = order.get((at + by) % order.len().max(1)).copied().unwrap_or(Focus::Source);
    }

    /// The selected row of the focused pane, and its index.
    fn selected_row(&mut self, room: Room) -> Option<(usize, Row)> {
        let focus = self.view.focus;
        let area = inside(self.view.areas.of(focus).unwrap_or(self.view.areas.body));
        let extent = Extent::of(area.width, area.height);
        let mut scroll = *self.view.scroll(focus);
        let pane = pane(self.running()?, None, focus, extent);
        scroll.window(pane.len, extent.rows, pane.anchor);
        Some((scroll.selected, pane.row(scroll.selected, room)?))
    }

    /// The line of the source's cursor, which until it is moved is the line of the next step.
    pub(super) fn cursor_line(&mut self) -> LineNumber {
        let (len, anchor) = (self.document.source().line_count(), self.current_line().map(LineNumber::index));
        let scroll = self.view.scroll(Focus::Source);
        scroll.window(len, scroll.height(), anchor);
        LineNumber::from_index(scroll.selected)
    }

    fn current_line(&self) -> Option<LineNumber> {
        let site = self.debugger.as_ref().filter(|_| self.is_current())?.machine().next()?;
        Some(self.document.source().line_of(site.span.start()))
    }

    pub(super) fn open_selected(&mut self) {
        let width = inside(page_area(&self.view.areas, true)).width.saturating_sub(2);
        let focus = self.view.focus;
        if focus == Focus::Source {
            return self.tell("Press e to edit, b for a breakpoint on this line, or Tab for another pane.");
        }
        let Some((index, row)) = self.selected_row(Room::Page(width.into())) else { return };
        if focus == Focus::Extra(Extra::History) {
            return self.go(Motion::Goto(Step(index as u64)));
        }
        let mut text = row.text;
        if !row.note.text().trim().is_empty() {
            text.plain("   ").append(&row.note);
        }
        let mut page = Page::new(self.kind_of(focus).title, text);
        page.lit = Some(row.span.unwrap_or_default());
        self.view.scroll(Focus::Source).follow();
        self.overlay = Some(Overlay::Page(page));
    }

    fn break_on_selected(&mut self) {
        match self.view.focus {
            Focus::Source => {
                let line = self.cursor_line();
                self.toggle_line(line);
            }
            Focus::Extra(Extra::Breakpoints) => self.delete_selected(),
            _ => match self.selected_row(Room::Line(0)).and_then(|(_, row)| row.rule) {
                Some(rule) => self.toggle(Target::Rule(rule)),
                None => {
                    self.complain("There is no opcode here. Select one, or a line of the source, or press B.")
                }
            },
        }
    }

    pub(super) fn toggle_line(&mut self, line: LineNumber) {
        let Some(debugger) = self.running() else { return };
        let is_set = debugger.breakpoints().iter().any(|it| it.target == Target::Line(line));
        match if is_set { Ok(Target::Line(line)) } else { Target::line(line, debugger.subject()) } {
            Ok(target) => self.toggle(target),
            Err(error) => self.complain(error),
        }
    }

    pub(super) fn toggle(&mut self, target: Target) {
        if let Some(news) = self.running().map(|debugger| debugger.toggle(target)) {
            self.tell(news);
        }
    }

    /// With no variable selected, asks for a name.
    fn follow_selected_variable(&mut self, watch: bool) {
        let step = self.debugger.as_ref().map_or(Step::START, |debugger| debugger.step());
        match self.selected_row(Room::Line(0)).and_then(|(_, row)| row.variable) {
            Some(variable) if watch => self.toggle(Target::Cell(variable, step)),
            Some(variable) => self.go(Motion::Why(variable.cell)),
            None => self.prompt = Some(Prompt::new(Purpose::Command, if watch { "watch " } else { "why " })),
        }
    }

    fn delete_selected(&mut self) {
        if self.view.focus != Focus::Extra(Extra::Breakpoints) {
            return self.complain("Select a breakpoint in the Breakpoints pane first, or type :delete.");
        }
        let index = self.selected_row(Room::Line(0)).map(|(index, _)| index);
        let id = index.and_then(|index| Some(self.debugger.as_ref()?.breakpoints().get(index)?.id));
        id.into_iter().for_each(|id| self.run_command(&format!("delete {id}")));
    }
}
