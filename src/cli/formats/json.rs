//! States and diagnostics as JSON, whose fields are a promise to scripts.

use serde_json::{Value, json};

use super::state::State;
use super::writer::StateWriter;
use crate::machine::Datum;
use crate::source::{Diagnostic, Source, visible};

pub struct Json;

impl StateWriter for Json {
    fn state(&self, state: &State, _printed: &str) -> String {
        text(&self::state(state)) + "\n"
    }
}

/// JSON in which even the control characters that it allows are escaped.
pub fn text(value: &Value) -> String {
    let text = value.to_string();
    let is_safe = |c| visible::symbol(c) == c;
    if text.chars().all(is_safe) {
        return text;
    }
    let mut escaped = String::new();
    for character in text.chars() {
        if is_safe(character) {
            escaped.push(character);
        } else {
            escaped += &format!("\\u{:04x}", character as u32);
        }
    }
    escaped
}

pub fn state(state: &State) -> Value {
    let next = state.next.as_ref();
    let mut object = json!({
        "step": state.step.0,
        "rule": next.map(|next| &next.rule),
        "line": next.map(|next| next.position.line.0),
        "column": next.map(|next| next.position.column),
    });
    for field in &state.fields {
        object[field.key] = datum(&field.value);
    }
    object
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
