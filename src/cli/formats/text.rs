//! States as plain lines, for a terminal.

use super::state::State;
use super::writer::StateWriter;
use crate::machine::Field;

pub struct Text;

impl StateWriter for Text {
    fn state(&self, state: &State, printed: &str) -> String {
        let mut text = self::state(state);
        if !printed.is_empty() {
            text += &format!("  {:<8} {printed:?}\n", "prints");
        }
        text + "\n"
    }
}

pub fn state(state: &State) -> String {
    let mut text = format!("state {} ({})\n", state.step, state.caption());
    for line in Field::lines(&state.fields) {
        text += &format!("  {line}\n");
    }
    text
}
