//! Expressions typed at the debugger's prompt.

use super::{L2Program, types};
use crate::lang::common::faults;
use crate::lang::l2::syntax::{Expr, ExprId, Tree, Type, parse};
use crate::source::Diagnostic;

pub struct L2Query {
    pub tree: Tree,
    pub root: ExprId,
    /// Known if each of its names has one type throughout the program.
    pub result: Option<Type>,
}

const IMPURE: &str = "only operators, `!` and `if` can be evaluated here, since nothing may change";

impl L2Query {
    pub fn new(program: &L2Program, text: &str) -> Result<Self, Diagnostic> {
        let (tree, root, mut errors) = parse(text);
        let is_pure = |expr: &Expr| {
            matches!(
                expr,
                Expr::Literal(_)
                    | Expr::Var(_)
                    | Expr::Binary(..)
                    | Expr::Not(_)
                    | Expr::Deref(_)
                    | Expr::If(..)
            )
        };
        errors.extend(
            tree.nodes.values().find(|it| !is_pure(&it.expr)).map(|it| Diagnostic::error(it.span, IMPURE)),
        );
        let mut context = Vec::new();
        for name in tree.names.all().filter(|_| errors.is_empty()) {
            let text = &tree.names[name];
            let bindings =
                program.code.bindings.values().filter(|it| &program.tree.names[it.ident.name] == text);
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
        errors.into_iter().next().map_or(Ok(Self { tree, root, result }), Err)
    }
}
