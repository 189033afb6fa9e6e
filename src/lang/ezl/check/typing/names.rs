//! Scopes, and what a name means in them.

use std::borrow::Cow;

use super::{Access, Checker, Entry};
use crate::lang::common::{Ident, MOST_DIAGNOSTICS, Name};
use crate::lang::ezl::check::library::Stream;
use crate::lang::ezl::check::scopes::{Mention, Named, Role, Symbol, Text, VariableId};
use crate::lang::ezl::check::typed::{Node, TermId};
use crate::lang::ezl::check::types::{Length, Type};
use crate::lang::ezl::syntax::{Feature, Scalar, headers};
use crate::source::wording::did_you_mean;
use crate::source::{Diagnostic, Span};

/// A tag does not hide a variable of its name, nor the other way round.
#[derive(Clone, Copy, PartialEq)]
pub enum Space {
    Ordinary,
    Tags,
}

pub struct Scopes {
    /// By space and name: what it means, from the outermost scope in.
    visible: [Vec<Vec<Entry>>; 2],
    /// The names of the open scopes, of which the innermost starts at `start`.
    declared: Vec<(Space, Name)>,
    start: usize,
    /// Where the innermost ends in the text.
    end: usize,
}

impl Scopes {
    pub fn new(names: usize) -> Self {
        let visible = [vec![Vec::new(); names], vec![Vec::new(); names]];
        Self { visible, declared: Vec::new(), start: 0, end: usize::MAX }
    }

    pub(super) fn find(&self, space: Space, name: Name) -> Option<&Entry> {
        self.visible[space as usize][name.index()].last()
    }

    pub(super) fn find_here(&self, space: Space, name: Name) -> Option<&Entry> {
        self.find(space, name).filter(|entry| entry.position >= self.start)
    }
}

