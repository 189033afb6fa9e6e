//! L2's terms, types and values.

use std::fmt;
use std::ops::Index;

use la_arena::{Arena, Idx};

use crate::lang::common::{Ident, Names};
use crate::machine::{Arithmetic, Comparison, Int, Room, Styled, Tone, Weigh};
use crate::source::Span;

pub type ExprId = Idx<Node>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    Int,
    Bool,
    Unit,
}

/// `ref` some number of times, and then a base type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Type {
    pub refs: u32,
    pub base: Base,
}

impl Type {
    pub const INT: Type = Type { refs: 0, base: Base::Int };
    pub const BOOL: Type = Type { refs: 0, base: Base::Bool };
    pub const UNIT: Type = Type { refs: 0, base: Base::Unit };

    pub fn reference(self) -> Type {
        Type { refs: self.refs + 1, ..self }
    }

    pub fn referent(self) -> Option<Type> {
        Some(Type { refs: self.refs.checked_sub(1)?, ..self })
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (0..self.refs).try_for_each(|_| f.write_str("ref "))?;
        f.write_str(["int", "bool", "unit"][self.base as usize])
    }
}

/// A cell of the store, which is never freed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location(pub u64);

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Int(Int),
    Bool(bool),
    Unit,
    Location(Location),
}

impl Value {
    /// A location is never a literal.
    pub fn literal_type(&self) -> Type {
        match self {
            Value::Int(_) => Type::INT,
            Value::Bool(_) => Type::BOOL,
            Value::Unit | Value::Location(_) => Type::UNIT,
        }
    }

    /// The rule that labels it in a derivation.
    pub fn label(&self) -> &'static str {
        match self {
            Value::Int(_) => "E-Int",
            Value::Bool(_) => "E-Bool",
            Value::Unit => "E-Unit",
            Value::Location(_) => "E-Location",
        }
    }

    pub fn show(&self, room: Room) -> Styled {
        match self {
            Value::Int(number) => Styled::new(Tone::Literal, number.within(room)),
            Value::Bool(value) => Styled::new(Tone::Literal, value),
            Value::Unit => Styled::new(Tone::Literal, "()"),
            Value::Location(Location(number)) => Styled::new(Tone::Location, format_args!("ℓ{number}")),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.show(Room::Unlimited).fmt(f)
    }
}

impl Weigh for Value {
    fn heap_bytes(&self) -> usize {
        if let Value::Int(number) = self { number.heap_bytes() } else { 0 }
    }
}

/// Loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Sequence,
    Assignment,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Prefix,
}

impl Precedence {
    pub fn tighter(self) -> Self {
        use Precedence::*;
        [Assignment, Or, And, Comparison, Sum, Product, Prefix, Prefix][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Arithmetic(Arithmetic),
    Comparison(Comparison),
    And,
    Or,
}

impl Operator {
    pub const ALL: [(Operator, &str); 13] = [
        (Self::Arithmetic(Arithmetic::Add), "+"),
        (Self::Arithmetic(Arithmetic::Subtract), "-"),
        (Self::Arithmetic(Arithmetic::Multiply), "*"),
        (Self::Arithmetic(Arithmetic::Divide), "/"),
        (Self::Arithmetic(Arithmetic::Remainder), "mod"),
        (Self::Comparison(Comparison::Equal), "="),
        (Self::Comparison(Comparison::Unequal), "<>"),
        (Self::Comparison(Comparison::Less), "<"),
        (Self::Comparison(Comparison::AtMost), "<="),
        (Self::Comparison(Comparison::Greater), ">"),
        (Self::Comparison(Comparison::AtLeast), ">="),
        (Self::And, "&&"),
        (Self::Or, "||"),
    ];

    pub fn symbol(self) -> &'static str {
        Self::ALL.iter().find(|entry| entry.0 == self).map_or("", |entry| entry.1)
    }

    pub fn precedence(self) -> Precedence {
        match self {
            Self::Arithmetic(Arithmetic::Add | Arithmetic::Subtract) => Precedence::Sum,
            Self::Arithmetic(_) => Precedence::Product,
            Self::Comparison(_) => Precedence::Comparison,
            Self::And => Precedence::And,
            Self::Or => Precedence::Or,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Expr {
    Literal(Value),
    Var(Ident),
    Binary(Operator, ExprId, ExprId),
    Not(ExprId),
    If(ExprId, ExprId, ExprId),
    Let(Ident, Type, ExprId, ExprId),
    Assign(ExprId, ExprId),
    Deref(ExprId),
    New(ExprId),
    Seq(ExprId, ExprId),
    While(ExprId, ExprId),
    For(Ident, ExprId, ExprId, ExprId),
    Print(ExprId),
    Read,
}

impl Expr {
    /// The parts that become values, left to right, before the term's own axiom applies.
    pub fn operands(&self) -> Vec<ExprId> {
        match *self {
            Expr::Binary(_, a, b) | Expr::Assign(a, b) => vec![a, b],
            Expr::Not(a) | Expr::Deref(a) | Expr::New(a) | Expr::Print(a) => vec![a],
            Expr::If(a, ..) | Expr::Let(_, _, a, _) | Expr::Seq(a, _) => vec![a],
            Expr::Literal(_) | Expr::Var(_) | Expr::While(..) | Expr::For(..) | Expr::Read => Vec::new(),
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

#[derive(Debug, Default)]
pub struct Tree {
    pub nodes: Arena<Node>,
    pub names: Names,
}

impl Tree {
    pub fn add(&mut self, expr: Expr, span: Span) -> ExprId {
        self.nodes.alloc(Node { expr, span, is_statement: false, unfolded: None })
    }

    pub fn span(&self, id: ExprId) -> Span {
        self.nodes[id].span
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
