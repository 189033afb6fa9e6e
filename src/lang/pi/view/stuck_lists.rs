//! Says why an element cannot be read or written.

use super::View;
use crate::lang::pi::check::Control;
use crate::lang::pi::run::{Element, Fault, Value, element};
use crate::lang::pi::syntax::{Operator, Sort, Term, TermId};
use crate::machine::Room;
use crate::source::wording::counted;
use crate::source::{Diagnostic, Span};

/// An attempt to index, with where its two parts are written.
struct Access<'a> {
    list: &'a Value,
    list_span: Span,
    index: &'a Value,
    index_span: Span,
}

impl<'a> View<'a> {
    pub fn list_fault(self, id: TermId, fault: Fault) -> Diagnostic {
        let span = self.program.terms.span(id);
        let Some(access) = self.failed_access(id) else {
            let found = self.described(self.state.values.peek(0));
            return Diagnostic::error(span, format!("#SIZE needs a list, but found {found}"));
        };
        let whole = if matches!(self.program.terms[id], Term::Binary(..)) { span } else { access.index_span };
        match fault {
            Fault::NotAList => {
                let found = self.described(Some(access.list));
                let is_pointer = matches!(access.list, Value::Loc(_));
                Diagnostic::error(access.list_span, format!("only a list has elements, but this is {found}"))
                    .maybe_hint(
                        is_pointer.then_some("write `(*p)[i]` for an element of the list that `p` points to"),
                    )
            }
            Fault::NotAnIndex => {
                let found = self.described(Some(access.index));
                Diagnostic::error(
                    access.index_span,
                    format!("an index must be an integer, but this is {found}"),
                )
            }
            _ => self.with_range_hint(
                Diagnostic::error(whole, self.out_of_range(access.list, access.index)),
                id,
                &access,
            ),
        }
    }

    pub fn out_of_range(self, list: &Value, index: &Value) -> String {
        let length = counted(list.as_list().map_or(0, |list| list.len()), "element");
        format!("index {} is out of range: the list has {length}", self.show(index, Room::Line(40)))
    }

    fn with_range_hint(self, error: Diagnostic, id: TermId, access: &Access) -> Diagnostic {
        if let Some((word, guard)) = self.guard_of(id) {
            return error
                .related(guard, "this test does not prevent it")
                .hint(format!("Imp evaluates both sides of `{word}`; test the index in an `if` of its own"));
        }
        let is_write = matches!(self.program.terms[id], Term::AssignIndex(..));
        match access.list.as_list().map_or(0, |list| list.len()) {
            len if is_write && *access.index == Value::Small(len as i64) => {
                error.hint("to add an element at the end, write `l := l << e`")
            }
            0 => error.hint("test `len(l) > 0` first"),
            len => error.hint(format!("its indices go from 0 to {}", len - 1)),
        }
    }

    /// The nearest `and` or `or` that has `id` on its right, and its left side.
    fn guard_of(self, id: TermId) -> Option<(&'static str, Span)> {
        let terms = &self.program.terms;
        let in_expression =
            self.state.control.iter().rev().take_while(|it| terms[it.term()].sort() == Sort::Expression);
        in_expression.into_iter().find_map(|&item| {
            let (Control::Opcode(_), &Term::Binary(operator, left, right)) = (item, &terms[item.term()])
            else {
                return None;
            };
            let word = match operator {
                Operator::And => "and",
                Operator::Or => "or",
                _ => return None,
            };
            terms.span(right).contains(terms.span(id).start()).then_some((word, terms.span(left)))
        })
    }

    fn failed_access(self, id: TermId) -> Option<Access<'a>> {
        let terms = &self.program.terms;
        let values = &self.state.values;
        match terms[id] {
            Term::Binary(_, list, index) => Some(Access {
                list: values.peek(1)?,
                list_span: terms.span(list),
                index: values.peek(0)?,
                index_span: terms.span(index),
            }),
            Term::AssignIndex(w, ref indices, _) => {
                let mut list = self.state.store.read(self.state.bound(self.program, id, w).ok()?).ok()?;
                let mut list_span = w.span;
                for (&written, index) in indices.iter().zip(self.state.operands(indices.len() + 1)) {
                    let index_span = terms.span(written);
                    let Ok(inner) = element(list, index) else {
                        return Some(Access { list, list_span, index, index_span });
                    };
                    list = inner;
                    list_span = list_span.to(index_span);
                }
                None
            }
            _ => None,
        }
    }
}
