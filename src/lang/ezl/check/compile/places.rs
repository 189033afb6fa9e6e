//! Quadruples for what reads, writes or takes the address of a place.

use super::Compiler;
use crate::lang::common::deep;
use crate::lang::ezl::check::code::{Quad, Source};
use crate::lang::ezl::check::scopes::VariableId;
use crate::lang::ezl::check::typed::{Node, Term, TermId, Update};
use crate::lang::ezl::check::types::Type;
use crate::lang::ezl::syntax::{Dialect, Scalar, Unary, Value};
use crate::source::Span;

/// A place that has been found, and can be used again without finding it again.
#[derive(Clone, Copy)]
pub enum Place {
    Variable(VariableId),
    /// This temporary holds its address.
    Pointed(VariableId),
}

impl Compiler<'_> {
    /// Pushes the address of a place, or of a struct that is only a value.
    pub(super) fn address(&mut self, id: TermId) {
        let term = self.term(id);
        deep(|| match term.node {
            Node::Text(text) => self.static_address(Source::Text(text), term.span),
            Node::Function(function) => self.static_address(Source::Function(function), term.span),
            Node::Deref(pointer) => self.value(pointer),
            Node::Field { base, offset, ref name } => {
                self.address(base);
                let (name, _) = self.code.field_names.insert_full(name.clone());
                self.quad(Quad::Field { offset: offset as u32, name: name as u32 }, term.span);
            }
            Node::Variable(_)
            | Node::Fresh(_)
            | Node::Assign(..)
            | Node::Update(..)
            | Node::Increment(..) => {
                let place = self.find(id);
                self.push_address(place, term.span);
            }
            _ => self.value(id),
        });
    }

    fn static_address(&mut self, source: Source, span: Span) {
        let source = self.source(source);
        self.quad(Quad::Static(source), span);
    }

    fn push_address(&mut self, place: Place, span: Span) {
        match place {
            Place::Variable(variable) => self.quad(Quad::AddressOf { variable, offset: 0 }, span),
            Place::Pointed(temporary) => self.quad(Quad::Read(temporary), span),
        }
    }

    /// Emits what an lvalue does, and leaves the stack as it was.
    pub(super) fn find(&mut self, id: TermId) -> Place {
        let term = self.term(id);
        deep(|| match term.node {
            Node::Variable(variable) => Place::Variable(variable),
            Node::Fresh(ref declared) if let Some(variable) = declared.variable => {
                self.declare(declared, self.here());
                Place::Variable(variable)
            }
            Node::Assign(target, value) => {
                let early = if self.is_found_first(target, value) { Some(self.find(target)) } else { None };
                self.value(value);
                let place = early.unwrap_or_else(|| self.find(target));
                self.write(place, term);
                place
            }
            Node::Update(update, target, value) => self.update(term, update, target, value),
            Node::Increment(operation, _, target) => {
                let place = self.find(target);
                self.read(place, &term.of, self.term(target).span);
                self.increment(operation, term);
                self.write(place, term);
                place
            }
            _ => {
                self.address(id);
                Place::Pointed(self.hold_address(term.span))
            }
        })
    }

    /// The right side of an assignment comes first, except that gcc makes a call last, and a bare read.
    fn is_found_first(&self, target: TermId, value: TermId) -> bool {
        let is_last = match self.term(value).node {
            Node::Call(..) => true,
            Node::Read(place) => self.term(target).has_effects && self.is_bare(place),
            _ => false,
        };
        self.dialect == Dialect::C && is_in_memory(self.term(target)) && is_last
    }

    /// Whether gcc reads it with nothing to work out first, as it does `i`, `*p` and `v[i]`.
    fn is_bare(&self, place: TermId) -> bool {
        let is_register = |id| match self.term(id).node {
            Node::Read(place) if let Node::Variable(variable) = self.term(place).node => {
                !self.symbols.variables[variable].is_static && !self.symbols.variables[variable].is_object()
            }
            _ => false,
        };
        let Node::Deref(address) = self.term(place).node else {
            return matches!(self.term(place).node, Node::Variable(_));
        };
        match self.term(address).node {
            Node::Offset { pointer, index, .. } => {
                let index = if let Node::Convert(inner) = self.term(index).node { inner } else { index };
                let is_array = matches!(self.term(pointer).node, Node::Address(_));
                is_array && !self.term(pointer).has_effects && is_register(index)
            }
            _ => is_register(address),
        }
    }

    /// An assignment whose value is not used need not keep the address.
    pub(super) fn assign(&mut self, id: TermId, target: TermId, value: TermId) {
        if !is_in_memory(self.term(target)) || self.is_found_first(target, value) {
            self.find(id);
            return;
        }
        self.value(value);
        self.address(target);
        self.store(&self.term(id).of, self.term(id).span);
    }

    fn hold_address(&mut self, span: Span) -> VariableId {
        if self.frame.pointers_in_use == self.frame.pointers.len() {
            let temporary = self.temporary(Scalar::Pointer.into(), span);
            self.frame.pointers.push(temporary);
        }
        let temporary = self.frame.pointers[self.frame.pointers_in_use];
        self.frame.pointers_in_use += 1;
        self.quad(Quad::Write(temporary), span);
        temporary
    }

    /// Pushes the value of a place. That of a struct or an array is its address.
    pub(super) fn read_term(&mut self, id: TermId) {
        let term = self.term(id);
        if is_in_memory(term) || matches!(term.node, Node::Text(_)) {
            self.address(id);
            return self.load(&term.of, term.span);
        }
        let place = self.find(id);
        self.read(place, &term.of, term.span);
    }

    pub(super) fn read(&mut self, place: Place, of: &Type, span: Span) {
        if let (Place::Variable(variable), Some(_)) = (place, of.scalar()) {
            return self.quad(Quad::Read(variable), span);
        }
        self.push_address(place, span);
        self.load(of, span);
    }

    fn load(&mut self, of: &Type, span: Span) {
        if let Some(scalar) = of.scalar() {
            self.quad(Quad::Load(scalar), span);
        }
    }

    pub(super) fn write(&mut self, place: Place, writer: &Term) {
        if let (Place::Variable(variable), Some(_)) = (place, writer.of.scalar()) {
            return self.quad(Quad::Write(variable), writer.span);
        }
        self.push_address(place, writer.span);
        self.store(&writer.of, writer.span);
    }

    pub(super) fn store(&mut self, of: &Type, span: Span) {
        let size = || self.symbols.size_of(of).unwrap_or(0) as u32;
        self.quad(of.scalar().map_or_else(|| Quad::Copy(size()), Quad::Store), span);
    }

    pub(super) fn increment(&mut self, operation: Unary, term: &Term) {
        let Some(pointee) = term.of.pointee() else {
            return self.quad(Quad::Unary(operation, term.scalar()), term.span);
        };
        self.quad(Quad::Push(Value::int(operation.amount())), term.span);
        self.quad(Quad::Index(self.symbols.size_of(pointee).unwrap_or(1) as i64), term.span);
    }

    fn update(&mut self, whole: &Term, update: Update, target: TermId, value: TermId) -> Place {
        let (left, right) = (self.term(target), self.term(value));
        // The value must come first where that can matter, and has to wait somewhere meanwhile.
        let mut waiting = None;
        let finds_first = self.dialect == Dialect::C && is_in_memory(left);
        if right.has_effects || (left.has_effects && !finds_first) {
            self.value(value);
            waiting = Some(self.hold(right));
        }
        let (operation, working) = match update {
            Update::Binary(operator) => (Quad::Binary(operator, right.scalar()), right.scalar()),
            Update::Offset(stride) => (Quad::Index(stride), Scalar::Pointer),
        };
        let place = self.find(target);
        self.read(place, &left.of, left.span);
        self.convert(left.scalar(), working, left.span);
        match waiting {
            Some(temporary) => self.quad(Quad::Read(temporary), right.span),
            None => self.value(value),
        }
        self.quad(operation, whole.span);
        self.convert(working, left.scalar(), whole.span);
        self.write(place, whole);
        place
    }

    /// Pops the value of `term` into a new temporary.
    pub(super) fn hold(&mut self, term: &Term) -> VariableId {
        let temporary = self.temporary(term.scalar().into(), term.span);
        self.quad(Quad::Write(temporary), term.span);
        temporary
    }
}

fn is_in_memory(term: &Term) -> bool {
    matches!(term.node, Node::Deref(_) | Node::Field { .. })
}
