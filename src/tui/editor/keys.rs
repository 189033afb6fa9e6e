//! Turns keys into edits of a buffer, for the editor and the prompt.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::{Buffer, Selecting, boundaries};

const INDENT_COLUMNS: usize = 2;

/// The character that a key types. AltGr arrives as Ctrl and Alt together.
pub fn typed(key: KeyEvent) -> Option<char> {
    let has_control = key.modifiers.contains(KeyModifiers::CONTROL);
    let has_alt = key.modifiers.contains(KeyModifiers::ALT);
    if has_control == has_alt { key.code.as_char() } else { None }
}

/// The letter of a Ctrl shortcut.
pub fn shortcut(key: KeyEvent) -> Option<char> {
    if !key.modifiers.contains(KeyModifiers::CONTROL) || key.modifiers.contains(KeyModifiers::ALT) {
        return None;
    }
    Some(key.code.as_char()?.to_ascii_lowercase())
}

pub fn apply_key(buffer: &mut Buffer, key: KeyEvent, page_rows: usize) {
    if let Some(character) = typed(key) {
        return buffer.insert(&character.to_string());
    }
    let selecting =
        if key.modifiers.contains(KeyModifiers::SHIFT) { Selecting::Extend } else { Selecting::No };
    if let Some(offset) = destination(buffer, key, selecting) {
        return buffer.move_to(offset, selecting);
    }
    if let Some(offset) = deletion_end(buffer, key) {
        return buffer.delete_to(offset);
    }
    match (key.code, shortcut(key)) {
        (KeyCode::Up, _) => buffer.move_down(-1, selecting),
        (KeyCode::Down, _) => buffer.move_down(1, selecting),
        (KeyCode::PageUp, _) => buffer.move_down(-page_rows.cast_signed(), selecting),
        (KeyCode::PageDown, _) => buffer.move_down(page_rows.cast_signed(), selecting),
        (KeyCode::Enter, _) | (_, Some('j')) => new_line(buffer),
        (KeyCode::Tab, _) => indent(buffer),
        (_, Some('z')) => buffer.undo(),
        (_, Some('y')) => buffer.redo(),
        (_, Some('x')) => buffer.cut(),
        (_, Some('c')) => buffer.copy(),
        (_, Some('v')) => buffer.paste(),
        (_, Some('a')) => buffer.select_all(),
        _ => {}
    }
}

fn is_by_words(key: KeyEvent) -> bool {
    key.modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::ALT)
}

/// Where a key that moves along the text takes the cursor.
fn destination(buffer: &Buffer, key: KeyEvent, selecting: Selecting) -> Option<usize> {
    let text = buffer.text();
    let cursor = buffer.cursor();
    let leaves_selection = selecting == Selecting::No && !buffer.selection().is_empty();
    Some(match key.code {
        // Terminals on macOS send Option with an arrow as Alt-B and Alt-F.
        KeyCode::Left | KeyCode::Char('b') if is_by_words(key) => boundaries::previous_word(text, cursor),
        KeyCode::Right | KeyCode::Char('f') if is_by_words(key) => boundaries::next_word(text, cursor),
        KeyCode::Left if leaves_selection => buffer.selection().start,
        KeyCode::Right if leaves_selection => buffer.selection().end,
        KeyCode::Left => boundaries::previous_character(text, cursor),
        KeyCode::Right => boundaries::next_character(text, cursor),
        KeyCode::Home if is_by_words(key) => 0,
        KeyCode::End if is_by_words(key) => text.len(),
        KeyCode::Home => boundaries::line(text, cursor).start,
        KeyCode::End => boundaries::line(text, cursor).end,
        _ => return None,
    })
}

/// How far from the cursor a key that deletes reaches.
fn deletion_end(buffer: &Buffer, key: KeyEvent) -> Option<usize> {
    let text = buffer.text();
    let cursor = buffer.cursor();
    Some(match (key.code, shortcut(key)) {
        (KeyCode::Backspace, _) if is_by_words(key) => boundaries::previous_word(text, cursor),
        (KeyCode::Backspace, _) | (_, Some('h')) => boundaries::previous_character(text, cursor),
        (KeyCode::Delete, _) => boundaries::next_character(text, cursor),
        (_, Some('w')) => boundaries::previous_word(text, cursor),
        // At that end of the line already, these two take its newline.
        (_, Some('u')) => {
            boundaries::line(text, cursor).start.min(boundaries::previous_character(text, cursor))
        }
        (_, Some('k')) => boundaries::line(text, cursor).end.max(boundaries::next_character(text, cursor)),
        _ => return None,
    })
}

fn new_line(buffer: &mut Buffer) {
    let start = buffer.selection().start;
    let before = &buffer.text()[boundaries::line(buffer.text(), start).start..start];
    let indentation: String = before.chars().take_while(|c| matches!(c, ' ' | '\t')).collect();
    buffer.insert(&format!("\n{indentation}"));
}

/// With a tab only in a text that is indented with tabs.
fn indent(buffer: &mut Buffer) {
    if buffer.text().starts_with('\t') || buffer.text().contains("\n\t") {
        return buffer.insert("\t");
    }
    let column = buffer.column(buffer.selection().start);
    buffer.insert(&" ".repeat(INDENT_COLUMNS - column % INDENT_COLUMNS));
}
