//! The tree once it is checked: names are resolved, and every conversion and read is written out.

use std::rc::Rc;

use la_arena::{Arena, Idx};

use super::scopes::{CallId, FunctionId, TextId, VariableId};
use super::types::Type;
use crate::lang::ezl::syntax::tree::{Fixity, Logic};
use crate::lang::ezl::syntax::{Binary, Scalar, Unary, Value};
use crate::source::Span;

pub type TermId = Idx<Term>;
pub type Terms = Arena<Term>;
pub type ActionId = Idx<ActionNode>;

/// How `+=` and its like combine the target with the value.
#[derive(Clone, Copy, Debug)]
pub enum Update {
    Binary(Binary),
    /// A pointer moves by this many bytes for each unit.
    Offset(i64),
}

#[derive(Clone, Debug)]
pub enum Node {
    // Places.
    Variable(VariableId),
    Text(TextId),
    Function(FunctionId),
    Deref(TermId),
    Field {
        base: TermId,
        offset: u64,
        name: Rc<str>,
    },
    /// A compound literal.
    Fresh(Box<Declared>),
    Assign(TermId, TermId),
    Update(Update, TermId, TermId),
    /// A place only if it is a prefix.
    Increment(Unary, Fixity, TermId),

    // Values.
    Constant(Value),
    Read(TermId),
    Address(TermId),
    Convert(TermId),
    Unary(Unary, TermId),
    Binary(Binary, TermId, TermId),
    Offset {
        pointer: TermId,
        index: TermId,
        stride: i64,
    },
    Logic(Logic, TermId, TermId),
    Conditional(TermId, TermId, TermId),
    Comma(TermId, TermId),
    Call(TermId, Box<[TermId]>),
    Library(CallId, Box<[TermId]>),
    /// What has had its error, with the variables that it names.
    Broken(Box<[VariableId]>),
}

#[derive(Clone, Debug)]
pub struct Term {
    pub node: Node,
    pub of: Type,
    pub span: Span,
    /// It assigns or calls.
    pub has_effects: bool,
}

impl Term {
    pub fn scalar(&self) -> Scalar {
        self.of.held_as().unwrap_or(Scalar::Int)
    }
}

/// One value of an initialiser, and where in the variable it goes.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub offset: u64,
    pub value: TermId,
}

#[derive(Clone, Debug, Default)]
pub struct Initial {
    /// What no piece writes is 0.
    pub is_zeroed: bool,
    pub pieces: Vec<Piece>,
}

/// What one declarator does when it is reached.
#[derive(Clone, Debug, Default)]
pub struct Declared {
    /// Assignments of the lengths of its arrays that vary.
    pub lengths: Vec<TermId>,
    pub variable: Option<VariableId>,
    /// Its bytes, if they vary.
    pub size: Option<TermId>,
    pub initial: Initial,
    /// From its name to the end of its initialiser.
    pub span: Span,
}

/// A label of a `switch` or a `goto`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Target(pub usize);

#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub first: Value,
    pub last: Value,
    pub target: Target,
    pub span: Span,
}

#[derive(Debug)]
pub struct Switch {
    pub subject: TermId,
    pub cases: Vec<Case>,
    pub default: Option<Target>,
    pub body: ActionId,
}

#[derive(Clone, Copy, Debug)]
pub struct Loop {
    pub start: Option<ActionId>,
    pub condition: Option<TermId>,
    pub step: Option<TermId>,
    pub body: ActionId,
}

#[derive(Debug)]
pub enum Action {
    Empty,
    Evaluate(TermId),
    Declare(Vec<Declared>),
    Block(Vec<ActionId>),
    If(TermId, ActionId, Option<ActionId>),
    For(Loop),
    Do(ActionId, TermId),
    Switch(Switch),
    Case(Target, ActionId),
    Label(Target, ActionId),
    Goto(Target),
    Break,
    Continue,
    Return(Option<TermId>),
}

#[derive(Debug)]
pub struct ActionNode {
    pub action: Action,
    /// Its first token.
    pub keyword: Span,
    pub span: Span,
}

#[derive(Debug)]
pub struct Body {
    pub function: FunctionId,
    /// See [`Declared::lengths`]; these are its parameters'.
    pub lengths: Vec<TermId>,
    pub actions: Vec<ActionId>,
    pub closing_brace: Span,
}

#[derive(Debug, Default)]
pub struct Typed {
    pub terms: Terms,
    pub actions: Arena<ActionNode>,
    /// The declarations of the globals and the static locals.
    pub start_up: Vec<ActionId>,
    pub bodies: Vec<Body>,
}
