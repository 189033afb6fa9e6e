//! A state as one text for each field, which is how both sides are compared and shown.

use serde_json::Deserializer;

use crate::cli::formats::{State, json};
use crate::source::LineNumber;

pub struct Field {
    /// Its key in JSON.
    pub key: String,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Pidbg,
    Ocampiler,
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
        let mut text = unquoted(json);
        // The locations are a set, which JSON can only write as a list.
        if key == "locs" && json.starts_with('[') {
            text = format!("{{{}}}", &text[1..text.len() - 1]);
        }
        Field { key: key.to_owned(), text }
    }
}

/// Valid JSON, evenly spaced and with its strings unquoted. It builds no tree, so any depth will do.
fn unquoted(json: &str) -> String {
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
                text += &string;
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
