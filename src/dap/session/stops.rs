//! Tells the client where the run has stopped, and why.

use serde_json::{Value, json};

use super::{Activity, Session};
use crate::dap::breakpoints::Breakpoints;
use crate::dap::client::{Answer, Client, THREAD};
use crate::dap::launch::Mode;
use crate::debugger::{Motion, Stop, Target};
use crate::source::wording::{counted, grouped};

impl Session {
    pub(super) fn stop_on_entry(&mut self, client: &mut Client) {
        self.activity = Activity::Stopped;
        self.references.expire();
        client.event("stopped", self.stopped("entry", "the start"));
    }

    pub(super) fn stop_on_pause(&mut self, client: &mut Client) {
        self.come_to_rest(client);
        client.event("stopped", self.stopped("pause", "paused"));
    }

    /// In the state of the same number, if the program's own run has one.
    pub(super) fn stop_after_unset(&mut self, client: &mut Client) {
        self.activity = Activity::Stopped;
        self.references.expire();
        client.event("stopped", self.stopped("goto", "the program's own run"));
    }

    pub(super) fn stop_for_input(&mut self, client: &mut Client) {
        let Activity::Running(run) = std::mem::replace(&mut self.activity, Activity::Stopped) else { return };
        self.come_to_rest(client);
        self.activity = Activity::AwaitingInput(run);
        client.tell("The program reads. Type a line in the debug console, or :eof to end the input.");
        client.event("stopped", self.stopped("pause", "waiting for input"));
    }

    pub(super) fn arrive(
        &mut self,
        motion: Motion,
        stop: Stop,
        breakpoints: &Breakpoints,
        client: &mut Client,
    ) {
        self.come_to_rest(client);
        if let Some(finding) = self.debuggee.debugger.finding(motion, stop) {
            client.tell(&finding);
        }
        let body = match stop {
            Stop::Step | Stop::Declared => {
                self.stopped("step", self.debuggee.debugger.machine().rule_name().unwrap_or_default())
            }
            Stop::Start => self.stopped("entry", "the start"),
            Stop::Breakpoint(id) | Stop::Watch(id) => {
                let debugger = &self.debuggee.debugger;
                let Some(breakpoint) = debugger.breakpoint(id) else {
                    return client.event("stopped", self.stopped("breakpoint", "a deleted breakpoint"));
                };
                let reason = match breakpoint.target {
                    Target::Line(_) => "breakpoint",
                    Target::Cell(..) => "data breakpoint",
                    _ => "function breakpoint",
                };
                let mut body = self.stopped(reason, &breakpoint.describe(&*debugger.subject().program));
                if let Some(id) = breakpoints.client_id(id) {
                    body["hitBreakpointIds"] = json!([id]);
                }
                body
            }
            Stop::Finished => {
                self.report_finish(client);
                self.stopped("end", "finished")
            }
            Stop::Stuck | Stop::Limit => {
                let mut body = self.stopped("exception", stop.name());
                if let Some(diagnostic) =
                    self.debuggee.debugger.obstacle().as_ref().and_then(|it| it.diagnostic())
                {
                    self.debuggee.file.report(diagnostic, client);
                    body["text"] = diagnostic.message.as_str().into();
                }
                body
            }
        };
        if self.debuggee.mode == Mode::NoDebug && matches!(stop, Stop::Finished | Stop::Stuck | Stop::Limit) {
            return self.exit(stop, client);
        }
        client.event("stopped", body);
    }

    /// With the exit code of `pidbg run`.
    pub(super) fn exit(&mut self, ending: Stop, client: &mut Client) {
        let code = match ending {
            Stop::Stuck => 3,
            Stop::Limit => 4,
            _ => 0,
        };
        self.activity = Activity::Exited;
        self.references.expire();
        client.event("exited", json!({"exitCode": code}));
        client.signal("terminated");
    }

    pub fn exception_info(&mut self) -> Answer {
        const NOT_STUCK: &str = "the run is not stuck";
        let halt = self.debuggee.debugger.obstacle().ok_or(NOT_STUCK)?;
        let diagnostic = halt.diagnostic().ok_or(NOT_STUCK)?;
        Ok(Some(json!({
            "exceptionId": Stop::at(&halt).ok_or(NOT_STUCK)?.name(),
            "description": diagnostic.sentence(),
            "breakMode": "always",
            "details": {"message": self.debuggee.file.describe(diagnostic)},
        })))
    }

    fn come_to_rest(&mut self, client: &mut Client) {
        self.activity = Activity::Stopped;
        self.references.expire();
        self.relay.finish(&self.debuggee.debugger, client);
    }

    /// The body of a `stopped` event.
    fn stopped(&self, reason: &str, words: &str) -> Value {
        let description = format!("Step {}: {words}", grouped(self.debuggee.debugger.step()));
        json!({"reason": reason, "description": description, "threadId": THREAD, "allThreadsStopped": true})
    }

    /// Says what `pidbg run` would.
    fn report_finish(&self, client: &mut Client) {
        let debugger = &self.debuggee.debugger;
        let machine = debugger.machine();
        for warning in machine.warnings() {
            self.debuggee.file.report(&warning, client);
        }
        let summary = machine.summary();
        let steps = counted(debugger.step(), "step");
        match summary.result {
            Some(result) => client.tell(&format!("Finished in {steps}, with the result {result}.")),
            None if self.debuggee.mode == Mode::NoDebug && debugger.transcript().count() == 0 => {
                client.tell(&format!("Finished in {steps}."));
                for (name, value) in summary.variables {
                    client.tell(&format!("{name} = {value}"));
                }
            }
            None => client.tell(&format!("Finished in {steps}.")),
        }
        if self.debuggee.mode != Mode::NoDebug {
            client.tell("Step back from here, or continue to leave.");
        }
    }
}
