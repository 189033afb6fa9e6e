//! What the checker finds out: the variables, the functions, and what each name means.

use std::ops::Range;
use std::rc::Rc;

use la_arena::{Arena, Idx};

use super::format::Format;
use super::library::Builtin;
use super::types::{LengthVariable, Records, Signature, Type};
use crate::lang::ezl::syntax::tree::TagKind;
use crate::lang::ezl::syntax::{Scalar, Value};
use crate::source::Span;

pub type VariableId = Idx<Variable>;
pub type FunctionId = Idx<Function>;
pub type CallId = Idx<LibraryCall>;
pub type TextId = Idx<Text>;

impl LengthVariable {
    pub fn id(self) -> VariableId {
        Idx::from_raw(self.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Variable,
    Parameter,
    /// Holds a value for the compiler, such as a `switch`'s subject or an array's length.
    Temporary,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    /// How many live variables of its name it shadows.
    pub shadows: usize,
    pub span: Span,
    pub of: Type,
    pub role: Role,
    /// `None` for a global.
    pub owner: Option<FunctionId>,
    /// It lasts for the whole run.
    pub is_static: bool,
    /// False while it has only been declared `extern`.
    pub is_defined: bool,
    /// Its value in a constant expression.
    pub constant: Option<Value>,
    /// From `--set`, in the place of its initialiser.
    pub preset: Option<Value>,
    /// Some read may come before any assignment.
    pub may_be_unset: bool,
    /// A jump may enter its scope without passing its declaration.
    pub may_be_skipped: bool,
    pub is_read: bool,
    /// A pointer to it may be kept.
    pub is_addressed: bool,
    /// `scanf` reads into it, which needs no pointer.
    pub is_scanned: bool,
}

impl Variable {
    /// Only what a pointer can reach is an object. Any other variable is a word of its frame.
    pub fn is_object(&self) -> bool {
        self.is_addressed || self.of.scalar().is_none()
    }

    pub fn scalar(&self) -> Scalar {
        self.of.held_as().unwrap_or(Scalar::Int)
    }

    /// As the quadruples write it: `x@1` for an `x` that shadows another.
    pub fn label(&self) -> String {
        if self.shadows == 0 { self.name.clone() } else { format!("{}@{}", self.name, self.shadows) }
    }
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    pub span: Span,
    pub signature: Rc<Signature>,
    /// What it is where the program does not define it.
    pub builtin: Option<Builtin>,
    /// In order, with the parameters first.
    pub variables: Vec<VariableId>,
    /// What a call pushes. One that returns a struct is first told where to put it.
    pub parameters: Vec<VariableId>,
    pub is_defined: bool,
    /// Only a call has declared it.
    pub is_implicit: bool,
    /// Its body is the library's, so it has no statements to stop on.
    pub is_hidden: bool,
    /// Where it is first called or named, outside its own body.
    pub first_use: Option<Span>,
    /// It has a `goto`, or a `case` inside a loop.
    pub has_wild_jumps: bool,
}

/// A string literal.
#[derive(Clone, Debug)]
pub struct Text {
    /// With its final 0.
    pub bytes: Vec<u8>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub of: Type,
    pub span: Span,
}

/// One place where a function of the library is called.
#[derive(Clone, Debug)]
pub struct LibraryCall {
    pub name: String,
    pub builtin: Builtin,
    /// A literal format is part of the quadruple, and not one of the arguments.
    pub format: Option<Format>,
    pub arguments: Vec<Argument>,
    pub result: Option<Scalar>,
    /// For a `scanf` of plain variables, which pushes what it reads, their types.
    pub scanned: Vec<Scalar>,
    /// The program looks at the result, and so can deal with a read that fails.
    pub is_checked: bool,
    /// For `malloc` and its like: what the pointer that first holds the block points to.
    pub block_type: Option<Type>,
    pub span: Span,
}

impl LibraryCall {
    /// Whether it can write to an object, or make one.
    pub fn may_write(&self) -> bool {
        self.builtin.makes_blocks() || self.arguments.iter().any(|it| it.of.pointee().is_some())
    }
}

#[derive(Clone, Debug)]
pub enum Symbol {
    Variable(VariableId),
    Function(FunctionId),
    Constant(Value),
    Type(Type),
    Tag(TagKind, Type),
    Field(Type),
}

/// A name where it is written, and what it means there.
#[derive(Clone, Debug)]
pub struct Mention {
    pub at: Span,
    pub symbol: Symbol,
    /// `None` for what is built in.
    pub declared_at: Option<Span>,
}

/// The declaration of something other than a variable, for the debugger's expressions.
#[derive(Clone, Debug)]
pub struct Named {
    pub name: String,
    pub symbol: Symbol,
    /// The text in which it is in scope.
    pub scope: Range<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Symbols {
    pub variables: Arena<Variable>,
    pub functions: Arena<Function>,
    pub records: Records,
    pub calls: Arena<LibraryCall>,
    pub texts: Arena<Text>,
    pub globals: Vec<VariableId>,
    pub main: Option<FunctionId>,
    pub named: Vec<Named>,
    pub mentions: Vec<Mention>,
}

impl Symbols {
    pub fn add_variable(
        &mut self,
        name: &str,
        span: Span,
        of: Type,
        role: Role,
        owner: Option<FunctionId>,
    ) -> VariableId {
        let id = self.variables.alloc(Variable {
            name: name.to_owned(),
            shadows: 0,
            span,
            of,
            role,
            owner,
            is_static: owner.is_none(),
            is_defined: true,
            constant: None,
            preset: None,
            may_be_unset: false,
            may_be_skipped: false,
            is_read: false,
            is_addressed: false,
            is_scanned: false,
        });
        match owner {
            Some(function) => self.functions[function].variables.push(id),
            None => self.globals.push(id),
        }
        id
    }

    /// It is named by its place among its owner's variables.
    pub fn add_temporary(&mut self, span: Span, of: Type, owner: Option<FunctionId>) -> VariableId {
        self.add_variable(&format!("${}", self.owned_by(owner).len()), span, of, Role::Temporary, owner)
    }

    pub fn owned_by(&self, owner: Option<FunctionId>) -> &[VariableId] {
        owner.map_or(&self.globals, |function| &self.functions[function].variables)
    }

    /// Those of a function or the globals, without the temporaries.
    pub fn written(&self, owner: Option<FunctionId>) -> impl DoubleEndedIterator<Item = VariableId> {
        let is_written = |variable: &Variable| variable.role != Role::Temporary && variable.is_defined;
        self.owned_by(owner).iter().copied().filter(move |&id| is_written(&self.variables[id]))
    }

    pub fn type_name(&self, of: &Type) -> String {
        of.written(&self.records)
    }

    pub fn size_of(&self, of: &Type) -> Option<u64> {
        of.size(&self.records)
    }
}
