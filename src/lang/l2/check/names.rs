//! Finds the binding of each name.

use indexmap::IndexSet;

use super::scopes::{Binding, Function, FunctionId, Scopes};
use crate::lang::common::deep;
use crate::lang::l2::syntax::{BinderId, Expr, ExprId, Role, Tree};

/// The `outer` names are bound around the term.
pub fn resolve(tree: &Tree, root: ExprId, outer: &[BinderId]) -> Scopes {
    let mut resolver = Resolver {
        tree,
        scopes: Scopes::default(),
        visible: vec![Vec::new(); tree.names.len()],
        scope: None,
        open_functions: Vec::new(),
    };
    for &binder in outer {
        resolver.bind(binder);
        resolver.make_outermost(binder);
    }
    resolver.term(root, Position { is_outermost: true, value_of: None });
    resolver.scopes
}

#[derive(Clone, Copy)]
struct Position {
    is_outermost: bool,
    /// The `let` that gets this term's value.
    value_of: Option<BinderId>,
}

struct Resolver<'a> {
    tree: &'a Tree,
    scopes: Scopes,
    /// By name, its bindings from the outermost in.
    visible: Vec<Vec<BinderId>>,
    scope: Option<BinderId>,
    open_functions: Vec<FunctionId>,
}

impl Resolver<'_> {
    fn term(&mut self, written: ExprId, position: Position) {
        let id = self.tree.running(written);
        match self.tree[id] {
            Expr::Var(ident) => {
                if let Some(&binder) = self.visible[ident.name.index()].last() {
                    self.scopes.uses.insert(id, binder);
                    self.capture(binder);
                }
            }
            Expr::Fn(..) => deep(|| self.function(id, position.value_of, false, None)),
            Expr::Let(name, bound, body) => deep(|| {
                self.term(bound, Position { value_of: Some(name), ..position });
                self.bind(name);
                self.let_body(name, body, position);
            }),
            Expr::LetRec(name, function, body) => deep(|| {
                self.bind(name);
                self.function(function, Some(name), true, None);
                self.let_body(name, body, position);
            }),
            _ => deep(|| self.parts(id, position)),
        }
    }

    fn let_body(&mut self, name: BinderId, body: ExprId, position: Position) {
        if position.is_outermost && self.tree.binders[name].role != Role::Counter {
            self.make_outermost(name);
        }
        self.term(body, position);
        self.unbind(name);
    }

    fn parts(&mut self, id: ExprId, position: Position) {
        let expr = &self.tree[id];
        let operand_count = expr.operands().len();
        for (index, part) in expr.parts().into_iter().enumerate() {
            let is_operand = index < operand_count;
            let position = Position {
                is_outermost: position.is_outermost && (is_operand || matches!(expr, Expr::Seq(..))),
                value_of: position.value_of.filter(|_| !is_operand),
            };
            let binders = expr.binders_of_part(index);
            for &binder in &binders {
                self.bind(binder);
            }
            self.term(part, position);
            for &binder in binders.iter().rev() {
                self.unbind(binder);
            }
        }
    }

    fn function(
        &mut self,
        node: ExprId,
        name: Option<BinderId>,
        is_recursive: bool,
        curried_in: Option<FunctionId>,
    ) {
        let Expr::Fn(parameter, _, body) = self.tree[node] else { return };
        let free = IndexSet::new();
        let function = Function { node, parameter, body, name, is_recursive, curried_in, free };
        let id = self.scopes.functions.alloc(function);
        self.scopes.function_at.insert(node, id);
        self.open_functions.push(id);
        // A backtrace shows them all, used or not.
        for earlier in curried_in.map(|outer| self.scopes.parameters(outer)).unwrap_or_default() {
            self.capture(earlier);
        }
        self.bind(parameter);
        if matches!(self.tree[body], Expr::Fn(..)) {
            deep(|| self.function(body, name, false, Some(id)));
        } else {
            self.term(body, Position { is_outermost: false, value_of: None });
        }
        self.unbind(parameter);
        self.open_functions.pop();
    }

    /// Makes `binder` free in each function between it and here.
    fn capture(&mut self, binder: BinderId) {
        let owner = self.scopes.bindings[binder].function;
        for &function in self.open_functions.iter().rev() {
            if Some(function) == owner || !self.scopes.functions[function].free.insert(binder) {
                return;
            }
        }
    }

    fn bind(&mut self, binder: BinderId) {
        let binding = Binding {
            outer: self.scope,
            level: self.scopes.depth(self.scope),
            function: self.open_functions.last().copied(),
            outermost: None,
        };
        self.scopes.bindings.insert(binder, binding);
        self.visible[self.tree.binders[binder].ident.name.index()].push(binder);
        self.scope = Some(binder);
    }

    fn make_outermost(&mut self, binder: BinderId) {
        self.scopes.bindings[binder].outermost = Some(self.scopes.outermost.len());
        self.scopes.outermost.push(binder);
    }

    fn unbind(&mut self, binder: BinderId) {
        self.visible[self.tree.binders[binder].ident.name.index()].pop();
        self.scope = self.scopes.bindings[binder].outer;
    }
}
