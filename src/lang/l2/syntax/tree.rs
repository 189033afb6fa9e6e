//! L2's terms.

use std::ops::Index;

use la_arena::{Arena, Idx};

use super::operators::{Operator, Prefix};
use super::types::{TypeForm, TypePart, WrittenType, WrittenTypeId, type_text};
use crate::lang::common::{Ident, Names};
use crate::machine::Int;
use crate::source::Span;

pub type ExprId = Idx<Node>;
pub type BinderId = Idx<Binder>;

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Int(Int),
    Bool(bool),
    Unit,
}

/// How a `::` was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ListStyle {
    Infix,
    Brackets,
}

#[derive(Clone, Copy, Debug)]
pub enum Pattern {
    Cons(BinderId, BinderId),
    Just(BinderId),
}

impl Pattern {
    pub fn binders(self) -> Vec<BinderId> {
        match self {
            Pattern::Cons(head, tail) => vec![head, tail],
            Pattern::Just(element) => vec![element],
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Arms<T> {
    /// For `nil` or `nothing`.
    pub empty: T,
    pub pattern: Pattern,
    pub full: T,
}

/// The outermost level of a term whose parts are `T`s.
#[derive(Clone, Debug)]
pub enum Expr<T = ExprId> {
    Literal(Literal),
    Var(Ident),
    /// With the element's type.
    Nil(Option<WrittenTypeId>),
    Nothing(Option<WrittenTypeId>),
    Raise,
    Read,
    Prefix(Prefix, T),
    Binary(Operator, T, T),
    Assign(T, T),
    Seq(T, T),
    Pipe(T, T),
    App(T, T),
    Pair(T, T),
    Cons(T, T, ListStyle),
    Try(T, T),
    While(T, T),
    If(T, T, T),
    Match(T, Arms<T>),
    Let(BinderId, T, T),
    LetRec(BinderId, T, T),
    For(BinderId, T, T, T),
    /// With the result's type.
    Fn(BinderId, Option<WrittenTypeId>, T),
}

impl<T: Copy> Expr<T> {
    /// `change` is given each part with its position, from left to right.
    pub fn map<U>(&self, mut change: impl FnMut(usize, T) -> U) -> Expr<U> {
        match *self {
            Expr::Literal(ref literal) => Expr::Literal(literal.clone()),
            Expr::Var(ident) => Expr::Var(ident),
            Expr::Nil(element) => Expr::Nil(element),
            Expr::Nothing(element) => Expr::Nothing(element),
            Expr::Raise => Expr::Raise,
            Expr::Read => Expr::Read,
            Expr::Prefix(prefix, a) => Expr::Prefix(prefix, change(0, a)),
            Expr::Binary(operator, a, b) => Expr::Binary(operator, change(0, a), change(1, b)),
            Expr::Assign(a, b) => Expr::Assign(change(0, a), change(1, b)),
            Expr::Seq(a, b) => Expr::Seq(change(0, a), change(1, b)),
            Expr::Pipe(a, b) => Expr::Pipe(change(0, a), change(1, b)),
            Expr::App(a, b) => Expr::App(change(0, a), change(1, b)),
            Expr::Pair(a, b) => Expr::Pair(change(0, a), change(1, b)),
            Expr::Cons(a, b, style) => Expr::Cons(change(0, a), change(1, b), style),
            Expr::Try(a, b) => Expr::Try(change(0, a), change(1, b)),
            Expr::While(a, b) => Expr::While(change(0, a), change(1, b)),
            Expr::If(a, b, c) => Expr::If(change(0, a), change(1, b), change(2, c)),
            Expr::Match(a, Arms { empty, pattern, full }) => {
                Expr::Match(change(0, a), Arms { empty: change(1, empty), pattern, full: change(2, full) })
            }
            Expr::Let(name, a, b) => Expr::Let(name, change(0, a), change(1, b)),
            Expr::LetRec(name, a, b) => Expr::LetRec(name, change(0, a), change(1, b)),
            Expr::For(name, a, b, c) => Expr::For(name, change(0, a), change(1, b), change(2, c)),
            Expr::Fn(parameter, result, body) => Expr::Fn(parameter, result, change(0, body)),
        }
    }

    pub fn parts(&self) -> Vec<T> {
        let mut parts = Vec::new();
        self.map(|_, part| parts.push(part));
        parts
    }

    /// The parts that become values, left to right, before the term's own axiom applies.
    pub fn operands(&self) -> Vec<T> {
        match *self {
            Expr::Binary(_, a, b) | Expr::Assign(a, b) | Expr::Pipe(a, b) | Expr::App(a, b) => vec![a, b],
            Expr::Pair(a, b) | Expr::Cons(a, b, _) => vec![a, b],
            Expr::Prefix(_, a) | Expr::If(a, ..) | Expr::Seq(a, _) | Expr::Try(a, _) => vec![a],
            Expr::Match(a, _) | Expr::Let(_, a, _) | Expr::LetRec(_, a, _) => vec![a],
            _ => Vec::new(),
        }
    }

    /// The names that it binds in its part at `position`.
    pub fn binders_of_part(&self, position: usize) -> Vec<BinderId> {
        match (self, position) {
            (&Expr::Let(name, ..), 1) | (&Expr::For(name, ..), 2) => vec![name],
            (&Expr::LetRec(name, ..) | &Expr::Fn(name, ..), _) => vec![name],
            (Expr::Match(_, arms), 2) => arms.pattern.binders(),
            _ => Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    pub expr: Expr,
    pub span: Span,
    /// It is the program, a body, a branch or one of a sequence.
    pub is_statement: bool,
    /// What a `while` steps to, and what a `for` stands for.
    pub unfolded: Option<ExprId>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Let,
    /// Of a `let` whose right side is a `fn`.
    Function,
    Parameter,
    /// The parameter `()`, which has that for its name.
    UnitParameter,
    Pattern,
    /// Of a `for`, or of its unfolding.
    Counter,
    /// Bound around the whole term, by `--set`.
    Preset,
}

/// A name where it is bound.
#[derive(Clone, Copy, Debug)]
pub struct Binder {
    pub ident: Ident,
    pub declared: Option<WrittenTypeId>,
    pub role: Role,
}

#[derive(Debug, Default)]
pub struct Tree {
    pub nodes: Arena<Node>,
    pub binders: Arena<Binder>,
    pub types: Arena<WrittenType>,
    pub names: Names,
}

impl Tree {
    pub fn add(&mut self, expr: Expr, span: Span) -> ExprId {
        self.nodes.alloc(Node { expr, span, is_statement: false, unfolded: None })
    }

    pub fn add_type(&mut self, form: TypeForm<WrittenTypeId>, span: Span) -> WrittenTypeId {
        self.types.alloc(WrittenType { form, span })
    }

    pub fn span(&self, id: ExprId) -> Span {
        self.nodes[id].span
    }

    pub fn name_of(&self, binder: BinderId) -> &str {
        &self.names[self.binders[binder].ident.name]
    }

    pub fn type_text(&self, id: WrittenTypeId) -> String {
        type_text(id, |part, _| TypePart::Form(self.types[part].form))
    }

    /// The term that runs for `id`: itself, unless it is a `for`.
    pub fn running(&self, id: ExprId) -> ExprId {
        self.nodes[id].unfolded.filter(|_| matches!(self[id], Expr::For(..))).unwrap_or(id)
    }
}

impl Index<ExprId> for Tree {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.nodes[id].expr
    }
}
