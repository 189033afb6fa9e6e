//! The debugger without a face: history, breakpoints, motions and commands, for any machine.

mod breakpoints;
pub mod command;
mod frames;
mod history;
mod hits;
mod motion;
pub mod quiz;
mod reload;
mod search;
pub mod survey;
#[cfg(test)]
mod tests;
mod watch;
mod what_if;

use std::cell::RefCell;
use std::rc::Rc;

use indexmap::IndexMap;

pub use breakpoints::{Breakpoint, BreakpointId, Condition, Effect, Target};
pub use command::{Reply, split_condition};
pub use history::{Moment, Transcript, step_limit};
pub use motion::{ActiveMotion, Direction, Motion, Progress, Stop};

use self::breakpoints::Breakpoints;
use self::history::History;
use self::hits::HitSearch;
use crate::machine::{FrameLevel, Halt, Input, Machine, Program, Step};
use crate::source::{LineNumber, Source};

/// A program, and the text that its spans point into.
#[derive(Clone)]
pub struct Subject {
    pub source: Rc<Source>,
    pub program: Rc<dyn Program>,
}

impl Subject {
    /// The line of a state's next step.
    fn line_of_next(&self, machine: &dyn Machine) -> LineNumber {
        self.source.line_of(machine.next().map_or(0, |site| site.span.start()))
    }
}

/// Changes whenever the run does: with an edit, with input, and with `set`.
#[derive(Clone, Copy, Default, PartialEq)]
struct Edition(u64);

pub struct Debugger {
    subject: Subject,
    history: History,
    edition: Edition,
    now: Moment,
    chosen_frame: FrameLevel,
    breakpoints: Breakpoints,
    marks: IndexMap<String, Step>,
    hit_search: HitSearch,
    known_result: RefCell<Option<KnownResult>>,
}

struct KnownResult {
    state: (Edition, Step),
    result: Option<String>,
}

impl Debugger {
    pub fn new(subject: Subject, input: Input, max_steps: Option<Step>) -> Self {
        let mut history = History::new(subject.program.clone().start(), input, max_steps);
        let now = history.restore(Step::START);
        Self {
            subject,
            history,
            edition: Edition::default(),
            now,
            chosen_frame: FrameLevel::INNERMOST,
            breakpoints: Breakpoints::default(),
            marks: IndexMap::new(),
            hit_search: HitSearch::default(),
            known_result: RefCell::default(),
        }
    }

    pub fn subject(&self) -> &Subject {
        &self.subject
    }

    pub fn machine(&self) -> &dyn Machine {
        &*self.now.machine
    }

    pub fn step(&self) -> Step {
        self.now.step()
    }

    pub fn transcript(&self) -> &Transcript {
        &self.now.transcript
    }

    /// That of the summary. It is kept, since making a summary writes out every variable whole.
    pub fn result(&self) -> Option<String> {
        let state = (self.edition, self.step());
        let mut known = self.known_result.borrow_mut();
        known.take_if(|known| known.state != state);
        known
            .get_or_insert_with(|| KnownResult { state, result: self.machine().summary().result })
            .result
            .clone()
    }

    /// The latest state that the run is known to reach.
    pub fn explored(&self) -> Step {
        self.history.explored()
    }

    /// Whether the run is known to end at [`Self::explored`].
    pub fn is_fully_explored(&self) -> bool {
        self.history.has_ended()
    }

    /// Why the next step does not happen, if it does not.
    pub fn obstacle(&mut self) -> Option<Halt> {
        self.history.obstacle(&mut self.now)
    }

    /// Another state, or the last if the run is shorter. The debugger stays where it is.
    pub fn look_at(&mut self, step: Step) -> Moment {
        self.history.moment_at(step)
    }

    /// Runs ahead, to learn the length of a short run, while `keep_going` says so.
    pub fn explore(&mut self, horizon: Step, mut keep_going: impl FnMut() -> bool) {
        let mut scout = self.history.restore(horizon);
        while scout.step() < horizon && keep_going() && self.history.approach(&mut scout, horizon).is_ok() {}
    }

    pub fn input(&self) -> &Input {
        self.history.input()
    }

    /// The lines that have been read since the first write that the transcript keeps, or the latest of
    /// them. Each has the number of writes that came before it.
    pub fn latest_input(&self) -> impl Iterator<Item = (u64, String)> {
        const MOST_LINES: usize = 1000;
        let recording = self.history.recording();
        let echoes = recording.echoes_before(self.step());
        let forgotten = echoes.partition_point(|echo| echo.writes_before < self.transcript().forgotten());
        let latest = &echoes[forgotten.max(echoes.len().saturating_sub(MOST_LINES))..];
        latest.iter().map(|echo| {
            let bytes = recording.bytes_of(echo);
            (echo.writes_before, history::abridged(bytes.strip_suffix(b"\n").unwrap_or(bytes)) + "\n")
        })
    }

    /// Records a line for the step that is waiting for it, unless that step would refuse it.
    pub fn offer_input(&mut self, line: &str) -> Result<(), String> {
        self.edition.0 += 1;
        self.history.offer_input(&mut self.now, line)
    }

    /// Records a line, or with `None` the end of the input, whatever the program makes of it.
    pub fn record_input(&mut self, line: Option<&str>) {
        self.edition.0 += 1;
        self.history.input_mut().record(line);
    }

    /// See [`Input::record_bytes`].
    pub fn record_input_bytes(&mut self, line: &[u8]) {
        self.edition.0 += 1;
        self.history.input_mut().record_bytes(line);
    }

    pub fn breakpoints(&self) -> &[Breakpoint] {
        self.breakpoints.all()
    }

    pub fn marks(&self) -> impl Iterator<Item = (&str, Step)> {
        self.marks.iter().map(|(name, &step)| (name.as_str(), step))
    }
}