impl Checker<'_> {
    pub(super) fn scoped<T>(&mut self, extent: Span, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer_start = std::mem::replace(&mut self.scopes.start, self.scopes.declared.len());
        let outer_end = std::mem::replace(&mut self.scopes.end, extent.end());
        let passed = self.passed.len();
        let checked = check(self);
        for (space, name) in self.scopes.declared.drain(self.scopes.start..) {
            self.scopes.visible[space as usize][name.index()].pop();
        }
        self.passed.truncate(passed);
        self.scopes.start = outer_start;
        self.scopes.end = outer_end;
        checked
    }

    pub(super) fn enter(&mut self, name: Name, symbol: Symbol, declared_at: Option<Span>) {
        let space = if matches!(symbol, Symbol::Tag(..)) { Space::Tags } else { Space::Ordinary };
        let entry = Entry { symbol, declared_at, position: self.scopes.declared.len() };
        self.scopes.visible[space as usize][name.index()].push(entry);
        self.scopes.declared.push((space, name));
    }

    pub(super) fn declare(&mut self, ident: Ident, symbol: Symbol) {
        if !matches!(symbol, Symbol::Tag(..))
            && let Some(earlier) = self.scopes.find_here(Space::Ordinary, ident.name)
        {
            self.redeclared(ident, earlier.declared_at);
        }
        if !matches!(symbol, Symbol::Variable(_)) {
            let name = self.tree.names[ident.name].to_owned();
            let start = if self.context.function.is_some() { ident.span.start() } else { 0 };
            self.symbols.to_mut().named.push(Named {
                name,
                symbol: symbol.clone(),
                scope: start..self.scopes.end,
            });
        }
        self.mention(ident.span, &symbol, Some(ident.span));
        self.enter(ident.name, symbol, Some(ident.span));
    }

    pub(super) fn redeclared(&mut self, ident: Ident, earlier: Option<Span>) {
        let name = &self.tree.names[ident.name];
        let error = Diagnostic::error(ident.span, format!("`{name}` is already declared in this scope"));
        let error = error.related(earlier.unwrap_or_default(), format!("the first `{name}` is here"));
        self.report(error.hint("choose another name"));
    }

    pub(super) fn declare_variable(&mut self, ident: Ident, of: Type, role: Role) -> VariableId {
        let symbols = self.symbols.to_mut();
        let id =
            symbols.add_variable(&self.tree.names[ident.name], ident.span, of, role, self.context.function);
        symbols.variables[id].shadows =
            self.scopes.visible[Space::Ordinary as usize][ident.name.index()].len();
        self.declare(ident, Symbol::Variable(id));
        id
    }

    pub(super) fn mention(&mut self, at: Span, symbol: &Symbol, declared_at: Option<Span>) {
        let is_hidden = self.context.function.is_some_and(|id| self.symbols.functions[id].is_hidden);
        if let Cow::Owned(symbols) = &mut self.symbols
            && !is_hidden
        {
            symbols.mentions.push(Mention { at, symbol: symbol.clone(), declared_at });
        }
    }

    pub(super) fn look_up(&mut self, space: Space, ident: Ident) -> Option<Symbol> {
        let Entry { symbol, declared_at, .. } = self.scopes.find(space, ident.name)?.clone();
        self.mention(ident.span, &symbol, declared_at);
        Some(symbol)
    }

    pub(super) fn name(&mut self, ident: Ident, is_called: bool) -> Option<TermId> {
        let text = &self.tree.names[ident.name];
        let symbol = match self.look_up(Space::Ordinary, ident) {
            Some(symbol) => symbol,
            None if matches!(text, "__func__" | "__FUNCTION__" | "__PRETTY_FUNCTION__") => {
                let name = self.context.function.map_or("", |id| &self.symbols.functions[id].name);
                return Some(self.text_literal(name.as_bytes().to_vec(), ident.span));
            }
            None => self.built_in(ident, is_called).or_else(|| self.undeclared(ident))?,
        };
        match symbol {
            Symbol::Variable(variable) => {
                self.accesses.push(Access { variable, is_write: false });
                let is_its_own_value = self.initialising == Some(variable);
                self.note(variable, |it| it.may_be_unset |= is_its_own_value && !it.is_static);
                Some(self.variable_term(variable, ident.span))
            }
            Symbol::Function(function) => Some(self.function_term(function, ident.span)),
            Symbol::Constant(value) => Some(self.literal(value, ident.span)),
            _ => self.fail(Diagnostic::error(ident.span, format!("`{text}` is a type, not a value"))),
        }
    }

    fn built_in(&mut self, ident: Ident, is_called: bool) -> Option<Symbol> {
        let text = &self.tree.names[ident.name];
        let stream = Stream::ALL.into_iter().find(|stream| stream.name() == text);
        let symbol = match headers::constant(text).or(stream.map(|it| it.address().value())) {
            Some(value) => Symbol::Constant(value),
            None => Symbol::Function(self.implicit_function(ident, is_called)?),
        };
        let declared_at =
            self.tree.declared.get(&ident.name).filter(|_| self.defined.contains_key(&ident.name));
        self.mention(ident.span, &symbol, declared_at.copied());
        Some(symbol)
    }

    pub(super) fn text_literal(&mut self, mut bytes: Vec<u8>, span: Span) -> TermId {
        bytes.push(0);
        let of = Type::from(Scalar::Char).array(Length::Fixed(bytes.len() as u64));
        let texts = &mut self.symbols.to_mut().texts;
        let text = *self.literals.entry(bytes.clone()).or_insert_with(|| texts.alloc(Text { bytes, span }));
        self.add(Node::Text(text), of, span)
    }

    pub(super) fn refuse<T>(&mut self, feature: Feature, span: Span) -> Option<T> {
        let error = self.unsupported.name(feature, span)?;
        self.fail(error)
    }

    fn undeclared<T>(&mut self, ident: Ident) -> Option<T> {
        const COMMON: [&str; 12] = [
            "printf", "scanf", "true", "false", "NULL", "strlen", "strcpy", "strcmp", "malloc", "sqrt",
            "system", "getchar",
        ];
        let name = &self.tree.names[ident.name];
        if let Some(feature) = Feature::of_name(name) {
            return self.refuse(feature, ident.span);
        }
        let is_news = !self.tree.doubtful.contains(&ident.name)
            && self.reported.insert((ident.name, self.context.function));
        if !is_news || self.tree.has_extra_brace || self.errors.len() >= MOST_DIAGNOSTICS {
            return None;
        }
        let in_scope = self.scopes.declared.iter().map(|&(_, it)| &self.tree.names[it]).chain(COMMON);
        let error = Diagnostic::error(ident.span, format!("`{name}` is not declared"));
        let error = match self.tree.declared.get(&ident.name) {
            Some(&later) if later.start() > ident.span.start() => error
                .related(later, "it is declared later, here")
                .hint("a name must be declared before it is used"),
            Some(&earlier) => error.related(earlier, format!("this `{name}` lives only in its own block")),
            None => error.maybe_hint(did_you_mean(name, in_scope)),
        };
        self.fail(error)
    }
}
