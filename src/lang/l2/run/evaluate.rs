//! The value of a query, changing nothing.

use super::fault::Fault;
use super::state::{State, truth};
use super::step::operate;
use crate::lang::common::deep;
use crate::lang::l2::check::{L2Program, L2Query};
use crate::lang::l2::syntax::{Expr, ExprId, Location, Value};
use crate::machine::Variable;

/// The part of a query that has no value, and why.
#[derive(PartialEq)]
pub struct Unevaluated {
    pub part: ExprId,
    pub fault: Fault,
}

impl State {
    pub fn evaluate(
        &self,
        program: &L2Program,
        query: &L2Query,
        id: ExprId,
        watched: Option<&Variable>,
    ) -> Result<Value, Unevaluated> {
        let tree = &query.tree;
        let here = |fault| Unevaluated { part: id, fault };
        let part = |id| deep(|| self.evaluate(program, query, id, watched));
        match tree[id] {
            Expr::Literal(ref value) => Ok(value.clone()),
            Expr::Var(ident) => match watched {
                Some(watched) if watched.name == tree.names[ident.name] => {
                    Ok(Value::Location(Location(watched.cell.serial)))
                }
                _ => self.lookup(program, &tree.names[ident.name]).cloned().ok_or(here(Fault::IllTyped)),
            },
            Expr::Binary(operator, a, b) => operate(operator, &part(a)?, &part(b)?).map_err(here),
            Expr::Not(a) => truth(&part(a)?).map(|value| Value::Bool(!value)).map_err(here),
            Expr::Deref(a) => self.held(&part(a)?).cloned().map_err(here),
            Expr::If(a, then, otherwise) => {
                part(if truth(&part(a)?).map_err(here)? { then } else { otherwise })
            }
            _ => Err(here(Fault::IllTyped)),
        }
    }
}
