//! The forms of a type, written or inferred, and their notation.

use la_arena::Idx;

use crate::lang::common::deep;
use crate::source::Span;

/// The outermost level of a type whose parts are `T`s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeForm<T> {
    Int,
    Bool,
    Unit,
    Ref(T),
    List(T),
    Maybe(T),
    Pair(T, T),
    Function(T, T),
}

impl<T: Copy> TypeForm<T> {
    pub fn map<U>(self, mut change: impl FnMut(T) -> U) -> TypeForm<U> {
        match self {
            Self::Int => TypeForm::Int,
            Self::Bool => TypeForm::Bool,
            Self::Unit => TypeForm::Unit,
            Self::Ref(held) => TypeForm::Ref(change(held)),
            Self::List(element) => TypeForm::List(change(element)),
            Self::Maybe(element) => TypeForm::Maybe(change(element)),
            Self::Pair(first, second) => TypeForm::Pair(change(first), change(second)),
            Self::Function(from, to) => TypeForm::Function(change(from), change(to)),
        }
    }

    pub fn parts(self) -> impl Iterator<Item = T> {
        let parts = match self {
            Self::Int | Self::Bool | Self::Unit => [None, None],
            Self::Ref(only) | Self::List(only) | Self::Maybe(only) => [Some(only), None],
            Self::Pair(left, right) | Self::Function(left, right) => [Some(left), Some(right)],
        };
        parts.into_iter().flatten()
    }

    pub fn is_like<U>(self, other: TypeForm<U>) -> bool
    where
        U: Copy,
    {
        self.map(|_| ()) == other.map(|_| ())
    }
}

pub type WrittenTypeId = Idx<WrittenType>;

#[derive(Debug)]
pub struct WrittenType {
    pub form: TypeForm<WrittenTypeId>,
    pub span: Span,
}

/// What to write for a part of a type.
pub enum TypePart<T> {
    Form(TypeForm<T>),
    /// A variable, or `…`.
    Word(String),
}

/// `open` is given each part, from left to right, with how deep it lies.
pub fn type_text<T: Copy>(whole: T, open: impl FnMut(T, usize) -> TypePart<T>) -> String {
    let mut writer = TypeWriter { open, text: String::new() };
    writer.write(whole, Tightness::Function, 0);
    writer.text
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Tightness {
    Function,
    Pair,
    Applied,
}

struct TypeWriter<F> {
    open: F,
    text: String,
}

impl<F> TypeWriter<F> {
    fn write<T: Copy>(&mut self, part: T, least: Tightness, depth: usize)
    where
        F: FnMut(T, usize) -> TypePart<T>,
    {
        let form = match (self.open)(part, depth) {
            TypePart::Form(form) => form,
            TypePart::Word(word) => return self.text.push_str(&word),
        };
        let (word, tightness) = match form {
            TypeForm::Int => ("int", Tightness::Applied),
            TypeForm::Bool => ("bool", Tightness::Applied),
            TypeForm::Unit => ("unit", Tightness::Applied),
            TypeForm::Ref(_) => ("ref ", Tightness::Applied),
            TypeForm::List(_) => ("list ", Tightness::Applied),
            TypeForm::Maybe(_) => ("maybe ", Tightness::Applied),
            TypeForm::Pair(..) => (" * ", Tightness::Pair),
            TypeForm::Function(..) => (" -> ", Tightness::Function),
        };
        if tightness < least {
            self.text.push('(');
        }
        match form {
            TypeForm::Pair(left, _) => deep(|| self.write(left, Tightness::Applied, depth + 1)),
            TypeForm::Function(left, _) => deep(|| self.write(left, Tightness::Pair, depth + 1)),
            _ => {}
        }
        self.text.push_str(word);
        if let Some(last) = form.parts().last() {
            deep(|| self.write(last, tightness, depth + 1));
        }
        if tightness < least {
            self.text.push(')');
        }
    }
}
