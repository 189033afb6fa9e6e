//! The conditions of `#if` and `#elif`.

use super::macros::{Expander, name_in};
use crate::lang::common::deep;
use crate::lang::ezl::syntax::dialect::Dialect;
use crate::lang::ezl::syntax::lexer::{Kind, Word};
use crate::lang::ezl::syntax::operators::Unary;
use crate::lang::ezl::syntax::scalar::{Scalar, Value};
use crate::lang::ezl::syntax::tree::{Expr, ExprId, Logic, Prefix, Tree};
use crate::lang::ezl::syntax::{headers, parser};
use crate::source::{Diagnostic, Span};

pub fn holds(text: &str, expander: &mut Expander, mut line: &[Word], span: Span) -> Result<bool, Diagnostic> {
    let mut words = Vec::new();
    while let Some((word, rest)) = line.split_first() {
        line = rest;
        if &*word.text != "defined" {
            words.push(word.clone());
            continue;
        }
        let parentheses = usize::from(rest.first().is_some_and(|it| it.kind == Kind::Open));
        let is_defined = expander.macros.is_defined(name_in(&rest[parentheses..], word.span)?);
        words.push(Word {
            kind: Kind::Number,
            text: if is_defined { "1" } else { "0" }.into(),
            ..word.clone()
        });
        line = rest.get(1 + 2 * parentheses..).unwrap_or_default();
    }
    let words = expander.expand(&words)?;
    if words.is_empty() {
        return Err(Diagnostic::error(span, "this needs a condition"));
    }
    let (tree, root) = parser::expression(text, words, Dialect::C, &|_| Some(false))?;
    Ok(evaluate(&tree, root)?.is_true())
}

/// Every integer is as wide as a `long`, and a name that is no macro is 0.
fn evaluate(tree: &Tree, id: ExprId) -> Result<Value, Diagnostic> {
    let node = &tree.exprs[id];
    let part = |id| deep(|| evaluate(tree, id));
    let value = match node.expr {
        Expr::Literal(value) if value.of.is_integer() => value,
        Expr::Name(name) => headers::constant(&tree.names[name]).unwrap_or(Value::int(0)),
        Expr::Prefix(Prefix::Plus, operand) => part(operand)?,
        Expr::Prefix(Prefix::Minus, operand) => Unary::Neg.apply(part(operand)?),
        Expr::Prefix(Prefix::Complement, operand) => Unary::Not.apply(part(operand)?),
        Expr::Prefix(Prefix::Not, operand) => Value::bool(!part(operand)?.is_true()),
        Expr::Logic(Logic::And, left, right) => Value::bool(part(left)?.is_true() && part(right)?.is_true()),
        Expr::Logic(Logic::Or, left, right) => Value::bool(part(left)?.is_true() || part(right)?.is_true()),
        Expr::Conditional(condition, then, otherwise) => {
            part(if part(condition)?.is_true() { then } else { otherwise })?
        }
        Expr::Binary(operator, left, right) => {
            let (left, right) = (part(left)?, part(right)?);
            let working = operator.working_type(left.of, right.of);
            let result = operator.apply(left.convert(working), right.convert(working));
            result.map_err(|why| Diagnostic::error(node.token, why.to_string()))?
        }
        _ => return Err(Diagnostic::error(node.token, "`#if` works only on integers and macros")),
    };
    let is_unsigned = matches!(value.of, Scalar::UInt | Scalar::ULong);
    Ok(value.convert(if is_unsigned { Scalar::ULong } else { Scalar::Long }))
}
