//! The layout of Ocampiler's states.
//!
//! With `-t` it prints the run twice: a dump of each state as it is reached, and then, if the run
//! finishes, the same states under numbered headings.

use super::lines::{BadLine, Line, Lines};
use super::state::{Field, Notation, TheirState};

const HEADING: &str = "Estado #";
const END_OF_STATE: &str = "----";
/// The start of each title, so that accents in any encoding match, and its field.
const SECTIONS: [(&str, &str); 5] = [
    ("Pilha de Controle", "control"),
    ("Pilha de Valor", "values"),
    ("Ambiente", "env"),
    ("Mem", "store"),
    ("Locations", "locs"),
];

pub fn is_heading(line: &Line) -> bool {
    line.text.starts_with(HEADING)
}

pub fn begins_dumped_state(line: &Line) -> bool {
    section_key(line) == Some("control")
}

pub fn numbered_state(heading: &Line, lines: &mut Lines) -> Result<TheirState, BadLine> {
    let mut fields = sections(lines)?;
    if fields.is_empty() {
        return Err(BadLine::new(heading.number, "it is not a whole state of the π automaton"));
    }
    let step = heading.text[HEADING.len()..].split(' ').next().unwrap_or_default();
    fields.push(Field::plain("step", step.to_owned()));
    Ok(TheirState { line: heading.number, fields, notation: Notation::Ocampiler })
}

/// `None` if it was cut short, as when Ocampiler is interrupted.
pub fn dumped_state(first: Line, lines: &mut Lines) -> Result<Option<TheirState>, BadLine> {
    let line = first.number;
    lines.put_back(first);
    let state = TheirState { line, fields: sections(lines)?, notation: Notation::Ocampiler };
    let is_whole = state.field("locs").is_some_and(|last| last.text.ends_with('}'));
    Ok(is_whole.then_some(state))
}

/// Reads to the end of a state.
fn sections(lines: &mut Lines) -> Result<Vec<Field>, BadLine> {
    let mut fields = Vec::new();
    while let Some(line) = lines.read()? {
        if line.text.starts_with(END_OF_STATE) {
            break;
        }
        if is_heading(&line) {
            lines.put_back(line);
            break;
        }
        if let Some(key) = section_key(&line) {
            fields.push(Field::plain(key, String::new()));
            continue;
        }
        let Some(field) = fields.last_mut() else {
            return Err(BadLine::new(
                line.number,
                "a state of Ocampiler's goes on with `Pilha de Controle:`",
            ));
        };
        if !field.text.is_empty() {
            field.text.push(' ');
        }
        field.text += &line.text;
    }
    Ok(fields)
}

fn section_key(line: &Line) -> Option<&'static str> {
    let title = line.text.strip_suffix(':')?;
    let (_, key) = SECTIONS.iter().find(|(start, _)| title.starts_with(start))?;
    Some(key)
}
