//! Initialisers: each value of a list is given its place in the variable.

use super::Checker;
use crate::lang::common::deep;
use crate::lang::ezl::check::typed::{Declared, Initial, Node, Piece, TermId};
use crate::lang::ezl::check::types::{Form, Length, Type};
use crate::lang::ezl::syntax::Value;
use crate::lang::ezl::syntax::tree::{Designated, Designator, Expr, Initialiser, TagKind, TypeName};
use crate::source::wording::counted;
use crate::source::{Diagnostic, Span};

/// A place in the variable.
#[derive(Clone)]
struct Slot {
    of: Type,
    offset: u64,
}

/// An array or a struct that a list is filling, and the part that comes next.
struct Level {
    whole: Slot,
    next: u64,
}

impl Checker<'_> {
    /// Completes `of` if it is an array with no length.
    pub(super) fn initial(&mut self, of: &mut Type, written: &Initialiser, name: &str) -> Initial {
        let span = self.tree.span_of(written);
        let start = self.accesses.len();
        let mut pieces = Vec::new();
        let is_open = matches!(of.form, Form::Array(_, Length::Unknown));
        let length = if of.has_variable_size() {
            let error = Diagnostic::error(
                span,
                format!("{name} has a variable length, so it cannot have an initial value"),
            );
            self.fail(error.hint("fill it with a loop"))
        } else if !is_open && !of.is_complete(&self.symbols.records) {
            self.incomplete::<()>(of, span, name);
            *of = Type::broken();
            None
        } else {
            self.fill(&Slot { of: of.clone(), offset: 0 }, written, &mut pieces)
        };
        if let Some(element) = of.element().filter(|_| is_open) {
            *of = length.map_or_else(Type::broken, |length| element.clone().array(Length::Fixed(length)));
        }
        if length.is_none() {
            pieces = vec![Piece { offset: 0, value: self.broken(start, span) }];
        }
        let is_copy = of.record().is_some() && matches!(written, Initialiser::Value(_));
        Initial { is_zeroed: of.scalar().is_none() && !is_copy, pieces }
    }

    pub(super) fn compound_literal(
        &mut self,
        written: &TypeName,
        initial: &Initialiser,
        span: Span,
    ) -> Option<TermId> {
        let mut of = self.written_type(written);
        let initial = self.initial(&mut of, initial, "this literal");
        let variable = self.temporary(of.clone(), span);
        self.note(variable, |it| it.is_addressed = true);
        let declared = Declared { variable: Some(variable), initial, span, ..Declared::default() };
        Some(self.add(Node::Fresh(Box::new(declared)), of, span))
    }

    /// Returns how many elements it gives an array.
    fn fill(&mut self, slot: &Slot, written: &Initialiser, pieces: &mut Vec<Piece>) -> Option<u64> {
        let is_broken =
            slot.of.is_broken() || slot.of.record().is_some_and(|id| self.symbols.records[id].is_broken);
        let (items, span) = match written {
            _ if is_broken => return self.excuse(written),
            Initialiser::Value(value) => {
                let value = self.expression(*value)?;
                return self.put(slot, value, pieces);
            }
            Initialiser::List(items, span) => (items, *span),
        };
        let is_text = |item: &Designated| {
            matches!(item.value, Initialiser::Value(it) if matches!(self.tree.exprs[it].expr, Expr::Text(_)))
                && slot.of.element().is_some_and(Type::is_character)
        };
        match &items[..] {
            [] if slot.of.scalar().is_some() => {
                let zero = self.literal(Value::int(0), span);
                self.put(slot, zero, pieces)
            }
            [first, rest @ ..]
                if first.designators.is_empty() && (slot.of.scalar().is_some() || is_text(first)) =>
            {
                if let Some(extra) = rest.first() {
                    self.too_many(&slot.of, extra);
                }
                deep(|| self.fill(slot, &first.value, pieces))
            }
            _ => deep(|| self.fill_from_list(slot, items, pieces)),
        }
    }

    /// Checks the values of what has had its error.
    fn excuse(&mut self, written: &Initialiser) -> Option<u64> {
        match written {
            Initialiser::Value(value) => _ = self.expression(*value),
            Initialiser::List(items, _) => {
                for item in items {
                    deep(|| self.excuse(&item.value));
                }
            }
        }
        None
    }

    fn too_many(&mut self, of: &Type, extra: &Designated) {
        let message = format!("this is one value too many for {}", self.type_name(of));
        self.frown(Diagnostic::error(self.tree.span_of(&extra.value), message));
    }

    fn fill_from_list(&mut self, whole: &Slot, items: &[Designated], pieces: &mut Vec<Piece>) -> Option<u64> {
        let mut path = vec![Level { whole: whole.clone(), next: 0 }];
        let mut length = 0;
        for item in items {
            if !item.designators.is_empty() {
                path.truncate(1);
                self.designate(&mut path, &item.designators)?;
            }
            while path.len() > 1 && self.next_slot(path.last()?).is_none() {
                path.pop();
                self.move_on(path.last_mut()?);
            }
            let Some(mut slot) = self.next_slot(path.last()?) else {
                self.too_many(&whole.of, item);
                break;
            };
            if let Initialiser::Value(value) = item.value {
                let value = self.expression(value)?;
                // Braces may be left out, and then a value goes to the first part that can take it.
                while !self.takes(&slot.of, value)
                    && let level = (Level { whole: slot.clone(), next: 0 })
                    && let Some(first) = self.next_slot(&level)
                {
                    path.push(level);
                    slot = first;
                }
                self.put(&slot, value, pieces)?;
            } else {
                self.fill(&slot, &item.value, pieces)?;
            }
            length = length.max(path[0].next + 1);
            self.move_on(path.last_mut()?);
        }
        Some(length)
    }

    fn next_slot(&self, level: &Level) -> Option<Slot> {
        let (of, offset) = match &level.whole.of.form {
            Form::Array(_, Length::Fixed(length)) if level.next >= *length => return None,
            Form::Array(_, Length::Unknown) if level.whole.offset > 0 => return None,
            Form::Array(element, _) => {
                (Type::clone(element), level.next.checked_mul(self.symbols.size_of(element)?)?)
            }
            Form::Record(id) => {
                let field = self.symbols.records[*id].fields.get(level.next as usize)?;
                (field.of.clone(), field.offset)
            }
            _ => return None,
        };
        Some(Slot { of, offset: level.whole.offset.checked_add(offset)? })
    }

    /// A union takes one value.
    fn move_on(&self, level: &mut Level) {
        level.next = match level.whole.of.record().map(|id| &self.symbols.records[id]) {
            Some(record) if record.kind == TagKind::Union => record.fields.len() as u64,
            _ => level.next + 1,
        };
    }

    fn designate(&mut self, path: &mut Vec<Level>, designators: &[Designator]) -> Option<()> {
        for (position, designator) in designators.iter().enumerate() {
            if position > 0 {
                path.push(Level { whole: self.next_slot(path.last()?)?, next: 0 });
            }
            let of = path.last()?.whole.of.clone();
            match *designator {
                Designator::Index(written) => {
                    let index = self.integer_constant(written, "an index in an initialiser")?;
                    path.last_mut()?.next = index.bits;
                    if of.element().is_none()
                        || index.bits > i32::MAX as u64
                        || self.next_slot(path.last()?).is_none()
                    {
                        let message = format!("{} has no element {}", self.type_name(&of), index.as_wide());
                        return self.fail(Diagnostic::error(self.tree.exprs[written].span, message));
                    }
                }
                Designator::Member(ident) => {
                    for (depth, position) in self.field_path(&of, ident)?.into_iter().enumerate() {
                        if depth > 0 {
                            path.push(Level { whole: self.next_slot(path.last()?)?, next: 0 });
                        }
                        path.last_mut()?.next = position as u64;
                    }
                }
            }
        }
        Some(())
    }

    fn takes(&self, of: &Type, value: TermId) -> bool {
        match &of.form {
            Form::Array(element, _) => {
                element.is_character() && matches!(self.term(value).node, Node::Text(_))
            }
            Form::Record(_) => of.matches(&self.term(value).of),
            _ => true,
        }
    }

    fn put(&mut self, slot: &Slot, value: TermId, pieces: &mut Vec<Piece>) -> Option<u64> {
        let span = self.term(value).span;
        let Form::Array(element, room) = &slot.of.form else {
            let value = self.read(value)?;
            pieces.push(Piece { offset: slot.offset, value: self.assignable(value, &slot.of)? });
            return Some(1);
        };
        if !self.takes(&slot.of, value) {
            let error = Diagnostic::error(
                span,
                format!("{} is an array, so its initial value is a list", self.type_name(&slot.of)),
            );
            return self.fail(error.hint("put the values between braces: `{1, 2, 3}`"));
        }
        let mut length = self.symbols.size_of(&self.term(value).of)?;
        if let Length::Fixed(room) = *room {
            if length - 1 > room {
                let message = format!(
                    "this string has {}, but the array has room for {room}",
                    counted(length - 1, "byte")
                );
                self.frown(
                    Diagnostic::error(span, message).hint("leave room for the `'\\0'` at its end too"),
                );
            }
            length = length.min(room);
        }
        let copied = self.add(Node::Read(value), Type::clone(element).array(Length::Fixed(length)), span);
        pieces.push(Piece { offset: slot.offset, value: copied });
        Some(length)
    }
}
