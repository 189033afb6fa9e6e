//! Finds where a name's value will be.

use super::Translator;
use crate::lang::common::{Ident, Name};
use crate::lang::pi::check::{DeclarationId, Level, PiQuery, Role};
use crate::lang::pi::run::fast::ops::{Op, Place, Register, Unary};

impl Translator<'_> {
    pub(super) fn name_of(&self, ident: Ident) -> Name {
        self.guard.map_or(ident.name, |query| query.in_program(ident))
    }

    fn level(&self) -> Level {
        self.program.scopes.scopes[self.context.scope].level
    }

    /// The main program has no caller to take a name from, and a condition with a fault does not hold.
    pub(super) fn may_hold(&self, condition: &PiQuery) -> bool {
        let mut names = condition.terms.iter().filter_map(|(_, term)| term.used_name());
        let is_in_scope =
            |it| self.program.scopes.find(self.context.scope, condition.in_program(it)).is_some();
        self.level() > Level::TOP || names.all(is_in_scope)
    }

    /// `None` if it must be looked for among the callers as the program runs.
    pub(super) fn declaration_of(&mut self, name: Name) -> Option<DeclarationId> {
        let scopes = &self.program.scopes;
        if let Some(declaration) = scopes.find(self.context.scope, name) {
            return Some(declaration);
        }
        // Every call inherits the main program's names, so if only that declares it, it is that or nothing.
        match scopes.sole_global(name).filter(|_| self.level() > Level::TOP) {
            Some((declaration, seen_in)) => {
                self.out.emit(Op::CalledFrom { first: seen_in.start, end: seen_in.end });
                Some(declaration)
            }
            None => {
                if self.level() > Level::TOP {
                    self.homes.share_all_named(self.program, name);
                }
                None
            }
        }
    }

    pub(super) fn place(&mut self, ident: Ident) -> Place {
        let name = self.name_of(ident);
        let declaration = self.declaration_of(name);
        self.place_of(name, declaration)
    }

    /// For a name that must have a cell.
    pub(super) fn variable(&mut self, ident: Ident) -> Place {
        let name = self.name_of(ident);
        let declaration = self.declaration_of(name);
        let place = self.place_of(name, declaration);
        let role = declaration.map(|it| self.program.scopes.declarations[it].role);
        if role != Some(Role::Variable) && !matches!(place, Place::Bound(_)) {
            self.out.emit(Op::Stop);
        }
        place
    }

    /// A register with E[w].
    pub(super) fn binding(&mut self, ident: Ident) -> Register {
        let name = self.name_of(ident);
        let declaration = self.declaration_of(name);
        declaration.into_iter().for_each(|it| self.homes.share(it));
        match self.place_of(name, declaration) {
            Place::Bound(binding) => binding,
            // A constant or parameter, which is its own binding.
            place => self.value_in(place),
        }
    }

    fn place_of(&mut self, name: Name, declaration: Option<DeclarationId>) -> Place {
        let Some(id) = declaration else {
            let to = self.reserve(1);
            self.out.emit(Op::Inherited { to, name });
            return Place::Bound(to);
        };
        let declared = &self.program.scopes.declarations[id];
        let register = Register(declared.offset);
        match (declared.level, self.homes.holds_value(id, declared.role)) {
            (level, true) if level == self.level() => Place::Local(register),
            (level, false) if level == self.level() => Place::Bound(register),
            (Level::TOP, true) => Place::Global(register),
            (Level::TOP, false) => Place::Bound(self.value_in(Place::Global(register))),
            (level, _) => {
                self.homes.share(id);
                let to = self.reserve(1);
                self.out.emit(Op::Outer { to, level, offset: declared.offset });
                Place::Bound(to)
            }
        }
    }

    pub(super) fn value_in(&mut self, place: Place) -> Register {
        let (op, from): (fn(_) -> _, _) = match place {
            Place::Local(register) | Place::Spent(register) => return register,
            Place::Global(from) => (Op::GetGlobal, from),
            Place::Bound(from) => (Op::Read, from),
        };
        let to = self.reserve(1);
        self.out.emit(op(Unary { to, from }));
        to
    }
}
