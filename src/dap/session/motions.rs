//! Starts motions, and makes them a slice at a time between requests.

use std::time::{Duration, Instant};

use serde_json::json;

use super::{Activity, Run, Session};
use crate::dap::arguments::Stepping;
use crate::dap::breakpoints::Breakpoints;
use crate::dap::client::{Answer, Client};
use crate::dap::launch::Mode;
use crate::debugger::{Direction, Effect, Motion, Progress, Stop};

/// Work between two looks for a request.
const SLICE: Duration = Duration::from_millis(10);

impl Session {
    pub fn start(&mut self, client: &mut Client) {
        if self.debuggee.mode == Mode::StopOnEntry {
            return self.stop_on_entry(client);
        }
        let mut run = self.begin(Motion::Continue(Direction::Forward));
        // A motion does not look at the state that it leaves, and state 0 has not been stopped in.
        for breakpoint in self.debuggee.debugger.breakpoints_here() {
            match breakpoint.effect {
                Effect::Stop => run.progress = Progress::Arrived(Stop::Breakpoint(breakpoint.id)),
                Effect::Report => run.unlogged.push(breakpoint.id),
            }
        }
        self.activity = Activity::Running(run);
    }

    /// It takes the place of any motion that is under way.
    pub fn go(&mut self, motion: Motion) -> Answer {
        self.check_not_exited()?;
        self.activity = Activity::Running(self.begin(motion));
        Ok(None)
    }

    pub fn step(
        &mut self,
        how: Stepping,
        by_statement: Motion,
        by_rule: Motion,
        client: &mut Client,
    ) -> Answer {
        if !how.is_by_rule() {
            return self.go(by_statement);
        }
        self.go(by_rule)?;
        // VS Code does not see that an extension's request has moved the run, and would keep the last reason.
        client.continued();
        Ok(None)
    }

    pub fn continue_or_exit(&mut self, client: &mut Client) -> Answer {
        self.check_not_exited()?;
        match self.debuggee.debugger.obstacle().as_ref().and_then(Stop::at) {
            Some(ending) if !self.is_running() => self.exit(ending, client),
            _ => _ = self.go(Motion::Continue(Direction::Forward))?,
        }
        Ok(Some(json!({"allThreadsContinued": true})))
    }

    pub fn pause(&mut self, client: &mut Client) -> Answer {
        self.check_not_exited()?;
        if self.is_running() {
            self.stop_on_pause(client);
        }
        Ok(None)
    }

    pub(super) fn check_not_exited(&self) -> Result<(), &'static str> {
        if matches!(self.activity, Activity::Exited) { Err("the program has exited") } else { Ok(()) }
    }

    fn begin(&mut self, motion: Motion) -> Run {
        let was_running = self.is_running();
        let debugger = &mut self.debuggee.debugger;
        self.references.expire();
        if !was_running {
            self.relay.begin(debugger);
        }
        let progress = Progress::Running(debugger.step());
        Run { motion, active: debugger.begin(motion), progress, unlogged: Vec::new() }
    }

    /// Goes on with the motion that was waiting for input.
    pub(super) fn resume(&mut self) {
        if let Activity::AwaitingInput(run) = std::mem::replace(&mut self.activity, Activity::Stopped) {
            let progress = Progress::Running(self.debuggee.debugger.step());
            self.references.expire();
            self.activity = Activity::Running(Run { progress, ..run });
        }
    }

    pub fn work(&mut self, breakpoints: &Breakpoints, client: &mut Client) {
        let deadline = Instant::now() + SLICE;
        while Instant::now() < deadline
            && let Activity::Running(run) = &mut self.activity
        {
            let debugger = &mut self.debuggee.debugger;
            if !self.relay.catch_up(debugger, client) {
                continue;
            }
            for message in run.unlogged.drain(..).filter_map(|id| breakpoints.log_message(id)) {
                self.relay.log(|| message.text(debugger.machine()), client);
            }
            let motion = run.motion;
            match run.progress {
                Progress::Running(_) => {
                    run.progress = debugger.advance(&mut run.active);
                    run.unlogged.extend(run.active.passed());
                }
                Progress::NeedsInput => self.stop_for_input(client),
                Progress::Arrived(stop) => self.arrive(motion, stop, breakpoints, client),
            }
        }
    }
}
