//! Resolves names before the run, and gives every binding its place in a frame.

use indexmap::IndexMap;

use super::scopes::{
    Declaration, DeclarationId, Facts, Level, Origin, OriginId, Preset, Role, Scope, ScopeId, Scopes,
};
use crate::lang::common::{Ident, Name, Setting, SettingValue, deep, id_at, index_of};
use crate::lang::pi::syntax::{Sort, Term, TermId, Terms};
use crate::source::Span;

pub fn resolve(text: &str, terms: &mut Terms, root: TermId, settings: &[Setting]) -> Scopes {
    let is_imp0 = terms.iter().all(|(_, term)| term.sort() != Sort::Declaration);
    let presets = presets(terms, is_imp0, settings);
    let mut resolver = Resolver {
        text,
        terms,
        scopes: Scopes {
            is_imp0,
            facts: vec![Facts::default(); terms.len()],
            meanings: vec![Vec::new(); terms.names.len()],
            ranks: ranks(terms),
            ..Scopes::default()
        },
        declaring: vec![None; terms.names.len()],
    };
    resolver.program(root, presets);
    resolver.scopes
}

/// A name that is bound before state 0.
struct PresetName {
    ident: Ident,
    value: Option<SettingValue>,
}

fn presets(terms: &mut Terms, is_imp0: bool, settings: &[Setting]) -> Vec<PresetName> {
    let mut presets = IndexMap::new();
    if is_imp0 {
        let mut uses: Vec<Ident> = terms.iter().filter_map(|(_, term)| term.used_name()).collect();
        uses.sort_by_key(|ident| ident.span.start());
        for ident in uses {
            presets.entry(ident.name).or_insert(PresetName { ident, value: None });
        }
    }
    for setting in settings {
        let ident = Ident { name: terms.names.intern(&setting.name), span: Span::default() };
        presets.entry(ident.name).or_insert(PresetName { ident, value: None }).value = Some(setting.value());
    }
    presets.into_values().collect()
}

fn ranks(terms: &Terms) -> Vec<u32> {
    let mut sorted: Vec<Name> = terms.names.all().collect();
    sorted.sort_by_key(|&name| &terms.names[name]);
    let mut ranks = vec![0; sorted.len()];
    for (rank, name) in (0..).zip(sorted) {
        ranks[name.index()] = rank;
    }
    ranks
}

/// Where in the program a term stands.
#[derive(Clone, Copy)]
struct Place {
    scope: ScopeId,
    block_end: Option<Span>,
    outermost: bool,
}

/// A `Bind` or `Rbnd`.
struct Binding {
    term: TermId,
    ident: Ident,
    role: Role,
    value: TermId,
}

struct Resolver<'a> {
    text: &'a str,
    terms: &'a Terms,
    scopes: Scopes,
    /// By name: a declaration of it that is being made, and is not yet in scope.
    declaring: Vec<Option<DeclarationId>>,
}

