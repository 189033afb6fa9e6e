//! The mouse: it focuses, scrolls, places the cursor, sets breakpoints and drags the timeline.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::Session;
use crate::debugger::{Direction, Motion};
use crate::source::LineNumber;
use crate::tui::controls::overlay::Overlay;
use crate::tui::editor::Selecting;
use crate::tui::layout::columns::offset_at_column;
use crate::tui::layout::{Extra, Focus, PaneArea, Shift, Timeline, ViewKind, gutter_width, inside};

const WHEEL_ROWS: isize = 3;

impl Session {
    pub(super) fn handle_mouse(&mut self, mouse: MouseEvent) {
        let at = Position::new(mouse.column, mouse.row);
        match mouse.kind {
            MouseEventKind::ScrollUp => self.wheel(at, -WHEEL_ROWS),
            MouseEventKind::ScrollDown => self.wheel(at, WHEEL_ROWS),
            MouseEventKind::ScrollLeft => self.view.scroll_sideways(Direction::Reverse),
            MouseEventKind::ScrollRight => self.view.scroll_sideways(Direction::Forward),
            _ if self.prompt.is_some() => {}
            MouseEventKind::Down(MouseButton::Left) if self.overlay.is_some() => self.click_overlay(at),
            MouseEventKind::Down(MouseButton::Left) => self.click(at),
            MouseEventKind::Drag(MouseButton::Left) if self.is_dragging_timeline => self.seek(at),
            MouseEventKind::Drag(MouseButton::Left) if self.is_editing && self.overlay.is_none() => {
                if let Some(area) = self.view.areas.of(Focus::Source) {
                    self.click_source(at, area, Selecting::Extend);
                }
            }
            MouseEventKind::Up(_) => self.is_dragging_timeline = false,
            _ => {}
        }
    }

    fn wheel(&mut self, at: Position, rows: isize) {
        if self.overlay.is_some() {
            self.scroll_overlay(Shift::Rows(rows));
        } else if let Some(pane) = self.view.areas.pane_at(at) {
            self.view.scroll(pane.focus).slide(rows);
        }
    }

    fn click(&mut self, at: Position) {
        self.notice = None;
        self.is_dragging_timeline = self.view.areas.timeline.contains(at) && !self.is_editing;
        if self.is_dragging_timeline {
            return self.seek(at);
        }
        if let Some(&(kind, _)) = self.views.tabs.iter().find(|(_, area)| area.contains(at)) {
            return self.toggle_view(kind);
        }
        let Some(PaneArea { focus, area }) = self.view.areas.pane_at(at) else { return };
        if self.is_editing && focus != Focus::Source {
            self.stop_editing();
        }
        let was_focused = self.view.focus == focus;
        self.view.focus = focus;
        if !inside(area).contains(at) {
            return;
        }
        if focus == Focus::Source {
            return self.click_source(at, area, Selecting::No);
        }
        let row = if focus == Focus::View && self.views.kind == ViewKind::Picture {
            self.views.figure_areas.iter().position(|figure| figure.contains(at))
        } else {
            self.view.rows.get(&focus).and_then(|rows| *rows.get(usize::from(at.y - inside(area).y))?)
        };
        let Some(row) = row else { return };
        let scroll = self.view.scroll(focus);
        let is_second_click = was_focused && scroll.selected == row;
        scroll.select(row);
        if is_second_click || focus == Focus::Extra(Extra::History) {
            self.open_selected();
        }
    }

    fn click_source(&mut self, at: Position, area: Rect, selecting: Selecting) {
        let rows = inside(area);
        let shown = &self.view.source_rows;
        let Some(&row) = shown.get(usize::from(at.y.saturating_sub(rows.y))).or(shown.last()) else { return };
        let is_above = at.y < rows.y;
        let is_below = at.y >= rows.bottom();
        let scroll = self.view.scroll(Focus::Source);
        // A drag past either edge scrolls.
        scroll.select((row.line.index() + usize::from(is_below)).saturating_sub(usize::from(is_above)));
        let source = self.document.source();
        let text_x = rows.x + gutter_width(source);
        if at.x < text_x && selecting == Selecting::No {
            return self.click_gutter(row.line);
        }
        let column = usize::from(at.x.saturating_sub(text_x)).saturating_sub(row.indent);
        let offset = row.span.start() + offset_at_column(source.slice(row.span), column);
        self.document.place_cursor(offset, selecting);
    }

    fn click_gutter(&mut self, line: LineNumber) {
        if self.is_editing && !self.is_current() {
            return self.tell("Press Esc to stop editing, and then set the breakpoint.");
        }
        self.toggle_line(line);
    }

    fn seek(&mut self, at: Position) {
        self.play.pause();
        let area = self.view.areas.timeline;
        let Some(debugger) = self.current_debugger() else { return };
        let step = Timeline::new(area, debugger.explored()).step_at(at.x);
        self.run_motion(Motion::Goto(step));
    }

    fn click_overlay(&mut self, at: Position) {
        let rows = inside(self.view.areas.overlay());
        match &mut self.overlay {
            Some(Overlay::Rules(scroll)) if rows.contains(at) => {
                scroll.select(scroll.top + usize::from(at.y - rows.y));
                self.toggle_selected_rule();
            }
            Some(Overlay::Frames(scroll))
                if rows.contains(at) && usize::from(at.y - rows.y) < scroll.height() =>
            {
                scroll.select(scroll.top + usize::from(at.y - rows.y));
                self.choose_selected_frame();
            }
            Some(Overlay::Question(_)) => {}
            _ => self.overlay = None,
        }
    }
}
