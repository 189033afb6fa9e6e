//! What the checker finds out: the variables and functions, and the type of every expression.

use std::ops::Range;

use la_arena::{Arena, ArenaMap, Idx};

use super::code::Pc;
use super::format::{EOF, Format};
use crate::lang::ezl::syntax::tree::{DeclaratorId, ExprId, StatementId};
use crate::lang::ezl::syntax::value::{Type, Value};
use crate::source::Span;

pub type VariableId = Idx<Variable>;
pub type FunctionId = Idx<Function>;
pub type FormatId = Idx<Format>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Variable,
    Parameter,
    /// Holds a value for the compiler: a `switch`'s subject, or the right side of a `+=`.
    Temporary,
}

#[derive(Debug)]
pub struct Variable {
    pub name: String,
    /// How many live variables of its name it shadows.
    pub shadows: usize,
    pub span: Span,
    /// `None` after an error.
    pub declared: Option<Type>,
    pub role: Role,
    pub is_constant: bool,
    /// `None` for a global.
    pub owner: Option<FunctionId>,
    /// Its place among its function's variables, or among the globals.
    pub slot: u32,
    /// Its value in a constant expression.
    pub constant: Option<Value>,
    /// From `--set`, in the place of its initialiser.
    pub preset: Option<Value>,
    /// Some read may come before any assignment.
    pub may_be_unset: bool,
    pub is_read: bool,
    /// The quadruples at which it is in scope.
    pub scope: Range<Pc>,
    /// Where the statement that declares it begins.
    pub declared_from: Pc,
}

impl Variable {
    pub fn value_type(&self) -> Type {
        self.declared.unwrap_or(Type::Int)
    }

    /// As the quadruples write it: `x@1` for an `x` that shadows another.
    pub fn label(&self) -> String {
        if self.shadows == 0 { self.name.clone() } else { format!("{}@{}", self.name, self.shadows) }
    }
}

#[derive(Debug)]
pub struct Function {
    pub name: String,
    pub span: Span,
    /// `None` after an error.
    pub result: Option<Type>,
    /// By slot, with the parameters first.
    pub variables: Vec<VariableId>,
    pub parameter_count: usize,
    pub is_called: bool,
    /// From its `PROC` to after its `ENDP`.
    pub code: Range<Pc>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol {
    Variable(VariableId),
    Function(FunctionId),
    /// A call of a built-in.
    Builtin(FormatId),
    /// A built-in name for a value.
    Constant(Value),
}

/// What a name means where the program does not declare it.
pub fn builtin_constant(name: &str) -> Option<Value> {
    (name == "EOF").then_some(Value::int(EOF))
}

#[derive(Debug, Default)]
pub struct Symbols {
    pub variables: Arena<Variable>,
    pub functions: Arena<Function>,
    pub formats: Arena<Format>,
    /// By slot.
    pub globals: Vec<VariableId>,
    pub main: Option<FunctionId>,
    /// For each expression that has no error.
    pub types: ArenaMap<ExprId, Type>,
    /// For each name and call.
    pub uses: ArenaMap<ExprId, Symbol>,
    pub declared: ArenaMap<DeclaratorId, Symbol>,
    /// For each `switch`, its labels and their values; `None` is `default`.
    pub labels: ArenaMap<StatementId, Vec<(StatementId, Option<i32>)>>,
}

impl Symbols {
    pub fn add_variable(
        &mut self,
        name: &str,
        span: Span,
        declared: Option<Type>,
        role: Role,
        owner: Option<FunctionId>,
    ) -> VariableId {
        let slots = match owner {
            Some(function) => &mut self.functions[function].variables,
            None => &mut self.globals,
        };
        let id = self.variables.alloc(Variable {
            name: name.to_owned(),
            shadows: 0,
            span,
            declared,
            role,
            is_constant: false,
            owner,
            slot: slots.len() as u32,
            constant: None,
            preset: None,
            may_be_unset: false,
            is_read: false,
            scope: Pc(0)..Pc(u32::MAX),
            declared_from: Pc(0),
        });
        slots.push(id);
        id
    }

    pub fn parameters(&self, function: FunctionId) -> impl Iterator<Item = &Variable> {
        let function = &self.functions[function];
        function.variables.iter().take(function.parameter_count).map(|&id| &self.variables[id])
    }

    /// Those of a function or the globals, without the temporaries.
    pub fn written(&self, owner: Option<FunctionId>) -> impl DoubleEndedIterator<Item = &Variable> {
        let ids = owner.map_or(&self.globals, |function| &self.functions[function].variables);
        ids.iter().map(|&id| &self.variables[id]).filter(|variable| variable.role != Role::Temporary)
    }
}
