//! From a type as it is written to the type: specifiers, declarators, structs and enums.

use std::rc::Rc;

use super::Checker;
use super::names::Space;
use crate::lang::common::{Ident, deep};
use crate::lang::ezl::check::scopes::{Role, Symbol, VariableId};
use crate::lang::ezl::check::typed::Node;
use crate::lang::ezl::check::types::{
    Field, Form, Length, LengthVariable, Record, RecordId, Signature, Type,
};
use crate::lang::ezl::syntax::tree::{
    Base, Declaration, Derived, Enumerator, ExprId, Parameters, Specifiers, Storage, TagKind, TypeName,
};
use crate::lang::ezl::syntax::{Scalar, Value, headers};
use crate::source::wording::grouped;
use crate::source::{Diagnostic, Span};

/// A larger variable or struct is a mistake, and not a limit of the run.
pub const LARGEST_OBJECT: u64 = u32::MAX as u64;
/// An array type may be larger, as long as nothing of it is made.
const LARGEST_TYPE: u64 = i64::MAX as u64;
const DEEPEST_TYPE: usize = 1000;

impl Checker<'_> {
    pub(super) fn written_type(&mut self, written: &TypeName) -> Type {
        let base = self.base_type(&written.specifiers, false);
        self.derive(base, &written.declarator.derived, written.declarator.span)
    }

    /// `struct s;` by itself declares a tag of its own, whatever is in scope.
    pub(super) fn base_type(&mut self, specifiers: &Specifiers, stands_alone: bool) -> Type {
        let base = deep(|| match &specifiers.base {
            Base::Void => Some(Type::void()),
            Base::Number(scalar) => Some((*scalar).into()),
            Base::Twin(scalar) => Some(Type { is_twin: true, ..(*scalar).into() }),
            Base::Named(ident) => self.named_type(*ident),
            Base::TypeOf(operand) => self.unevaluated_type(*operand),
            Base::Record { kind, tag, members, packing } => {
                let of = self.record_type(*kind, *tag, stands_alone || members.is_some())?;
                if let Some(members) = members {
                    self.define_record(of.record()?, *tag, members, *packing, specifiers.span)?;
                }
                Some(of)
            }
            Base::Enum { tag, members: Some(members) } => Some(self.define_enum(*tag, members)),
            Base::Enum { tag, members: None } => self.enum_type((*tag)?),
            Base::Broken => None,
        });
        base.unwrap_or_else(Type::broken).constant_if(specifiers.is_const)
    }

    fn named_type(&mut self, ident: Ident) -> Option<Type> {
        let name = &self.tree.names[ident.name];
        let of = match self.look_up(Space::Ordinary, ident) {
            Some(Symbol::Type(of)) => of,
            _ => headers::type_named(name)?.into(),
        };
        Some(Type { alias: Some(name.into()), ..of })
    }

    fn tag(&mut self, kind: TagKind, ident: Ident) -> Option<Type> {
        match self.look_up(Space::Tags, ident)? {
            Symbol::Tag(found, of) if found == kind => Some(of),
            _ => {
                let name = &self.tree.names[ident.name];
                self.fail(Diagnostic::error(
                    ident.span,
                    format!("`{name}` was not declared with `{}`", kind.keyword()),
                ))
            }
        }
    }

    fn record_type(&mut self, kind: TagKind, tag: Option<Ident>, is_declared_here: bool) -> Option<Type> {
        if let Some(ident) = tag
            && self.scopes.find(Space::Tags, ident.name).is_some()
            && (!is_declared_here || self.scopes.find_here(Space::Tags, ident.name).is_some())
        {
            return self.tag(kind, ident);
        }
        let id = self.symbols.to_mut().records.alloc(Record {
            kind,
            tag: tag.map(|it| self.tree.names[it.name].into()),
            fields: Vec::new(),
            positions: Default::default(),
            size: None,
            alignment: 1,
            is_broken: false,
        });
        if let Some(ident) = tag {
            self.declare(ident, Symbol::Tag(kind, Form::Record(id).into()));
        }
        Some(Form::Record(id).into())
    }

    fn define_record(
        &mut self,
        id: RecordId,
        tag: Option<Ident>,
        members: &[Declaration],
        packing: u64,
        span: Span,
    ) -> Option<()> {
        let mut record = self.symbols.records[id].clone();
        let mut size = 0;
        for member in members {
            let base = self.base_type(&member.specifiers, false);
            record.is_broken |= base.is_broken();
            if member.specifiers.storage.is_some() {
                self.report(Diagnostic::error(
                    member.specifiers.span,
                    "a field cannot be `static`, `extern` or a `typedef`",
                ));
            }
            if member.declarators.is_empty()
                && matches!(member.specifiers.base, Base::Record { tag: None, .. })
            {
                let field =
                    Field { name: "".into(), of: base.clone(), offset: 0, span: member.specifiers.span };
                self.add_field(&mut record, field, packing, &mut size);
            }
            for declarator in &member.declarators {
                let of = self.derive(base.clone(), &declarator.derived, declarator.span);
                let Some(ident) = declarator.ident else { continue };
                self.mention(ident.span, &Symbol::Field(of.clone()), Some(ident.span));
                let field =
                    Field { name: self.tree.names[ident.name].into(), of, offset: 0, span: ident.span };
                self.add_field(&mut record, field, packing, &mut size);
            }
        }
        if let Some(ident) = tag.filter(|_| self.symbols.records[id].size.is_some()) {
            let first = self.scopes.find(Space::Tags, ident.name).and_then(|it| it.declared_at);
            self.redeclared(ident, first);
            return None;
        }
        record.size = Some(size.next_multiple_of(record.alignment).min(LARGEST_OBJECT));
        self.symbols.to_mut().records[id] = record;
        self.check_size(size, LARGEST_OBJECT, span)
    }

    fn add_field(&mut self, record: &mut Record, mut field: Field, packing: u64, size: &mut u64) {
        let records = &self.symbols.records;
        let is_flexible = matches!(field.of.form, Form::Array(_, Length::Unknown));
        let alignment = field.of.alignment(records).min(packing);
        let bytes = field.of.size(records).or(is_flexible.then_some(0));
        let names: Vec<_> = match field.of.record() {
            Some(inner) if field.name.is_empty() => records[inner].positions.keys().cloned().collect(),
            _ => vec![field.name.clone()],
        };
        if bytes.is_none() {
            self.incomplete::<()>(&field.of, field.span, &format!("the field `{}`", field.name));
            field.of = Type::broken();
        }
        for name in names {
            if let Some(first) = record.positions.insert(name.clone(), record.fields.len()) {
                let error = Diagnostic::error(field.span, format!("there is already a field `{name}`"));
                self.report(error.related(record.fields[first].span, "the first is here"));
            }
        }
        record.is_broken |= field.of.is_broken();
        record.alignment = record.alignment.max(alignment);
        field.offset = if record.kind == TagKind::Union { 0 } else { size.next_multiple_of(alignment) };
        *size = field.offset.saturating_add(bytes.unwrap_or(0)).clamp(*size, LARGEST_TYPE);
        record.fields.push(field);
    }

    /// `what` needs a size, and `of` has none.
    pub(super) fn incomplete<T>(&mut self, of: &Type, span: Span, what: &str) -> Option<T> {
        let name = self.type_name(of);
        let error = |message| Diagnostic::error(span, message);
        self.fail(match of.form {
            Form::Void => error(format!("{what} cannot be `void`: only a result can")),
            Form::Function(_) => error(format!("{what} cannot be a function")).hint("use a pointer to one"),
            Form::Array(_, Length::Unknown) => error(format!("{what} needs a length between its brackets")),
            Form::Array(..) => error(format!("{what} needs a length that is constant")),
            _ => error(format!("{what} needs the fields of {name}, which are not known here"))
                .hint("define it first; until then there can only be pointers to it"),
        })
    }

    pub(super) fn check_size(&mut self, bytes: u64, most: u64, span: Span) -> Option<()> {
        if bytes <= most {
            return Some(());
        }
        let size = if bytes == u64::MAX {
            "more bytes than can be counted".to_owned()
        } else {
            format!("{} bytes", grouped(bytes))
        };
        let error =
            Diagnostic::error(span, format!("this array or struct is too large: it would take {size}"));
        self.fail(error.hint("the limit for all live objects together is 256 MiB"))
    }

    /// As in gcc, an enum with no negative constant is `unsigned`.
    fn define_enum(&mut self, tag: Option<Ident>, members: &[Enumerator]) -> Type {
        let mut next = Value::int(0);
        let mut scalar = Scalar::UInt;
        for member in members {
            let written = member.value.and_then(|it| self.integer_constant(it, "an enum's value"));
            let mut value = written.unwrap_or(next);
            if let Ok(small) = i32::try_from(value.as_wide()) {
                value = Value::int(small);
            }
            scalar = if value.as_wide() < 0 { Scalar::Int } else { scalar };
            self.declare(member.ident, Symbol::Constant(value));
            next = Value::long(value.as_long().wrapping_add(1));
        }
        let name = tag.map_or("{…}", |it| &self.tree.names[it.name]);
        let of = Type { alias: Some(format!("enum {name}").into()), ..scalar.into() };
        if let Some(ident) = tag {
            if let Some(first) = self.scopes.find_here(Space::Tags, ident.name) {
                self.redeclared(ident, first.declared_at);
            }
            self.declare(ident, Symbol::Tag(TagKind::Enum, of.clone()));
        }
        of
    }

    fn enum_type(&mut self, ident: Ident) -> Option<Type> {
        if self.scopes.find(Space::Tags, ident.name).is_some() {
            return self.tag(TagKind::Enum, ident);
        }
        self.fail(Diagnostic::error(
            ident.span,
            format!("`enum {}` is not declared", &self.tree.names[ident.name]),
        ))
    }

    pub(super) fn derive(&mut self, mut of: Type, derived: &[Derived], span: Span) -> Type {
        for step in derived {
            let wrapped = match step {
                _ if of.depth >= DEEPEST_TYPE => self.fail(Diagnostic::error(
                    span,
                    "this type is nested deeper than the limit of 1,000 levels",
                )),
                Derived::Pointer { is_const } => Some(of.pointer().constant_if(*is_const)),
                Derived::Array(length) => self.array_of(of, *length, span),
                Derived::Function(parameters) => deep(|| self.function_type(of, parameters, span)),
                Derived::Broken => None,
            };
            of = wrapped.unwrap_or_else(Type::broken);
        }
        of
    }

    fn array_of(&mut self, element: Type, length: Option<ExprId>, span: Span) -> Option<Type> {
        if !element.is_complete(&self.symbols.records) {
            return self.incomplete(&element, span, "an array's element");
        }
        let of = element.array(length.map_or(Some(Length::Unknown), |it| self.length(it))?);
        self.check_size(self.symbols.size_of(&of).unwrap_or(0), LARGEST_TYPE, span)?;
        Some(of)
    }

    fn length(&mut self, written: ExprId) -> Option<Length> {
        let length = self.integer(written, "an array's length")?;
        let span = self.term(length).span;
        if let Ok(value) = self.constant(length) {
            let negative =
                || Diagnostic::error(span, format!("an array's length cannot be {}", value.as_wide()));
            return u64::try_from(value.as_wide()).ok().map(Length::Fixed).or_else(|| self.fail(negative()));
        }
        if self.context.function.is_none() && !self.is_in_prototype {
            let error = Diagnostic::error(span, "outside a function, an array's length must be constant");
            return self.fail(error.hint("name it with `#define`, or declare the array inside a function"));
        }
        let variable = self.temporary(Scalar::Long.into(), span);
        let target = self.variable_term(variable, span);
        let length = self.convert(length, Scalar::Long.into());
        let assignment = self.add(Node::Assign(target, length), Scalar::Long, span);
        self.lengths.push(assignment);
        Some(Length::Variable(LengthVariable(variable.into_raw())))
    }

    fn function_type(&mut self, result: Type, written: &Parameters, span: Span) -> Option<Type> {
        if matches!(result.form, Form::Array(..) | Form::Function(_)) {
            let error =
                Diagnostic::error(span, format!("a function cannot return {}", self.type_name(&result)));
            return self.fail(error.hint("return a pointer, or fill an array that the caller passes"));
        }
        // These parameters belong to no function, and are never stored.
        let context = std::mem::take(&mut self.context);
        let was_in_prototype = std::mem::replace(&mut self.is_in_prototype, true);
        let (globals, lengths) = (self.symbols.globals.len(), self.lengths.len());
        let parameters =
            self.scoped(span, |checker| written.list.iter().map(|it| checker.parameter(it).of).collect());
        let symbols = self.symbols.to_mut();
        for id in symbols.globals.drain(globals..) {
            symbols.variables[id].is_defined = false;
        }
        self.lengths.truncate(lengths);
        self.is_in_prototype = was_in_prototype;
        self.context = context;
        let is_unspecified = written.is_unspecified && self.is_c();
        let signature = Signature { result, parameters, is_variadic: written.is_variadic, is_unspecified };
        Some(Form::Function(Rc::new(signature)).into())
    }

    /// Declares it. An array or a function is passed as a pointer.
    pub(super) fn parameter(&mut self, written: &TypeName) -> Parameter {
        let TypeName { specifiers, declarator } = written;
        if specifiers.storage.is_some_and(|it| it != Storage::Auto) {
            self.report(Diagnostic::error(
                specifiers.span,
                "a parameter cannot be `static`, `extern` or a `typedef`",
            ));
        }
        let mut of = self.written_type(written);
        of = match &of.form {
            Form::Array(element, _) => Type::clone(element).pointer(),
            Form::Function(_) => of.pointer(),
            Form::Void => {
                let name = declarator
                    .ident
                    .map_or("a parameter".to_owned(), |it| format!("`{}`", &self.tree.names[it.name]));
                self.incomplete(&of, declarator.span, &name).unwrap_or_else(Type::broken)
            }
            _ => of,
        };
        let variable = match declarator.ident {
            Some(ident) => self.declare_variable(ident, of.clone(), Role::Parameter),
            None => {
                let span = Span::empty_at(specifiers.span.end());
                let name = format!("#{}", span.start());
                self.symbols.to_mut().add_variable(
                    &name,
                    span,
                    of.clone(),
                    Role::Parameter,
                    self.context.function,
                )
            }
        };
        Parameter { variable, of }
    }
}

pub struct Parameter {
    pub variable: VariableId,
    pub of: Type,
}
