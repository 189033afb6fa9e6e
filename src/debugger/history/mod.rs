//! Any state of a run, by replay from the snapshot before it.

mod change;
mod recording;
mod transcript;

pub use change::Change;
pub use transcript::{Transcript, abridged};

use self::recording::Recording;
use crate::machine::{Footprint, Halt, Input, Io, Machine, Step, Traps, Write};
use crate::source::wording::counted;
use crate::source::{Diagnostic, Span};

/// With half this many left after thinning, a seek replays on average 1/4,096 of the run at worst.
const MOST_SNAPSHOTS: usize = 4096;
/// For snapshots, beyond the size of the largest state and its [`Machine::extra_history_bytes`].
const MEMORY_BUDGET: usize = 96 << 20;
const FIRST_INTERVAL: u64 = 256;
const BYTES_PER_STEP_OF_INTERVAL: usize = 256;
/// What a snapshot shares, the run must copy to change. This keeps that a small part of its time.
const STEPS_PER_FRESH_BYTE: usize = 8;
const MOST_STEPS_FOR_FRESH_BYTES: usize = 1 << 24;
/// The most steps between two chances to interrupt or to take a snapshot: a millisecond or so.
const SLICE: u64 = 1 << 19;
/// A seek leaves a landmark this far before its target, so that the next step back is short.
const LANDMARK_GAPS: [u64; 4] = [1 << 24, 1 << 18, 1 << 12, 1 << 6];

/// A state, and the output that led up to it.
pub struct Moment {
    pub machine: Box<dyn Machine>,
    pub transcript: Transcript,
}

impl Moment {
    pub fn step(&self) -> Step {
        self.machine.step()
    }

    pub fn fork(&mut self) -> Moment {
        Moment { machine: self.machine.fork(), transcript: self.transcript.clone() }
    }

    fn footprint(&self) -> Footprint {
        self.machine.footprint() + self.transcript.footprint()
    }
}

pub struct History {
    /// In order, and but for those of changes at least `interval` apart. The first is state 0.
    snapshots: Vec<Moment>,
    interval: u64,
    /// Longer while the state is large, since then each snapshot takes longer to make and to weigh.
    least_interval: u64,
    /// An estimate of what has been added since the snapshots were last weighed.
    unweighed_bytes: usize,
    largest_state_bytes: usize,
    extra_bytes: usize,
    landmarks: [Option<Moment>; LANDMARK_GAPS.len()],
    explored: Step,
    /// How the run ends, at `explored`.
    ending: Option<Halt>,
    recording: Recording,
    /// In order. Every kept state has had those that are not after it.
    changes: Vec<Change>,
    max_steps: Option<Step>,
}

impl History {
    pub fn new(machine: Box<dyn Machine>, input: Input, max_steps: Option<Step>) -> Self {
        Self {
            snapshots: vec![Moment { machine, transcript: Transcript::default() }],
            interval: FIRST_INTERVAL,
            least_interval: 0,
            unweighed_bytes: 0,
            largest_state_bytes: 0,
            extra_bytes: 0,
            landmarks: Default::default(),
            explored: Step::START,
            ending: None,
            recording: Recording::new(input),
            changes: Vec::new(),
            max_steps,
        }
    }

    pub fn explored(&self) -> Step {
        self.explored
    }

    pub fn has_ended(&self) -> bool {
        self.ending.is_some()
    }

    pub fn max_steps(&self) -> Option<Step> {
        self.max_steps
    }

    /// Runs `moment` for one slice toward `until`, which must lie ahead. See [`Machine::run`].
    pub fn advance(&mut self, moment: &mut Moment, until: Step, traps: &Traps) -> Result<Vec<Write>, Halt> {
        let from = moment.step();
        let due = self
            .snapshots
            .last()
            .map_or(Step::START, Moment::step)
            .plus(self.interval.max(self.least_interval));
        let until = until.min(from.plus(SLICE));
        let outcome = match self.max_steps {
            Some(limit) if from >= limit => Err(step_limit(&mut *moment.machine, &self.recording.whole)),
            limit => self.run(moment, until.min(limit.unwrap_or(Step::NEVER)), traps),
        };
        self.explored = self.explored.max(moment.step());
        if moment.step() >= due {
            self.keep(moment.fork());
        }
        if let Err(halt) = &outcome
            && *halt != Halt::NeedsInput
        {
            self.ending = Some(halt.clone());
        }
        outcome
    }

    /// Runs the machine with the recorded input, and no further than the next change, which it makes.
    fn run(&mut self, moment: &mut Moment, until: Step, traps: &Traps) -> Result<Vec<Write>, Halt> {
        let Moment { machine, transcript } = moment;
        let ahead = &self.changes[self.changes.partition_point(|change| change.step <= machine.step())..];
        let until = ahead.first().map_or(until, |change| until.min(change.step));
        let mut writes = loop {
            let mut io = Io { input: self.recording.given(), print: &mut |printed| transcript.push(printed) };
            match machine.run(until, traps, &mut io) {
                Err(Halt::NeedsInput) if self.recording.give_more(machine.step(), transcript.count()) => {}
                outcome => break outcome?,
            }
        };
        let step = machine.step();
        for change in ahead.iter().take_while(|change| change.step == step) {
            change.replay(&mut **machine, traps, &mut writes);
        }
        Ok(writes)
    }

    /// Brings `moment` one slice nearer to `target`, from wherever is closest.
    pub fn approach(&mut self, moment: &mut Moment, target: Step) -> Result<(), Halt> {
        let nearest = self.nearest(target);
        if moment.step() > target || nearest.step() > moment.step() {
            *moment = nearest.fork();
        }
        let distance = target.since(moment.step());
        if distance == 0 {
            return Ok(());
        }
        let is_replay = target <= self.explored;
        let landmark = LANDMARK_GAPS.iter().position(|&gap| is_replay && distance > gap);
        let until = landmark.map_or(target, |slot| target.minus(LANDMARK_GAPS[slot]));
        self.advance(moment, until, &Traps::default())?;
        if let Some(slot) = landmark.filter(|_| moment.step() == until) {
            self.landmarks[slot] = Some(moment.fork());
        }
        Ok(())
    }

