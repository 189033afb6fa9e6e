use super::scalar::{Scalar, Value};
use crate::source::{Diagnostic, Severity};

/// One compiler reads both. They differ in a few types, and in what is an error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Ezl,
    C,
}

impl Dialect {
    /// A `float` that is out of an integer's range saturates in EZL. In C it goes as a `double` does.
    #[inline]
    pub fn convert(self, value: Value, to: Scalar) -> Value {
        let is_widened = self == Dialect::C && value.of == Scalar::Float;
        if is_widened { value.convert(Scalar::Double) } else { value }.convert(to)
    }

    /// What EZL refuses and gcc accepts is only a warning in C.
    pub fn soften(self, error: Diagnostic) -> Diagnostic {
        match self {
            Dialect::Ezl => error,
            Dialect::C => Diagnostic { severity: Severity::Warning, ..error },
        }
    }
}
