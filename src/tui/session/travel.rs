//! Motions, play and the timeline's survey: work that goes on between frames.

use std::time::{Duration, Instant};

use crossterm::event::Event;

use super::Session;
use crate::debugger::{Journey, Motion, Progress, Stop};
use crate::machine::Step;
use crate::source::wording::grouped;
use crate::tui::keys::{self, Action};
use crate::tui::prompt::{Prompt, Purpose};

/// Work between two looks at the keyboard.
const TRAVEL_SLICE: Duration = Duration::from_millis(40);
/// Shorter, since the user is stepping meanwhile.
const SURVEY_SLICE: Duration = Duration::from_millis(3);
const STEPS_A_SECOND: [u32; 9] = [1, 2, 4, 8, 15, 30, 60, 240, 1000];

pub struct Travel {
    motion: Motion,
    /// How far it has got.
    pub reached: Step,
    journey: Journey,
    /// How many more times to make the motion.
    repeats: u64,
    /// It is returning to the same step of an edited program.
    after_reload: bool,
}

impl Travel {
    pub fn is_searching_back(&self) -> bool {
        self.journey.is_searching_back()
    }
}

pub struct Play {
    speed: usize,
    /// When the next step is due, while playing.
    due: Option<Instant>,
}

impl Default for Play {
    fn default() -> Self {
        Self { speed: 2, due: None }
    }
}

impl Play {
    pub fn steps_a_second(&self) -> u32 {
        STEPS_A_SECOND[self.speed]
    }

    pub fn due(&self) -> Option<Instant> {
        self.due
    }

    pub fn is_due(&self, now: Instant) -> bool {
        self.due.is_some_and(|due| due <= now)
    }

    pub fn toggle(&mut self) {
        self.due = self.due.is_none().then(Instant::now);
    }

    pub fn pause(&mut self) {
        self.due = None;
    }

    pub fn change_speed(&mut self, by: isize) {
        self.speed = self.speed.saturating_add_signed(by).min(STEPS_A_SECOND.len() - 1);
    }
}

impl Session {
    /// False while a motion waits for input.
    pub fn is_travelling(&self) -> bool {
        self.travel.is_some() && self.prompt.is_none()
    }

    pub(super) fn go(&mut self, motion: Motion) {
        self.go_times(motion, 1);
    }

    pub(super) fn go_times(&mut self, motion: Motion, times: u64) {
        self.remembers_cursor &= !self.is_current();
        self.set_out(motion, times, false);
    }

    pub(super) fn set_out(&mut self, motion: Motion, times: u64, after_reload: bool) {
        let Some(debugger) = self.running() else { return self.play.pause() };
        let (journey, reached) = (debugger.begin(motion), debugger.step());
        self.travel =
            Some(Travel { motion, reached, journey, repeats: times.saturating_sub(1), after_reload });
        self.travel_on();
    }

    pub(super) fn travel_on(&mut self) {
        let deadline = Instant::now() + TRAVEL_SLICE;
        self.view.follow_the_run();
        while let (Some(travel), Some(debugger)) = (&mut self.travel, &mut self.debugger) {
            match debugger.travel(&mut travel.journey) {
                Progress::Travelling(step) => travel.reached = step,
                Progress::NeedsInput => return self.prompt = Some(Prompt::new(Purpose::Input, "")),
                Progress::Arrived(Stop::Step | Stop::Breakpoint(_) | Stop::Watch(_))
                    if travel.repeats > 0 && debugger.step() != Step::START =>
                {
                    (travel.journey, travel.repeats) = (debugger.begin(travel.motion), travel.repeats - 1);
                }
                Progress::Arrived(stop) => return self.arrive(Some(stop)),
            }
            if Instant::now() >= deadline {
                return;
            }
        }
    }

    /// `None` if the motion was given up.
    pub(super) fn arrive(&mut self, stop: Option<Stop>) {
        let (Some(travel), Some(debugger)) = (self.travel.take(), &mut self.debugger) else { return };
        let step = grouped(debugger.step());
        let news = match (stop, travel.motion) {
            (None, _) => Some(format!("Interrupted, at step {step}.")),
            (Some(Stop::Breakpoint(id) | Stop::Watch(id)), _) => {
                Some(format!("Stopped by {}", debugger.describe_breakpoint(id)))
            }
            (Some(Stop::Start), Motion::Why(_)) => Some("No earlier step wrote it.".to_owned()),
            (Some(_), Motion::Why(_)) => Some("The next step is the one that last wrote it.".to_owned()),
            (Some(Stop::Start), Motion::Continue(_)) => {
                Some("No breakpoint holds earlier: back at the start.".to_owned())
            }
            _ => None,
        };
        if stop != Some(Stop::Step) {
            self.play.pause();
        }
        if travel.after_reload {
            let dropped = debugger.rebind_watches();
            self.mention_dropped(&dropped);
        }
        news.into_iter().for_each(|news| self.tell(news));
        while !self.is_travelling()
            && let Some(event) = self.typed_ahead.pop_front()
        {
            self.handle(event);
            if self.request.is_some() {
                self.typed_ahead.clear();
            }
        }
    }

    pub(super) fn handle_during_travel(&mut self, event: Event) {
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
        self.arrive(None);
    }

    /// Takes the steps that are due, as many as one frame can hold.
    pub(super) fn play_on(&mut self, now: Instant) {
        const LONGEST_CATCH_UP: Duration = Duration::from_millis(50);
        let period = Duration::from_secs(1) / self.play.steps_a_second();
        let oldest = now.checked_sub(LONGEST_CATCH_UP).unwrap_or(now);
        while let Some(due) = self.play.due.filter(|&due| due <= now && self.travel.is_none()) {
            self.play.due = Some(due.max(oldest) + period);
            self.go(Motion::Advance);
        }
    }

    pub(super) fn is_surveying(&self) -> bool {
        self.debugger.as_ref().is_some_and(|debugger| !debugger.is_surveyed())
    }

    /// Returns whether it found a hit.
    pub(super) fn survey_on(&mut self) -> bool {
        let Some(debugger) = &mut self.debugger else { return false };
        let (deadline, hits) = (Instant::now() + SURVEY_SLICE, debugger.hits().len());
        while !debugger.is_surveyed() && Instant::now() < deadline {
            debugger.survey();
        }
        debugger.hits().len() > hits
    }
}
