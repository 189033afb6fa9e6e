//! Types, with gcc's sizes and layout on x86-64.

use std::rc::Rc;

use indexmap::IndexMap;
use la_arena::{Arena, Idx};

use crate::lang::ezl::syntax::Scalar;
use crate::lang::ezl::syntax::tree::TagKind;
use crate::source::Span;

pub type RecordId = Idx<Record>;
pub type Records = Arena<Record>;

/// The place among the variables of the one that holds an array's length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LengthVariable(pub la_arena::RawIdx);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Length {
    Fixed(u64),
    Variable(LengthVariable),
    Unknown,
}

#[derive(Debug)]
pub struct Signature {
    pub result: Type,
    pub parameters: Vec<Type>,
    pub is_variadic: bool,
    /// C's `f()`, which takes any arguments.
    pub is_unspecified: bool,
}

#[derive(Clone, Debug)]
pub enum Form {
    Void,
    Number(Scalar),
    Pointer(Rc<Type>),
    Array(Rc<Type>, Length),
    Record(RecordId),
    Function(Rc<Signature>),
    /// It has had its error, and causes no other.
    Broken,
}

#[derive(Clone, Debug)]
pub struct Type {
    pub form: Form,
    pub is_const: bool,
    /// `signed char` or a `long long`.
    pub is_twin: bool,
    /// What the program calls it.
    pub alias: Option<Rc<str>>,
    /// How many pointers, arrays and functions it is wrapped in.
    pub depth: usize,
}

#[derive(Clone, Debug)]
pub struct Field {
    /// Empty for a struct or union whose fields count as its parent's.
    pub name: Rc<str>,
    pub of: Type,
    pub offset: u64,
    pub span: Span,
}

/// A struct or a union.
#[derive(Clone, Debug)]
pub struct Record {
    pub kind: TagKind,
    pub tag: Option<Rc<str>>,
    pub fields: Vec<Field>,
    /// For each name, the field that is it or holds it.
    pub positions: IndexMap<Rc<str>, usize>,
    /// `None` until its `}`.
    pub size: Option<u64>,
    pub alignment: u64,
    pub is_broken: bool,
}

impl From<Form> for Type {
    fn from(form: Form) -> Self {
        let depth = match &form {
            Form::Pointer(inner) | Form::Array(inner, _) if inner.is_broken() => return Form::Broken.into(),
            Form::Pointer(inner) | Form::Array(inner, _) => inner.depth + 1,
            Form::Function(it) => {
                it.parameters.iter().map(|it| it.depth).fold(it.result.depth, usize::max) + 1
            }
            _ => 0,
        };
        Self { form, is_const: false, is_twin: false, alias: None, depth }
    }
}

impl From<Scalar> for Type {
    fn from(scalar: Scalar) -> Self {
        if scalar == Scalar::Pointer { Type::void().pointer() } else { Form::Number(scalar).into() }
    }
}

impl Type {
    pub fn void() -> Type {
        Form::Void.into()
    }

    pub fn broken() -> Type {
        Form::Broken.into()
    }

    pub fn pointer(self) -> Type {
        Form::Pointer(Rc::new(self)).into()
    }

    pub fn array(self, length: Length) -> Type {
        Form::Array(Rc::new(self), length).into()
    }

    /// An array's elements are what is constant.
    pub fn constant_if(self, is_const: bool) -> Type {
        match &self.form {
            _ if !is_const => self,
            Form::Array(element, length) => Type::clone(element).constant_if(true).array(*length),
            _ => Type { is_const, ..self },
        }
    }

    /// How a quadruple holds it. A struct is held by its address.
    pub fn held_as(&self) -> Option<Scalar> {
        match self.form {
            Form::Void => None,
            Form::Number(scalar) => Some(scalar),
            Form::Broken => Some(Scalar::Int),
            _ => Some(Scalar::Pointer),
        }
    }

    pub fn scalar(&self) -> Option<Scalar> {
        self.held_as().filter(|_| matches!(self.form, Form::Number(_) | Form::Pointer(_) | Form::Broken))
    }

    pub fn number(&self) -> Option<Scalar> {
        if let Form::Number(scalar) = self.form { Some(scalar) } else { None }
    }

    pub fn is_integer(&self) -> bool {
        self.number().is_some_and(Scalar::is_integer)
    }

    pub fn is_character(&self) -> bool {
        matches!(self.number(), Some(Scalar::Char | Scalar::UChar))
    }

    pub fn is_void(&self) -> bool {
        matches!(self.form, Form::Void)
    }

    pub fn is_broken(&self) -> bool {
        matches!(self.form, Form::Broken)
    }

