//! Declarations of variables and types, and the program as a whole.

use super::Checker;
use super::names::Space;
use super::written::LARGEST_OBJECT;
use crate::lang::common::{Ident, Name, SettingValue};
use crate::lang::ezl::check::scopes::{Role, Symbol, VariableId};
use crate::lang::ezl::check::typed::{Action, ActionNode, Declared};
use crate::lang::ezl::check::types::{Form, Length, Type};
use crate::lang::ezl::syntax::tree::{
    Base, Declaration, Declarator, Initialiser, Statement, StatementId, Storage,
};
use crate::lang::ezl::syntax::{Scalar, Value};
use crate::machine::Int;
use crate::source::{Diagnostic, Span};

/// A global or a function, which may be declared many times.
#[derive(Clone)]
pub struct Linked {
    pub symbol: Symbol,
    pub span: Span,
    pub is_static: bool,
    pub has_initialiser: bool,
}

impl Checker<'_> {
    pub(super) fn program(&mut self, settings: &[(Name, SettingValue)]) {
        let tree = self.tree;
        let mut globals = std::collections::HashSet::new();
        for &item in &tree.items {
            match &tree.statements[item].statement {
                Statement::Declare(it) => {
                    globals.extend(it.declarators.iter().filter_map(|it| Some(it.ident?.name)))
                }
                Statement::Function(function) => {
                    let header = &function.header;
                    let is_void =
                        matches!(header.specifiers.base, Base::Void) && header.declarator.derived.len() == 1;
                    self.defined.extend(header.declarator.ident.map(|ident| (ident.name, is_void)));
                }
                _ => {}
            }
        }
        for (name, value) in settings {
            if globals.insert(*name) {
                let of = if matches!(value, SettingValue::Bool(_)) { Scalar::Bool } else { Scalar::Int };
                self.declare_variable(
                    Ident { name: *name, span: Span::default() },
                    of.into(),
                    Role::Variable,
                );
            }
        }
        for &item in &tree.items {
            self.item(item);
        }
        for (name, value) in settings {
            self.preset(*name, value);
        }
        self.link_functions();
        self.order_around_calls();
        self.complete_globals();
        self.warn_of_the_unused();
    }

    fn item(&mut self, id: StatementId) {
        let node = &self.tree.statements[id];
        let message = match &node.statement {
            Statement::Function(function) => return self.function(function),
            Statement::Declare(_) | Statement::Empty | Statement::StaticAssert(_) => {
                let action = self.statement(id);
                return self.typed.start_up.push(action);
            }
            _ if self.tree.has_extra_brace => return,
            Statement::Block(_) => "a block cannot stand at global scope",
            Statement::Return(_) => "`return` is outside any function",
            _ => "a statement cannot stand at global scope",
        };
        self.report(
            Diagnostic::error(node.keyword, message).hint("put it in a function, such as `int main() { … }`"),
        );
    }

    fn preset(&mut self, name: Name, value: &SettingValue) {
        let Some(Symbol::Variable(id)) = self.scopes.find(Space::Ordinary, name).map(|it| it.symbol.clone())
        else {
            return;
        };
        let variable = &mut self.symbols.to_mut().variables[id];
        let is_wide = variable.scalar().size() > Scalar::Int.size();
        let value = match *value {
            SettingValue::Bool(value) => Some(Value::bool(value)),
            SettingValue::Int(Int::Small(number)) if is_wide => Some(Value::long(number)),
            SettingValue::Int(Int::Small(number)) => number.try_into().ok().map(Value::int),
            SettingValue::Int(Int::Big(_)) => None,
        };
        variable.preset = value.zip(variable.of.number()).map(|(value, of)| value.convert(of));
        let message = match (variable.preset, variable.of.number()) {
            (Some(_), _) => return,
            (_, None) => format!("--set can give only a number, which `{}` is not", variable.name),
            _ if is_wide => {
                format!("the value that --set gives `{}` does not fit in a `long`", variable.name)
            }
            _ => format!("the value that --set gives `{}` does not fit in an `int`", variable.name),
        };
        let error = Diagnostic::error(variable.span, message);
        self.report(error);
    }

    /// A global's type may be completed anywhere in the file.
    fn complete_globals(&mut self) {
        for id in self.symbols.globals.clone() {
            let variable = self.symbols.variables[id].clone();
            if !variable.is_defined && variable.is_read {
                let error = Diagnostic::error(
                    variable.span,
                    format!("`{}` is used, but never defined", variable.name),
                );
                self.report(error.hint("declare it once without `extern`"));
            } else if let Form::Array(element, Length::Unknown) = &variable.of.form {
                self.note(id, |it| it.of = Type::clone(element).array(Length::Fixed(1)));
            } else if variable.is_defined {
                self.require_complete(id);
            }
        }
    }

    pub(super) fn require_complete(&mut self, id: VariableId) {
        let variable = &self.symbols.variables[id];
        let is_sound = variable.of.is_complete(&self.symbols.records)
            && !(variable.is_static && variable.of.has_variable_size());
        if !is_sound {
            let variable = variable.clone();
            self.incomplete::<()>(&variable.of, variable.span, &format!("`{}`", variable.name));
            self.note(id, |it| it.of = Type::broken());
        } else if self
            .check_size(self.symbols.size_of(&variable.of).unwrap_or(0), LARGEST_OBJECT, variable.span)
            .is_none()
        {
            self.note(id, |it| it.of = Type::broken());
        }
    }

    pub(super) fn declaration(&mut self, declaration: &Declaration, span: Span) -> Action {
        let storage = declaration.specifiers.storage;
        let base = self.base_type(&declaration.specifiers, declaration.declarators.is_empty());
        let mut all = Vec::new();
        for declarator in &declaration.declarators {
            let of = self.derive(base.clone(), &declarator.derived, declarator.span);
            let mut declared = Declared { lengths: std::mem::take(&mut self.lengths), ..Declared::default() };
            let Some(ident) = declarator.ident else { continue };
            let is_variable = storage != Some(Storage::Typedef) && of.signature().is_none();
            if is_variable {
                self.variable(ident, of, storage, declarator, &mut declared);
            } else if let Some(initial) = &declarator.initial {
                self.report(Diagnostic::error(
                    self.tree.span_of(initial),
                    "only a variable can have an initial value",
                ));
            } else if storage == Some(Storage::Typedef) {
                self.typedef(ident, of);
            } else {
                self.declare_function(ident, &of, storage);
            }
            all.push(declared);
        }
        if storage == Some(Storage::Static) && self.context.function.is_some() {
            let in_scope =
                all.iter().map(|it| Declared { variable: it.variable, ..Declared::default() }).collect();
            let node = ActionNode {
                action: Action::Declare(std::mem::replace(&mut all, in_scope)),
                keyword: span,
                span,
            };
            let action = self.typed.actions.alloc(node);
            self.typed.start_up.push(action);
        }
        Action::Declare(all)
    }

    fn typedef(&mut self, ident: Ident, of: Type) {
        let earlier = self.scopes.find_here(Space::Ordinary, ident.name).map(|it| &it.symbol);
        if !matches!(earlier, Some(Symbol::Type(earlier)) if earlier.matches(&of)) {
            self.declare(ident, Symbol::Type(of));
        }
    }

    fn variable(
        &mut self,
        ident: Ident,
        mut of: Type,
        storage: Option<Storage>,
        declarator: &Declarator,
        declared: &mut Declared,
    ) {
        let name = &self.tree.names[ident.name];
        let initial = declarator.initial.as_ref();
        let is_global = self.context.function.is_none();
        let is_extern = storage == Some(Storage::Extern);
        if of.is_void() && !is_extern {
            of = self.incomplete(&of, ident.span, &format!("`{name}`")).unwrap_or_else(Type::broken);
        } else if of.is_const && initial.is_none() && !is_extern && !of.is_broken() {
            let error = Diagnostic::error(ident.span, format!("the constant `{name}` has no value"));
            self.frown(error.hint(format!("give it one: `{name} = …`")));
            of = if self.is_c() { of } else { Type::broken() };
        }
        let id = if is_global || is_extern {
            self.linked_variable(ident, of, storage, initial.is_some())
        } else {
            let id = self.declare_variable(ident, of, Role::Variable);
            self.note(id, |it| {
                it.is_static = storage == Some(Storage::Static);
                it.may_be_unset = !it.is_static && initial.is_none();
            });
            id
        };
        declared.span = initial.map_or(ident.span, |it| ident.span.to(self.tree.span_of(it)));
        if is_extern && !is_global {
            if initial.is_some() {
                self.report(Diagnostic::error(
                    declared.span,
                    "inside a function, an `extern` cannot have an initial value",
                ));
            }
            return;
        }
        declared.variable = Some(id);
        if let Some(initial) = initial {
            self.initialise_variable(id, initial, declared);
        }
        if !is_global {
            self.require_complete(id);
        }
        let variable = self.symbols.variables[id].clone();
        if !variable.is_static {
            self.passed.push(id);
            if variable.of.has_variable_size() {
                declared.size = self.size_of(&variable.of, ident.span);
            }
        }
    }

    fn initialise_variable(&mut self, id: VariableId, initial: &Initialiser, declared: &mut Declared) {
        let mut of = self.symbols.variables[id].of.clone();
        let name = format!("`{}`", self.symbols.variables[id].name);
        let outer = self.initialising.replace(id);
        declared.initial = self.initial(&mut of, initial, &name);
        self.initialising = outer;
        let values: Vec<_> = declared.initial.pieces.iter().map(|piece| piece.value).collect();
        let variable = &self.symbols.variables[id];
        if variable.is_static
            && variable.owner.is_some()
            && let Some(obstacle) = values.iter().find_map(|&it| self.constant(it).err())
            && !values.iter().any(|&it| self.term(it).of.is_broken())
        {
            let error = Diagnostic::error(
                self.term(obstacle.at).span,
                format!("{name} is `static`, so its initial value must be constant"),
            );
            self.report(error.hint("it is given once, before `main` begins"));
        }
        let constant = values.first().filter(|_| of.is_const && of.number().is_some());
        let constant = constant.and_then(|&it| self.constant(it).ok());
        if of.is_const && values.iter().any(|&it| self.term(it).of.is_broken()) {
            of = Type::broken();
        }
        self.note(id, |it| {
            it.of = of;
            it.constant = constant;
        });
    }

    fn linked_variable(
        &mut self,
        ident: Ident,
        of: Type,
        storage: Option<Storage>,
        has_initialiser: bool,
    ) -> VariableId {
        let is_definition = storage != Some(Storage::Extern) || has_initialiser;
        let is_static = storage == Some(Storage::Static);
        if let Some(earlier) = self.linked.get(&ident.name).cloned()
            && let Symbol::Variable(id) = earlier.symbol
        {
            let variable = &self.symbols.variables[id];
            let is_defined_twice = if self.is_c() {
                has_initialiser && earlier.has_initialiser
            } else {
                is_definition && variable.is_defined
            };
            let keeps_linkage = storage == Some(Storage::Extern) || is_static == earlier.is_static;
            if variable.of.matches(&of) && keeps_linkage && !is_defined_twice {
                let is_complete = variable.of.is_complete(&self.symbols.records);
                self.note(id, |it| {
                    it.is_defined |= is_definition;
                    if !is_complete {
                        it.of = of;
                    }
                });
                let has_initialiser = has_initialiser || earlier.has_initialiser;
                self.link(ident, Linked { has_initialiser, ..earlier });
                return id;
            }
        }
        self.conflict(ident);
        let owner = self.context.function.take();
        let id = self.declare_variable(ident, of, Role::Variable);
        self.context.function = owner;
        self.note(id, |it| it.is_defined = is_definition);
        self.linked.insert(
            ident.name,
            Linked { symbol: Symbol::Variable(id), span: ident.span, is_static, has_initialiser },
        );
        id
    }

    /// Reports a clash with a global or a function that is not in this scope.
    pub(super) fn conflict(&mut self, ident: Ident) {
        let Some(earlier) = self.linked.get(&ident.name) else { return };
        let is_built_in =
            matches!(earlier.symbol, Symbol::Function(id) if self.symbols.functions[id].builtin.is_some());
        if !is_built_in && self.scopes.find_here(Space::Ordinary, ident.name).is_none() {
            let message = format!("`{}` was declared as something else", &self.tree.names[ident.name]);
            self.report(Diagnostic::error(ident.span, message).related(earlier.span, "it was declared here"));
        }
    }

    /// Brings what has been declared before into this scope.
    pub(super) fn link(&mut self, ident: Ident, linked: Linked) {
        let is_here =
            match (self.scopes.find_here(Space::Ordinary, ident.name).map(|it| &it.symbol), &linked.symbol) {
                (Some(Symbol::Variable(a)), Symbol::Variable(b)) => a == b,
                (Some(Symbol::Function(a)), Symbol::Function(b)) => a == b,
                _ => false,
            };
        if is_here {
            self.mention(ident.span, &linked.symbol, Some(linked.span));
        } else {
            self.declare(ident, linked.symbol.clone());
        }
        self.linked.insert(ident.name, linked);
    }
}
