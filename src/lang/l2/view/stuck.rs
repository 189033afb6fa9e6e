//! Says why no axiom applies.

use super::View;
use crate::lang::common::faults;
use crate::lang::l2::check::{Axiom, L2Query};
use crate::lang::l2::run::{Fault, Unevaluated};
use crate::lang::l2::syntax::{Expr, Operator};
use crate::machine::{Halt, Input, Room};
use crate::source::Diagnostic;
use crate::source::wording::listed;

/// What the axiom of `expr` needs of its operands.
fn needs(expr: &Expr) -> String {
    let needs = match *expr {
        Expr::Binary(operator, ..) => {
            let operands = match operator {
                Operator::Comparison(it) if it.is_equality() => "two integers or two booleans",
                Operator::And | Operator::Or => "two booleans",
                _ => "two integers",
            };
            return format!("`{}` needs {operands}", operator.symbol());
        }
        Expr::Not(_) => "`not` needs a boolean",
        Expr::If(..) => "a condition must be a boolean",
        Expr::Assign(..) => "`:=` needs a location on its left",
        Expr::Deref(_) => "`!` needs a location",
        Expr::Seq(..) => "`;` needs `()` before it",
        _ => "`print` needs an integer",
    };
    needs.to_owned()
}

impl<'a> View<'a> {
    #[cold]
    pub fn halt(self, fault: Fault, input: &Input) -> Halt {
        let Some(redex) = self.redex() else { return Halt::Finished };
        let tree = &self.program.tree;
        let (expr, span) = (&tree[self.program.code.places[redex.place].expr], self.program.span_of(redex));
        let message = match (fault, expr) {
            (Fault::Input(offset), _) => return faults::bad_input(span, "an integer", input, offset),
            (Fault::TooManyCells, _) => return faults::too_many_cells(span),
            (Fault::Arithmetic(error), _) => {
                return faults::arithmetic(
                    error,
                    span,
                    expr.operands().last().map_or(span, |&it| tree.span(it)),
                );
            }
            (_, Expr::Var(ident)) => {
                format!("no rule applies to the unbound name `{}`", &tree.names[ident.name])
            }
            _ => {
                let count = if matches!(redex.axiom, Axiom::Assign(..)) { 1 } else { 2 };
                let found =
                    listed(self.operands(redex).iter().take(count).map(|value| value.show(Room::Line(40))));
                format!("no rule applies: {}, but found {found}", needs(expr))
            }
        };
        let hint = "without `--no-types`, the type checker refuses this before the run";
        Halt::Stuck(Box::new(Diagnostic::error(span, message).hint(hint)))
    }

    pub fn refusal(self, query: &L2Query, Unevaluated { part, fault }: Unevaluated) -> String {
        match (fault, &query.tree[part]) {
            (Fault::Arithmetic(error), _) => error.to_string(),
            (_, Expr::Var(ident)) => {
                let in_scope: Vec<_> = self.in_scope().map(|(name, ..)| name).collect();
                faults::not_in_scope(&query.tree.names[ident.name], &in_scope)
            }
            (_, expr) => needs(expr),
        }
    }
}
