//! A state as one text for each field, which is how both sides are compared and shown.

use serde_json::Deserializer;

use crate::cli::formats::{State, json};
use crate::source::LineNumber;

pub struct Field {
    /// Its key in JSON.
    pub key: String,
    pub text: String,
    json: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Pidbg,
    Ocampiler,
    /// pidbg's, in a field that holds a list value, whose square brackets count.
    Lists,
    /// Terms in their normal form, in which square brackets and letter case count.
    Terms,
}

/// One state of the other implementation.
pub struct TheirState {
    pub line: LineNumber,
    /// It need not have them all.
    pub fields: Vec<Field>,
    pub notation: Notation,
}

impl TheirState {
    pub fn field(&self, key: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.key == key)
    }
}

impl Field {
    pub fn all_of(state: &State) -> Vec<Field> {
        let object = json::state(state);
        let fields = object.as_object().into_iter().flatten();
        fields.map(|(key, value)| Field::from_json(key, &value.to_string())).collect()
    }

    pub fn from_json(key: &str, json: &str) -> Field {
        let mut text = unquoted(json, |string| string);
        // The locations are a set, which JSON can only write as a list.
        if key == "locs" && json.starts_with('[') {
            text = format!("{{{}}}", &text[1..text.len() - 1]);
        }
        Field { key: key.to_owned(), text, json: json.to_owned() }
    }

    /// Of a trace that is not JSON.
    pub fn plain(key: &str, text: String) -> Field {
        Field { key: key.to_owned(), text, json: String::new() }
    }

    /// A stack's own brackets come first, and are not those of a value.
    pub fn holds_a_list(&self) -> bool {
        matches!(self.key.as_str(), "env" | "values" | "store")
            && self.text.rfind('[').is_some_and(|at| at > 0)
    }

    /// With each of its strings changed.
    pub fn respelled(&self, change: impl Fn(String) -> String) -> Field {
        Field::plain(&self.key, unquoted(&self.json, change))
    }
}

/// Valid JSON, evenly spaced and with its strings unquoted. It builds no tree, so any depth will do.
fn unquoted(json: &str, change: impl Fn(String) -> String) -> String {
    let mut text = String::new();
    let mut rest = json;
    while let Some(character) = rest.chars().next() {
        let mut length = character.len_utf8();
        match character {
            '"' => {
                let mut strings = Deserializer::from_str(rest).into_iter::<String>();
                let Some(Ok(string)) = strings.next() else {
                    // Half of a surrogate pair is no text, and is shown as it was written.
                    return text + rest;
                };
                text += &change(string);
                length = strings.byte_offset();
            }
            ',' => text += ", ",
            ':' => text += ": ",
            ' ' | '\t' | '\r' | '\n' => {}
            _ => text.push(character),
        }
        rest = &rest[length..];
    }
    text
}
