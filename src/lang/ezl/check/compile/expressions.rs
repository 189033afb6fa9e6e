//! Quadruples for expressions. Arguments go last to first, and other operands left to right.

use super::Compiler;
use crate::lang::common::deep;
use crate::lang::ezl::check::code::{Convention, LabelId, Quad, Scanned, Source};
use crate::lang::ezl::check::scopes::CallId;
use crate::lang::ezl::check::typed::{Node, Term, TermId};
use crate::lang::ezl::syntax::tree::{Fixity, Logic};
use crate::lang::ezl::syntax::{Scalar, Value};

impl Compiler<'_> {
    pub(super) fn jump_on(&mut self, jump: fn(Scalar, LabelId) -> Quad, condition: TermId, label: LabelId) {
        self.value(condition);
        self.quad(jump(self.term(condition).scalar(), label), self.term(condition).span);
    }

    /// Leaves nothing on the stack.
    pub(super) fn effect(&mut self, id: TermId) {
        let term = self.term(id);
        deep(|| match term.node {
            Node::Assign(target, value) => self.assign(id, target, value),
            Node::Update(..) | Node::Increment(..) => _ = self.find(id),
            Node::Read(place)
                if matches!(
                    self.term(place).node,
                    Node::Assign(..) | Node::Update(..) | Node::Increment(..)
                ) =>
            {
                self.effect(place)
            }
            Node::Comma(left, right) => {
                self.effect(left);
                self.effect(right);
            }
            _ => {
                self.value(id);
                if let Some(of) = term.of.held_as() {
                    self.quad(Quad::Discard(of), term.span);
                }
            }
        });
    }

    pub(super) fn value(&mut self, id: TermId) {
        let term = self.term(id);
        let span = term.span;
        deep(|| match term.node {
            Node::Constant(value) => self.quad(Quad::Push(value), span),
            Node::Read(place) => self.read_term(place),
            Node::Address(place) => self.address(place),
            // `(void) x` only says that `x` is meant to go unused.
            Node::Convert(operand) if term.of.is_void() => {
                if self.term(operand).has_effects {
                    self.effect(operand);
                }
            }
            Node::Convert(operand) => {
                self.value(operand);
                self.convert(self.term(operand).scalar(), term.scalar(), span);
            }
            Node::Unary(operation, operand) => {
                self.value(operand);
                self.quad(Quad::Unary(operation, term.scalar()), span);
            }
            Node::Binary(operator, left, right) => {
                self.value(left);
                self.value(right);
                self.quad(Quad::Binary(operator, self.term(left).scalar()), span);
            }
            Node::Offset { pointer, index, stride } => {
                self.value(pointer);
                self.value(index);
                self.quad(Quad::Index(stride), span);
            }
            Node::Logic(logic, left, right) => self.logic(term, logic, [left, right]),
            Node::Conditional(condition, then, otherwise) => {
                self.conditional(term, condition, then, otherwise)
            }
            Node::Comma(left, right) => {
                self.effect(left);
                self.value(right);
            }
            Node::Increment(operation, Fixity::Postfix, target) => {
                let place = self.find(target);
                self.read(place, &term.of, self.term(target).span);
                self.read(place, &term.of, self.term(target).span);
                self.increment(operation, term);
                self.write(place, term);
            }
            Node::Call(callee, ref arguments) => self.call(term, callee, arguments),
            Node::Library(call, ref arguments) => self.library_call(term, call, arguments),
            // Each counts as assigned, so that the error causes no other.
            Node::Broken(ref variables) => {
                for &variable in variables {
                    if self.code.layouts.contains_idx(variable) {
                        self.quad(Quad::Write(variable), span);
                    }
                }
            }
            _ => self.read_term(id),
        });
    }

    fn logic(&mut self, term: &Term, logic: Logic, operands: [TermId; 2]) {
        let (decided, end) = (self.new_label(), self.new_label());
        let jump = if logic == Logic::And { Quad::JumpIfZero } else { Quad::JumpIfNotZero };
        for operand in operands {
            self.jump_on(jump, operand, decided);
        }
        self.quad(Quad::Push(Value::bool(logic == Logic::And)), term.span);
        self.quad(Quad::Jump(end), term.span);
        self.place(decided);
        self.quad(Quad::Push(Value::bool(logic == Logic::Or)), term.span);
        self.place(end);
    }

    fn conditional(&mut self, term: &Term, condition: TermId, then: TermId, otherwise: TermId) {
        let (not_taken, end) = (self.new_label(), self.new_label());
        self.jump_on(Quad::JumpIfZero, condition, not_taken);
        self.value(then);
        self.quad(Quad::Jump(end), term.span);
        self.place(not_taken);
        self.value(otherwise);
        self.place(end);
    }

    fn call(&mut self, term: &Term, callee: TermId, arguments: &[TermId]) {
        let function = if let Node::Function(id) = self.term(callee).node { Some(id) } else { None };
        // A call that had no prototype to go by may have spare arguments, or ones that are too wide.
        let mut parameters: Vec<_> = match function {
            Some(id) => {
                self.symbols.functions[id].signature.parameters.iter().filter_map(|it| it.held_as()).collect()
            }
            None => arguments.iter().map(|&it| self.term(it).scalar()).collect(),
        };
        for (index, &argument) in arguments.iter().enumerate().rev() {
            let Some(&of) = parameters.get(index) else {
                self.effect(argument);
                continue;
            };
            let start = self.here();
            self.value(argument);
            if let Some(function) = function.filter(|_| self.here() == start.next()) {
                let position = index + usize::from(term.of.record().is_some());
                self.code
                    .arguments
                    .extend(self.symbols.functions[function].parameters.get(position).map(|&it| (start, it)));
            }
            self.convert(self.term(argument).scalar(), of, self.term(argument).span);
        }
        if term.of.record().is_some() {
            let variable = self.temporary(term.of.clone(), term.span);
            if self.frame.function.is_some() {
                self.allocate(variable, false, term.span);
                self.bring_into_scope(variable, self.here());
            }
            self.quad(Quad::AddressOf { variable, offset: 0 }, term.span);
            parameters.insert(0, Scalar::Pointer);
        }
        let Some(function) = function else {
            self.value(callee);
            let convention = self.convention(Convention { parameters, result: term.of.held_as() });
            return self.quad(Quad::CallPointer(convention), term.span);
        };
        self.quad(Quad::Call(function), term.span);
    }

    fn library_call(&mut self, term: &Term, id: CallId, arguments: &[TermId]) {
        let call = &self.symbols.calls[id];
        let (is_checked, is_by_value) = (call.is_checked, !call.scanned.is_empty());
        if call.builtin.makes_blocks() {
            self.source(Source::Block(id));
        }
        if !is_by_value {
            for &argument in arguments.iter().rev() {
                self.value(argument);
            }
            return self.quad(Quad::Library(id), term.span);
        }
        self.quad(Quad::Library(id), term.span);
        for (position, &target) in (0..).zip(arguments) {
            let Node::Variable(variable) = self.term(target).node else { continue };
            let scanned = Scanned { position, count_depth: arguments.len() as u32 - position };
            // A failure that the program does not look at is stuck, so then every value is there.
            let write =
                if is_checked { Quad::WriteScanned(variable, scanned) } else { Quad::Write(variable) };
            self.quad(write, self.term(target).span);
        }
    }
}
