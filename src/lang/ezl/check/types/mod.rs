//! Resolves names, finds types, and reports the catalogue of errors and warnings.

mod calls;
mod expressions;
mod statements;
mod switch;

use super::scopes::{FunctionId, Role, Symbol, Symbols, VariableId};
use crate::lang::common::{Ident, MOST_DIAGNOSTICS, Name, Setting, SettingValue};
use crate::lang::ezl::syntax::tree::{Statement, Tree};
use crate::lang::ezl::syntax::unsupported::{Feature, Unsupported};
use crate::lang::ezl::syntax::value::{Type, Value};
use crate::machine::Int;
use crate::source::wording::did_you_mean;
use crate::source::{Diagnostic, Span};

pub fn check(tree: &mut Tree, settings: &[Setting], diagnostics: &mut Vec<Diagnostic>) -> Symbols {
    let settings: Vec<_> = settings.iter().map(|it| (tree.names.intern(&it.name), it.value())).collect();
    let (unsupported, visible) = (std::mem::take(&mut tree.unsupported), vec![Vec::new(); tree.names.len()]);
    let (symbols, declared, initialised, switches, reported) = Default::default();
    let mut checker = Checker {
        tree,
        symbols,
        diagnostics,
        unsupported,
        visible,
        declared,
        scope_start: 0,
        initialised,
        function: None,
        loops: 0,
        switches,
        initialising: None,
        reported,
    };
    checker.program(&settings);
    checker.symbols
}

struct Checker<'a> {
    tree: &'a Tree,
    symbols: Symbols,
    diagnostics: &'a mut Vec<Diagnostic>,
    unsupported: Unsupported,
    /// By name: what it means, from the outermost scope in, each with its place in `declared`.
    visible: Vec<Vec<(Symbol, usize)>>,
    /// The names of the open scopes, of which the innermost starts at `scope_start`.
    declared: Vec<Name>,
    scope_start: usize,
    /// The locals in scope that have initialisers, which no label may jump past.
    initialised: Vec<VariableId>,
    function: Option<FunctionId>,
    loops: usize,
    switches: Vec<switch::OpenSwitch>,
    /// The variable whose initialiser is being checked.
    initialising: Option<VariableId>,
    /// The undeclared names that have had their error.
    reported: std::collections::HashSet<(Name, Option<FunctionId>)>,
}

