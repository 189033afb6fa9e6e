//! Play: steps that are taken by the clock.

use std::time::{Duration, Instant};

use super::Session;
use crate::debugger::Motion;

const STEPS_A_SECOND: [u32; 9] = [1, 2, 4, 8, 15, 30, 60, 240, 1000];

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

    pub fn is_playing(&self) -> bool {
        self.due.is_some()
    }

    pub fn toggle(&mut self) {
        self.due = if self.is_playing() { None } else { Some(Instant::now()) };
    }

    pub fn pause(&mut self) {
        self.due = None;
    }

    pub fn change_speed(&mut self, by: isize) {
        self.speed = self.speed.saturating_add_signed(by).min(STEPS_A_SECOND.len() - 1);
    }
}

impl Session {
    /// When play takes its next step. It waits while a step waits for input.
    pub(super) fn play_due(&self) -> Option<Instant> {
        if self.motion.is_some() { None } else { self.play.due }
    }

    /// Takes the steps that are due, as many as one frame can hold.
    pub(super) fn play_until(&mut self, now: Instant) {
        const LONGEST_CATCH_UP: Duration = Duration::from_millis(50);
        let period = Duration::from_secs(1) / self.play.steps_a_second();
        let oldest = now.checked_sub(LONGEST_CATCH_UP).unwrap_or(now);
        while let Some(due) = self.play_due()
            && due <= now
        {
            self.play.due = Some(due.max(oldest) + period);
            self.run_motion(Motion::Advance);
        }
    }
}
