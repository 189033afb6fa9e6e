//! The keys of an overlay.

use crossterm::event::{KeyCode, KeyEvent};

use super::{Request, Session};
use crate::debugger::Target;
use crate::machine::RuleId;
use crate::tui::controls::keys::{self, Action};
use crate::tui::controls::overlay::Overlay;
use crate::tui::controls::question::{Question, SaveRequest};
use crate::tui::editor::{self, Consent};
use crate::tui::layout::Shift;

impl Session {
    pub(super) fn handle_overlay_key(&mut self, key: KeyEvent) {
        if matches!(self.overlay, Some(Overlay::Question(_))) {
            return self.answer(key);
        }
        let lists_rules = matches!(self.overlay, Some(Overlay::Rules(_)));
        match (key.code, keys::action(key)) {
            (KeyCode::Home, _) => self.scroll_overlay(Shift::Rows(isize::MIN)),
            (KeyCode::End, _) => self.scroll_overlay(Shift::Rows(isize::MAX)),
            (_, Some(Action::Select(shift))) => self.scroll_overlay(shift),
            (KeyCode::Enter | KeyCode::Char(' ' | 'b' | 'x'), _) if lists_rules => {
                self.toggle_selected_rule()
            }
            (KeyCode::Enter, _) if matches!(self.overlay, Some(Overlay::Frames(_))) => {
                self.choose_selected_frame()
            }
            (KeyCode::Char(' '), _) => self.scroll_overlay(Shift::Pages(1)),
            (_, Some(Action::Cancel | Action::Quit | Action::Help | Action::Rules | Action::Open)) => {
                self.overlay = None;
            }
            _ => {}
        }
    }

    pub(super) fn scroll_overlay(&mut self, shift: Shift) {
        let page_rows = self.view.areas.body.height.saturating_sub(3) as isize;
        match (&mut self.overlay, shift) {
            (Some(Overlay::Rules(scroll) | Overlay::Frames(scroll)), _) => scroll.shift(shift, 1),
            (Some(Overlay::Page(page)), Shift::Rows(rows)) => page.top = page.top.saturating_add_signed(rows),
            (Some(Overlay::Page(page)), Shift::Pages(pages)) => {
                page.top = page.top.saturating_add_signed(pages * page_rows)
            }
            _ => {}
        }
    }

    pub(super) fn toggle_selected_rule(&mut self) {
        let Some(Overlay::Rules(scroll)) = &self.overlay else { return };
        let Some(debugger) = &mut self.debugger else { return };
        let last = debugger.subject().program.rules().len().saturating_sub(1);
        debugger.toggle(Target::Rule(RuleId(scroll.selected.min(last))));
    }

    pub(super) fn choose_selected_frame(&mut self) {
        let Some(Overlay::Frames(scroll)) = self.overlay.take() else { return };
        let outermost = self.debugger.as_ref().map_or(0, |debugger| debugger.machine().call_count());
        self.run_command(&format!("frame {}", scroll.selected.min(outermost)));
    }

    fn answer(&mut self, key: KeyEvent) {
        let Some(Overlay::Question(question)) = self.overlay.take() else { return };
        let letter = editor::typed(key).map(|letter| letter.to_ascii_lowercase());
        match (question, letter) {
            (Question::Unsaved(then), Some('y' | 's')) => {
                self.save(SaveRequest { then: Some(then), ..Default::default() })
            }
            (Question::Unsaved(then), Some('n' | 'd')) => self.request = Some(Request::Leave(then)),
            (Question::Overwrite(request) | Question::OverwriteUnreadable(request), Some('y')) => {
                self.save(SaveRequest { consent: Consent { overwrite: true, ..request.consent }, ..request });
            }
            (Question::Overwrite(request) | Question::OverwriteUnreadable(request), Some('a')) => {
                self.ask_file_name(request.then)
            }
            (Question::UseUtf8(request, _), Some('y')) => {
                self.save(SaveRequest { consent: Consent { use_utf8: true, ..request.consent }, ..request });
            }
            (_, Some('n')) => self.tell("Not saved."),
            _ if keys::action(key) == Some(Action::Cancel) => {}
            (question, _) => self.overlay = Some(Overlay::Question(question)),
        }
    }
}