    pub fn pointee(&self) -> Option<&Type> {
        if let Form::Pointer(pointee) = &self.form { Some(pointee) } else { None }
    }

    pub fn element(&self) -> Option<&Type> {
        if let Form::Array(element, _) = &self.form { Some(element) } else { None }
    }

    pub fn record(&self) -> Option<RecordId> {
        if let Form::Record(id) = self.form { Some(id) } else { None }
    }

    pub fn signature(&self) -> Option<&Rc<Signature>> {
        if let Form::Function(signature) = &self.form { Some(signature) } else { None }
    }

    /// `None` unless it is known before the run.
    pub fn size(&self, records: &Records) -> Option<u64> {
        match &self.form {
            Form::Array(element, Length::Fixed(length)) => {
                Some(element.size(records)?.saturating_mul(*length))
            }
            Form::Record(id) => records[*id].size,
            _ => self.scalar().map(|scalar| scalar.size().into()),
        }
    }

    pub fn has_variable_size(&self) -> bool {
        match &self.form {
            Form::Array(element, length) => {
                matches!(length, Length::Variable(_)) || element.has_variable_size()
            }
            _ => false,
        }
    }

    pub fn is_complete(&self, records: &Records) -> bool {
        match self.form {
            Form::Array(_, length) => length != Length::Unknown,
            _ => self.size(records).is_some(),
        }
    }

    pub fn alignment(&self, records: &Records) -> u64 {
        match &self.form {
            Form::Array(element, _) => element.alignment(records),
            Form::Record(id) => records[*id].alignment,
            _ => self.scalar().map_or(1, |scalar| scalar.size().into()),
        }
    }

    /// Whether both can be one thing's type. `const` is not compared.
    pub fn matches(&self, other: &Type) -> bool {
        match (&self.form, &other.form) {
            (Form::Broken, _) | (_, Form::Broken) | (Form::Void, Form::Void) => true,
            (Form::Number(a), Form::Number(b)) => a == b && self.is_twin == other.is_twin,
            (Form::Pointer(a), Form::Pointer(b)) => Rc::ptr_eq(a, b) || a.matches(b),
            (Form::Array(_, Length::Fixed(a)), Form::Array(_, Length::Fixed(b))) if a != b => false,
            (Form::Array(a, _), Form::Array(b, _)) => a.matches(b),
            (Form::Record(a), Form::Record(b)) => a == b,
            (Form::Function(a), Form::Function(b)) => Rc::ptr_eq(a, b) || a.matches(b),
            _ => false,
        }
    }

    /// As a cast writes it.
    pub fn written(&self, records: &Records) -> String {
        self.around(String::new(), records)
    }

    fn around(&self, inner: String, records: &Records) -> String {
        let bound = || if inner.starts_with('*') { format!("({inner})") } else { inner.clone() };
        let base = match (&self.alias, &self.form) {
            (Some(alias), _) => alias.to_string(),
            (_, Form::Pointer(pointee)) => return pointee.around(format!("*{inner}"), records),
            (_, Form::Array(element, Length::Fixed(length))) => {
                return element.around(format!("{}[{length}]", bound()), records);
            }
            (_, Form::Array(element, _)) => return element.around(format!("{}[]", bound()), records),
            (_, Form::Function(signature)) => {
                let mut parameters: Vec<_> =
                    signature.parameters.iter().map(|it| it.written(records)).collect();
                parameters.extend(signature.is_variadic.then(|| "...".to_owned()));
                return signature.result.around(format!("{}({})", bound(), parameters.join(", ")), records);
            }
            (_, Form::Number(Scalar::Char)) if self.is_twin => "signed char".to_owned(),
            (_, Form::Number(scalar)) if self.is_twin => format!("{scalar} long"),
            (_, Form::Number(scalar)) => scalar.to_string(),
            (_, Form::Record(id)) => {
                format!("{} {}", records[*id].kind.keyword(), records[*id].tag.as_deref().unwrap_or("{…}"))
            }
            (_, Form::Void | Form::Broken) => "void".to_owned(),
        };
        let space = if inner.starts_with('*') || inner.starts_with("(*") { " " } else { "" };
        format!("{base}{space}{inner}")
    }
}

impl Signature {
    fn matches(&self, other: &Signature) -> bool {
        let has_same_parameters = || {
            self.parameters.len() == other.parameters.len()
                && self.is_variadic == other.is_variadic
                && self.parameters.iter().zip(&other.parameters).all(|(a, b)| a.matches(b))
        };
        self.result.matches(&other.result)
            && (self.is_unspecified || other.is_unspecified || has_same_parameters())
    }
}
