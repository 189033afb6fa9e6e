//! Expressions typed at the debugger's prompt.

use super::program::L2Program;
use super::reducer::Reducer;
use super::step::{Fault, cell_id, location, operate, truth};
use super::syntax::{Expr, ExprId, Location, Operator, Tree, Type, Value};
use super::{parser, stuck, types};
use crate::lang::common::{deep, faults};
use crate::machine::{CellId, Machine, Program, Query, Variable, concrete};
use crate::source::Diagnostic;

struct L2Query {
    tree: Tree,
    root: ExprId,
    /// Known if each of its names has one type throughout the program.
    result: Option<Type>,
}

const IMPURE: &str = "only operators, `!` and `if` can be evaluated here, since nothing may change";

pub fn compile(program: &L2Program, text: &str) -> Result<Box<dyn Query>, Diagnostic> {
    let (tree, root, mut errors) = parser::parse(text);
    let is_pure = |expr: &Expr| {
        matches!(
            expr,
            Expr::Literal(_) | Expr::Var(_) | Expr::Binary(..) | Expr::Not(_) | Expr::Deref(_) | Expr::If(..)
        )
    };
    errors.extend(
        tree.nodes.values().find(|it| !is_pure(&it.expr)).map(|it| Diagnostic::error(it.span, IMPURE)),
    );
    let mut context = Vec::new();
    for name in tree.names.all().filter(|_| errors.is_empty()) {
        let text = &tree.names[name];
        let bindings = program.code.bindings.values().filter(|it| &program.tree.names[it.ident.name] == text);
        let mut declared = bindings.map(|binding| binding.declared);
        let first = declared
            .next()
            .ok_or_else(|| faults::unknown_name(tree.span(root), text, &program.variable_names()))?;
        context.push(declared.all(|it| it == first).then_some((name, first)));
    }
    let context: Option<Vec<_>> = context.into_iter().collect();
    let context = context.filter(|_| errors.is_empty() && program.types.is_some());
    let result =
        context.and_then(|it| types::check(&tree, root, it.into_iter(), &mut errors).get(root).copied());
    errors.into_iter().next().map_or(Ok(Box::new(L2Query { tree, root, result })), Err)
}

impl L2Query {
    fn evaluate(&self, reducer: &Reducer, id: ExprId, watched: Option<&Variable>) -> Result<Value, String> {
        let explain = |fault| match fault {
            Fault::Arithmetic(error) => error.to_string(),
            _ => stuck::needs(&self.tree[id]),
        };
        let part = |id| deep(|| self.evaluate(reducer, id, watched));
        match self.tree[id] {
            Expr::Literal(ref value) => Ok(value.clone()),
            Expr::Var(ident)
                if let Some(watched) = watched
                    && watched.name == self.tree.names[ident.name] =>
            {
                Ok(Value::Location(Location(watched.cell.serial)))
            }
            Expr::Var(ident) => {
                let (name, in_scope) = (&self.tree.names[ident.name], || reducer.in_scope().map(|it| it.0));
                reducer
                    .lookup(name)
                    .cloned()
                    .ok_or_else(|| faults::not_in_scope(name, &in_scope().collect::<Vec<_>>()))
            }
            Expr::Binary(operator, a, b) => operate(operator, &part(a)?, &part(b)?).map_err(explain),
            Expr::Not(a) => truth(&part(a)?).map(|value| Value::Bool(!value)).map_err(explain),
            Expr::Deref(a) => reducer.state.held(&part(a)?).cloned().map_err(explain),
            Expr::If(a, then, otherwise) => {
                part(if truth(&part(a)?).map_err(explain)? { then } else { otherwise })
            }
            _ => Err(IMPURE.to_owned()),
        }
    }
}

impl Query for L2Query {
    fn value(&self, machine: &dyn Machine) -> Result<String, String> {
        let reducer = concrete(machine).ok_or("this is not an L2 program")?;
        self.evaluate(reducer, self.root, None).map(|value| value.to_string())
    }

    fn is_condition(&self) -> bool {
        self.result.is_none_or(|it| it == Type::BOOL)
            && !matches!(self.tree[self.root], Expr::Binary(Operator::Arithmetic(_), ..))
    }

    fn holds(&self, machine: &dyn Machine, watched: Option<&Variable>) -> bool {
        concrete(machine).is_some_and(|it| self.evaluate(it, self.root, watched) == Ok(Value::Bool(true)))
    }

    fn cell(&self, machine: &dyn Machine) -> Option<CellId> {
        location(&self.evaluate(concrete(machine)?, self.root, None).ok()?).ok().map(cell_id)
    }

    /// There are no calls, so the next cell that a name stands for is the right one.
    fn awaits_declaration(&self, _: &dyn Machine) -> bool {
        false
    }
}
