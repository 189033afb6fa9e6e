//! The mouse: it focuses, scrolls, places the cursor, sets breakpoints and drags the timeline.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::Session;
use crate::debugger::{Direction, Motion};
use crate::source::LineNumber;
use crate::tui::columns::offset_at_column;
use crate::tui::draw::{Timeline, gutter_width, inside, page_area};
use crate::tui::editor::Selecting;
use crate::tui::layout::{Extra, Focus};
use crate::tui::overlay::Overlay;
use crate::tui::scroll::Shift;

const WHEEL_ROWS: isize = 3;

impl Session {
    pub(super) fn handle_mouse(&mut self, mouse: MouseEvent) {
        let at = Position::new(mouse.column, mouse.row);
        match mouse.kind {
            MouseEventKind::ScrollUp => self.wheel(at, -WHEEL_ROWS),
            MouseEventKind::ScrollDown => self.wheel(at, WHEEL_ROWS),
            MouseEventKind::ScrollLeft => self.scroll_sideways(Direction::Reverse),
            MouseEventKind::ScrollRight => self.scroll_sideways(Direction::Forward),
            _ if self.prompt.is_some() => {}
            MouseEventKind::Down(MouseButton::Left) if self.overlay.is_some() => self.click_overlay(at),
            MouseEventKind::Down(MouseButton::Left) => self.click(at),
            MouseEventKind::Drag(MouseButton::Left) if self.is_dragging_timeline => self.seek(at),
            MouseEventKind::Drag(MouseButton::Left) if self.is_editing && self.overlay.is_none() => {
                self.view
                    .areas
                    .of(Focus::Source)
                    .into_iter()
                    .for_each(|area| self.click_source(at, area, true));
            }
            MouseEventKind::Up(_) => self.is_dragging_timeline = false,
            _ => {}
        }
    }

    fn wheel(&mut self, at: Position, rows: isize) {
        if self.overlay.is_some() {
            self.scroll_overlay(Shift::Rows(rows));
        } else if let Some((focus, _)) = self.view.areas.pane_at(at) {
            self.view.scroll(focus).slide(rows);
        }
    }

    fn click(&mut self, at: Position) {
        self.notice = None;
        self.is_dragging_timeline = self.view.areas.timeline.contains(at) && !self.is_editing;
        if self.is_dragging_timeline {
            return self.seek(at);
        }
        let Some((focus, area)) = self.view.areas.pane_at(at) else { return };
        if self.is_editing && focus != Focus::Source {
            self.stop_editing();
        }
        let was_focused = std::mem::replace(&mut self.view.focus, focus) == focus;
        if !inside(area).contains(at) {
            return;
        }
        if focus == Focus::Source {
            return self.click_source(at, area, false);
        }
        let scroll = self.view.scroll(focus);
        let row = scroll.top + usize::from(at.y - inside(area).y);
        let is_second_click = was_focused && scroll.selected == row;
        scroll.select(row);
        if is_second_click || focus == Focus::Extra(Extra::History) {
            self.open_selected();
        }
    }

    fn click_source(&mut self, at: Position, area: Rect, is_drag: bool) {
        let (rows, scroll) = (inside(area), self.view.scroll(Focus::Source));
        let source = self.document.source();
        let row = (scroll.top + usize::from(at.y)).saturating_sub(rows.y.into());
        let line = LineNumber::from_index(row.min(source.line_count() - 1));
        scroll.select(line.index());
        let text_x = rows.x + gutter_width(source);
        if at.x < text_x && !is_drag {
            return match self.is_editing && !self.is_current() {
                true => self.tell("Press Esc to stop editing, and then set the breakpoint."),
                false => self.toggle_line(line),
            };
        }
        let column = self.view.left + usize::from(at.x.saturating_sub(text_x));
        let offset = source.line_span(line).start() + offset_at_column(source.line(line), column);
        self.document.place_cursor(offset, if is_drag { Selecting::Extend } else { Selecting::No });
    }

    fn seek(&mut self, at: Position) {
        self.play.pause();
        let area = self.view.areas.timeline;
        if let Some(step) =
            self.running().map(|debugger| Timeline::new(area, debugger.explored()).step_at(at.x))
        {
            self.go(Motion::Goto(step));
        }
    }

    fn click_overlay(&mut self, at: Position) {
        let is_item = matches!(&self.overlay, Some(Overlay::Page(page)) if page.lit.is_some());
        let rows = inside(page_area(&self.view.areas, is_item));
        match &mut self.overlay {
            Some(Overlay::Rules(scroll)) if rows.contains(at) => {
                scroll.select(scroll.top + usize::from(at.y - rows.y));
                self.tick_selected_rule();
            }
            Some(Overlay::Question(_)) => {}
            _ => self.overlay = None,
        }
    }
}
