//! One launch of a program, and the requests that are about its run.

mod console;
mod frames;
mod motions;
mod output;
mod references;
mod stops;
mod tree;
mod variables;
mod what_if;

use self::output::Relay;
use self::references::References;
use super::launch::Debuggee;
use crate::debugger::{ActiveMotion, BreakpointId, Motion, Progress};

pub struct Session {
    debuggee: Debuggee,
    activity: Activity,
    references: References,
    relay: Relay,
}

enum Activity {
    Stopped,
    Running(Run),
    /// To the client it is stopped. A line in the console lets it go on.
    AwaitingInput(Run),
    Exited,
}

struct Run {
    motion: Motion,
    active: ActiveMotion,
    /// What the last slice came to. It is acted on once the output up to there has been sent.
    progress: Progress,
    unlogged: Vec<BreakpointId>,
}

impl Session {
    /// It gives out no reference that the `previous` one did.
    pub fn new(debuggee: Debuggee, previous: Option<Session>) -> Self {
        let mut references = previous.map(|previous| previous.references).unwrap_or_default();
        references.expire();
        Self { debuggee, activity: Activity::Stopped, references, relay: Relay::default() }
    }

    pub fn debuggee(&mut self) -> &mut Debuggee {
        &mut self.debuggee
    }

    pub fn is_running(&self) -> bool {
        matches!(self.activity, Activity::Running(_))
    }
}
