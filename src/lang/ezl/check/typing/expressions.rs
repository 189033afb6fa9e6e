//! Expressions, and among them the places: what can be assigned to.

use super::{Access, Checker};
use crate::lang::common::{Ident, deep};
use crate::lang::ezl::check::scopes::Symbol;
use crate::lang::ezl::check::typed::{Node, TermId, Update};
use crate::lang::ezl::check::types::{Form, Type};
use crate::lang::ezl::syntax::tree::{Expr, ExprId, ExprNode, Fixity, Selector};
use crate::lang::ezl::syntax::{Binary, Scalar, Unary, Value};
use crate::source::wording::{did_you_mean, listed, quoted};
use crate::source::{Diagnostic, Span};

impl Checker<'_> {
    /// An expression that is part of no other. With an error, it is a [`Node::Broken`].
    pub(super) fn full(
        &mut self,
        id: ExprId,
        check: impl FnOnce(&mut Self, ExprId) -> Option<TermId>,
    ) -> TermId {
        self.accesses.clear();
        check(self, id).unwrap_or_else(|| self.broken(0, self.tree.exprs[id].span))
    }

    /// It names the variables that have been accessed from `start` on.
    pub(super) fn broken(&mut self, start: usize, span: Span) -> TermId {
        let variables = self.accesses.drain(start..).map(|access| access.variable).collect();
        self.add(Node::Broken(variables), Type::broken(), span)
    }

    /// An expression whose value is thrown away.
    pub(super) fn discarded(&mut self, id: ExprId) -> Option<TermId> {
        let term = self.expression(id)?;
        let mut last = term;
        while let Node::Comma(_, right) = self.term(last).node {
            last = right;
        }
        if let Node::Library(call, _) = self.term(last).node {
            self.symbols.to_mut().calls[call].is_checked = false;
        }
        self.decay(term)
    }

    /// A place, if it is one.
    pub(super) fn expression(&mut self, id: ExprId) -> Option<TermId> {
        let node = &self.tree.exprs[id];
        self.watched_term(node.span)
            .or_else(|| deep(|| self.infer(node)))
            .filter(|&it| !self.term(it).of.is_broken())
    }

    fn watched_term(&mut self, span: Span) -> Option<TermId> {
        let watched = self.watched.as_ref()?;
        let letters = |text: &str| text.split_whitespace().collect::<String>();
        if letters(self.written(span)) != letters(watched.text) {
            return None;
        }
        let (of, value) = (watched.of.clone(), watched.value);
        if !watched.is_object {
            return Some(self.add(Node::Constant(value), of, span));
        }
        let address = self.literal(value, span);
        Some(self.add(Node::Deref(address), of, span))
    }

    fn infer(&mut self, node: &ExprNode) -> Option<TermId> {
        let span = node.span;
        match node.expr {
            Expr::Literal(value) => Some(self.literal(value, span)),
            Expr::Text(ref bytes) => Some(self.text_literal(bytes.clone(), span)),
            Expr::Name(name) => self.name(Ident { name, span }, false),
            Expr::Address(operand) => {
                let place = self.expression(operand)?;
                let is_written = matches!(
                    self.term(place).node,
                    Node::Assign(..) | Node::Update(..) | Node::Increment(..)
                );
                if is_written || !self.is_place(place) {
                    return self.not_a_place(node.token, place, "`&` needs");
                }
                self.address_of(place, span)
            }
            Expr::Deref(operand) => {
                let pointer = self.value(operand)?;
                self.deref(pointer, node, "`*` needs a pointer")
            }
            Expr::Index(base, index) => self.index(base, index, node),
            Expr::Member(base, selector, field) => self.member(base, selector, field, node),
            Expr::Prefix(prefix, operand) => self.prefix(prefix, operand, node),
            Expr::Binary(operator, left, right) => self.binary(operator, left, right, node),
            Expr::Logic(logic, left, right) => {
                let (left, right) = (self.truth(left), self.truth(right));
                Some(self.add(Node::Logic(logic, left?, right?), Scalar::Bool, span))
            }
            Expr::Conditional(condition, then, otherwise) => {
                self.conditional(condition, then, otherwise, node)
            }
            Expr::Comma(left, right) => {
                let left = self.discarded(left);
                let right = self.expression(right)?;
                let right = self.decay(right)?;
                Some(self.add(Node::Comma(left?, right), self.type_of(right), span))
            }
            Expr::Assign(operator, target, value) => self.assignment(operator, target, value, node),
            Expr::Increment(operation, fixity, target) => self.increment(operation, fixity, target, node),
            Expr::Call(callee, ref arguments) => self.call(callee, arguments, node),
            Expr::Cast(ref written, operand) => self.cast(written, operand, span),
            Expr::Compound(ref written, ref initial) => self.compound_literal(written, initial, span),
            Expr::SizeOfValue(operand) => self.size_of_value(operand, span),
            Expr::SizeOfType(ref written) => self.size_of_type(written, span),
            Expr::AlignOf(ref written) => {
                let alignment = self.written_type(written).alignment(&self.symbols.records);
                Some(self.literal(Value::size(alignment), span))
            }
            Expr::Generic(subject, ref associations) => self.generic(subject, associations, node.token),
            Expr::Broken(ref parts) => {
                for &part in parts {
                    self.expression(part);
                }
                None
            }
        }
    }

    fn deref(&mut self, pointer: TermId, node: &ExprNode, need: &str) -> Option<TermId> {
        let of = self.type_of(pointer);
        let Some(pointee) = of.pointee() else {
            let error =
                Diagnostic::error(node.token, format!("{need}, but is given {}", self.type_name(&of)));
            return self.fail(error.related(self.term(pointer).span, "this is not one"));
        };
        Some(self.add(Node::Deref(pointer), pointee.clone(), node.span))
    }

    fn index(&mut self, base: ExprId, index: ExprId, node: &ExprNode) -> Option<TermId> {
        let (base, index) = (self.value(base), self.value(index));
        let (mut base, mut index) = (base?, index?);
        if self.term(index).of.pointee().is_some() && self.term(base).of.is_integer() {
            std::mem::swap(&mut base, &mut index);
        }
        if self.term(base).of.pointee().is_some() {
            if !self.term(index).of.is_integer() {
                let message = format!(
                    "an index needs an integer, but this is a {}",
                    self.type_name(&self.term(index).of)
                );
                return self.fail(Diagnostic::error(self.term(index).span, message));
            }
            base = self.offset(base, index, 1, node.span)?;
        }
        self.deref(base, node, "`[]` needs an array or a pointer")
    }

    fn member(&mut self, base: ExprId, selector: Selector, field: Ident, node: &ExprNode) -> Option<TermId> {
        let mut place = self.expression(base)?;
        let of = self.type_of(place);
        let is_indirect = of.pointee().or(of.element()).is_some_and(|it| it.record().is_some());
        let hint = match selector {
            Selector::Dot if is_indirect && of.element().is_some() => Some("choose an element first: `[i].`"),
            Selector::Dot if is_indirect => Some("through a pointer, write `->`"),
            Selector::Arrow if of.record().is_some() => Some("without a pointer, write `.`"),
            _ => None,
        };
        if selector == Selector::Arrow && is_indirect {
            let pointer = self.read(place)?;
            place = self.add(
                Node::Deref(pointer),
                self.term(pointer).of.pointee()?.clone(),
                self.term(pointer).span,
            );
        } else if selector == Selector::Arrow || of.record().is_none() {
            let need = if selector == Selector::Dot {
                "`.` needs a struct"
            } else {
                "`->` needs a pointer to a struct"
            };
            let error =
                Diagnostic::error(node.token, format!("{need}, but is given {}", self.type_name(&of)));
            return self.fail(error.maybe_hint(hint));
        }
        let mut of = self.type_of(place);
        let mut offset = 0;
        for position in self.field_path(&of, field)? {
            let found = &self.symbols.records[of.record()?].fields[position];
            offset += found.offset;
            of = found.of.clone().constant_if(of.is_const);
        }
        Some(self.add(
            Node::Field { base: place, offset, name: self.tree.names[field.name].into() },
            of,
            node.span,
        ))
    }

    /// The positions that lead to a field, through any structs that have no name.
    pub(super) fn field_path(&mut self, of: &Type, ident: Ident) -> Option<Vec<usize>> {
        let name = &self.tree.names[ident.name];
        let no_field = Diagnostic::error(ident.span, format!("{} has no field `{name}`", self.type_name(of)));
        let Some(mut record) = of.record().map(|id| &self.symbols.records[id]) else {
            return self.fail(no_field);
        };
        if record.size.is_none() {
            return self.incomplete(of, ident.span, "this");
        }
        let mut path = Vec::new();
        while let Some(&position) = record.positions.get(name) {
            path.push(position);
            let field = record.fields[position].clone();
            if !field.name.is_empty() {
                self.mention(ident.span, &Symbol::Field(field.of), Some(field.span));
                return Some(path);
            }
            record = &self.symbols.records[field.of.record()?];
        }
        if record.is_broken || self.tree.doubtful.contains(&ident.name) {
            return None;
        }
        let names = || record.positions.keys().map(|it| &**it);
        let hint =
            did_you_mean(name, names()).unwrap_or_else(|| format!("its fields are {}", listed(names())));
        self.fail(no_field.hint(hint))
    }

    fn not_a_place<T>(&mut self, token: Span, id: TermId, verb: &str) -> Option<T> {
        let error = Diagnostic::error(token, format!("{verb} an lvalue, such as a variable"));
        self.fail(error.related(self.term(id).span, "this is only a value"))
    }

    /// What the operator at `token` writes to.
    pub(super) fn target(&mut self, id: ExprId, token: Span, verb: &str) -> Option<TermId> {
        let place = self.expression(id)?;
        let term = self.term(place);
        let name = quoted(self.written(term.span));
        let refusal = |why: &str| Diagnostic::error(token, format!("cannot assign to {name}: {why}"));
        let error = match (&term.node, &term.of.form) {
            _ if !self.is_place(place) => return self.not_a_place(token, place, verb),
            (_, Form::Array(element, _)) if element.is_character() => {
                refusal("it is an array").hint("copy a string with `strcpy`")
            }
            (_, Form::Array(..)) => refusal("it is an array").hint("assign its elements one at a time"),
            (_, Form::Function(_)) => refusal("it is a function"),
            (_, Form::Void) => refusal("it is `void`"),
            (&Node::Variable(variable), _) if term.of.is_const => refusal("it is a constant")
                .related(self.symbols.variables[variable].span, "it is declared `const` here"),
            _ if term.of.is_const => refusal("it is a constant"),
            (&Node::Variable(variable), _) => {
                self.accesses.push(Access { variable, is_write: true });
                if self.symbols.variables[variable].is_static {
                    self.call_graph.writers.entry(variable).or_default().extend(self.context.function);
                }
                return Some(place);
            }
            _ => return Some(place),
        };
        self.fail(error)
    }

    fn assignment(
        &mut self,
        operator: Option<Binary>,
        target: ExprId,
        value: ExprId,
        node: &ExprNode,
    ) -> Option<TermId> {
        let start = self.accesses.len();
        let Some(target) = self.target(target, node.token, "an assignment needs") else {
            self.expression(value);
            return None;
        };
        let of = self.type_of(target);
        let middle = self.accesses.len();
        let value = self.value(value)?;
        if !matches!(self.term(target).node, Node::Variable(_)) {
            self.warn_of_clash(start, middle, node.span);
        }
        let Some(operator) = operator else {
            let value = self.assignable(value, &of)?;
            return Some(self.add(Node::Assign(target, value), of, node.span));
        };
        self.mark_read(target);
        let (update, value) = match operator {
            Binary::Add | Binary::Sub if of.pointee().is_some() && self.term(value).of.is_integer() => {
                let (index, stride) = self.scaled(&of, value, node.span)?;
                (Update::Offset(if operator == Binary::Add { stride } else { -stride }), index)
            }
            _ => {
                let working = self.working_type(operator, target, value, node.token)?;
                (Update::Binary(operator), self.convert(value, working.into()))
            }
        };
        Some(self.add(Node::Update(update, target, value), of, node.span))
    }

    fn increment(
        &mut self,
        operation: Unary,
        fixity: Fixity,
        target: ExprId,
        node: &ExprNode,
    ) -> Option<TermId> {
        let target = self.target(target, node.token, "`++` and `--` need")?;
        self.mark_read(target);
        let of = self.type_of(target);
        if of.scalar().is_none() || (of.number() == Some(Scalar::Bool) && !self.is_c()) {
            let message = format!("`++` and `--` do not apply to a {}", self.type_name(&of));
            return self.fail(Diagnostic::error(node.token, message));
        }
        if of.pointee().is_some() {
            let amount = self.literal(Value::int(operation.amount()), node.span);
            let (index, stride) = self.scaled(&of, amount, node.span)?;
            if index != amount {
                // Rows whose length varies: a postfix gives the pointer as it was, one row back.
                let moved =
                    self.add(Node::Update(Update::Offset(stride), target, index), of.clone(), node.span);
                if fixity == Fixity::Prefix {
                    return Some(moved);
                }
                let pointer = self.decay(moved)?;
                return Some(self.add(Node::Offset { pointer, index, stride: -stride }, of, node.span));
            }
        }
        Some(self.add(Node::Increment(operation, fixity, target), of, node.span))
    }
}
