//! Calls.

mod formats;
mod order;
mod tails;

pub use self::order::CallGraph;
use super::Checker;
use crate::lang::common::Ident;
use crate::lang::ezl::check::library::{Routine, Stdio, Stream, Strings};
use crate::lang::ezl::check::scopes::{Argument, FunctionId, LibraryCall};
use crate::lang::ezl::check::typed::{Node, TermId};
use crate::lang::ezl::check::types::Signature;
use crate::lang::ezl::syntax::tree::{Expr, ExprId, ExprNode};
use crate::lang::ezl::syntax::{Scalar, Value};
use crate::source::wording::{counted, quoted};
use crate::source::{Diagnostic, Span};

impl Checker<'_> {
    pub(super) fn call(&mut self, callee: ExprId, arguments: &[ExprId], node: &ExprNode) -> Option<TermId> {
        let Some(callee) = self.callee(callee) else {
            for &argument in arguments {
                self.expression(argument);
            }
            return None;
        };
        let of = self.type_of(callee);
        let mut signature = of.pointee().unwrap_or(&of).signature()?.clone();
        let function = if let Node::Function(id) = self.term(callee).node { Some(id) } else { None };
        let builtin = function.and_then(|id| self.symbols.functions[id].builtin);
        let builtin = builtin.filter(|it| !matches!(it.routine, Routine::Compiled));
        if let Some((id, builtin)) = function.zip(builtin) {
            if builtin.format_position().is_some() {
                return self.formatted_call(id, arguments, node);
            }
            signature = builtin.signature();
        }
        let checked =
            self.operands(arguments, true, |checker, index, id| checker.argument(&signature, index, id));
        self.check_count(&signature, arguments.len(), function, node.token)?;
        let (arguments, effects) = checked?;
        if !signature.result.is_void() && !signature.result.is_complete(&self.symbols.records) {
            return self.incomplete(&signature.result, node.span, "this call's result");
        }
        let call = match function.filter(|_| builtin.is_some()) {
            Some(id) => self.library_call(id, arguments, node.span)?,
            None => self.add(Node::Call(callee, arguments.into()), signature.result.clone(), node.span),
        };
        if function.is_some_and(|id| signature.is_unspecified || self.symbols.functions[id].is_implicit) {
            self.loose_calls.push(call);
        }
        Some(self.after(effects, call))
    }

    /// A function, or a pointer to one.
    fn callee(&mut self, id: ExprId) -> Option<TermId> {
        let node = &self.tree.exprs[id];
        let callee = match node.expr {
            Expr::Name(name) => self.name(Ident { name, span: node.span }, true)?,
            _ => self.expression(id)?,
        };
        let term = self.term(callee);
        if matches!(term.node, Node::Function(_)) {
            return Some(callee);
        }
        if term.of.pointee().unwrap_or(&term.of).signature().is_some() {
            return self.decay(callee);
        }
        let name = quoted(self.written(node.span));
        let error = match term.node {
            _ if term.of.is_broken() => return None,
            Node::Variable(variable) => {
                Diagnostic::error(node.span, format!("cannot call {name}: it is a variable, not a function"))
                    .related(self.symbols.variables[variable].span, format!("{name} is declared here"))
            }
            _ => Diagnostic::error(node.span, format!("cannot call {name}: it is not a function"))
                .hint("a product needs its `*`"),
        };
        self.fail(error)
    }

    pub(super) fn argument(&mut self, signature: &Signature, index: usize, id: ExprId) -> Option<TermId> {
        if let Some(parameter) = signature.parameters.get(index) {
            return self.value_for(id, parameter);
        }
        let value = self.value(id)?;
        Some(match self.term(value).of.number() {
            Some(Scalar::Float) => self.convert(value, Scalar::Double.into()),
            Some(number) => self.convert(value, number.promoted().into()),
            None => value,
        })
    }

    pub(super) fn check_count(
        &mut self,
        signature: &Signature,
        given: usize,
        function: Option<FunctionId>,
        span: Span,
    ) -> Option<()> {
        let wanted = signature.parameters.len();
        if given == wanted || (given > wanted && (signature.is_variadic || signature.is_unspecified)) {
            return Some(());
        }
        let name = quoted(self.written(span));
        let problem = if given > wanted { "too many" } else { "too few" };
        let message = format!(
            "{problem} arguments: {name} takes {}, but is given {given}",
            counted(wanted, "argument")
        );
        let mut error = Diagnostic::error(span, message);
        if let Some(function) =
            function.map(|id| &self.symbols.functions[id]).filter(|it| it.builtin.is_none())
        {
            if self.tree.names.find(&function.name).is_some_and(|name| self.tree.doubtful.contains(&name)) {
                return None;
            }
            error = error.related(function.span, format!("{name} is declared here"));
        }
        self.fail(error)
    }

    /// Holds a call that had no prototype to go by to the function's definition.
    pub(super) fn check_loose_call(&mut self, call: TermId) -> Option<()> {
        let Node::Call(callee, arguments) = self.term(call).node.clone() else { return None };
        let Node::Function(id) = self.term(callee).node else { return None };
        let function = self.symbols.functions[id].clone();
        let parameters = &function.signature.parameters;
        self.check_count(
            &function.signature,
            arguments.len().min(parameters.len()),
            Some(id),
            self.term(callee).span,
        )?;
        for (&argument, parameter) in arguments.iter().zip(parameters) {
            let given = self.type_of(argument);
            let fits = match (given.scalar(), parameter.scalar()) {
                (Some(a), Some(b)) if a.is_floating() || b.is_floating() => a == b,
                (Some(_), Some(_)) => true,
                _ => given.matches(parameter),
            };
            if !fits {
                let [given, wanted] = [&given, parameter].map(|of| self.type_name(of));
                let message = format!(
                    "with no prototype this is passed as {given}, but `{}` takes {wanted}",
                    function.name
                );
                let error = Diagnostic::error(self.term(argument).span, message);
                return self.fail(error.hint("write its prototype, with its parameters, above the call"));
            }
        }
        Some(())
    }

    pub(super) fn library_call(
        &mut self,
        id: FunctionId,
        arguments: Vec<TermId>,
        span: Span,
    ) -> Option<TermId> {
        let function = self.symbols.functions[id].clone();
        let builtin = function.builtin?;
        self.remark(&function.name, builtin.routine, &arguments, span);
        if let Routine::Strings(Strings::Strcmp) = builtin.routine
            && let [Some(left), Some(right)] = [0, 1].map(|index| self.literal_text(*arguments.get(index)?))
        {
            // gcc works this out itself, and gives only its sign.
            return Some(self.literal(Value::int(left.cmp(&right) as i32), span));
        }
        let names_the_locale = function.name == "setlocale"
            && arguments.last().is_some_and(|&it| {
                self.constant(it).is_ok_and(|it| it.bits == 0)
                    || self.literal_text(it).is_some_and(|name| matches!(&name[..], b"" | b"C"))
            });
        let result = builtin.signature().result.clone();
        let call = LibraryCall {
            name: function.name.trim_start_matches("__builtin_").to_owned(),
            builtin,
            format: None,
            arguments: arguments
                .iter()
                .map(|&it| Argument { of: self.type_of(it), span: self.term(it).span })
                .collect(),
            result: result.held_as(),
            scanned: Vec::new(),
            is_checked: true,
            block_type: None,
            span,
        };
        let call = self.symbols.to_mut().calls.alloc(call);
        let term = self.add(Node::Library(call, arguments.into()), result.clone(), span);
        if names_the_locale {
            let name = self.text_literal(b"C".to_vec(), span);
            let name = self.decay(name)?;
            return Some(self.after(vec![term], name));
        }
        // The program may have declared it with another result.
        let declared = &function.signature.result;
        let differs = declared.scalar().is_some() && result.scalar().is_some() && !declared.matches(&result);
        Some(if differs { self.convert(term, declared.clone()) } else { term })
    }

    /// The bytes of a string literal, without its final 0.
    pub(super) fn literal_text(&self, mut id: TermId) -> Option<Vec<u8>> {
        while let Node::Convert(inner) | Node::Address(inner) = self.term(id).node {
            id = inner;
        }
        let Node::Text(text) = self.term(id).node else { return None };
        Some(self.symbols.texts[text].bytes.strip_suffix(&[0])?.to_vec())
    }

    /// Says once what a habit from Windows does here.
    fn remark(&mut self, name: &str, routine: Routine, arguments: &[TermId], span: Span) {
        let is_stdin = |id: &TermId| self.constant(*id).is_ok_and(|it| it == Stream::In.address().value());
        let remark = match routine {
            Routine::Harmless(Some(remark)) => remark,
            Routine::Harmless(None) if name == "fflush" && arguments.iter().any(is_stdin) => {
                "discards no input, as on Linux; a space before `%c` skips what is left of a line"
            }
            Routine::Stdio(Stdio::Fpurge) if arguments.iter().any(is_stdin) => {
                "discards what is left of the line, as it does at a terminal"
            }
            Routine::Stdio(Stdio::Getch) => {
                "waits for no key; where its result is used, it reads as `getchar` does"
            }
            _ => return,
        };
        if self.remarked.insert(name.to_owned()) {
            self.report(Diagnostic::warning(span, format!("here `{name}` {remark}")));
        }
    }
}
