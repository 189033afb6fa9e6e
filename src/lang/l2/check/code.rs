//! A term, laid out as one instruction for each redex that it can ever have.
//!
//! Within one function the context around a redex is known before the run. So a state is only the
//! next instruction, the calls in progress, and each call's *slots*: its argument, what it
//! captured, itself if it needs that, and then its `let` values and finished operands, as a stack. Nothing is
//! substituted. The term is rebuilt from those when someone asks to see it.

use indexmap::IndexSet;
use la_arena::{Arena, ArenaMap, Idx};

use super::rules::{Rule, RuleSet};
use super::scopes::{FunctionId, Scopes};
use crate::lang::l2::syntax::{BinderId, ExprId, Literal, Operator, Prefix};
use crate::source::Span;

pub type InstructionId = Idx<Instruction>;
pub type PlaceId = Idx<Place>;
pub type ConstantId = Idx<Constant>;

/// Counted from the start of a call's slots. As a height, it is the first that is not in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot(pub u32);

impl Slot {
    pub const ARGUMENT: Slot = Slot(0);
    pub const CAPTURED: Slot = Slot(1);

    pub fn plus(self, count: usize) -> Slot {
        Slot(self.0 + count as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Where a value is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operand {
    Slot(Slot),
    Constant(ConstantId),
}

/// A value that is the same in every state.
#[derive(Debug)]
pub enum Constant {
    Literal(Literal),
    Nil,
    Nothing,
    Pair(ConstantId, ConstantId),
    Cons(ConstantId, ConstantId),
    Just(ConstantId),
    /// One that captures nothing.
    Function(FunctionId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    // Each of these is a step.
    Op(Operator),
    /// Any but `just`, which makes a value. On `nil`, `hd` and `tl` go on at `otherwise`.
    Prefix(Prefix),
    If,
    /// The value stays where it is. The position is among the outermost bindings.
    Let {
        outermost: Option<usize>,
    },
    Assign,
    Seq,
    /// E-While, E-Pipe, E-Raise, E-TryRaise or an α's E-LetRec, which only move on.
    Rewrite,
    Read,
    /// If the body becomes `raise`, it goes on at `otherwise`.
    Call,
    TailCall,
    /// These put what the pattern names in the place of the redex's operands.
    MatchList,
    MatchMaybe,
    TryValue,
    /// An unbound name, in a term that was not checked.
    Free,

    // These take no step. They follow one, until the next redex.
    Move,
    MakePair,
    MakeCons,
    MakeJust,
    MakeClosure(FunctionId),
    Return,
    /// Notes where `raise` came from.
    Throw,
    /// The body of a call has become `raise`.
    Escape,

    // The whole term is a value, or `raise`.
    Finish,
    Uncaught,
}

impl Action {
    /// Whether it belongs to the step before it, so that no state has it next.
    #[inline]
    pub fn is_silent(self) -> bool {
        use Action::*;
        matches!(self, Move | MakePair | MakeCons | MakeJust | MakeClosure(_) | Return | Throw | Escape)
    }

    #[inline]
    pub fn is_final(self) -> bool {
        matches!(self, Action::Finish | Action::Uncaught)
    }

    pub fn is_step(self) -> bool {
        !self.is_silent() && !self.is_final()
    }
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub action: Action,
    /// The axiom of a step.
    pub rule: Rule,
    pub operands: [Operand; 2],
    /// Where its value goes, if anything reads it.
    pub result: Option<Slot>,
    pub next: InstructionId,
    /// For `false`, `nil`, `nothing` or `raise`.
    pub otherwise: InstructionId,
    /// Every slot below holds a value when it is next.
    pub height: Slot,
    pub place: PlaceId,
    pub statement: Option<Span>,
    /// The function whose body it begins.
    pub procedure: Option<BinderId>,
}

/// A redex, or one level of the context around one.
#[derive(Clone, Debug)]
pub struct Place {
    pub expr: ExprId,
    /// How many of its operands are values. If not all, the step is inside the next.
    pub done: usize,
    pub operands: [Operand; 2],
    pub rule: Rule,
    /// `None` for the whole of a function's body, or of the program.
    pub outer: Option<PlaceId>,
    /// The rules of the places around it.
    pub outer_rules: RuleSet,
    /// The slots that are in use around it. A call's own begin here.
    pub floor: Slot,
    /// The innermost binding in scope.
    pub scope: Option<BinderId>,
    pub function: Option<FunctionId>,
    /// The innermost `while` of its function whose unfolding it is in.
    pub repetition: Option<PlaceId>,
}

/// The code of a function.
#[derive(Debug)]
pub struct Routine {
    pub entry: InstructionId,
    /// Its free names, less itself and the constants.
    pub captured: IndexSet<BinderId>,
    /// Where those are when the closure is made.
    pub sources: Vec<Operand>,
    /// Whether it calls itself through its closure, which is then in the slot after those.
    pub keeps_itself: bool,
    /// False if its body is a value already, so that a call is over in the step that begins it.
    pub takes_steps: bool,
}

#[derive(Debug)]
pub struct Code {
    pub instructions: Arena<Instruction>,
    pub places: Arena<Place>,
    pub constants: Arena<Constant>,
    pub routines: ArenaMap<FunctionId, Routine>,
    /// Where each binding's value is, in its own function.
    pub homes: ArenaMap<BinderId, Operand>,
    /// The congruences that are around any call.
    pub rules_around_calls: RuleSet,
    /// The most that pairs, lists and closures take of the heap with no step between them.
    pub most_words_at_once: usize,
    pub start: InstructionId,
}

impl Code {
    pub fn place_of(&self, id: InstructionId) -> &Place {
        &self.places[self.instructions[id].place]
    }

    /// A place and those around it in its function, innermost first.
    pub fn outward(&self, from: Option<PlaceId>) -> impl Iterator<Item = &Place> {
        std::iter::successors(from.map(|id| &self.places[id]), |place| Some(&self.places[place.outer?]))
    }

    pub fn home(&self, scopes: &Scopes, binder: BinderId, function: Option<FunctionId>) -> Option<Operand> {
        let own = self.homes.get(binder).copied();
        if matches!(own, Some(Operand::Constant(_))) || scopes.bindings[binder].function == function {
            return own;
        }
        let function = function?;
        let captured = &self.routines[function].captured;
        let is_itself = scopes.functions[function].itself() == Some(binder);
        let position = if is_itself { captured.len() } else { captured.get_index_of(&binder)? };
        Some(Operand::Slot(Slot::CAPTURED.plus(position)))
    }
}
