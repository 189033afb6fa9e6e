use std::str::FromStr;

use crate::machine::Int;
use crate::source::spelling;

/// One `--set NAME=VALUE`.
#[derive(Clone, Debug)]
pub struct Setting {
    pub name: String,
    value: String,
}

#[derive(Clone, Debug)]
pub enum SettingValue {
    Int(Int),
    Bool(bool),
}

impl Setting {
    pub fn value(&self) -> SettingValue {
        parse_value(&self.value).unwrap_or(SettingValue::Int(Int::Small(0)))
    }
}

fn parse_value(text: &str) -> Result<SettingValue, String> {
    match text {
        "true" | "True" => Ok(SettingValue::Bool(true)),
        "false" | "False" => Ok(SettingValue::Bool(false)),
        _ => Int::parse(text)
            .map_err(|error| error.to_string())?
            .map(SettingValue::Int)
            .ok_or_else(|| "the value must be an integer, `true` or `false`".to_owned()),
    }
}

impl FromStr for Setting {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = spelling(text);
        let (name, value) = text.split_once('=').ok_or("write it as NAME=VALUE, such as x=5")?;
        let (name, value) = (name.trim(), value.trim());
        let starts_well = name.starts_with(|c: char| c.is_alphabetic() || c == '_');
        if !starts_well || !name.chars().all(|c| c.is_alphanumeric() || c == '_') {
            return Err("what comes before `=` must be a name".to_owned());
        }
        // Kept as text, since the argument parser needs a value that threads can share.
        parse_value(value)?;
        Ok(Self { name: name.to_owned(), value: value.to_owned() })
    }
}
