//! The prompt's keys, and what the screen makes of a command's reply.

use crossterm::event::{KeyCode, KeyEvent};

use super::Session;
use super::motions::Cause;
use crate::debugger::command::{COMMANDS, Command, Verb};
use crate::debugger::{Motion, Reply};
use crate::machine::{Field, Room, Styled, Tone};
use crate::tui::controls::help;
use crate::tui::controls::overlay::{Overlay, Page};
use crate::tui::controls::prompt::{Prompt, Purpose};
use crate::tui::controls::question::Departure;
use crate::tui::editor;
use crate::tui::layout::{Scroll, ViewKind};

impl Session {
    pub(super) fn handle_prompt_key(&mut self, key: KeyEvent) {
        let Some(prompt) = &mut self.prompt else { return };
        let is_command = prompt.purpose == Purpose::Command;
        match (key.code, editor::shortcut(key)) {
            (KeyCode::Enter, _) | (_, Some('j')) => self.submit(),
            (KeyCode::Esc, _) | (_, Some('c')) => {
                self.prompt = None;
                self.interrupt();
            }
            (_, Some('d')) if prompt.purpose == Purpose::Input => {
                self.prompt = None;
                if let Some(debugger) = &mut self.debugger {
                    debugger.record_input(None);
                }
            }
            (KeyCode::Backspace, _) if is_command && prompt.text().is_empty() => self.prompt = None,
            (KeyCode::Up, _) if is_command => prompt.recall(&self.command_history, 1),
            (KeyCode::Down, _) if is_command => prompt.recall(&self.command_history, -1),
            (KeyCode::Tab, _) => match &self.debugger {
                Some(debugger) if is_command => prompt.complete(|line| debugger.completions(line)),
                _ => {}
            },
            _ => prompt.edit(key),
        }
    }

    fn submit(&mut self) {
        let Some(prompt) = self.prompt.take() else { return };
        let line = prompt.text().trim();
        match prompt.purpose {
            Purpose::Input => self.submit_input(prompt.text()),
            _ if line.is_empty() => {}
            Purpose::FileName { then } => self.save_as(line, then),
            Purpose::Command => {
                self.command_history.retain(|earlier| earlier != line);
                self.command_history.push(line.to_owned());
                self.run_command(line);
            }
        }
    }

    fn submit_input(&mut self, line: &str) {
        let Some(debugger) = &mut self.debugger else { return };
        if let Err(refusal) = debugger.offer_input(line) {
            self.complain(format!("{refusal}; type it again"));
            self.prompt = Some(Prompt::new(Purpose::Input, ""));
            return;
        }
        self.explore();
        self.continue_motion();
    }

    pub(super) fn run_command(&mut self, line: &str) {
        // Quitting must work while the program has errors too.
        if let Ok((Command { verb: Verb::Quit, .. }, _)) = Command::parse(line) {
            return self.leave(Departure::Quit);
        }
        let Some(debugger) = self.current_debugger() else { return };
        // The way back to the same step may be long, so it is a motion.
        if let Ok((Command { verb: Verb::Unset, .. }, _)) = Command::parse(line) {
            let step = debugger.step();
            let message = debugger.unset();
            self.tell(message);
            self.explore();
            return self.start_motion(Motion::Goto(step), 1, Cause::Reload);
        }
        let page = match debugger.execute(line) {
            Err(error) => return self.complain(error),
            Ok(Reply::Move(motion)) => return self.run_motion(motion),
            Ok(Reply::Quit) => return,
            Ok(Reply::Restarted) => {
                self.explore();
                self.views.forget_run();
                return self.tell("Started again, with the new input.");
            }
            Ok(Reply::Set(id)) => {
                let message = format!("set {}", debugger.describe_breakpoint(id));
                return self.tell(message);
            }
            Ok(Reply::Done(message)) => return self.tell(message),
            Ok(Reply::Changed(value)) => {
                const LONGEST_VALUE: usize = 16;
                let value = Styled::new(Tone::Plain, value);
                self.explore();
                return self.tell(format!(
                    "It holds {} from here on. :unset takes that back.",
                    value.shortened(LONGEST_VALUE)
                ));
            }
            Ok(Reply::Value(value)) => {
                let expression = Command::parse(line).map_or("", |(_, expression)| expression);
                let answer = format!("{expression} = {value}");
                if answer.len() < usize::from(self.view.areas.body.width) {
                    return self.tell(answer);
                }
                Page::of_lines("Value", &[answer])
            }
            Ok(Reply::Help(commands)) if commands.len() == COMMANDS.len() => help::for_debugger(),
            Ok(Reply::Help(commands)) => {
                Page::of_lines("Help", &commands.iter().map(Command::help_line).collect::<Vec<_>>())
            }
            Ok(Reply::State) => Page::of_lines(
                &format!("State {}", debugger.step()),
                &Field::lines(&debugger.machine().fields()),
            ),
            Ok(Reply::Breakpoints) => Page::of_lines("Breakpoints", &debugger.breakpoint_lines()),
            Ok(Reply::Backtrace) => {
                let mut scroll = Scroll::default();
                scroll.select(debugger.chosen_frame().0);
                self.overlay = Some(Overlay::Frames(scroll));
                return;
            }
            Ok(Reply::Frame) => return self.view.follow_the_run(),
            Ok(Reply::Writes(variable)) => return self.show_writes(variable),
            Ok(Reply::Table(columns)) => return self.show_table(columns),
            Ok(Reply::Calls) => return self.show_view(ViewKind::Calls),
            Ok(Reply::Picture) => return self.show_view(ViewKind::Picture),
            Ok(Reply::Machine) => return self.show_view(ViewKind::Machine),
            Ok(Reply::Output) => {
                Page::of_lines("Output", &[debugger.transcript().text_within(0, Room::Line(usize::MAX))])
            }
        };
        self.overlay = Some(Overlay::Page(page));
    }
}
