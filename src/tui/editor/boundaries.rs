//! Where the characters, words and lines around an offset begin and end.

use std::ops::Range;

use unicode_segmentation::{GraphemeCursor, UnicodeSegmentation};

/// The line that holds `offset`, without its newline.
pub fn line(text: &str, offset: usize) -> Range<usize> {
    let start = text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
    let end = text[offset..].find('\n').map_or(text.len(), |within| offset + within);
    start..end
}

/// A character is what a reader takes for one: a letter goes with its accents.
pub fn previous_character(text: &str, offset: usize) -> usize {
    GraphemeCursor::new(offset, text.len(), true).prev_boundary(text, 0).ok().flatten().unwrap_or(offset)
}

pub fn next_character(text: &str, offset: usize) -> usize {
    GraphemeCursor::new(offset, text.len(), true).next_boundary(text, 0).ok().flatten().unwrap_or(offset)
}

/// The start of a word, or from the start of a line the end of the one above.
pub fn previous_word(text: &str, offset: usize) -> usize {
    let before = &text[line(text, offset).start..offset];
    if before.is_empty() {
        return previous_character(text, offset);
    }
    let trimmed = before.trim_end();
    offset - (before.len() - trimmed.len()) - run_length(trimmed.graphemes(true).rev())
}

/// The start of a word or the end of the line, and from there the start of the line below.
pub fn next_word(text: &str, offset: usize) -> usize {
    let end = line(text, offset).end;
    if offset == end {
        return next_character(text, offset);
    }
    let after_word = offset + run_length(text[offset..end].graphemes(true));
    end - text[after_word..end].trim_start().len()
}

#[derive(PartialEq)]
enum Class {
    Space,
    Word,
    Symbol,
}

fn class(character: &str) -> Class {
    match character.chars().next() {
        Some(first) if first.is_whitespace() => Class::Space,
        Some(first) if first.is_alphanumeric() || first == '_' => Class::Word,
        _ => Class::Symbol,
    }
}

/// The bytes in the leading characters that are of one class.
fn run_length<'a>(characters: impl Iterator<Item = &'a str>) -> usize {
    let mut characters = characters.peekable();
    let Some(first) = characters.peek().copied().map(class) else { return 0 };
    characters.take_while(|character| class(character) == first).map(str::len).sum()
}
