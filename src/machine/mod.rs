//! What the debugger asks of a language: a [`Program`] that starts a [`Machine`].
//!
//! A machine is deterministic and does no I/O, so any state can be reached again by replay.

mod approximate;
mod counts;
mod inspect;
mod integer;
mod io;
mod program;
mod question;
mod stack;
mod state;
mod styled;
mod traps;
mod view;

use std::any::Any;

pub use counts::{Depth, Footprint, Step, Weigh};
pub use inspect::{Definition, FrameLevel, Item, Parts, Pointee, Shape};
pub use integer::{Arithmetic, ArithmeticError, Comparison, Int};
pub use io::{Input, InputFault, InputOffset, Io, Printed, Reading};
pub use program::{Listing, Program, Query, Rule, RuleId, Site, SiteId};
pub use question::{Given, Question, Topic};
pub use stack::Stack;
pub use state::{Call, Datum, Field, Inference, Mistake, Summary};
pub use styled::{Room, Styled, Tone};
pub use traps::{CellId, Guard, Part, SiteSet, Traps, Write, WriteFilter, WriteKind};
pub use view::{Arrangement, Explanation, Extent, Pane, PaneId, PaneKind, Row, Variable};

use crate::source::Diagnostic;

pub const MAX_CALL_DEPTH: usize = 100_000;
pub const MAX_LIVE_CELLS: usize = 10_000_000;

/// Why the next step does not happen. The state stays whole.
#[derive(Clone, Debug, PartialEq)]
pub enum Halt {
    Finished,
    Stuck(Box<Diagnostic>),
    /// Stuck on the input, which the user may be able to type again.
    BadInput(Box<Diagnostic>, InputFault),
    Limit(Box<Diagnostic>),
    /// The step can happen once more input is recorded.
    NeedsInput,
}

impl Halt {
    pub fn diagnostic(&self) -> Option<&Diagnostic> {
        match self {
            Halt::Stuck(it) | Halt::BadInput(it, _) | Halt::Limit(it) => Some(it),
            Halt::Finished | Halt::NeedsInput => None,
        }
    }
}

/// One state of a run.
pub trait Machine: Describe + Any {
    /// Takes at least one step, and none past `until`, which must lie ahead.
    ///
    /// It must pause in every state that `traps` catches, and returns a write for each of their cells
    /// that the last step was caught writing. It may pause anywhere else too, and does so often enough
    /// to be interrupted.
    fn run(&mut self, until: Step, traps: &Traps, io: &mut Io) -> Result<Vec<Write>, Halt>;

    fn program(&self) -> &dyn Program;

    /// The number of this state.
    fn step(&self) -> Step;

    /// Where the next step happens; `None` in the final state.
    fn site(&self) -> Option<SiteId>;

    /// Whether there is no next step, although the run has not finished.
    fn has_failed(&self) -> bool {
        false
    }

    /// Whether the next step is a use of `rule`.
    fn applies(&self, rule: RuleId) -> bool {
        self.site().is_some_and(|site| self.program().may_apply(rule, site))
    }

    fn depth(&self) -> Depth;

    /// An independent copy, which shares most of its memory with this one.
    fn fork(&mut self) -> Box<dyn Machine>;

    fn footprint(&self) -> Footprint;

    /// More room for snapshots, where a language's users expect large states that keep changing.
    fn extra_history_bytes(&self) -> usize {
        0
    }
}

/// What a state can say about itself. None of it is prepared until someone asks.
pub trait Describe {
    /// The whole state, in the language's notation.
    fn fields(&self) -> Vec<Field>;

    /// `before` is the previous state, for marking what changed.
    fn pane<'a>(&'a self, id: PaneId, extent: Extent, before: Option<&'a dyn Machine>) -> Pane<'a>;

    /// The next step, or in the final state the outcome.
    fn explain(&self) -> Explanation;

    /// The call `level` places out from the innermost, for levels below [`Self::call_count`].
    fn call(&self, level: usize) -> Option<Call>;

    fn call_count(&self) -> usize;

    /// The result that the next step returns from the innermost call, if it does.
    fn returning(&self) -> Option<String>;

    /// How many calls have begun since state 0, those in progress included.
    fn calls_begun(&self) -> u64;

    /// The variables, constants and parameters in scope in that call, that it declared itself, in order.
    /// Two names for one cell have the same [`Item::cell`]. The program's are those outside every call,
    /// and in the final state those of the [`Summary`], and of C's `main`.
    fn variables(&self, frame: FrameLevel) -> Vec<Item<'_>>;

    /// A cell or a part of one, whatever names it has. `None` if it is not live.
    fn item(&self, cell: CellId) -> Option<Item<'_>>;

    fn summary(&self) -> Summary;

    /// What a run that has finished did wrong without being stuck.
    fn warnings(&self) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// The next step's derivation from the axiom down, for a language that has them.
    fn derivation(&self) -> Vec<Inference> {
        Vec::new()
    }

    /// The states that an implementation with a classic mistake would reach from this one.
    fn mistakes(&self) -> Vec<Mistake>;

    /// As much of the state as its [`Self::questions`] need.
    fn given(&self) -> Vec<Given>;

    /// About the next step. Each has one right answer, which follows from what is [`Self::given`].
    fn questions(&self) -> Vec<Question>;
}

impl dyn Machine + '_ {
    /// What is known of the next step; `None` in the final state.
    pub fn next(&self) -> Option<Site<'_>> {
        self.program().site(self.site()?)
    }

    /// A word for a state that has no next step.
    pub fn ending(&self) -> &'static str {
        if self.has_failed() { "no rule applies" } else { "finished" }
    }

    /// The heading of a stuck state.
    pub fn stuck_title(&self) -> String {
        match self.rule_name() {
            Some(rule) => format!("Stuck: {rule} cannot happen"),
            None => "Stuck: no rule applies".to_owned(),
        }
    }

    /// The name of the next step's rule.
    pub fn rule_name(&self) -> Option<&str> {
        Some(&self.program().rules().get(self.next()?.rule.0)?.name)
    }
}

/// The next state, for describing a step before it is taken. `None` if it is stuck or needs input.
pub fn stepped<M: Machine + Clone>(machine: &M) -> Option<M> {
    let mut after = machine.clone();
    Io::silent(|io| after.run(machine.step().plus(1), &Traps::default(), io)).ok().map(|_| after)
}

/// Lets a language see its own machine behind the trait.
pub fn concrete<M: Machine>(machine: &dyn Machine) -> Option<&M> {
    (machine as &dyn Any).downcast_ref()
}

/// Lets a language see its own query behind the trait.
pub fn concrete_query<Q: Query>(query: &dyn Query) -> Option<&Q> {
    (query as &dyn Any).downcast_ref()
}
