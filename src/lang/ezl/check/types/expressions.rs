//! The type of each expression. `None` has had its error, and causes no other.

use super::Checker;
use crate::lang::common::{Ident, Name, deep};
use crate::lang::ezl::check::format::Builtin;
use crate::lang::ezl::check::scopes::{Symbol, builtin_constant};
use crate::lang::ezl::syntax::tree::{Expr, ExprId, Fixity, Prefix};
use crate::lang::ezl::syntax::unsupported::Feature;
use crate::lang::ezl::syntax::value::{Binary, Type};
use crate::source::Diagnostic;

impl Checker<'_> {
    /// An expression whose value is thrown away.
    pub(super) fn effect(&mut self, id: ExprId) {
        self.expression(id);
        if let Some(&Symbol::Builtin(format)) = self.symbols.uses.get(id) {
            self.symbols.formats[format].is_checked = false;
        }
    }

    pub(super) fn value(&mut self, id: ExprId) -> Option<Type> {
        match (self.expression(id)?, &self.tree.exprs[id].expr) {
            (Type::Void, Expr::Call(callee, _)) => {
                let message =
                    format!("`{}` is `void`, so its call has no value to use", &self.tree.names[callee.name]);
                self.report(Diagnostic::error(callee.span, message))
            }
            (found, _) => Some(found),
        }
    }

    /// A part of something that has had its error, where a string or an address is no news.
    pub(super) fn excuse(&mut self, id: ExprId) {
        match self.tree.exprs[id].expr {
            Expr::Text(_) => {}
            Expr::Address(operand) => _ = self.expression(operand),
            _ => _ = self.expression(id),
        }
    }

    pub(super) fn expression(&mut self, id: ExprId) -> Option<Type> {
        let found = deep(|| self.infer(id))?;
        self.symbols.types.insert(id, found);
        Some(found)
    }

    fn infer(&mut self, id: ExprId) -> Option<Type> {
        let node = &self.tree.exprs[id];
        match node.expr {
            Expr::Literal(value) => Some(value.of),
            Expr::Name(name) => self.name(id, name, true),
            Expr::Text(_) => self.unsupported(Feature::Strings, node.span),
            Expr::Address(operand) => {
                self.expression(operand).and_then(|_| self.unsupported(Feature::Pointers, node.token))
            }
            Expr::Prefix(prefix, operand) => match self.value(operand)? {
                Type::Float if prefix == Prefix::Complement => self.needs_integers(id),
                found => Some(prefix.working_type(found)),
            },
            Expr::Binary(operator, left, right) => {
                let (left, right) = (self.value(left), self.value(right));
                self.operation(id, operator, left?, right?)
            }
            Expr::Logic(_, left, right) => self.value(left).and(self.value(right)).map(|_| Type::Bool),
            Expr::Assign(operator, target, value) => {
                let target = self.target(id, target, operator.is_some());
                let Some(target) = target else {
                    self.excuse(value);
                    return None;
                };
                let value = self.value(value)?;
                operator
                    .map_or(Some(target), |operator| self.operation(id, operator, target, value))
                    .and(Some(target))
            }
            Expr::Increment(_, _, target) => match self.target(id, target, true)? {
                Type::Bool => {
                    self.report(Diagnostic::error(node.token, "`++` and `--` do not apply to a `bool`"))
                }
                found => Some(found),
            },
            Expr::Call(callee, ref arguments) => self.call(id, callee, arguments),
            Expr::Broken(ref parts) => {
                parts.iter().for_each(|&part| self.excuse(part));
                None
            }
        }
    }

    fn name(&mut self, id: ExprId, name: Name, is_read: bool) -> Option<Type> {
        let (span, text) = (self.tree.exprs[id].span, &self.tree.names[name]);
        match self.find(name) {
            Some(symbol @ Symbol::Variable(variable_id)) => {
                self.symbols.uses.insert(id, symbol);
                let variable = &mut self.symbols.variables[variable_id];
                variable.is_read |= is_read;
                variable.may_be_unset |= variable.owner.is_some() && self.initialising == Some(variable_id);
                variable.declared
            }
            None if let Some(value) = builtin_constant(text) => {
                self.symbols.uses.insert(id, Symbol::Constant(value));
                Some(value.of)
            }
            None if Builtin::named(text).is_none() => self.undeclared(Ident { name, span }),
            _ => self.report(
                Diagnostic::error(span, format!("`{text}` is a function, not a value"))
                    .hint(format!("call it: `{text}(…)`")),
            ),
        }
    }

    fn operation(&mut self, id: ExprId, operator: Binary, left: Type, right: Type) -> Option<Type> {
        match left.common(right) {
            Type::Float if operator.needs_integers() => self.needs_integers(id),
            _ if matches!(operator, Binary::Compare(_)) => Some(Type::Bool),
            common => Some(common),
        }
    }

    fn needs_integers(&mut self, id: ExprId) -> Option<Type> {
        let error = Diagnostic::error(
            self.tree.exprs[id].token,
            "this operator needs integers, but has a `float` operand",
        );
        self.report(error.hint("assign the `float` to an `int` variable first"))
    }

    /// What `writer` writes to, which must be an lvalue.
    pub(super) fn target(&mut self, writer: ExprId, id: ExprId, is_read: bool) -> Option<Type> {
        let token = self.tree.exprs[writer].token;
        let found = match self.tree.exprs[id].expr {
            Expr::Name(name) => self.name(id, name, is_read)?,
            Expr::Assign(..) | Expr::Increment(_, Fixity::Prefix, _) => return self.expression(id),
            _ => {
                self.expression(id)?;
                let verb = if matches!(self.tree.exprs[writer].expr, Expr::Increment(..)) {
                    "`++` and `--` need"
                } else {
                    "an assignment needs"
                };
                let error = Diagnostic::error(token, format!("{verb} an lvalue, such as a variable"));
                return self.report(error.related(self.tree.exprs[id].span, "this is only a value"));
            }
        };
        match self.symbols.uses.get(id) {
            Some(&Symbol::Variable(variable)) if self.symbols.variables[variable].is_constant => {
                let constant = &self.symbols.variables[variable];
                let error = Diagnostic::error(
                    token,
                    format!("cannot assign to `{}`: it is a constant", constant.name),
                );
                self.report(error.related(constant.span, "it is declared `const` here"))
            }
            Some(Symbol::Constant(_)) => {
                self.report(Diagnostic::error(token, "cannot assign to a built-in constant"))
            }
            _ => Some(found),
        }
    }
}
