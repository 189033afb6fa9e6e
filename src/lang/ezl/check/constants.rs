//! Evaluates an expression that changes nothing: a `case` label, a constant, or a debugger's query.

use crate::lang::common::{Name, deep};
use crate::lang::ezl::syntax::tree::{Expr, ExprId, Logic, Prefix, Tree};
use crate::lang::ezl::syntax::value::{Type, Undefined, Value};

pub enum Obstacle {
    NoValue(Name),
    Undefined(Undefined),
    NeedsIntegers,
    /// It assigns or calls, or is no value at all.
    Impure,
}

/// An obstacle comes with the expression that has it.
pub fn evaluate(
    tree: &Tree,
    id: ExprId,
    lookup: &dyn Fn(ExprId, Name) -> Option<Value>,
) -> Result<Value, (Obstacle, ExprId)> {
    let part = |id| deep(|| evaluate(tree, id, lookup));
    let value = match tree.exprs[id].expr {
        Expr::Literal(value) => Ok(value),
        Expr::Name(name) => lookup(id, name).ok_or(Obstacle::NoValue(name)),
        Expr::Prefix(prefix, operand) => match part(operand)? {
            value if value.of == Type::Float && prefix == Prefix::Complement => Err(Obstacle::NeedsIntegers),
            value => {
                let value = value.convert(prefix.working_type(value.of));
                Ok(prefix.operation().map_or(value, |operation| operation.apply(value)))
            }
        },
        Expr::Binary(operator, left, right) => match (part(left)?, part(right)?) {
            (a, b) if operator.needs_integers() && a.of.common(b.of) == Type::Float => {
                Err(Obstacle::NeedsIntegers)
            }
            (a, b) => operator.promote_and_apply(a, b).map_err(Obstacle::Undefined),
        },
        Expr::Logic(Logic::And, left, right) => {
            Ok(Value::bool(part(left)?.is_true() && part(right)?.is_true()))
        }
        Expr::Logic(Logic::Or, left, right) => {
            Ok(Value::bool(part(left)?.is_true() || part(right)?.is_true()))
        }
        _ => Err(Obstacle::Impure),
    };
    value.map_err(|obstacle| (obstacle, id))
}
