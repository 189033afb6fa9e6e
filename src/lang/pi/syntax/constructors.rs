//! The names that terms are written with.

use super::tree::{Operator, Term};

macro_rules! constructors {
    ($($name:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Constructor { $($name,)* }

        impl Constructor {
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            pub fn name(self) -> &'static str {
                [$(stringify!($name),)*][self as usize]
            }
        }
    };
}

// The operators stand together, in the order of `Operator`.
constructors! {
    Assign Loop Cond Call Print Nop CSeq DSeq Blk Bind Rbnd Abs Ref Num Boo Id DeRef ValRef
    Sum Sub Mul Div Eq Lt Le Gt Ge And Or Index Concat Append Not Size List AssignIndex Apply Return
}

impl Constructor {
    pub fn of(term: &Term) -> Self {
        match term {
            Term::Num(_) => Self::Num,
            Term::Boo(_) => Self::Boo,
            Term::Id(_) => Self::Id,
            Term::Binary(operator, ..) => Self::of_operator(*operator),
            Term::Not(_) => Self::Not,
            Term::Ref(_) => Self::Ref,
            Term::DeRef(_) => Self::DeRef,
            Term::ValRef(_) => Self::ValRef,
            Term::Nop => Self::Nop,
            Term::Print(_) => Self::Print,
            Term::Assign(..) => Self::Assign,
            Term::Loop(..) => Self::Loop,
            Term::Cond(..) => Self::Cond,
            Term::CSeq(..) => Self::CSeq,
            Term::DSeq(..) => Self::DSeq,
            Term::Bind(..) => Self::Bind,
            Term::Rbnd(..) => Self::Rbnd,
            Term::Blk(..) => Self::Blk,
            Term::Abs(..) => Self::Abs,
            Term::Call(..) => Self::Call,
            Term::Apply(..) => Self::Apply,
            Term::Return(_) => Self::Return,
            Term::List(_) => Self::List,
            Term::Size(_) => Self::Size,
            Term::AssignIndex(..) => Self::AssignIndex,
        }
    }

    pub fn of_operator(operator: Operator) -> Self {
        Self::ALL[Self::Sum as usize + operator as usize]
    }

    pub fn operator(self) -> Option<Operator> {
        Operator::ALL.into_iter().find(|&operator| Self::of_operator(operator) == self)
    }
}
