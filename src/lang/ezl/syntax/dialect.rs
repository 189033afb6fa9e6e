use crate::source::{Diagnostic, Severity};

/// One compiler reads both. They differ in a few types, and in what is an error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Ezl,
    C,
}

impl Dialect {
    /// What EZL refuses and gcc accepts is only a warning in C.
    pub fn soften(self, error: Diagnostic) -> Diagnostic {
        match self {
            Dialect::Ezl => error,
            Dialect::C => Diagnostic { severity: Severity::Warning, ..error },
        }
    }
}
