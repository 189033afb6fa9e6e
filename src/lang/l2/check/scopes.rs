//! What each name means, and what each function needs from around it.

use std::collections::HashMap;

use indexmap::IndexSet;
use la_arena::{Arena, ArenaMap, Idx};

use crate::lang::l2::syntax::{BinderId, ExprId};

pub type FunctionId = Idx<Function>;

#[derive(Clone, Copy, Debug)]
pub struct Binding {
    /// The next one out.
    pub outer: Option<BinderId>,
    /// How many are around it.
    pub level: u32,
    /// The innermost `fn` around it, or for a parameter its own.
    pub function: Option<FunctionId>,
    /// Its place in [`Scopes::outermost`].
    pub outermost: Option<usize>,
}

#[derive(Debug)]
pub struct Function {
    pub node: ExprId,
    pub parameter: BinderId,
    pub body: ExprId,
    /// The `let` that it is the value of. The inner functions of a curried one have its name.
    pub name: Option<BinderId>,
    /// Whether it is the right side of a `let rec`.
    pub is_recursive: bool,
    /// The function whose whole body it is.
    pub curried_in: Option<FunctionId>,
    /// The outer bindings that it uses, and the parameters of those that it is curried in.
    pub free: IndexSet<BinderId>,
}

impl Function {
    /// The name by which it calls itself.
    pub fn itself(&self) -> Option<BinderId> {
        self.name.filter(|_| self.is_recursive)
    }
}

#[derive(Debug, Default)]
pub struct Scopes {
    /// For each name that is bound.
    pub uses: ArenaMap<ExprId, BinderId>,
    pub bindings: ArenaMap<BinderId, Binding>,
    pub functions: Arena<Function>,
    pub function_at: HashMap<ExprId, FunctionId>,
    /// What the user binds outside every loop, branch and function, in the order of the run.
    pub outermost: Vec<BinderId>,
}

impl Scopes {
    /// `scope` and the bindings around it, innermost first.
    pub fn outward(&self, scope: Option<BinderId>) -> impl Iterator<Item = BinderId> {
        std::iter::successors(scope, |&binder| self.bindings[binder].outer)
    }

    /// How many bindings `scope` has.
    pub fn depth(&self, scope: Option<BinderId>) -> u32 {
        scope.map_or(0, |binder| self.bindings[binder].level + 1)
    }

    /// Those of `function` and of the functions that it is curried in, from left to right.
    pub fn parameters(&self, function: FunctionId) -> Vec<BinderId> {
        let chain = std::iter::successors(Some(function), |&inner| self.functions[inner].curried_in);
        let mut parameters: Vec<_> = chain.map(|function| self.functions[function].parameter).collect();
        parameters.reverse();
        parameters
    }
}
