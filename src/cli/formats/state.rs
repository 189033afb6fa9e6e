//! One state, as a trace shows it.

use crate::debugger::Debugger;
use crate::machine::{Field, Inference, Step};
use crate::source::Position;

pub struct State {
    pub step: Step,
    /// `None` in the final state.
    pub next: Option<NextStep>,
    /// What stands for it there.
    pub ending: &'static str,
    pub fields: Vec<Field>,
    pub derivation: Vec<Inference>,
}

pub struct NextStep {
    pub rule: String,
    pub position: Position,
}

impl NextStep {
    pub fn of(debugger: &Debugger) -> Option<Self> {
        let machine = debugger.machine();
        let rule = machine.rule_name()?.to_owned();
        let position = debugger.subject().source.position(machine.next()?.span.start());
        Some(Self { rule, position })
    }
}

impl State {
    pub fn of(debugger: &Debugger) -> Self {
        let machine = debugger.machine();
        Self {
            step: machine.step(),
            next: NextStep::of(debugger),
            ending: machine.ending(),
            fields: machine.fields(),
            derivation: Vec::new(),
        }
    }

    /// Each field's key and text, and then what the next step prints, if anything.
    pub(super) fn rows(&self, printed: &str) -> Vec<(&'static str, String)> {
        let mut rows: Vec<_> = self.fields.iter().map(|field| (field.key, field.value.to_string())).collect();
        if !printed.is_empty() {
            rows.push(("prints", format!("{printed:?}")));
        }
        rows
    }

    /// Such as `next: #MUL, line 3`.
    pub(super) fn caption(&self) -> String {
        match &self.next {
            Some(next) => format!("next: {}, line {}", next.rule, next.position.line),
            None => self.ending.to_owned(),
        }
    }
}
