//! The syntax tree. Expressions and statements live in arenas.

use std::collections::{HashMap, HashSet};

use la_arena::{Arena, Idx};

use super::operators::{Binary, Unary};
use super::scalar::{Scalar, Value};
use super::unsupported::Unsupported;
use crate::lang::common::{Ident, Name, Names};
use crate::source::Span;

pub type ExprId = Idx<ExprNode>;
pub type StatementId = Idx<StatementNode>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Prefix {
    Plus,
    Minus,
    Not,
    Complement,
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Selector {
    Dot,
    Arrow,
}

#[derive(Debug)]
pub enum Expr {
    Literal(Value),
    Text(Vec<u8>),
    Name(Name),
    Address(ExprId),
    Deref(ExprId),
    Index(ExprId, ExprId),
    Member(ExprId, Selector, Ident),
    Prefix(Prefix, ExprId),
    Binary(Binary, ExprId, ExprId),
    Logic(Logic, ExprId, ExprId),
    Conditional(ExprId, ExprId, ExprId),
    Comma(ExprId, ExprId),
    /// With the operator of `+=` and its like.
    Assign(Option<Binary>, ExprId, ExprId),
    Increment(Unary, Fixity, ExprId),
    Call(ExprId, Box<[ExprId]>),
    Cast(Box<TypeName>, ExprId),
    /// `(struct point) {1, 2}`.
    Compound(Box<TypeName>, Initialiser),
    SizeOfValue(ExprId),
    SizeOfType(Box<TypeName>),
    AlignOf(Box<TypeName>),
    /// `_Generic`, with its subject.
    Generic(ExprId, Box<[Association]>),
    /// What has had its error, with those of its parts that could be read.
    Broken(Box<[ExprId]>),
}

#[derive(Debug)]
pub struct Association {
    /// `None` for `default`.
    pub of: Option<TypeName>,
    pub value: ExprId,
}

#[derive(Debug)]
pub struct ExprNode {
    pub expr: Expr,
    pub span: Span,
    /// Its operator, or else all of it: where an error about it points.
    pub token: Span,
    pub is_parenthesised: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Storage {
    Typedef,
    Static,
    Extern,
    Auto,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TagKind {
    Struct,
    Union,
    Enum,
}

impl TagKind {
    pub fn keyword(self) -> &'static str {
        ["struct", "union", "enum"][self as usize]
    }
}

#[derive(Debug)]
pub struct Enumerator {
    pub ident: Ident,
    pub value: Option<ExprId>,
}

#[derive(Debug)]
pub enum Base {
    Void,
    Number(Scalar),
    /// `signed char` or a `long long`: another type with the same values.
    Twin(Scalar),
    Named(Ident),
    TypeOf(ExprId),
    Record {
        kind: TagKind,
        tag: Option<Ident>,
        members: Option<Vec<Declaration>>,
        /// The most that a field is aligned to.
        packing: u64,
    },
    Enum {
        tag: Option<Ident>,
        members: Option<Vec<Enumerator>>,
    },
    /// It has had its error.
    Broken,
}

/// What comes before the names.
#[derive(Debug)]
pub struct Specifiers {
    pub base: Base,
    pub storage: Option<Storage>,
    pub is_const: bool,
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct Parameters {
    pub list: Vec<TypeName>,
    pub is_variadic: bool,
    /// `()`, which in C says nothing about them.
    pub is_unspecified: bool,
    /// Old C's `(a, b)`. Each is an `int` unless it is declared before the body.
    pub has_only_names: bool,
}

#[derive(Debug)]
pub enum Derived {
    Pointer { is_const: bool },
    Array(Option<ExprId>),
    Function(Parameters),
    Broken,
}

#[derive(Debug)]
pub struct Declarator {
    pub ident: Option<Ident>,
    /// In the order that they apply to the base type: `*v[3]` is a pointer, then an array.
    pub derived: Vec<Derived>,
    /// Its name, or else where it is.
    pub span: Span,
    pub initial: Option<Initialiser>,
}

/// A parameter, or the type of a cast.
#[derive(Debug)]
pub struct TypeName {
    pub specifiers: Specifiers,
    pub declarator: Declarator,
}

#[derive(Debug)]
pub struct Declaration {
    pub specifiers: Specifiers,
    pub declarators: Vec<Declarator>,
}

#[derive(Debug)]
pub enum Initialiser {
    Value(ExprId),
    List(Vec<Designated>, Span),
}

#[derive(Debug)]
pub struct Designated {
    pub designators: Vec<Designator>,
    pub value: Initialiser,
}

#[derive(Clone, Copy, Debug)]
pub enum Designator {
    Index(ExprId),
    Member(Ident),
}

#[derive(Debug)]
pub struct Function {
    pub header: TypeName,
    pub body: Box<[StatementId]>,
    pub closing_brace: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum Label {
    /// gcc allows a range, as in `case 1 ... 5`.
    Case {
        first: ExprId,
        last: Option<ExprId>,
    },
    Default,
    Named(Ident),
}

#[derive(Debug)]
pub enum Statement {
    Empty,
    Expr(ExprId),
    Declare(Box<Declaration>),
    Function(Box<Function>),
    StaticAssert(ExprId),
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
    Label(Label, StatementId),
    Goto(Ident),
    Break,
    Continue,
    Return(Option<ExprId>),
}

#[derive(Debug)]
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
    pub items: Vec<StatementId>,
    pub names: Names,
    /// Where each name is first declared, in any scope.
    pub declared: HashMap<Name, Span>,
    /// Names that may have been declared in text that the parser had to skip.
    pub doubtful: HashSet<Name>,
    /// A `}` too many has let statements out of their function, so where they stand means nothing.
    pub has_extra_brace: bool,
    pub unsupported: Unsupported,
    /// The definitions of the library's functions that are written in C, if it names any.
    pub library: Vec<StatementId>,
}

impl Tree {
    pub fn span_of(&self, initialiser: &Initialiser) -> Span {
        match *initialiser {
            Initialiser::Value(expr) => self.exprs[expr].span,
            Initialiser::List(_, span) => span,
        }
    }
}
