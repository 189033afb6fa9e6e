//! π terms, in an arena. A term is always allocated after its parts.

use std::ops::Index;

use la_arena::{Arena, Idx};

use crate::lang::common::{Ident, Names};
use crate::machine::{Arithmetic, Comparison, Int};
use crate::source::{Diagnostic, Span};

pub type TermId = Idx<Node>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Sum,
    Sub,
    Mul,
    Div,
    Eq,
    Lt,
    Le,
    Gt,
    Ge,
    And,
    Or,
    Index,
    Concat,
    Append,
}

/// What an operator does.
#[derive(Clone, Copy)]
pub enum Meaning {
    Arithmetic(Arithmetic),
    Comparison(Comparison),
    And,
    Or,
    Index,
    /// Adds an element.
    Concat,
    /// Joins two lists.
    Append,
}

impl Operator {
    pub const ALL: [Operator; 14] = {
        use Operator::*;
        [Sum, Sub, Mul, Div, Eq, Lt, Le, Gt, Ge, And, Or, Index, Concat, Append]
    };

    #[inline]
    pub fn meaning(self) -> Meaning {
        match self {
            Self::Sum => Meaning::Arithmetic(Arithmetic::Add),
            Self::Sub => Meaning::Arithmetic(Arithmetic::Subtract),
            Self::Mul => Meaning::Arithmetic(Arithmetic::Multiply),
            Self::Div => Meaning::Arithmetic(Arithmetic::Divide),
            Self::Eq => Meaning::Comparison(Comparison::Equal),
            Self::Lt => Meaning::Comparison(Comparison::Less),
            Self::Le => Meaning::Comparison(Comparison::AtMost),
            Self::Gt => Meaning::Comparison(Comparison::Greater),
            Self::Ge => Meaning::Comparison(Comparison::AtLeast),
            Self::And => Meaning::And,
            Self::Or => Meaning::Or,
            Self::Index => Meaning::Index,
            Self::Concat => Meaning::Concat,
            Self::Append => Meaning::Append,
        }
    }

    /// As mathematics writes it.
    pub fn symbol(self) -> &'static str {
        ["+", "−", "×", "÷", "=", "<", "≤", ">", "≥", "∧", "∨", "at", "<<", "++"][self as usize]
    }
}

#[derive(Clone, Debug)]
pub enum Term {
    Num(Int),
    Boo(bool),
    Id(Ident),
    Binary(Operator, TermId, TermId),
    Not(TermId),
    Ref(TermId),
    DeRef(Ident),
    ValRef(Ident),
    Nop,
    Print(TermId),
    Assign(Ident, TermId),
    Loop(TermId, TermId),
    Cond(TermId, TermId, TermId),
    CSeq(TermId, TermId),
    DSeq(TermId, TermId),
    Bind(Ident, TermId),
    Rbnd(Ident, TermId),
    /// The span is the token that ends the block.
    Blk(TermId, TermId, Span),
    /// The span is the token that ends the body.
    Abs(Box<[Ident]>, TermId, Span),
    Call(Ident, Box<[TermId]>),
    Apply(Ident, Box<[TermId]>),
    Return(TermId),
    List(Box<[TermId]>),
    Size(TermId),
    /// With the indices, and the value.
    AssignIndex(Ident, Box<[TermId]>, TermId),
}

/// What a term is for. The parsers only build terms whose parts are of the right sorts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Expression,
    Command,
    Declaration,
    Abstraction,
}

impl Term {
    pub fn sort(&self) -> Sort {
        use Term::*;
        match self {
            Num(_) | Boo(_) | Id(_) | Binary(..) | Not(_) | Ref(_) | DeRef(_) | ValRef(_) => Sort::Expression,
            Nop | Print(_) | Assign(..) | Loop(..) | Cond(..) | CSeq(..) | Blk(..) | Call(..) => {
                Sort::Command
            }
            Apply(..) | List(_) | Size(_) => Sort::Expression,
            Return(_) | AssignIndex(..) => Sort::Command,
            DSeq(..) | Bind(..) | Rbnd(..) => Sort::Declaration,
            Abs(..) => Sort::Abstraction,
        }
    }

    /// The name that the term looks up in the environment.
    pub fn used_name(&self) -> Option<Ident> {
        use Term::*;
        match *self {
            Id(name) | DeRef(name) | ValRef(name) | Assign(name, _) | Call(name, _) => Some(name),
            Apply(name, _) | AssignIndex(name, ..) => Some(name),
            _ => None,
        }
    }

    pub fn children(&self) -> Vec<TermId> {
        use Term::*;
        match *self {
            Num(_) | Boo(_) | Id(_) | DeRef(_) | ValRef(_) | Nop => Vec::new(),
            Not(x) | Ref(x) | Print(x) | Assign(_, x) | Bind(_, x) | Rbnd(_, x) | Abs(_, x, _) => vec![x],
            Binary(_, a, b) | Loop(a, b) | CSeq(a, b) | DSeq(a, b) | Blk(a, b, _) => vec![a, b],
            Cond(x, a, b) => vec![x, a, b],
            Return(x) | Size(x) => vec![x],
            Call(_, ref xs) | Apply(_, ref xs) | List(ref xs) => xs.to_vec(),
            AssignIndex(_, ref indices, x) => [indices, &[x][..]].concat(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    term: Term,
    span: Span,
}

#[derive(Debug, Default)]
pub struct Terms {
    nodes: Arena<Node>,
    pub names: Names,
}

impl Terms {
    pub fn add(&mut self, term: Term, span: Span) -> TermId {
        self.nodes.alloc(Node { term, span })
    }

    pub fn span(&self, id: TermId) -> Span {
        self.nodes[id].span
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Every term, each after its parts.
    pub fn iter(&self) -> impl Iterator<Item = (TermId, &Term)> {
        self.nodes.iter().map(|(id, node)| (id, &node.term))
    }

    /// The `Bind`s and `Rbnd`s of a declaration, in order.
    pub fn bindings_in(&self, declaration: TermId) -> Vec<TermId> {
        let mut bindings = Vec::new();
        let mut pending = vec![declaration];
        while let Some(id) = pending.pop() {
            match self[id] {
                Term::DSeq(first, second) => pending.extend([second, first]),
                _ => bindings.push(id),
            }
        }
        bindings
    }
}

impl Index<TermId> for Terms {
    type Output = Term;

    #[inline]
    fn index(&self, id: TermId) -> &Term {
        &self.nodes[id].term
    }
}

/// Parsing never fails: it gives a term, which may run only if there are no errors.
pub struct Parsed {
    pub terms: Terms,
    pub root: TermId,
    pub diagnostics: Vec<Diagnostic>,
}
