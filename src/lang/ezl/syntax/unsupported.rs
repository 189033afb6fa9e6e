//! The parts of C that EZL lacks. Each is named once in a file, however often it is used.

use crate::source::{Diagnostic, Span};

#[derive(Clone, Debug, PartialEq)]
pub enum Feature {
    Arrays,
    Pointers,
    References,
    Strings,
    Conditional,
    Casts,
    Structs,
    CommaOperator,
    Prototypes,
    Preprocessor,
    Streams,
    BitwiseAssignment,
    /// A keyword, such as `double` or `goto`.
    Word(String),
}

impl Feature {
    fn wording(&self) -> (String, &'static str) {
        let (name, hint) = match self {
            Feature::Arrays => ("arrays", "use a variable for each value"),
            Feature::Pointers => ("pointers", "return the value, or use a global; `&` is only for `scanf`"),
            Feature::References => ("references", "return the value, or use a global"),
            Feature::Strings => ("strings", "a string can only be the format of `printf` or `scanf`"),
            Feature::Conditional => ("conditional operator `?:`", "write it with `if` and `else`"),
            Feature::Casts => ("casts", "assign the value to a variable of that type"),
            Feature::Structs => ("structs", "use a variable for each field"),
            Feature::CommaOperator => ("comma operator", "write two statements"),
            Feature::Prototypes => ("prototypes", "define each function before its first call"),
            Feature::Preprocessor => {
                ("preprocessor", "`#include` is skipped; for `#define`, write `const int N = 10;`")
            }
            Feature::Streams => ("C++ streams or namespaces", "use `printf` and `scanf`"),
            Feature::BitwiseAssignment => ("bitwise assignments such as `|=`", "write it out: `x = x | y`"),
            Feature::Word(word) => {
                let hint = match word.as_str() {
                    "double" => "use `float`",
                    "goto" => "use a loop, with `break` or `continue`",
                    "static" | "extern" | "volatile" | "inline" | "register" => {
                        "leave it out; a global keeps its value"
                    }
                    _ => "its types are `int`, `float`, `char` and `bool`",
                };
                return (format!("`{word}`"), hint);
            }
        };
        (name.to_owned(), hint)
    }
}

#[derive(Debug, Default)]
pub struct Unsupported {
    named: Vec<Feature>,
}

impl Unsupported {
    /// The error, the first time.
    pub fn name(&mut self, feature: Feature, span: Span) -> Option<Diagnostic> {
        let (name, hint) = feature.wording();
        let is_new = !self.named.contains(&feature);
        self.named.extend(is_new.then_some(feature));
        is_new.then(|| Diagnostic::error(span, format!("EZL has no {name}")).hint(hint))
    }
}
