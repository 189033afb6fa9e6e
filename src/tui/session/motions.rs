//! Motions, and the search for the timeline's breakpoint hits: work that goes on between frames.

use std::time::{Duration, Instant};

use crossterm::event::Event;

use super::Session;
use crate::debugger::{ActiveMotion, Debugger, Motion, Progress, Stop};
use crate::machine::Step;
use crate::source::wording::grouped;
use crate::tui::controls::keys::{self, Action};
use crate::tui::controls::prompt::{Prompt, Purpose};

/// Work between two looks at the keyboard.
const MOTION_SLICE: Duration = Duration::from_millis(40);
/// Shorter, since the user is stepping meanwhile.
const HIT_SEARCH_SLICE: Duration = Duration::from_millis(3);

/// Why the run is being moved.
#[derive(Clone, Copy, PartialEq)]
pub enum Cause {
    User,
    /// It is returning to the same step of an edited program, or of a run with other input.
    Reload,
}

pub struct RunningMotion {
    motion: Motion,
    cause: Cause,
    /// How far it has got.
    pub reached: Step,
    active: ActiveMotion,
    /// What the next prompt for input starts with.
    retracted: String,
    /// How many more times to make the motion.
    repeats: u64,
}

impl RunningMotion {
    fn new(debugger: &mut Debugger, motion: Motion, times: u64, cause: Cause) -> Self {
        let active = debugger.begin(motion);
        Self {
            motion,
            cause,
            reached: debugger.step(),
            active,
            retracted: String::new(),
            repeats: times.saturating_sub(1),
        }
    }

    pub fn is_searching_back(&self) -> bool {
        self.active.is_searching_back()
    }
}

impl Session {
    /// False while a motion waits for input.
    pub fn is_running(&self) -> bool {
        self.motion.is_some() && self.prompt.is_none()
    }

    pub(super) fn run_motion(&mut self, motion: Motion) {
        self.repeat_motion(motion, 1);
    }

    pub(super) fn repeat_motion(&mut self, motion: Motion, times: u64) {
        if self.is_current() {
            self.remembers_cursor = false;
        }
        self.start_motion(motion, times, Cause::User);
    }

    /// Goes back to the read of the line that the run is stuck on, and offers it to be corrected.
    pub(super) fn retype_input(&mut self) {
        let Some(debugger) = self.current_debugger() else { return };
        let motion = Motion::Goto(debugger.step().plus(1));
        let Some(retracted) = debugger.retract_input() else {
            return self.tell("The run is not stuck on its input. :input starts again with other input.");
        };
        self.motion =
            Some(RunningMotion { retracted, ..RunningMotion::new(debugger, motion, 1, Cause::Reload) });
        self.continue_motion();
    }

    pub(super) fn start_motion(&mut self, motion: Motion, times: u64, cause: Cause) {
        let Some(debugger) = self.current_debugger() else { return self.play.pause() };
        self.motion = Some(RunningMotion::new(debugger, motion, times, cause));
        self.continue_motion();
    }

    pub(super) fn continue_motion(&mut self) {
        let deadline = Instant::now() + MOTION_SLICE;
        self.view.follow_the_run();
        let Some(running) = &mut self.motion else { return };
        let Some(debugger) = &mut self.debugger else { return };
        loop {
            match debugger.advance(&mut running.active) {
                Progress::Running(step) => running.reached = step,
                Progress::NeedsInput => {
                    self.prompt = Some(Prompt::new(Purpose::Input, &std::mem::take(&mut running.retracted)));
                    return;
                }
                Progress::Arrived(Stop::Step | Stop::Breakpoint(_) | Stop::Watch(_))
                    if running.repeats > 0 && debugger.step() != Step::START =>
                {
                    running.active = debugger.begin(running.motion);
                    running.repeats -= 1;
                }
                Progress::Arrived(stop) => return self.finish_motion(Some(stop)),
            }
            if Instant::now() >= deadline {
                return;
            }
        }
    }

    /// `None` if the motion was given up.
    fn finish_motion(&mut self, stop: Option<Stop>) {
        let Some(finished) = self.motion.take() else { return };
        let Some(debugger) = &mut self.debugger else { return };
        let message = stop_message(debugger, finished.motion, stop);
        if stop != Some(Stop::Step) {
            self.play.pause();
        }
        if finished.cause == Cause::Reload {
            let dropped = debugger.rebind_watches();
            self.mention_dropped(&dropped);
        }
        if let Some(message) = message {
            self.tell(message);
        }
        self.handle_typed_ahead();
    }

    fn handle_typed_ahead(&mut self) {
        while !self.is_running()
            && let Some(event) = self.typed_ahead.pop_front()
        {
            self.handle(event);
            if self.request.is_some() {
                self.typed_ahead.clear();
            }
        }
    }

    pub(super) fn handle_while_running(&mut self, event: Event) {
        const MOST_TYPED_AHEAD: usize = 256;
        match event.as_key_event().and_then(keys::action) {
            Some(Action::Cancel) => self.interrupt(),
            Some(Action::Quit) if self.typed_ahead.is_empty() => {
                self.interrupt();
                self.handle(event);
            }
            _ if event.is_mouse() || self.typed_ahead.len() == MOST_TYPED_AHEAD => {}
            _ => self.typed_ahead.push_back(event),
        }
    }

    pub(super) fn interrupt(&mut self) {
        self.typed_ahead.clear();
        self.finish_motion(None);
    }

    pub(super) fn is_finding_hits(&self) -> bool {
        self.debugger.as_ref().is_some_and(|debugger| !debugger.has_found_all_hits())
    }

    /// Returns whether it found a hit.
    pub(super) fn find_hits(&mut self) -> bool {
        let Some(debugger) = &mut self.debugger else { return false };
        let deadline = Instant::now() + HIT_SEARCH_SLICE;
        let known_hits = debugger.hits().len();
        while !debugger.has_found_all_hits() && Instant::now() < deadline {
            debugger.find_hits();
        }
        debugger.hits().len() > known_hits
    }
}

/// Why the run is where it is, when the screen does not make that plain.
fn stop_message(debugger: &mut Debugger, motion: Motion, stop: Option<Stop>) -> Option<String> {
    match stop {
        None => Some(format!("Interrupted, at step {}.", grouped(debugger.step()))),
        Some(Stop::Breakpoint(id) | Stop::Watch(id)) => {
            Some(format!("Stopped by {}", debugger.describe_breakpoint(id)))
        }
        Some(stop) => debugger.finding(motion, stop),
    }
}
