//! A state as data, for traces, exports and comparisons.

use std::fmt;

use super::Styled;
use crate::source::Span;

/// Shaped as JSON is. The program's own values are always `Text`, so that big integers survive.
#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    Nothing,
    Text(String),
    /// A stack, top first.
    List(Vec<Datum>),
    Map(Vec<(String, Datum)>),
    /// A map from location numbers.
    Store(Vec<(u64, String)>),
    Locations(Vec<u64>),
}

impl Datum {
    pub fn texts(items: impl IntoIterator<Item = String>) -> Self {
        Datum::List(items.into_iter().map(Datum::Text).collect())
    }

    pub fn named(entries: impl IntoIterator<Item = (String, String)>) -> Self {
        Datum::Map(entries.into_iter().map(|(name, text)| (name, Datum::Text(text))).collect())
    }
}

/// On one line, as the course writes stacks and maps.
impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let items: Vec<String> = match self {
            Datum::Nothing => return f.write_str("none"),
            Datum::Text(text) => return f.write_str(text),
            Datum::List(items) => {
                return write!(f, "[{}]", items.iter().map(Datum::to_string).collect::<Vec<_>>().join(", "));
            }
            Datum::Map(entries) => entries.iter().map(|(key, value)| format!("{key} ↦ {value}")).collect(),
            Datum::Store(cells) => {
                cells.iter().map(|(number, value)| format!("{number} ↦ {value}")).collect()
            }
            Datum::Locations(numbers) => numbers.iter().map(u64::to_string).collect(),
        };
        write!(f, "{{{}}}", items.join(", "))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    /// Its key in JSON.
    pub key: &'static str,
    pub value: Datum,
}

impl Field {
    /// Each field on a line, with the values in a column.
    pub fn lines(fields: &[Field]) -> Vec<String> {
        let width = fields.iter().map(|field| field.key.len()).fold(8, usize::max);
        fields.iter().map(|field| format!("{:<width$} {}", field.key, field.value)).collect()
    }
}

/// A call in progress.
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    /// The procedure with its arguments, such as `fact(n = 3)`.
    pub text: String,
    /// Where it was called.
    pub from: Span,
}

/// What `pidbg run` reports.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Summary {
    pub result: Option<String>,
    /// In a language whose programs have a type.
    pub result_type: Option<String>,
    /// Those declared outside every loop, branch and procedure, with their last values.
    pub variables: Vec<(String, String)>,
}

/// One line of a derivation: the rule, and what it concludes from the line above.
#[derive(Clone, Debug)]
pub struct Inference {
    /// Values that stand above the line as premises, each under the rule that labels it.
    pub leaves: Vec<(&'static str, String)>,
    pub rule: String,
    pub conclusion: Styled,
    /// How many inferences are left out between the line above and this one.
    pub omitted_above: usize,
}

/// A classic mistake, and the fields of the state that it leads to.
pub struct Mistake {
    pub cause: &'static str,
    pub fields: Vec<Field>,
}

impl Mistake {
    pub const OPERANDS_SWAPPED: &str =
        "operands popped in the wrong order: the top of the stack is the right operand";
    pub const RIGHT_OPERAND_FIRST: &str = "the right operand evaluated first: the left one comes first";
}
