//! Types as a graph whose parts are shared, so one that doubles at each `let` stays small.

use std::collections::HashMap;

use la_arena::{Arena, ArenaMap, Idx};

use crate::lang::common::{deep, id_at};
use crate::lang::l2::syntax::{BinderId, ExprId, TypeForm};
use crate::source::Span;

pub type TypeId = Idx<Node>;

/// How many `let`s of values are open around the making of a variable. A `let` generalizes the
/// variables that are deeper than itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(u32);

impl Level {
    /// Of a type with no variables.
    const GROUND: Level = Level(0);
    pub const OUTERMOST: Level = Level(1);
    /// Of a variable that stands for every type.
    pub const GENERIC: Level = Level(u32::MAX);

    pub fn deeper(self) -> Level {
        Level(self.0 + 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Form(TypeForm<TypeId>),
    Variable,
    /// A variable that `=` compares, and so is to be int or bool.
    Comparable,
    Same(TypeId),
    /// It has had its error, and fits anywhere.
    Wrong,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    kind: Kind,
    /// No variable in it is deeper, so most walks need not enter it.
    level: Level,
    /// The part of the source that decided it.
    origin: Span,
    /// The latest walk that came here.
    walk: u32,
}

/// Why two types cannot be made the same.
#[derive(Clone, Copy)]
pub enum Clash {
    /// These parts of them differ.
    Differ {
        wanted: TypeId,
        found: TypeId,
    },
    /// This variable would be a part of itself.
    Infinite {
        variable: TypeId,
        within: TypeId,
    },
    NotComparable {
        variable: TypeId,
    },
}

#[derive(Clone, Debug, Default)]
pub struct Table {
    nodes: Arena<Node>,
    walk: u32,
    /// How many nodes have been copied or walked over.
    pub work: usize,
    /// The `let` of each generic variable.
    pub generalized_by: HashMap<TypeId, BinderId>,
}

#[derive(Debug, Default)]
pub struct Types {
    pub table: Table,
    pub of_term: ArenaMap<ExprId, TypeId>,
    pub of_binder: ArenaMap<BinderId, TypeId>,
}

impl Types {
    /// `None` for a variable.
    pub fn form(&self, id: TypeId) -> Option<TypeForm<TypeId>> {
        if let Kind::Form(form) = self.table.kind(id) { Some(form) } else { None }
    }

    pub fn may_be_reference(&self, binder: BinderId) -> bool {
        let form = self.of_binder.get(binder).and_then(|&id| self.form(id));
        form.is_none_or(|form| matches!(form, TypeForm::Ref(_)))
    }
}

impl Table {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    fn add(&mut self, kind: Kind, level: Level, origin: Span) -> TypeId {
        self.nodes.alloc(Node { kind, level, origin, walk: 0 })
    }

    pub fn make(&mut self, form: TypeForm<TypeId>, origin: Span) -> TypeId {
        let level = self.deepest(form);
        self.add(Kind::Form(form), level, origin)
    }

    pub fn variable(&mut self, level: Level, origin: Span) -> TypeId {
        self.add(Kind::Variable, level, origin)
    }

    /// It is never generalized, so that a later use can decide it.
    pub fn comparable(&mut self, origin: Span) -> TypeId {
        self.add(Kind::Comparable, Level::OUTERMOST, origin)
    }

    pub fn wrong(&mut self) -> TypeId {
        self.add(Kind::Wrong, Level::GROUND, Span::default())
    }

    /// The node that stands for all that are the same as `id`.
    pub fn root(&self, mut id: TypeId) -> TypeId {
        while let Kind::Same(other) = self.nodes[id].kind {
            id = other;
        }
        id
    }

    /// As [`Self::root`], and shortens the way there.
    fn find(&mut self, mut id: TypeId) -> TypeId {
        let root = self.root(id);
        while let Kind::Same(other) = self.nodes[id].kind {
            self.nodes[id].kind = Kind::Same(root);
            id = other;
        }
        root
    }

    pub fn kind(&self, id: TypeId) -> Kind {
        self.nodes[self.root(id)].kind
    }

    pub fn origin(&self, id: TypeId) -> Span {
        self.nodes[self.root(id)].origin
    }

    fn deepest(&mut self, form: TypeForm<TypeId>) -> Level {
        let mut deepest = Level::GROUND;
        for part in form.parts() {
            let part = self.find(part);
            deepest = deepest.max(self.nodes[part].level);
        }
        deepest
    }

    pub fn unify(&mut self, wanted: TypeId, found: TypeId) -> Result<(), Clash> {
        let [wanted, found] = [wanted, found].map(|id| self.find(id));
        if wanted == found {
            return Ok(());
        }
        match (self.nodes[wanted].kind, self.nodes[found].kind) {
            (Kind::Variable, _) => self.decide(wanted, found),
            (_, Kind::Variable) => self.decide(found, wanted),
            (Kind::Comparable, _) => self.decide(wanted, found),
            (_, Kind::Comparable) => self.decide(found, wanted),
            (Kind::Form(left), Kind::Form(right)) if left.is_like(right) => {
                for (left, right) in left.parts().zip(right.parts()) {
                    deep(|| self.unify(left, right))?;
                }
                // Simple types keep their own origins.
                if left.parts().next().is_some() {
                    self.merge(wanted, found);
                }
                Ok(())
            }
            (Kind::Form(_), Kind::Form(_)) => Err(Clash::Differ { wanted, found }),
            _ => Ok(()),
        }
    }

    /// Makes one node of two whose parts fit, so that a shared part is compared only once.
    fn merge(&mut self, wanted: TypeId, found: TypeId) {
        let [wanted, found] = [wanted, found].map(|id| self.find(id));
        let (Kind::Form(left), Kind::Form(right)) = (self.kind(wanted), self.kind(found)) else { return };
        for (left, right) in left.parts().zip(right.parts()) {
            // A wrong part fits even a type that contains its own whole, and merging those would make a cycle.
            let spoilt = match (self.kind(left), self.kind(right)) {
                (Kind::Wrong, Kind::Wrong) => continue,
                (Kind::Wrong, _) => wanted,
                (_, Kind::Wrong) => found,
                _ => continue,
            };
            self.nodes[spoilt].kind = Kind::Wrong;
            return;
        }
        if wanted != found {
            self.nodes[found].kind = Kind::Same(wanted);
        }
    }

    fn decide(&mut self, variable: TypeId, to_be: TypeId) -> Result<(), Clash> {
        if self.nodes[variable].kind == Kind::Comparable
            && matches!(self.nodes[to_be].kind, Kind::Form(form) if !matches!(form, TypeForm::Int | TypeForm::Bool))
        {
            return Err(Clash::NotComparable { variable });
        }
        let level = self.nodes[variable].level;
        if self.move_variables(to_be, level, level).contains(&variable) {
            return Err(Clash::Infinite { variable, within: to_be });
        }
        self.nodes[variable].kind = Kind::Same(to_be);
        Ok(())
    }

    /// Makes generic the variables of `id` that are at `level` or deeper.
    pub fn generalize(&mut self, binder: BinderId, id: TypeId, level: Level) {
        for variable in self.move_variables(id, level, Level::GENERIC) {
            self.generalized_by.entry(variable).or_insert(binder);
        }
    }

    /// Gives the level `to` to each variable of `id` that is at `from` or deeper, and returns them.
    fn move_variables(&mut self, id: TypeId, from: Level, to: Level) -> Vec<TypeId> {
        let mut moved = Vec::new();
        self.walk += 1;
        self.visit(id, from, to, &mut moved);
        moved
    }

    fn visit(&mut self, id: TypeId, from: Level, to: Level, moved: &mut Vec<TypeId>) {
        let id = self.find(id);
        let node = &mut self.nodes[id];
        if node.level < from || node.walk == self.walk {
            return;
        }
        node.walk = self.walk;
        self.work += 1;
        let Kind::Form(form) = node.kind else {
            node.level = to;
            moved.push(id);
            return;
        };
        for part in form.parts() {
            deep(|| self.visit(part, from, to, moved));
        }
        self.nodes[id].level = self.deepest(form);
    }

    /// A copy with new variables for the generic ones.
    pub fn instantiate(&mut self, id: TypeId, level: Level) -> TypeId {
        self.copy(id, level, &mut HashMap::new())
    }

    fn copy(&mut self, id: TypeId, level: Level, copies: &mut HashMap<TypeId, TypeId>) -> TypeId {
        /// A copy takes memory, and so counts for more than a visit.
        const WORK_OF_A_COPY: usize = 32;
        let id = self.find(id);
        let node = self.nodes[id];
        if node.level != Level::GENERIC {
            return id;
        }
        if let Some(&copy) = copies.get(&id) {
            return copy;
        }
        self.work += WORK_OF_A_COPY;
        let copy = match node.kind {
            Kind::Form(form) => {
                let form = form.map(|part| deep(|| self.copy(part, level, copies)));
                self.make(form, node.origin)
            }
            _ => self.variable(level, node.origin),
        };
        copies.insert(id, copy);
        copy
    }

    /// Where nothing has decided what `=` compares, it is ints.
    pub fn finish(&mut self) {
        for index in 0..self.nodes.len() {
            let root = self.find(id_at(index));
            if self.nodes[root].kind == Kind::Comparable {
                self.nodes[root].kind = Kind::Form(TypeForm::Int);
            }
        }
    }
}
