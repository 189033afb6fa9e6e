use std::fmt;
use std::iter::Sum;
use std::ops::Add;

/// The number of a state: how many steps led to it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step(pub u64);

impl Step {
    pub const START: Step = Step(0);
    /// Later than any state that a run reaches.
    pub const NEVER: Step = Step(u64::MAX);

    pub fn plus(self, steps: u64) -> Step {
        Step(self.0.saturating_add(steps))
    }

    pub fn minus(self, steps: u64) -> Step {
        Step(self.0.saturating_sub(steps))
    }

    pub fn since(self, earlier: Step) -> u64 {
        self.0.saturating_sub(earlier.0)
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// How many calls are in progress.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Depth(pub usize);

/// An estimate of the memory that a state holds, in bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Footprint {
    /// With shared parts divided among the states that share them.
    pub share: usize,
    /// As if nothing were shared.
    pub whole: usize,
    /// What it shares with at most one other state: just after a fork, what is new since the last.
    pub fresh: usize,
}

impl Footprint {
    pub fn shared(bytes: usize, sharers: usize) -> Self {
        Self { share: bytes, whole: bytes, fresh: bytes }.among(sharers)
    }

    /// Of something that is itself shared.
    pub fn among(self, sharers: usize) -> Self {
        Self { share: self.share / sharers.max(1), fresh: if sharers <= 2 { self.fresh } else { 0 }, ..self }
    }
}

impl Add for Footprint {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            share: self.share + other.share,
            whole: self.whole + other.whole,
            fresh: self.fresh + other.fresh,
        }
    }
}

impl Sum for Footprint {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), Add::add)
    }
}

impl Weigh for Step {}

/// A value that may own memory beyond its own size.
pub trait Weigh {
    fn heap_bytes(&self) -> usize {
        0
    }
}