impl Resolver<'_> {
    fn program(&mut self, root: TermId, presets: Vec<PresetName>) {
        let names = presets.iter().map(|preset| (preset.ident, Role::Variable));
        let outermost = self.declare(Scope::default(), names);
        let place = Place { scope: self.open(outermost), block_end: None, outermost: true };
        for PresetName { ident, value } in presets {
            let origin = self.origin(Some(ident), ident.span, place);
            self.scopes.presets.push(Preset { origin, value });
        }
        match self.terms[root].sort() {
            Sort::Declaration => _ = self.declaration(root, None, place),
            _ => self.term(root, place),
        }
        self.facts(root).is_statement |= self.terms[root].sort() == Sort::Expression;
    }

    fn facts(&mut self, term: TermId) -> &mut Facts {
        &mut self.scopes.facts[index_of(term)]
    }

    fn term(&mut self, id: TermId, place: Place) {
        let term = &self.terms[id];
        let span = self.terms.span(id);
        self.facts(id).is_statement =
            term.sort() == Sort::Command && !matches!(term, Term::CSeq(..)) && !span.is_empty();
        if let Some(ident) = term.used_name() {
            self.use_name(id, ident.name, place);
        }
        if let Term::Return(_) = term {
            match self.scopes.scopes[place.scope].procedure {
                Some(abs) => self.facts(abs).is_function = true,
                None => self.scopes.stray_returns.push(id),
            }
        }
        deep(|| match *term {
            Term::Blk(declaration, body, end) => {
                let place = Place { block_end: Some(end), ..place };
                let scope = self.declaration(declaration, Some(span), place);
                self.body(id, body, scope, place);
            }
            Term::Ref(initial) => self.allocation(id, initial, None, place),
            _ => {
                let outermost = place.outermost && !matches!(term, Term::Loop(..) | Term::Cond(..));
                for child in term.children() {
                    self.term(child, Place { outermost, ..place });
                }
            }
        });
    }

    fn use_name(&mut self, id: TermId, name: Name, place: Place) {
        let declaration = self.scopes.find(place.scope, name);
        let level = self.scopes.scopes[place.scope].level;
        let hidden_sibling = self.declaring[name.index()]
            .filter(|&sibling| declaration.is_none() && self.scopes.declarations[sibling].level == level);
        *self.facts(id) = Facts { declaration, hidden_sibling, level, ..*self.facts(id) };
    }

    fn allocation(&mut self, id: TermId, initial: TermId, variable: Option<Ident>, place: Place) {
        self.facts(id).origin = Some(self.origin(variable, self.terms.span(id), place));
        self.term(initial, place);
    }

    fn origin(&mut self, variable: Option<Ident>, span: Span, place: Place) -> OriginId {
        let outermost = place.outermost && variable.is_some();
        self.scopes.origins.alloc(Origin { variable, span, freed_at: place.block_end, outermost })
    }

    /// Resolves the values, which do not see one another, and returns the scope that they make.
    fn declaration(&mut self, id: TermId, block: Option<Span>, place: Place) -> Scope {
        let bindings: Vec<_> =
            self.terms.bindings_in(id).into_iter().filter_map(|id| self.binding(id)).collect();
        let scope = self.declare(self.inside(place.scope), bindings.iter().map(|it| (it.ident, it.role)));
        let mut hidden = Vec::new();
        for (binding, &declaration) in bindings.iter().zip(&scope.declarations) {
            hidden.push(self.declaring[binding.ident.name.index()].replace(declaration));
        }
        let mut previous = block;
        for (binding, &declaration) in bindings.iter().zip(&scope.declarations) {
            // A declaration on the line of the one before belongs to the same statement.
            let span = self.terms.span(binding.term);
            let between = previous.replace(span).and_then(|it| self.text.get(it.start()..span.start()));
            self.facts(binding.term).is_statement = between.is_none_or(|text| text.contains('\n'));
            self.facts(binding.term).declaration = Some(declaration);
            self.bound_value(binding, declaration, place);
        }
        for (binding, outer) in bindings.iter().zip(hidden).rev() {
            self.declaring[binding.ident.name.index()] = outer;
        }
        scope
    }

    fn bound_value(&mut self, binding: &Binding, declaration: DeclarationId, place: Place) {
        let value = binding.value;
        match self.terms[value] {
            Term::Ref(initial) => self.allocation(value, initial, Some(binding.ident), place),
            Term::Abs(ref formals, body, end) => {
                self.facts(value).declaration = Some(declaration);
                self.scopes.declarations[declaration].abs = Some(value);
                self.facts(body).body_of = Some(binding.ident.name);
                let itself = (binding.role == Role::RecursiveProcedure).then_some(declaration);
                let scope = self.parameters(value, place.scope, itself, formals);
                self.body(value, body, scope, Place { block_end: Some(end), outermost: false, ..place });
            }
            _ => self.term(value, place),
        }
    }

    fn binding(&self, term: TermId) -> Option<Binding> {
        let (Term::Bind(ident, value) | Term::Rbnd(ident, value)) = self.terms[term] else { return None };
        let role = match (&self.terms[term], &self.terms[value]) {
            (Term::Rbnd(..), _) => Role::RecursiveProcedure,
            (_, Term::Ref(_)) => Role::Variable,
            (_, Term::Abs(..)) => Role::Procedure,
            _ => Role::Constant,
        };
        Some(Binding { term, ident, role, value })
    }

    /// A recursive procedure's own name needs no binding in its frame: it means the declaration.
    fn parameters(
        &mut self,
        abs: TermId,
        parent: ScopeId,
        itself: Option<DeclarationId>,
        formals: &[Ident],
    ) -> Scope {
        let level = Level(self.scopes.scopes[parent].level.0 + 1);
        let scope = Scope { parent: Some(parent), level, procedure: Some(abs), ..Scope::default() };
        let mut scope = self.declare(scope, formals.iter().map(|&formal| (formal, Role::Parameter)));
        scope.declarations.splice(0..0, itself);
        scope
    }

    fn inside(&self, parent: ScopeId) -> Scope {
        Scope { parent: Some(parent), declarations: Vec::new(), ..self.scopes.scopes[parent] }
    }

    fn declare(&mut self, mut scope: Scope, names: impl Iterator<Item = (Ident, Role)>) -> Scope {
        let first_sibling = id_at(self.scopes.declarations.len());
        for (ident, role) in names {
            scope.declarations.push(self.scopes.declarations.alloc(Declaration {
                ident,
                role,
                level: scope.level,
                procedure: scope.procedure,
                offset: scope.binding_count,
                first_sibling,
                abs: None,
            }));
            scope.binding_count += 1;
        }
        scope
    }

    fn open(&mut self, scope: Scope) -> ScopeId {
        let id = id_at(self.scopes.scopes.len());
        for &declaration in &scope.declarations {
            let name = self.scopes.declarations[declaration].ident.name;
            self.scopes.meanings[name.index()].push((id, Some(declaration)));
        }
        self.scopes.scopes.alloc(scope)
    }

    fn body(&mut self, owner: TermId, body: TermId, scope: Scope, place: Place) {
        let scope = self.open(scope);
        self.facts(owner).scope = Some(scope);
        self.term(body, Place { scope, ..place });
        let next_scope = id_at(self.scopes.scopes.len());
        for &declaration in &self.scopes.scopes[scope].declarations {
            let name = self.scopes.declarations[declaration].ident.name;
            let outer = self.scopes.find(place.scope, name);
            self.scopes.meanings[name.index()].push((next_scope, outer));
        }
    }
}
