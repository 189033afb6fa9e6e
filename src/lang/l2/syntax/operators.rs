//! The operators, and how tightly each form binds.

use crate::machine::{Arithmetic, Comparison};

/// Loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Sequence,
    /// `fn`, `match` and `try`, which run as far to the right as they can.
    OpenEnded,
    Assignment,
    Pipe,
    Or,
    And,
    Comparison,
    Cons,
    Sum,
    Product,
    Prefix,
    Application,
    Argument,
}

impl Precedence {
    /// What the right operand of an operator that groups to the left must be.
    pub fn tighter(self) -> Self {
        match self {
            Self::Pipe => Self::Or,
            Self::Or => Self::And,
            Self::And => Self::Comparison,
            Self::Comparison => Self::Cons,
            Self::Sum => Self::Product,
            _ => Self::Prefix,
        }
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
        Self::ALL.iter().find(|&&(operator, _)| operator == self).map_or("", |&(_, symbol)| symbol)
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Not,
    Deref,
    New,
    Print,
    Fst,
    Snd,
    Hd,
    Tl,
    IsEmpty,
    Just,
}

impl Prefix {
    pub fn word(self) -> &'static str {
        match self {
            Self::Not => "not",
            Self::Deref => "!",
            Self::New => "new",
            Self::Print => "print",
            Self::Fst => "fst",
            Self::Snd => "snd",
            Self::Hd => "hd",
            Self::Tl => "tl",
            Self::IsEmpty => "isempty",
            Self::Just => "just",
        }
    }
}
