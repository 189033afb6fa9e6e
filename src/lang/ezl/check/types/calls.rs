//! Calls of functions and of the built-ins.

use super::Checker;
use crate::lang::common::Ident;
use crate::lang::ezl::check::format::{Builtin, Conversion, Format};
use crate::lang::ezl::check::scopes::{FunctionId, Symbol};
use crate::lang::ezl::syntax::tree::{Expr, ExprId};
use crate::lang::ezl::syntax::value::Type;
use crate::source::Diagnostic;
use crate::source::wording::{counted, quoted};

impl Checker<'_> {
    pub(super) fn call(&mut self, id: ExprId, callee: Ident, arguments: &[ExprId]) -> Option<Type> {
        let name = &self.tree.names[callee.name];
        match (self.find(callee.name), Builtin::named(name)) {
            (Some(Symbol::Function(function)), _) => {
                return self.function_call(id, callee, function, arguments);
            }
            (None, Some(builtin)) => return self.builtin_call(id, builtin, arguments),
            (Some(variable), _) => {
                let error = Diagnostic::error(
                    callee.span,
                    format!("cannot call `{name}`: it is a variable, not a function"),
                );
                self.report(error.related(self.span_of(variable), format!("`{name}` is declared here")))
            }
            (None, None) => self.undeclared(callee),
        };
        arguments.iter().for_each(|&argument| self.excuse(argument));
        None
    }

    fn function_call(
        &mut self,
        id: ExprId,
        callee: Ident,
        function_id: FunctionId,
        arguments: &[ExprId],
    ) -> Option<Type> {
        let expected: Vec<_> =
            self.symbols.parameters(function_id).map(|parameter| parameter.declared).collect();
        for (index, &argument) in arguments.iter().enumerate() {
            if expected.get(index) == Some(&None) { self.excuse(argument) } else { _ = self.value(argument) }
        }
        self.symbols.uses.insert(id, Symbol::Function(function_id));
        let function = &mut self.symbols.functions[function_id];
        function.is_called |= self.function != Some(function_id);
        if expected.len() == arguments.len() || self.tree.doubtful.contains(&callee.name) {
            return function.result;
        }
        let (name, takes, given) = (&function.name, counted(expected.len(), "argument"), arguments.len());
        let problem = if given > expected.len() { "too many" } else { "too few" };
        let error = Diagnostic::error(
            callee.span,
            format!("{problem} arguments: `{name}` takes {takes}, but is given {given}"),
        );
        let error = error.related(function.span, format!("`{name}` is declared here"));
        self.report(error)
    }

    fn builtin_call(&mut self, id: ExprId, builtin: Builtin, arguments: &[ExprId]) -> Option<Type> {
        let (name, tree) = (builtin.name(), self.tree);
        let Some((Expr::Text(text), rest)) =
            arguments.split_first().map(|(&first, rest)| (&tree.exprs[first].expr, rest))
        else {
            let is_news = arguments.first().is_none_or(|&first| self.expression(first).is_some());
            let error = Diagnostic::error(
                tree.exprs[id].token,
                format!("`{name}` needs a format in double quotes first"),
            );
            return is_news.then(|| self.report(error.hint(format!("such as `{name}(\"%d\", …)`"))))?;
        };
        let format_span = tree.exprs[arguments[0]].span;
        let found: Vec<_> = rest
            .iter()
            .map(|&it| if builtin == Builtin::Printf { self.value(it) } else { self.destination(it) })
            .collect();
        let found: Vec<Type> = found.into_iter().collect::<Option<_>>()?;
        let format = match Format::parse(builtin, text) {
            Ok(format) => format,
            Err(conversion) => {
                let error =
                    Diagnostic::error(format_span, format!("EZL's `{name}` has no {}", quoted(&conversion)));
                return self.report(error.hint("it has `%d`, `%i`, `%f`, `%c` and `%%`"));
            }
        };
        let wanted = format.conversions().count();
        if wanted != rest.len() {
            let message =
                format!("this format needs {}, but is given {}", counted(wanted, "argument"), rest.len());
            return self.report(Diagnostic::error(format_span, message));
        }
        for ((conversion, found), &argument) in format.conversions().zip(found).zip(rest) {
            self.check_conversion(builtin, conversion, found, argument);
        }
        let format = self.symbols.formats.alloc(format);
        self.symbols.uses.insert(id, Symbol::Builtin(format));
        Some(Type::Int)
    }

    fn check_conversion(&mut self, builtin: Builtin, conversion: &Conversion, found: Type, argument: ExprId) {
        let is_promoted = builtin == Builtin::Printf && found != Type::Float && conversion.of != Type::Float;
        if found != conversion.of && !is_promoted {
            let message = format!("`{}` is for `{}`, but this is `{found}`", conversion.text, conversion.of);
            let error = Diagnostic::error(self.tree.exprs[argument].span, message);
            self.report(error.hint("use `%d` for `int`, `%f` for `float` and `%c` for `char`"));
        }
    }

    /// An argument of `scanf`.
    fn destination(&mut self, id: ExprId) -> Option<Type> {
        match self.tree.exprs[id].expr {
            Expr::Address(name) if matches!(self.tree.exprs[name].expr, Expr::Name(_) | Expr::Broken(_)) => {
                self.target(id, name, false)
            }
            _ => {
                self.expression(id)?;
                let error =
                    Diagnostic::error(self.tree.exprs[id].span, "`scanf` needs a variable to read into");
                self.report(error.hint("write `&` before its name"))
            }
        }
    }
}
