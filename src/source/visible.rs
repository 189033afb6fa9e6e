//! Keeps the user's text from being read by the terminal as commands.

use std::borrow::Cow;

/// The character itself, or a symbol for one that would drive the terminal or reorder its text.
pub fn symbol(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + character as u32).unwrap_or('�'),
        '\x7f' => '␡',
        '\u{80}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '�',
        _ => character,
    }
}

/// `text` with symbols for its control characters, other than newlines and tabs.
pub fn lines(text: &str) -> Cow<'_, str> {
    let shown = |c| if matches!(c, '\n' | '\t') { c } else { symbol(c) };
    if text.chars().all(|c| shown(c) == c) { text.into() } else { text.chars().map(shown).collect() }
}

/// `text` with symbols for all its control characters.
pub fn line(text: &str) -> String {
    text.chars().map(symbol).collect()
}
