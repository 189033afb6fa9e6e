use super::{Entry, StateWriter};
use crate::machine::Field;

pub struct Text;

impl StateWriter for Text {
    fn state(&self, entry: &Entry, printed: &str) -> String {
        let prints =
            if printed.is_empty() { String::new() } else { format!("  {:<8} {printed:?}\n", "prints") };
        state(entry) + &prints + "\n"
    }
}

pub fn state(entry: &Entry) -> String {
    let fields = Field::lines(&entry.fields).into_iter().map(|line| format!("  {line}\n"));
    format!("state {} ({})\n", entry.step, entry.caption()) + &fields.collect::<String>()
}
