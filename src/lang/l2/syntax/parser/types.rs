//! Written types.

use super::Parser;
use crate::lang::common::deep;
use crate::lang::l2::syntax::lexer::Kind;
use crate::lang::l2::syntax::types::{TypeForm, WrittenTypeId};

/// A word that may come before or after a type.
fn constructor(kind: Kind) -> Option<fn(WrittenTypeId) -> TypeForm<WrittenTypeId>> {
    match kind {
        Kind::Ref => Some(TypeForm::Ref),
        Kind::List => Some(TypeForm::List),
        Kind::Maybe => Some(TypeForm::Maybe),
        _ => None,
    }
}

impl Parser<'_> {
    /// `: type`, if it is there.
    pub(super) fn annotation(&mut self) -> Option<WrittenTypeId> {
        if !self.cursor.eat(Kind::Colon) {
            return None;
        }
        Some(self.written_type())
    }

    /// What may follow `nil` or `nothing`.
    pub(super) fn element_type(&mut self) -> Option<WrittenTypeId> {
        if !self.cursor.eat(Kind::Colon) {
            return None;
        }
        Some(self.applied_type())
    }

    fn written_type(&mut self) -> WrittenTypeId {
        let start = self.cursor.span();
        let from = self.pair_type();
        if !self.cursor.eat(Kind::Arrow) {
            return from;
        }
        let to = deep(|| self.written_type());
        self.tree.add_type(TypeForm::Function(from, to), self.cursor.since(start))
    }

    fn pair_type(&mut self) -> WrittenTypeId {
        let start = self.cursor.span();
        let first = self.applied_type();
        if !self.cursor.eat(Kind::Star) {
            return first;
        }
        let second = deep(|| self.pair_type());
        self.tree.add_type(TypeForm::Pair(first, second), self.cursor.since(start))
    }

    fn applied_type(&mut self) -> WrittenTypeId {
        let start = self.cursor.span();
        if let Some(construct) = constructor(self.cursor.peek()) {
            self.cursor.bump();
            let part = deep(|| self.applied_type());
            return self.tree.add_type(construct(part), self.cursor.since(start));
        }
        let mut whole = self.simple_type();
        while let Some(construct) = constructor(self.cursor.peek()) {
            self.cursor.bump();
            whole = self.tree.add_type(construct(whole), self.cursor.since(start));
        }
        whole
    }

    fn simple_type(&mut self) -> WrittenTypeId {
        let form = match self.cursor.peek() {
            Kind::Int => TypeForm::Int,
            Kind::Bool => TypeForm::Bool,
            Kind::Unit => TypeForm::Unit,
            Kind::Open => return self.bracketed(Kind::Close, "`)`", Self::written_type),
            _ => {
                let hint = if self.cursor.spelling() == "'" {
                    "leave a polymorphic type unwritten, and it is inferred"
                } else {
                    "the types are `int`, `bool`, `unit`, `ref T`, `list T`, `maybe T`, `T * T` and `T -> T`"
                };
                self.fail(self.cursor.missing("a type").hint(hint));
                return self.tree.add_type(TypeForm::Unit, self.cursor.after_previous());
            }
        };
        self.tree.add_type(form, self.cursor.bump())
    }
}
