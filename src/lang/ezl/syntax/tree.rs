//! EZL's syntax tree, in arenas.

use std::collections::HashSet;

use la_arena::{Arena, Idx};

use super::unsupported::Unsupported;
use super::value::{Binary, Type, Unary, Value};
use crate::lang::common::{Ident, Name, Names};
use crate::source::Span;

pub type ExprId = Idx<ExprNode>;
pub type StatementId = Idx<StatementNode>;
pub type DeclaratorId = Idx<Declarator>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Prefix {
    Plus,
    Minus,
    Not,
    Complement,
}

impl Prefix {
    /// The type that an operand of type `of` is converted to, which is the result's too.
    pub fn working_type(self, of: Type) -> Type {
        if self == Prefix::Not { Type::Bool } else { of.common(of) }
    }

    pub fn operation(self) -> Option<Unary> {
        match self {
            Prefix::Plus => None,
            Prefix::Minus => Some(Unary::Neg),
            Prefix::Not | Prefix::Complement => Some(Unary::Not),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Logic {
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fixity {
    Prefix,
    Postfix,
}

#[derive(Clone, Debug)]
pub enum Expr {
    Literal(Value),
    Name(Name),
    /// Only as a built-in's format.
    Text(Vec<u8>),
    /// Only as an argument of `scanf`.
    Address(ExprId),
    Prefix(Prefix, ExprId),
    Binary(Binary, ExprId, ExprId),
    Logic(Logic, ExprId, ExprId),
    /// With the operator of `+=` and its like.
    Assign(Option<Binary>, ExprId, ExprId),
    Increment(Unary, Fixity, ExprId),
    Call(Ident, Box<[ExprId]>),
    /// What has had its error, with those of its parts that could be read.
    Broken(Box<[ExprId]>),
}

#[derive(Clone, Debug)]
pub struct ExprNode {
    pub expr: Expr,
    pub span: Span,
    /// Its operator, or else all of it: where an error about it points.
    pub token: Span,
    /// It assigns or calls.
    pub has_effects: bool,
}

/// One name that a declaration or a parameter list declares.
#[derive(Clone, Debug)]
pub struct Declarator {
    pub ident: Ident,
    /// `None` for a type that EZL lacks, which has had its error.
    pub declared: Option<Type>,
    pub is_constant: bool,
    pub initial: Option<ExprId>,
}

#[derive(Clone, Debug)]
pub struct Function {
    /// Its name, and the type of its result.
    pub header: DeclaratorId,
    pub parameters: Box<[DeclaratorId]>,
    pub body: Box<[StatementId]>,
    pub closing_brace: Span,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Empty,
    Expr(ExprId),
    Declare(Box<[DeclaratorId]>),
    Function(Function),
    Block(Box<[StatementId]>),
    If(ExprId, StatementId, Option<StatementId>),
    /// A `while` too, which has no start and no step.
    For {
        start: Option<StatementId>,
        condition: Option<ExprId>,
        step: Option<ExprId>,
        body: StatementId,
    },
    Do(StatementId, ExprId),
    Switch(ExprId, StatementId),
    /// `case`, or with no value `default`.
    Label(Option<ExprId>, StatementId),
    Break,
    Continue,
    Return(Option<ExprId>),
}

#[derive(Clone, Debug)]
pub struct StatementNode {
    pub statement: Statement,
    /// Its first token.
    pub keyword: Span,
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct Tree {
    pub exprs: Arena<ExprNode>,
    pub statements: Arena<StatementNode>,
    pub declarators: Arena<Declarator>,
    pub items: Vec<StatementId>,
    pub names: Names,
    /// Names that may have been declared in text that the parser had to skip.
    pub doubtful: HashSet<Name>,
    /// A `}` too many has let statements out of their function, so where they stand means nothing.
    pub has_extra_brace: bool,
    pub unsupported: Unsupported,
}

impl Tree {
    pub fn add_expr(&mut self, expr: Expr, span: Span, token: Span) -> ExprId {
        let has_effects = match expr {
            Expr::Assign(..) | Expr::Increment(..) | Expr::Call(..) => true,
            Expr::Prefix(_, a) => self.exprs[a].has_effects,
            Expr::Binary(_, a, b) | Expr::Logic(_, a, b) => {
                self.exprs[a].has_effects || self.exprs[b].has_effects
            }
            _ => false,
        };
        self.exprs.alloc(ExprNode { expr, span, token, has_effects })
    }
}