impl Checker<'_> {
    fn program(&mut self, settings: &[(Name, SettingValue)]) {
        let tree = self.tree;
        let globals = tree.items.iter().flat_map(|&item| match &tree.statements[item].statement {
            Statement::Declare(declarators) => &declarators[..],
            _ => &[],
        });
        for (name, value) in settings {
            if !globals.clone().any(|&it| tree.declarators[it].ident.name == *name)
                && self.visible[name.index()].is_empty()
            {
                let declared = if matches!(value, SettingValue::Bool(_)) { Type::Bool } else { Type::Int };
                self.declare_variable(
                    Ident { name: *name, span: Span::default() },
                    Some(declared),
                    Role::Variable,
                );
            }
        }
        tree.items.iter().for_each(|&item| self.item(item));
        settings.iter().for_each(|(name, value)| self.preset(*name, value));
        self.warn_of_the_unused();
    }

    fn preset(&mut self, name: Name, value: &SettingValue) {
        let Some(&(Symbol::Variable(id), _)) = self.visible[name.index()].first() else { return };
        let variable = &mut self.symbols.variables[id];
        let value = match *value {
            SettingValue::Bool(value) => Some(Value::bool(value)),
            SettingValue::Int(Int::Small(number)) => number.try_into().ok().map(Value::int),
            SettingValue::Int(Int::Big(_)) => None,
        };
        variable.preset = value.map(|value| value.convert(variable.value_type()));
        if value.is_none() {
            let message = format!("the value that --set gives `{}` does not fit in an `int`", variable.name);
            self.diagnostics.push(Diagnostic::error(variable.span, message));
        }
    }

    fn warn_of_the_unused(&mut self) {
        let variables =
            self.symbols.variables.values().filter(|it| !it.is_read && it.role != Role::Parameter);
        let variables =
            variables.map(|it| Diagnostic::warning(it.span, format!("`{}` is never read", it.name)));
        let functions =
            self.symbols.functions.iter().filter(|(id, it)| !it.is_called && self.symbols.main != Some(*id));
        let functions =
            functions.map(|(_, it)| Diagnostic::warning(it.span, format!("`{}` is never called", it.name)));
        self.diagnostics.extend(variables.take(MOST_DIAGNOSTICS).chain(functions.take(MOST_DIAGNOSTICS)));
    }

    /// Returns the type of what has had its error.
    fn report(&mut self, error: Diagnostic) -> Option<Type> {
        if self.diagnostics.len() < MOST_DIAGNOSTICS {
            self.diagnostics.push(error);
        }
        None
    }

    fn unsupported(&mut self, feature: Feature, span: Span) -> Option<Type> {
        self.unsupported.name(feature, span).and_then(|error| self.report(error))
    }

    fn scoped(&mut self, check: impl FnOnce(&mut Self)) {
        let (outer_start, initialised) =
            (std::mem::replace(&mut self.scope_start, self.declared.len()), self.initialised.len());
        check(self);
        for name in self.declared.drain(self.scope_start..) {
            self.visible[name.index()].pop();
        }
        self.initialised.truncate(initialised);
        self.scope_start = outer_start;
    }

    fn span_of(&self, symbol: Symbol) -> Span {
        match symbol {
            Symbol::Variable(id) => self.symbols.variables[id].span,
            Symbol::Function(id) => self.symbols.functions[id].span,
            Symbol::Builtin(_) | Symbol::Constant(_) => Span::default(),
        }
    }

    fn declare(&mut self, ident: Ident, symbol: Symbol) {
        if let Some(&(earlier, _)) =
            self.visible[ident.name.index()].last().filter(|it| it.1 >= self.scope_start)
        {
            let name = &self.tree.names[ident.name];
            let error = Diagnostic::error(ident.span, format!("`{name}` is already declared in this scope"));
            self.report(
                error
                    .related(self.span_of(earlier), format!("the first `{name}` is here"))
                    .hint("choose another name"),
            );
        }
        self.visible[ident.name.index()].push((symbol, self.declared.len()));
        self.declared.push(ident.name);
    }

    fn declare_variable(&mut self, ident: Ident, declared: Option<Type>, role: Role) -> VariableId {
        let id = self.symbols.add_variable(
            &self.tree.names[ident.name],
            ident.span,
            declared,
            role,
            self.function,
        );
        self.symbols.variables[id].shadows = self.visible[ident.name.index()].len();
        self.declare(ident, Symbol::Variable(id));
        id
    }

    fn find(&self, name: Name) -> Option<Symbol> {
        self.visible[name.index()].last().map(|entry| entry.0)
    }

    fn undeclared(&mut self, ident: Ident) -> Option<Type> {
        let is_news =
            !self.tree.doubtful.contains(&ident.name) && self.reported.insert((ident.name, self.function));
        if !is_news || self.tree.has_extra_brace || self.diagnostics.len() >= MOST_DIAGNOSTICS {
            return None;
        }
        let (names, name) = (&self.tree.names, &self.tree.names[ident.name]);
        let in_scope = self.declared.iter().map(|&it| &names[it]).chain(["printf", "scanf", "true", "false"]);
        let error = Diagnostic::error(ident.span, format!("`{name}` is not declared"));
        let error = match self
            .tree
            .declarators
            .values()
            .find(|it| it.ident.name == ident.name)
            .map(|it| it.ident.span)
        {
            Some(later) if later.start() > ident.span.start() => error
                .related(later, "it is declared later, here")
                .hint("a name must be declared before it is used"),
            Some(earlier) => error.related(earlier, format!("this `{name}` lives only in its own block")),
            None => error.maybe_hint(did_you_mean(name, in_scope)),
        };
        self.report(error)
    }
}
