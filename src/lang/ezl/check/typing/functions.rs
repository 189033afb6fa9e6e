//! Functions: their prototypes, their definitions, and those that the program never declares.

use std::borrow::Cow;
use std::rc::Rc;

use super::declarations::Linked;
use super::{Checker, Context};
use crate::lang::common::Ident;
use crate::lang::ezl::check::library::{Builtin, Routine};
use crate::lang::ezl::check::scopes::{self, FunctionId, Role, Symbol};
use crate::lang::ezl::check::typed::{Action, ActionNode, Body, Node, TermId};
use crate::lang::ezl::check::types::{Form, Signature, Type};
use crate::lang::ezl::syntax::tree::{Derived, Function, Statement, Storage};
use crate::lang::ezl::syntax::{Feature, Scalar};
use crate::source::{Diagnostic, Span};

fn unspecified(result: Type) -> Rc<Signature> {
    Rc::new(Signature { result, parameters: Vec::new(), is_variadic: false, is_unspecified: true })
}

impl Checker<'_> {
    fn add_function(&mut self, name: &str, span: Span, signature: Rc<Signature>) -> FunctionId {
        self.symbols.to_mut().functions.alloc(scopes::Function {
            name: name.to_owned(),
            span,
            signature,
            builtin: None,
            variables: Vec::new(),
            parameters: Vec::new(),
            is_defined: false,
            is_implicit: false,
            is_hidden: false,
            first_use: None,
            has_wild_jumps: false,
        })
    }

    fn add_linked(&mut self, ident: Ident, signature: Rc<Signature>, is_static: bool) -> FunctionId {
        let name = &self.tree.names[ident.name];
        let id = self.add_function(name, ident.span, signature);
        if !self.defined.contains_key(&ident.name) {
            self.symbols.to_mut().functions[id].builtin = Builtin::named(name);
        }
        let linked =
            Linked { symbol: Symbol::Function(id), span: ident.span, is_static, has_initialiser: false };
        self.linked.insert(ident.name, linked);
        id
    }

    /// One of the library's, or in C one that is called above its definition.
    pub(super) fn implicit_function(&mut self, ident: Ident, is_called: bool) -> Option<FunctionId> {
        let name = &self.tree.names[ident.name];
        let builtin = Builtin::named(name);
        let is_void = self.defined.get(&ident.name).copied();
        if builtin.is_none() && !(is_called && is_void.is_some()) {
            return None;
        }
        if builtin.is_none() && !self.is_c() {
            return None;
        }
        if let Some(&Linked { symbol: Symbol::Function(id), .. }) = self.linked.get(&ident.name) {
            return Some(id);
        }
        let result = if is_void == Some(true) { Type::void() } else { Scalar::Int.into() };
        let id =
            self.add_linked(ident, builtin.map_or_else(|| unspecified(result), Builtin::signature), false);
        self.symbols.to_mut().functions[id].is_implicit = true;
        if builtin.is_none() {
            let warning =
                Diagnostic::warning(ident.span, format!("`{name}` is called before it is declared"));
            self.report(warning.hint("write its prototype above the call"));
        }
        Some(id)
    }

    pub(super) fn function_term(&mut self, id: FunctionId, span: Span) -> TermId {
        if let Cow::Owned(symbols) = &mut self.symbols
            && self.context.function != Some(id)
        {
            symbols.functions[id].first_use.get_or_insert(span);
            self.call_graph.callers.entry(id).or_default().extend(self.context.function);
        }
        self.add(Node::Function(id), Form::Function(self.symbols.functions[id].signature.clone()), span)
    }

    pub(super) fn declare_function(
        &mut self,
        ident: Ident,
        of: &Type,
        storage: Option<Storage>,
    ) -> FunctionId {
        let signature = of.signature().cloned().unwrap_or_else(|| unspecified(Type::broken()));
        let is_static = storage == Some(Storage::Static);
        if is_static && self.context.function.is_some() {
            self.report(Diagnostic::error(ident.span, "a `static` function is declared at global scope"));
        }
        let Some(earlier @ Linked { symbol: Symbol::Function(id), .. }) =
            self.linked.get(&ident.name).cloned()
        else {
            self.conflict(ident);
            let id = self.add_linked(ident, signature, is_static);
            self.declare(ident, Symbol::Function(id));
            return id;
        };
        let function = &self.symbols.functions[id];
        let before = Type::from(Form::Function(function.signature.clone()));
        let name = &self.tree.names[ident.name];
        let is_the_librarys = function.is_implicit && !function.signature.is_unspecified;
        let is_kept = function.is_defined || (signature.is_unspecified && !function.is_implicit);
        if function.is_implicit && !is_the_librarys && !before.matches(of) {
            let error = Diagnostic::error(
                ident.span,
                format!("`{name}` was called before it was declared, so it had to return an `int`"),
            );
            self.report(
                error.related(earlier.span, "it is called here").hint("write its prototype above the call"),
            );
        } else if !is_the_librarys && !before.matches(of) {
            let message = format!(
                "`{name}` is {} here, but was declared as {}",
                self.type_name(of),
                self.type_name(&before)
            );
            self.report(Diagnostic::error(ident.span, message).related(earlier.span, "it was declared here"));
        } else if is_static && !earlier.is_static && !is_the_librarys {
            let error =
                Diagnostic::error(ident.span, format!("`{name}` is `static` here, but was not before"));
            self.report(error.related(earlier.span, "it was declared here"));
        }
        if !is_kept {
            let function = &mut self.symbols.to_mut().functions[id];
            function.signature = signature;
            function.is_implicit = false;
        }
        self.link(ident, earlier);
        id
    }

    pub(super) fn function(&mut self, function: &Function) {
        let Some(ident) = function.header.declarator.ident else { return };
        let of = self.written_type(&function.header);
        let mut id = self.declare_function(ident, &of, function.header.specifiers.storage);
        let signature = of.signature().cloned().unwrap_or_else(|| unspecified(Type::broken()));
        let name = &self.tree.names[ident.name];
        if self.symbols.functions[id].is_defined {
            self.redeclared(ident, Some(self.symbols.functions[id].span));
            id = self.add_function(name, ident.span, signature.clone());
        }
        if signature.is_variadic {
            self.refuse::<()>(Feature::Variadics, ident.span);
        }
        if !signature.result.is_void() && !signature.result.is_complete(&self.symbols.records) {
            self.incomplete::<()>(&signature.result, ident.span, &format!("the result of `{name}`"));
        }
        if name == "main" {
            self.symbols.to_mut().main = Some(id);
            self.check_main(&signature, ident.span);
        }
        self.symbols.to_mut().functions[id].span = ident.span;
        self.body(id, signature, function);
    }

    fn check_main(&mut self, signature: &Signature, span: Span) {
        let is_sound = signature.parameters.iter().enumerate().all(|(index, of)| match index {
            _ if of.is_broken() => true,
            0 => of.is_integer(),
            1 | 2 => of.pointee().is_some(),
            _ => false,
        });
        if !is_sound || signature.result.record().is_some() {
            self.report(Diagnostic::error(span, "`main` takes no parameters, or `int argc, char *argv[]`"));
        }
    }

    fn body(&mut self, id: FunctionId, signature: Rc<Signature>, function: &Function) {
        let outer =
            std::mem::replace(&mut self.context, Context { function: Some(id), ..Context::default() });
        let mut parameters = Vec::new();
        if signature.result.record().is_some() {
            let span = self.symbols.functions[id].span;
            let of = signature.result.clone().pointer();
            parameters.push(self.symbols.to_mut().add_variable(
                "$result",
                span,
                of,
                Role::Temporary,
                Some(id),
            ));
        }
        let defined = &mut self.symbols.to_mut().functions[id];
        defined.is_defined = true;
        defined.builtin = None;
        defined.signature = signature;
        let body = self.scoped(function.closing_brace, |checker| {
            if let Some(Derived::Function(written)) = function.header.declarator.derived.last() {
                for parameter in &written.list {
                    let variable = checker.parameter(parameter).variable;
                    checker.require_complete(variable);
                    parameters.push(variable);
                }
            }
            checker.symbols.to_mut().functions[id].parameters = parameters;
            let lengths = std::mem::take(&mut checker.lengths);
            let actions = function.body.iter().map(|&statement| checker.statement(statement)).collect();
            Body { function: id, lengths, actions, closing_brace: function.closing_brace }
        });
        self.return_recursive_calls(id, &body.actions);
        self.finish_labels(id);
        self.typed.bodies.push(body);
        self.context = outer;
    }

    /// A pointer to a function of the library points to one that calls it.
    pub(super) fn wrapper(&mut self, builtin: FunctionId, span: Span) -> Option<FunctionId> {
        let scopes::Function { name, signature, .. } = self.symbols.functions[builtin].clone();
        if signature.is_variadic {
            let error = Diagnostic::error(span, format!("`{name}` is a function, not a value"));
            return self.fail(error.hint(format!("call it: `{name}(…)`")));
        }
        if let Some((id, _)) = self.symbols.functions.iter().find(|(_, it)| it.is_hidden && it.name == name) {
            return Some(id);
        }
        let id = self.add_function(&name, span, signature.clone());
        let mut parameters = Vec::new();
        let mut arguments = Vec::new();
        for of in &signature.parameters {
            let variable = self.symbols.to_mut().add_temporary(span, of.clone(), Some(id));
            let place = self.variable_term(variable, span);
            parameters.push(variable);
            arguments.push(self.add(Node::Read(place), of.clone(), span));
        }
        let call = self.library_call(builtin, arguments, span)?;
        let action =
            self.typed.actions.alloc(ActionNode { action: Action::Return(Some(call)), keyword: span, span });
        self.typed.bodies.push(Body {
            function: id,
            lengths: Vec::new(),
            actions: vec![action],
            closing_brace: span,
        });
        let wrapper = &mut self.symbols.to_mut().functions[id];
        wrapper.parameters = parameters;
        wrapper.is_defined = true;
        wrapper.is_hidden = true;
        wrapper.first_use = Some(span);
        Some(id)
    }

    /// What can be checked only once every definition has been seen.
    pub(super) fn link_functions(&mut self) {
        for &item in &self.tree.library {
            let Statement::Function(function) = &self.tree.statements[item].statement else { continue };
            let linked = function.header.declarator.ident.and_then(|ident| self.linked.get(&ident.name));
            if let Some(&Linked { symbol: Symbol::Function(id), .. }) = linked
                && self.symbols.functions[id]
                    .builtin
                    .is_some_and(|it| matches!(it.routine, Routine::Compiled))
            {
                let mentions = self.symbols.mentions.len();
                let Some(signature) = self.written_type(&function.header).signature().cloned() else {
                    continue;
                };
                self.symbols.to_mut().mentions.truncate(mentions);
                self.symbols.to_mut().functions[id].is_hidden = true;
                self.body(id, signature, function);
            }
        }
        for call in std::mem::take(&mut self.loose_calls) {
            self.check_loose_call(call);
        }
        let functions = self.symbols.functions.values().filter(|it| !it.is_defined && it.builtin.is_none());
        let missing: Vec<_> =
            functions.filter_map(|it| Some((it.first_use?, it.name.clone(), it.span))).collect();
        for (used_at, name, declared_at) in missing {
            let is_doubtful = self.tree.names.find(&name).is_some_and(|it| self.tree.doubtful.contains(&it));
            if let Some(feature) = Feature::of_name(&name) {
                self.refuse::<()>(feature, used_at);
            } else if !is_doubtful && self.errors.is_empty() {
                let error = Diagnostic::error(used_at, format!("`{name}` is declared, but never defined"));
                self.report(error.related(declared_at, "this is only its prototype"));
            }
        }
    }
}
