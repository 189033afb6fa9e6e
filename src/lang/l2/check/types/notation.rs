//! Inferred types as text.

use indexmap::IndexSet;

use super::table::{Kind, TypeId, Types};
use crate::lang::l2::syntax::{BinderId, TypePart, type_text};

/// What a message or a row has room for.
const PARTS_IN_BRIEF: usize = 60;
/// A type that shares its parts may be longer in writing than any memory holds.
const MOST_REPEATED_PARTS: usize = 100_000;

/// Calls the variables `'a`, `'b`… in the order that it meets them.
pub struct Namer<'a> {
    types: &'a Types,
    variables: IndexSet<TypeId>,
}

impl<'a> Namer<'a> {
    pub fn new(types: &'a Types) -> Self {
        Self { types, variables: IndexSet::new() }
    }

    pub fn whole(&mut self, id: TypeId) -> String {
        if self.fits(id, usize::MAX, self.types.table.len() + MOST_REPEATED_PARTS) {
            return self.text_to_depth(id, usize::MAX, &mut IndexSet::new());
        }
        self.brief(id)
    }

    /// With `…` for the deepest parts of a large type.
    pub fn brief(&mut self, id: TypeId) -> String {
        self.text_to_depth(id, self.brief_depth(id), &mut IndexSet::new())
    }

    /// The type of a name, which if a `let` has generalized it is such as `∀'a. 'a -> 'a`.
    pub fn scheme(&mut self, binder: BinderId) -> String {
        let id = self.types.of_binder[binder];
        let mut met = IndexSet::new();
        let body = self.text_to_depth(id, self.brief_depth(id), &mut met);
        met.retain(|&variable| self.types.table.generalized_by.get(&variable) == Some(&binder));
        if met.is_empty() {
            return body;
        }
        let names: Vec<_> = met.into_iter().map(|variable| self.name(variable)).collect();
        format!("∀{}. {body}", names.join(" "))
    }

    fn brief_depth(&self, id: TypeId) -> usize {
        if self.fits(id, usize::MAX, PARTS_IN_BRIEF) {
            return usize::MAX;
        }
        (1..).take_while(|&depth| self.fits(id, depth, PARTS_IN_BRIEF)).last().unwrap_or(1)
    }

    /// Whether it has at most `most` parts above `depth`.
    fn fits(&self, id: TypeId, depth: usize, most: usize) -> bool {
        let mut pending = vec![(id, depth)];
        for _ in 0..=most {
            let Some((id, depth)) = pending.pop() else { return true };
            if let Some(form) = self.types.form(id).filter(|_| depth > 0) {
                pending.extend(form.parts().map(|part| (part, depth - 1)));
            }
        }
        false
    }

    fn text_to_depth(&mut self, id: TypeId, deepest: usize, met: &mut IndexSet<TypeId>) -> String {
        let table = &self.types.table;
        type_text(id, |part, depth| match table.kind(part) {
            Kind::Form(form) if depth < deepest || form.parts().next().is_none() => TypePart::Form(form),
            Kind::Form(_) | Kind::Wrong => TypePart::Word("…".to_owned()),
            _ => {
                met.insert(table.root(part));
                TypePart::Word(self.name(table.root(part)))
            }
        })
    }

    fn name(&mut self, variable: TypeId) -> String {
        let (index, _) = self.variables.insert_full(variable);
        let letter = char::from(b'a' + (index % 26) as u8);
        match index / 26 {
            0 => format!("'{letter}"),
            round => format!("'{letter}{round}"),
        }
    }
}
