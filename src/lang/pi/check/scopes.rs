//! What is known about a program's names before it runs. [`super::names`] works it out.

use std::ops::Range;

use la_arena::{Arena, Idx};

use crate::lang::common::{Ident, Name, SettingValue, id_at, index_of};
use crate::lang::pi::syntax::TermId;
use crate::source::Span;

pub type DeclarationId = Idx<Declaration>;
pub type ScopeId = Idx<Scope>;
pub type OriginId = Idx<Origin>;

/// How many procedures enclose a place in the text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(pub u32);

impl Level {
    pub const TOP: Level = Level(0);

    pub fn outer(self) -> Level {
        Level(self.0.saturating_sub(1))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Variable,
    Constant,
    Parameter,
    Procedure,
    RecursiveProcedure,
}

impl Role {
    pub fn is_procedure(self) -> bool {
        matches!(self, Role::Procedure | Role::RecursiveProcedure)
    }
}

#[derive(Debug)]
pub struct Declaration {
    pub ident: Ident,
    pub role: Role,
    pub level: Level,
    /// The `Abs` whose body declares it.
    pub procedure: Option<TermId>,
    /// Its place among the bindings of its procedure's frame.
    pub offset: u32,
    /// The first of the declarations made together with it, which are numbered in a row.
    pub first_sibling: DeclarationId,
    /// For a procedure, its `Abs`.
    pub abs: Option<TermId>,
}

/// Numbered in order of their place in the text.
#[derive(Debug, Default)]
pub struct Scope {
    pub parent: Option<ScopeId>,
    pub declarations: Vec<DeclarationId>,
    pub level: Level,
    /// The `Abs` whose body it is in.
    pub procedure: Option<TermId>,
    /// How many bindings its frame has while it is the innermost scope.
    pub binding_count: u32,
}

/// Where cells come from: a `Ref`, or a name bound before state 0.
#[derive(Debug)]
pub struct Origin {
    pub variable: Option<Ident>,
    pub span: Span,
    /// The end of the block that frees its cells.
    pub freed_at: Option<Span>,
    /// Outside every loop, branch and procedure.
    pub outermost: bool,
}

/// A variable that is bound before state 0.
#[derive(Debug)]
pub struct Preset {
    pub origin: OriginId,
    /// From `--set`.
    pub value: Option<SettingValue>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Facts {
    /// The declaration that the term makes, belongs to or refers to. A name that no enclosing
    /// scope declares has none, and is looked for among the callers' names.
    pub declaration: Option<DeclarationId>,
    /// For a `Blk` or `Abs`, the scope of its body.
    pub scope: Option<ScopeId>,
    /// For a `Ref`.
    pub origin: Option<OriginId>,
    /// For a procedure's body, its name.
    pub body_of: Option<Name>,
    /// For an undeclared name in a declaration, the one beside it that it seems to mean.
    pub hidden_sibling: Option<DeclarationId>,
    /// For a use of a name.
    pub level: Level,
    pub is_statement: bool,
    /// For an `Abs`: its own body has a `Return`.
    pub is_function: bool,
}

#[derive(Debug, Default)]
pub struct Scopes {
    pub declarations: Arena<Declaration>,
    pub scopes: Arena<Scope>,
    pub origins: Arena<Origin>,
    pub presets: Vec<Preset>,
    /// The program has no declaration, so all its names are presets.
    pub is_imp0: bool,
    /// Those outside every procedure.
    pub stray_returns: Vec<TermId>,
    /// By term.
    pub facts: Vec<Facts>,
    /// By name: from each listed scope on, up to the next, the name means this declaration.
    pub meanings: Vec<Vec<(ScopeId, Option<DeclarationId>)>>,
    /// By name: its place in code-point order.
    pub ranks: Vec<u32>,
}

impl Scopes {
    pub fn outermost() -> ScopeId {
        id_at(0)
    }

    #[inline]
    pub fn facts(&self, term: TermId) -> &Facts {
        &self.facts[index_of(term)]
    }

    /// The scope that a `Blk` or `Abs` opens.
    #[inline]
    pub fn opened_by(&self, term: TermId) -> ScopeId {
        self.facts(term).scope.unwrap_or(Self::outermost())
    }

    /// The declaration that `name` means in the text of `scope`.
    pub fn find(&self, scope: ScopeId, name: Name) -> Option<DeclarationId> {
        let meanings = &self.meanings[name.index()];
        meanings[..meanings.partition_point(|&(from, _)| from <= scope)].last()?.1
    }

    /// Any declaration of `name`, in or out of scope.
    pub fn find_anywhere(&self, name: Name) -> Option<&Declaration> {
        Some(&self.declarations[self.first_declaration(name)?])
    }

    pub fn first_declaration(&self, name: Name) -> Option<DeclarationId> {
        self.meanings[name.index()].iter().find_map(|&(_, declaration)| declaration)
    }

    /// The declaration of a name that only the main program declares, once, and the scopes that see it.
    pub fn sole_global(&self, name: Name) -> Option<(DeclarationId, Range<ScopeId>)> {
        let meanings = &self.meanings[name.index()];
        let id = self.first_declaration(name).filter(|&id| self.declarations[id].level == Level::TOP)?;
        // A recursive procedure sees itself too, in a scope that comes before its block's.
        let [.., (first, Some(_)), (end, None)] = meanings[..] else { return None };
        meanings.iter().all(|&(_, other)| other.is_none_or(|other| other == id)).then_some((id, first..end))
    }

    /// Whether `name`, which the text of `scope` does not see, is a variable of the procedure around it.
    pub fn is_declared_elsewhere_in_procedure(&self, scope: ScopeId, name: Name) -> bool {
        let is_own = |id: DeclarationId| {
            let declaration = &self.declarations[id];
            declaration.role == Role::Variable && declaration.procedure == self.scopes[scope].procedure
        };
        self.find(scope, name).is_none()
            && self.meanings[name.index()].iter().filter_map(|&(_, id)| id).any(is_own)
    }

    /// The declarations in `scope` and around it, each before any that it shadows.
    pub fn enclosing(&self, scope: ScopeId) -> impl Iterator<Item = DeclarationId> {
        std::iter::successors(Some(scope), |&scope| self.scopes[scope].parent)
            .flat_map(|scope| self.scopes[scope].declarations.iter().rev().copied())
    }
}
