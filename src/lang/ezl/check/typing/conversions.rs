//! Reading a place, and converting a value.

use super::Checker;
use crate::lang::ezl::check::constants::Reason;
use crate::lang::ezl::check::library::Routine;
use crate::lang::ezl::check::typed::{Node, TermId};
use crate::lang::ezl::check::types::{Form, Length, Type};
use crate::lang::ezl::syntax::tree::{Association, Expr, ExprId, Fixity, TypeName};
use crate::lang::ezl::syntax::{Binary, Scalar, Value};
use crate::source::{Diagnostic, Span};

impl Checker<'_> {
    pub(super) fn is_place(&self, mut id: TermId) -> bool {
        while let Node::Field { base, .. } = self.term(id).node {
            id = base;
        }
        matches!(
            self.term(id).node,
            Node::Variable(_)
                | Node::Text(_)
                | Node::Function(_)
                | Node::Deref(_)
                | Node::Fresh(_)
                | Node::Assign(..)
                | Node::Update(..)
                | Node::Increment(_, Fixity::Prefix, _)
        )
    }

    pub(super) fn mark_read(&mut self, mut id: TermId) {
        while let Node::Field { base, .. } = self.term(id).node {
            id = base;
        }
        if let Node::Variable(variable) = self.term(id).node {
            self.note(variable, |it| it.is_read = true);
        }
    }

    /// What an expression gives where a value is wanted, which may be `void`.
    pub(super) fn decay(&mut self, id: TermId) -> Option<TermId> {
        let (of, span) = (self.type_of(id), self.term(id).span);
        self.mark_read(id);
        match &of.form {
            Form::Array(element, _) => {
                Some(self.add(Node::Address(id), Type::clone(element).pointer(), span))
            }
            Form::Function(_) => self.address_of(id, span),
            Form::Record(_) if !of.is_complete(&self.symbols.records) => {
                self.incomplete(&of, span, "this value")
            }
            Form::Void if matches!(self.term(id).node, Node::Deref(_)) => {
                let Node::Deref(pointer) = self.term(id).node else { return None };
                Some(self.add(Node::Convert(pointer), of, span))
            }
            _ if self.is_place(id) || matches!(self.term(id).node, Node::Field { .. }) => {
                Some(self.add(Node::Read(id), Type { is_const: false, ..of }, span))
            }
            _ => Some(id),
        }
    }

    pub(super) fn read(&mut self, id: TermId) -> Option<TermId> {
        let term = self.term(id);
        if !term.of.is_void() {
            return self.decay(id);
        }
        let error = match term.node {
            Node::Call(..) | Node::Library(..) => {
                let name = self.written(term.span).split('(').next().unwrap_or_default().trim_end();
                let span = Span::new(term.span.start(), term.span.start() + name.len());
                Diagnostic::error(span, format!("`{name}` is `void`, so its call has no value to use"))
            }
            Node::Deref(_) => Diagnostic::error(term.span, "a `void *` does not say what it points at")
                .hint("cast it first, as in `*(int *) p`"),
            _ => Diagnostic::error(term.span, "this is `void`, so it has no value to use"),
        };
        self.fail(error)
    }

    pub(super) fn value(&mut self, id: ExprId) -> Option<TermId> {
        let term = self.expression(id)?;
        self.read(term)
    }

    pub(super) fn value_for(&mut self, id: ExprId, of: &Type) -> Option<TermId> {
        let value = self.value(id)?;
        self.assignable(value, of)
    }

    /// As [`Self::value_for`], but a floating number is not cut to an integer.
    pub(super) fn exact_value(&mut self, id: ExprId, of: &Type) -> Option<TermId> {
        let value = self.value(id)?;
        let found = self.type_of(value);
        if of.is_integer() && found.number().is_some_and(Scalar::is_floating) {
            let message = format!("this is {}, but {} is needed", self.type_name(&found), self.type_name(of));
            return self.fail(Diagnostic::error(self.term(value).span, message));
        }
        self.assignable(value, of)
    }

    /// A value that is true or false.
    pub(super) fn truth(&mut self, id: ExprId) -> Option<TermId> {
        let value = self.value(id)?;
        if self.term(value).of.scalar().is_some() {
            return Some(value);
        }
        let message = format!("{} is neither true nor false", self.type_name(&self.term(value).of));
        self.fail(Diagnostic::error(self.term(value).span, message).hint("test one of its fields"))
    }

    /// `what` needs one.
    pub(super) fn integer(&mut self, id: ExprId, what: &str) -> Option<TermId> {
        let value = self.value(id)?;
        if self.term(value).of.is_integer() {
            return Some(value);
        }
        let message =
            format!("{what} needs an integer, but this is a {}", self.type_name(&self.term(value).of));
        let is_text = self.term(value).of.pointee().is_some_and(Type::is_character);
        let hint = is_text
            .then_some("a character goes between single quotes, and strings are compared with `strcmp`");
        self.fail(Diagnostic::error(self.term(value).span, message).maybe_hint(hint))
    }

    pub(super) fn integer_constant(&mut self, id: ExprId, what: &str) -> Option<Value> {
        let value = self.integer(id, what.trim_end_matches(" label"))?;
        let obstacle = match self.constant(value) {
            Ok(value) => return Some(value),
            Err(obstacle) => obstacle,
        };
        let span = self.term(obstacle.at).span;
        self.fail(match obstacle.reason {
            Reason::Undefined(why) => Diagnostic::error(span, format!("{why} in {what}")),
            _ => Diagnostic::error(span, format!("{what} must be constant, but this is not"))
                .hint("use a literal, or a `const` whose own value is constant"),
        })
    }

    pub(super) fn convert(&mut self, id: TermId, to: Type) -> TermId {
        let term = self.term(id);
        let span = term.span;
        let mut source = id;
        while let Node::Convert(inner) = self.term(source).node {
            source = inner;
        }
        if let Node::Library(call, _) = self.term(source).node
            && let Some(pointee) = to.pointee().filter(|it| !it.is_void())
        {
            self.symbols.to_mut().calls[call].block_type.get_or_insert(pointee.clone());
        }
        if self.term(id).of.number().is_some_and(|it| Some(it) == to.number()) {
            return id;
        }
        if let Some(bound) = to.number().and_then(|to| self.saturated(id, to)) {
            return self.literal(bound, span);
        }
        self.add(Node::Convert(id), Type { is_const: false, ..to }, span)
    }

    /// gcc makes a floating constant that is out of an integer type's range the nearest in it.
    fn saturated(&self, id: TermId, to: Scalar) -> Option<Value> {
        let is_floating = self.term(id).of.number().is_some_and(|it| !it.is_integer());
        if !self.is_c() || !is_floating || !to.is_integer() || to == Scalar::Bool {
            return None;
        }
        let number = self.constant(id).ok()?.as_double() as i128;
        let span = 1i128 << (8 * to.size());
        let least = if Value::new(to, u64::MAX).as_wide() < 0 { -span / 2 } else { 0 };
        let nearest = number.clamp(least, least + span - 1);
        if nearest == number { None } else { Some(Value::new(to, nearest as u64)) }
    }

    pub(super) fn is_null(&self, id: TermId) -> bool {
        let of = &self.term(id).of;
        (of.is_integer() || of.pointee().is_some_and(Type::is_void))
            && self.constant(id).is_ok_and(|it| it.bits == 0)
    }

    /// The name of a function that is used where a number belongs.
    pub(super) fn uncalled<T>(&mut self, id: TermId) -> Option<Option<T>> {
        let Node::Address(place) = self.term(id).node else { return None };
        let Node::Function(function) = self.term(place).node else { return None };
        let name = &self.symbols.functions[function].name;
        let error = Diagnostic::error(self.term(id).span, format!("`{name}` is a function, not a value"));
        Some(self.fail(error.hint(format!("call it: `{name}(…)`"))))
    }

    /// Converts as an assignment does.
    pub(super) fn assignable(&mut self, id: TermId, to: &Type) -> Option<TermId> {
        let (from, span) = (self.type_of(id), self.term(id).span);
        let mismatch = |checker: &Self| {
            Diagnostic::error(
                span,
                format!("this is {}, but {} is needed", checker.type_name(&from), checker.type_name(to)),
            )
        };
        if to.number().is_some_and(|it| it != Scalar::Bool)
            && let Some(refusal) = self.uncalled(id)
        {
            return refusal;
        }
        match (&from.form, &to.form) {
            (_, Form::Broken) => return None,
            (Form::Number(_), Form::Number(_)) | (Form::Pointer(_), Form::Number(Scalar::Bool)) => {}
            (Form::Record(a), Form::Record(b)) if a == b => return Some(id),
            (Form::Pointer(a), Form::Pointer(b)) => {
                let are_alike =
                    a.is_integer() && b.is_integer() && self.symbols.size_of(a) == self.symbols.size_of(b);
                let are_functions = a.signature().is_some() && b.signature().is_some();
                if !(a.is_void()
                    || b.is_void()
                    || a.matches(b)
                    || are_alike
                    || (are_functions && self.is_c()))
                {
                    self.frown(mismatch(self).hint("if that is meant, write a cast"));
                }
            }
            (Form::Number(_), Form::Pointer(_)) if self.is_null(id) => {}
            (Form::Number(number), Form::Pointer(pointee)) if number.is_integer() => {
                let hint = if pointee.is_character() {
                    "a string goes between double quotes"
                } else {
                    "`&` gives a variable's address"
                };
                self.frown(mismatch(self).hint(hint));
            }
            (Form::Pointer(pointee), Form::Number(number)) if number.is_integer() => {
                let hint = if pointee.is_character() {
                    "a character goes between single quotes"
                } else {
                    "`*` gives what it points at"
                };
                self.frown(mismatch(self).hint(hint));
            }
            _ => return self.fail(mismatch(self)),
        }
        Some(self.convert(id, to.clone()))
    }

    pub(super) fn cast(&mut self, written: &TypeName, operand: ExprId, span: Span) -> Option<TermId> {
        let to = self.written_type(written);
        if to.is_void() {
            let operand = self.discarded(operand)?;
            return Some(self.add(Node::Convert(operand), to, span));
        }
        let value = self.value(operand).filter(|_| !to.is_broken())?;
        let from = self.type_of(value);
        let is_allowed = match (from.scalar(), to.scalar()) {
            (Some(Scalar::Pointer), Some(other)) | (Some(other), Some(Scalar::Pointer)) => {
                !other.is_floating()
            }
            (Some(_), Some(_)) => true,
            _ => from.record().is_some() && from.matches(&to),
        };
        if !is_allowed {
            let message = format!("{} cannot be cast to {}", self.type_name(&from), self.type_name(&to));
            return self.fail(Diagnostic::error(span, message));
        }
        let converted = self.convert(value, to.clone());
        let operand = if converted == value { value } else { converted };
        if let Some(bound) = to.number().and_then(|to| self.saturated(operand, to)) {
            return Some(self.literal(bound, span));
        }
        let cast = self.add(Node::Convert(operand), Type { is_const: false, ..to }, span);
        Some(self.after_lengths(cast))
    }

    /// The lengths in a type inside an expression are found just before its value.
    fn after_lengths(&mut self, mut id: TermId) -> TermId {
        while let Some(length) = self.lengths.pop() {
            id = self.add(Node::Comma(length, id), self.type_of(id), self.term(id).span);
        }
        id
    }

    pub(super) fn address_of(&mut self, mut place: TermId, span: Span) -> Option<TermId> {
        self.mark_read(place);
        match self.term(place).node {
            Node::Variable(variable) => self.note(variable, |it| it.is_addressed = true),
            Node::Function(function)
                if self.symbols.functions[function]
                    .builtin
                    .is_some_and(|it| !matches!(it.routine, Routine::Compiled)) =>
            {
                let wrapper = self.wrapper(function, span)?;
                place = self.function_term(wrapper, span);
            }
            _ => {}
        }
        Some(self.add(Node::Address(place), self.type_of(place).pointer(), span))
    }

    /// In bytes. As in gcc, `void` and a function take one.
    pub(super) fn size_of(&mut self, of: &Type, span: Span) -> Option<TermId> {
        let length = match (&of.form, self.symbols.size_of(of)) {
            (Form::Broken, _) => return None,
            (_, Some(size)) => return Some(self.literal(Value::size(size), span)),
            (Form::Void | Form::Function(_), _) => return Some(self.literal(Value::size(1), span)),
            (Form::Array(_, Length::Fixed(length)), _) => self.literal(Value::size(*length), span),
            (Form::Array(_, Length::Variable(variable)), _) => {
                let place = self.variable_term(variable.id(), span);
                let length = self.decay(place)?;
                self.convert(length, Scalar::ULong.into())
            }
            _ => return self.incomplete(of, span, "this"),
        };
        let element = self.size_of(of.element()?, span)?;
        Some(self.add(Node::Binary(Binary::Mul, length, element), Scalar::ULong, span))
    }

    pub(super) fn size_of_type(&mut self, written: &TypeName, span: Span) -> Option<TermId> {
        let of = self.written_type(written);
        let size = self.size_of(&of, span)?;
        Some(self.after_lengths(size))
    }

    pub(super) fn size_of_value(&mut self, operand: ExprId, span: Span) -> Option<TermId> {
        let of = self.unevaluated_type(operand)?;
        self.size_of(&of, span)
    }

    /// As `sizeof` sees it.
    pub(super) fn unevaluated_type(&mut self, operand: ExprId) -> Option<Type> {
        let term = self.expression(operand)?;
        self.mark_read(term);
        let is_int_in_c = match self.tree.exprs[operand].expr {
            Expr::Literal(value) => value.of == Scalar::Char,
            Expr::Binary(Binary::Compare(_), ..) | Expr::Logic(..) | Expr::Prefix(..) | Expr::Name(_) => {
                !self.is_place(term) && self.term(term).of.number() == Some(Scalar::Bool)
            }
            _ => false,
        };
        Some(if is_int_in_c && self.is_c() { Scalar::Int.into() } else { self.type_of(term) })
    }

    pub(super) fn generic(
        &mut self,
        subject: ExprId,
        associations: &[Association],
        token: Span,
    ) -> Option<TermId> {
        let of = self.unevaluated_type(subject)?;
        let of =
            of.element().map_or_else(|| Type { is_const: false, ..of.clone() }, |it| it.clone().pointer());
        let mut chosen = associations.iter().find(|it| it.of.is_none());
        for association in associations {
            if association.of.as_ref().is_some_and(|written| self.written_type(written).matches(&of)) {
                chosen = Some(association);
            }
        }
        match chosen {
            Some(association) => self.expression(association.value),
            None => {
                self.fail(Diagnostic::error(token, format!("this has no choice for {}", self.type_name(&of))))
            }
        }
    }
}
