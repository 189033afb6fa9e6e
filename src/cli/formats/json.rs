use serde_json::{Value, json};

use super::{Entry, StateWriter};
use crate::machine::Datum;
use crate::source::{Diagnostic, Source, visible};

pub struct Json;

impl StateWriter for Json {
    fn state(&self, entry: &Entry, _printed: &str) -> String {
        text(&state(entry)) + "\n"
    }
}

/// JSON in which even the control characters that it allows are escaped.
pub fn text(value: &Value) -> String {
    let text = value.to_string();
    let is_safe = |c| visible::symbol(c) == c;
    if text.chars().all(is_safe) {
        return text;
    }
    text.chars().map(|c| if is_safe(c) { c.to_string() } else { format!("\\u{:04x}", c as u32) }).collect()
}

pub fn state(entry: &Entry) -> Value {
    let next = entry.next.as_ref();
    let mut state = json!({
        "step": entry.step.0,
        "rule": next.map(|next| &next.0),
        "line": next.map(|next| next.1.line.0),
        "column": next.map(|next| next.1.column),
    });
    for field in &entry.fields {
        state[field.key] = datum(&field.value);
    }
    state
}

pub fn datum(value: &Datum) -> Value {
    match value {
        Datum::Nothing => Value::Null,
        Datum::Text(text) => json!(text),
        Datum::List(items) => items.iter().map(datum).collect(),
        Datum::Map(entries) => entries.iter().map(|(key, value)| (key.clone(), datum(value))).collect(),
        Datum::Store(cells) => {
            cells.iter().map(|(number, value)| (number.to_string(), json!(value))).collect()
        }
        Datum::Locations(numbers) => json!(numbers),
    }
}

pub fn diagnostic(diagnostic: &Diagnostic, source: &Source) -> Value {
    let position = source.position(diagnostic.span.start());
    let related = diagnostic.related.iter().map(|related| {
        let position = source.position(related.span.start());
        json!({"message": related.note, "line": position.line.0, "column": position.column})
    });
    json!({
        "severity": diagnostic.severity.to_string(),
        "message": diagnostic.message,
        "line": position.line.0,
        "column": position.column,
        "hint": diagnostic.hint,
        "related": related.collect::<Vec<_>>(),
    })
}
