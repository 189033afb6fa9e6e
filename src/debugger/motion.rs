//! Motions. One is made in short slices, so a face can show progress, ask for input or give up.

use super::history::Moment;
use super::search::{Goal, Search};
use super::{BreakpointId, Debugger};
use crate::machine::{CellId, Depth, FrameLevel, Halt, Step};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Reverse,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Step(Direction, u64),
    /// One step forward that reports a breakpoint, as play takes them.
    Advance,
    Into(Direction),
    Next(Direction),
    Out(Direction),
    Continue(Direction),
    Goto(Step),
    /// Back to the state whose next step last wrote this cell.
    Why(CellId),
    /// Back to the first state of the call in progress that is this deep.
    Entry(Depth),
}

/// Why a motion ended where it did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Step,
    /// `why` has found the declaration of a cell that nothing has written.
    Declared,
    Breakpoint(BreakpointId),
    Watch(BreakpointId),
    Start,
    Finished,
    Stuck,
    Limit,
}

impl Stop {
    pub fn name(self) -> &'static str {
        match self {
            Stop::Step | Stop::Declared => "step",
            Stop::Breakpoint(_) => "breakpoint",
            Stop::Watch(_) => "watch",
            Stop::Start => "start",
            Stop::Finished => "finished",
            Stop::Stuck => "stuck",
            Stop::Limit => "limit",
        }
    }

    pub fn at(halt: &Halt) -> Option<Stop> {
        match halt {
            Halt::Finished => Some(Stop::Finished),
            Halt::Stuck(_) | Halt::BadInput(..) => Some(Stop::Stuck),
            Halt::Limit(_) => Some(Stop::Limit),
            Halt::NeedsInput => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// It has got as far as this state.
    Running(Step),
    /// Record some input, and go on.
    NeedsInput,
    Arrived(Stop),
}

/// A motion under way. Dropping it leaves the debugger in a whole state.
pub struct ActiveMotion {
    course: Course,
    /// What it is looking for, unless it is going to a known state.
    quest: Option<Quest>,
    passed: Vec<BreakpointId>,
}

impl ActiveMotion {
    pub fn is_searching_back(&self) -> bool {
        matches!(self.course, Course::Reverse(_))
    }

    /// The logpoints that hold in the state where the last slice ended.
    pub fn passed(&self) -> &[BreakpointId] {
        &self.passed
    }
}

#[derive(Clone, Copy)]
struct Quest {
    direction: Direction,
    goal: Goal,
    /// Of the breakpoints that the course was set for.
    edition: u64,
}

#[derive(Clone, Copy)]
struct Destination {
    step: Step,
    stop: Stop,
}

enum Course {
    Seek(Destination),
    Forward(Box<Search>),
    Reverse(Box<Scan>),
}

impl Course {
    fn to(step: Step) -> Self {
        Course::Seek(Destination { step, stop: Stop::Step })
    }
}

/// Looks backward by replaying the stretches between snapshots, latest first.
struct Scan {
    search: Search,

    /// The stretch is the states after `after`, up to and including `through`.
    after: Step,
    through: Step,
    scout: Moment,
    last_hit: Option<Destination>,
}

impl Debugger {
    pub fn begin(&mut self, motion: Motion) -> ActiveMotion {
        let to = |step| ActiveMotion { course: Course::to(step), quest: None, passed: Vec::new() };
        self.chosen_frame = FrameLevel::INNERMOST;
        let now = self.step();
        let depth = self.machine().depth();
        let (direction, goal) = match motion {
            Motion::Step(Direction::Forward, count) => return to(now.plus(count)),
            Motion::Step(Direction::Reverse, count) => return to(now.minus(count)),
            Motion::Goto(step) => return to(step),
            Motion::Advance => (Direction::Forward, Goal::AnyState),
            Motion::Into(direction) => (direction, Goal::Statement(Depth(usize::MAX))),
            Motion::Next(direction) => (direction, Goal::Statement(depth)),
            Motion::Out(direction) => (direction, Goal::Outside(depth)),
            Motion::Continue(direction) => (direction, Goal::Breakpoint),
            Motion::Entry(depth) => (Direction::Reverse, Goal::Caller(depth)),
            Motion::Why(cell) => (Direction::Reverse, Goal::Write(cell)),
        };
        let quest = Quest { direction, goal, edition: self.breakpoints.edition() };
        ActiveMotion { course: self.course(quest), quest: Some(quest), passed: Vec::new() }
    }

    fn course(&mut self, Quest { direction, goal, .. }: Quest) -> Course {
        let now = self.step();
        let search = Search::new(goal, &self.subject, &self.breakpoints);
        let has_nothing_to_find =
            self.breakpoints().is_empty() && matches!(goal, Goal::Breakpoint | Goal::Outside(Depth(0)));
        match direction {
            Direction::Forward if has_nothing_to_find => Course::to(Step::NEVER),
            Direction::Forward => Course::Forward(Box::new(search)),
            Direction::Reverse if has_nothing_to_find || now == Step::START => Course::to(Step::START),
            Direction::Reverse => {
                // A write shows in the state after it, so `why` looks from here and stops one earlier.
                let through = if matches!(goal, Goal::Write(_)) { now } else { now.minus(1) };
                let scout = self.history.restore(through.minus(1));
                Course::Reverse(Box::new(Scan {
                    search,
                    after: scout.step(),
                    through,
                    scout,
                    last_hit: None,
                }))
            }
        }
    }

    /// Makes one slice of the motion: at most a few milliseconds.
    pub fn advance(&mut self, ActiveMotion { course, quest, passed }: &mut ActiveMotion) -> Progress {
        passed.clear();
        // An editor sets breakpoints during a run.
        if let Some(quest) = quest
            && quest.edition != self.breakpoints.edition()
        {
            quest.edition = self.breakpoints.edition();
            *course = self.course(*quest);
        }
        let stop = match course {
            &mut Course::Seek(Destination { step: target, stop }) => {
                self.history.approach(&mut self.now, target).map(|()| (self.step() == target).then_some(stop))
            }
            Course::Forward(search) => match search.advance(&mut self.history, &mut self.now, Step::NEVER) {
                Ok(writes) => {
                    *passed = self.breakpoints.reports(&self.subject, self.machine(), &writes);
                    Ok(search.verdict(&self.subject, &self.breakpoints, self.machine(), &writes))
                }
                Err(halt) => Err(halt),
            },
            Course::Reverse(scan) => {
                let Some(found) = self.scan(scan) else { return Progress::Running(scan.after) };
                *course = Course::Seek(found);
                *quest = None;
                return Progress::Running(found.step);
            }
        };
        match stop {
            Ok(None) => Progress::Running(self.step()),
            Ok(Some(Stop::Step)) => Progress::Arrived(self.plain_stop()),
            Ok(Some(stop)) => Progress::Arrived(stop),
            Err(halt) => Stop::at(&halt).map_or(Progress::NeedsInput, Progress::Arrived),
        }
    }

    /// Where no breakpoint holds, being at either end of the run is the thing to report.
    fn plain_stop(&mut self) -> Stop {
        let at_end = self.obstacle().as_ref().and_then(Stop::at);
        at_end.unwrap_or(if self.step() == Step::START { Stop::Start } else { Stop::Step })
    }

    /// Returns where to go, once that is known.
    fn scan(&mut self, scan: &mut Scan) -> Option<Destination> {
        let Self { subject, breakpoints, history, .. } = self;
        if scan.scout.step() < scan.through
            && let Ok(writes) = scan.search.advance(history, &mut scan.scout, scan.through)
        {
            let verdict = scan.search.verdict(subject, breakpoints, &*scan.scout.machine, &writes);
            if let Some(stop) = verdict {
                scan.last_hit =
                    Some(Destination { step: scan.search.landing(scan.scout.step(), stop), stop });
            }
            return None;
        }
        if scan.last_hit.is_some() {
            return scan.last_hit;
        }
        scan.through = scan.after;
        scan.scout = history.restore(scan.through.minus(1));
        scan.after = scan.scout.step();
        if scan.through > Step::START {
            return None;
        }
        let at_start = scan.search.verdict(subject, breakpoints, &*scan.scout.machine, &[]);
        let stop = at_start.unwrap_or(Stop::Step);
        Some(Destination { step: scan.search.landing(Step::START, stop), stop })
    }
}