    /// The latest kept state that is not after `step`.
    pub fn restore(&mut self, step: Step) -> Moment {
        self.nearest(step).fork()
    }

    pub fn moment_at(&mut self, step: Step) -> Moment {
        let mut moment = self.restore(step);
        while moment.step() < step && self.approach(&mut moment, step).is_ok() {}
        moment
    }

    fn nearest(&mut self, step: Step) -> &mut Moment {
        let index = self.snapshots.partition_point(|snapshot| snapshot.step() <= step) - 1;
        let landmarks = self.landmarks.iter_mut().flatten().filter(|landmark| landmark.step() <= step);
        landmarks.fold(&mut self.snapshots[index], |best, it| if it.step() > best.step() { it } else { best })
    }

    pub fn obstacle(&mut self, moment: &mut Moment) -> Option<Halt> {
        if moment.step() < self.explored {
            return None;
        }
        self.ending
            .clone()
            .or_else(|| self.advance(&mut moment.fork(), moment.step().plus(1), &Traps::default()).err())
    }

    fn keep(&mut self, snapshot: Moment) {
        // Whatever is new in it is shared with the running state for now, so its share is half.
        let footprint = snapshot.footprint();
        self.unweighed_bytes += 2 * footprint.share;
        // What the state has only grown by was not copied.
        let growth = footprint.whole.saturating_sub(self.largest_state_bytes);
        self.largest_state_bytes += growth;
        let copied = footprint.fresh.saturating_sub(growth);
        let for_copying = (copied * STEPS_PER_FRESH_BYTE).min(MOST_STEPS_FOR_FRESH_BYTES);
        self.least_interval = for_copying.max(footprint.whole / BYTES_PER_STEP_OF_INTERVAL) as u64;
        self.extra_bytes = self.extra_bytes.max(snapshot.machine.extra_history_bytes());
        self.snapshots.push(snapshot);
        let budget = MEMORY_BUDGET + self.largest_state_bytes + self.extra_bytes;
        if self.snapshots.len() <= MOST_SNAPSHOTS && self.unweighed_bytes < budget / 4 {
            return;
        }
        self.unweighed_bytes = 0;
        while self.snapshots.len() > MOST_SNAPSHOTS || (self.snapshots.len() > 2 && self.weigh() > budget) {
            self.snapshots = self.snapshots.drain(..).step_by(2).collect();
            self.interval = (2 * self.interval).max(self.explored.0 / self.snapshots.len() as u64);
        }
    }

    fn weigh(&self) -> usize {
        self.snapshots.iter().map(|snapshot| snapshot.footprint().share).sum()
    }

    pub fn input(&self) -> &Input {
        &self.recording.whole
    }

    pub fn recording(&self) -> &Recording {
        &self.recording
    }

    /// Only for adding to it, which changes no state that has been reached.
    pub fn input_mut(&mut self) -> &mut Input {
        &mut self.recording.whole
    }

    pub fn offer_input(&mut self, waiting: &mut Moment, line: &str) -> Result<(), String> {
        let mut input = self.recording.whole.clone();
        input.record(Some(line));
        if let Some(Halt::BadInput(refusal, _)) = try_step(&mut *waiting.machine, &input) {
            return Err(refusal.sentence());
        }
        self.recording.whole = input;
        Ok(())
    }

    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// `changed` is the state that the change has made.
    pub fn change(&mut self, change: Change, changed: Moment) {
        self.changes.retain(|earlier| earlier.step <= change.step);
        self.forget_from(change.step);
        self.snapshots.push(changed);
        self.changes.push(change);
    }

    /// For a history that has not left state 0.
    pub fn plan_changes(&mut self, changes: Vec<Change>) {
        for change in changes.iter().filter(|change| change.step == Step::START) {
            _ = change.make(&mut *self.snapshots[0].machine);
        }
        self.changes = changes;
    }

    /// `start` is the program's own state 0.
    pub fn undo_changes(&mut self, start: Box<dyn Machine>) {
        let Some(first) = std::mem::take(&mut self.changes).first().map(|change| change.step) else { return };
        self.forget_from(first);
        if self.snapshots.is_empty() {
            self.snapshots.push(Moment { machine: start, transcript: Transcript::default() });
        }
    }

    /// The run still reaches `step`, but what that state holds, and all after it, is unknown.
    fn forget_from(&mut self, step: Step) {
        self.snapshots.retain(|snapshot| snapshot.step() < step);
        self.landmarks = Default::default();
        self.recording.take_back_from(step);
        self.explored = step;
        self.ending = None;
    }
}

/// What would keep the next step from happening.
fn try_step(machine: &mut dyn Machine, input: &Input) -> Option<Halt> {
    let until = machine.step().plus(1);
    machine.fork().run(until, &Traps::default(), &mut Io { input, print: &mut |_| {} }).err()
}

/// How a run ends when it has taken all the steps that `--max-steps` allows.
pub fn step_limit(machine: &mut dyn Machine, input: &Input) -> Halt {
    try_step(machine, input).filter(|halt| *halt != Halt::NeedsInput).unwrap_or_else(|| {
        let message =
            format!("stopped at the limit of {} set by --max-steps", counted(machine.step(), "step"));
        let span = machine.next().map_or(Span::default(), |site| site.span);
        Halt::Limit(Box::new(Diagnostic::error(span, message)))
    })
}
