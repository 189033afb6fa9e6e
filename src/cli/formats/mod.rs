//! The ways of writing a state. Each treats the user's text as text.

pub mod json;
mod latex;
mod markdown;
pub mod text;

use super::arguments::Format;
use crate::debugger::Debugger;
use crate::machine::{Field, Inference, Step};
use crate::source::Position;

/// One state, as a trace shows it.
pub struct Entry {
    pub step: Step,
    /// The next step's rule and place; `None` in the final state.
    pub next: Option<(String, Position)>,
    pub fields: Vec<Field>,
    pub derivation: Vec<Inference>,
}

impl Entry {
    pub fn of(debugger: &Debugger) -> Self {
        let (machine, source) = (debugger.machine(), &debugger.subject().source);
        let next = machine.rule_name().zip(machine.next());
        let next = next.map(|(rule, site)| (rule.to_owned(), source.position(site.span.start())));
        Self { step: machine.step(), next, fields: machine.fields(), derivation: Vec::new() }
    }

    /// Each field as text, and then what the next step prints, if anything.
    fn rows(&self, printed: &str) -> impl Iterator<Item = (&'static str, String)> {
        let prints = (!printed.is_empty()).then(|| ("prints", format!("{printed:?}")));
        self.fields.iter().map(|field| (field.key, field.value.to_string())).chain(prints)
    }

    /// Such as `next: #MUL, line 3`.
    fn caption(&self) -> String {
        match &self.next {
            Some((rule, position)) => format!("next: {rule}, line {}", position.line),
            None => "finished".to_owned(),
        }
    }
}

pub trait StateWriter {
    fn prologue(&self, _file_name: &str) -> String {
        String::new()
    }

    /// `printed` is what the next step writes.
    fn state(&self, entry: &Entry, printed: &str) -> String;

    fn epilogue(&self) -> &'static str {
        ""
    }

    /// A derivation repeats the term at every level, so it is made only for a format that draws it.
    fn draws_derivations(&self) -> bool {
        false
    }
}

pub fn writer(format: Format) -> &'static dyn StateWriter {
    match format {
        Format::Text => &text::Text,
        Format::Json => &json::Json,
        Format::Markdown => &markdown::Markdown,
        Format::Latex => &latex::Latex,
    }
}
