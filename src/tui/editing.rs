//! Turns keys into edits of a text buffer, for the editor and the prompt.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use tui_textarea::{CursorMove, TextArea};

use crate::source::{Position, encoding};

pub const HELP: &[(&str, &str)] = &[
    ("Esc", "stop editing, and run again up to the same step"),
    ("Ctrl-S", "save"),
    ("Ctrl-O", "save under another name"),
    ("Ctrl-Z Ctrl-Y", "undo, redo"),
    ("Shift-arrows Ctrl-A", "select, select all"),
    ("Ctrl-X Ctrl-C Ctrl-V", "cut, copy, paste"),
    ("Ctrl-← Ctrl-→", "move by words"),
    ("Ctrl-Home Ctrl-End", "go to the top, the bottom"),
    ("Ctrl-N", "go to the next error or warning"),
    ("Ctrl-Q", "quit"),
];

pub fn buffer(text: &str) -> TextArea<'static> {
    let mut buffer = TextArea::new(text.split('\n').map(str::to_owned).collect());
    buffer.set_max_histories(100_000);
    buffer.set_tab_length(2);
    buffer.set_hard_tab_indent(text.contains("\n\t"));
    buffer
}

/// The character that a key types. AltGr arrives as Ctrl and Alt together.
pub fn typed(key: KeyEvent) -> Option<char> {
    let (control, alt) =
        (key.modifiers.contains(KeyModifiers::CONTROL), key.modifiers.contains(KeyModifiers::ALT));
    key.code.as_char().filter(|_| control == alt)
}

/// The letter of a Ctrl shortcut.
pub fn shortcut(key: KeyEvent) -> Option<char> {
    let is_shortcut =
        key.modifiers.contains(KeyModifiers::CONTROL) && !key.modifiers.contains(KeyModifiers::ALT);
    key.code.as_char().filter(|_| is_shortcut).map(|letter| letter.to_ascii_lowercase())
}

/// Returns whether the text changed. `page` is the number of lines in view.
pub fn apply(buffer: &mut TextArea, key: KeyEvent, page: usize) -> bool {
    if let Some(character) = typed(key) {
        buffer.insert_char(character);
        return true;
    }
    let by_words = key.modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::ALT);
    if let Some((movement, times)) = movement(key.code, by_words, page) {
        select(buffer, key.modifiers.contains(KeyModifiers::SHIFT));
        (0..times).for_each(|_| buffer.move_cursor(movement));
        return false;
    }
    match (key.code, shortcut(key)) {
        (KeyCode::Enter, _) | (_, Some('j')) => new_line(buffer),
        (KeyCode::Tab, _) => buffer.insert_tab(),
        (KeyCode::Backspace, _) if by_words => buffer.delete_word(),
        (KeyCode::Backspace, _) | (_, Some('h')) => buffer.delete_char(),
        (KeyCode::Delete, _) => buffer.delete_next_char(),
        (_, Some('w')) => buffer.delete_word(),
        (_, Some('u')) => buffer.delete_line_by_head(),
        (_, Some('k')) => buffer.delete_line_by_end(),
        (_, Some('z')) => buffer.undo(),
        (_, Some('y')) => buffer.redo(),
        (_, Some('x')) => buffer.cut(),
        (_, Some('v')) => buffer.paste(),
        (_, Some('c')) => {
            buffer.copy();
            false
        }
        (_, Some('a')) => {
            buffer.select_all();
            false
        }
        _ => false,
    }
}

fn movement(code: KeyCode, by_words: bool, page: usize) -> Option<(CursorMove, usize)> {
    let once = match (code, by_words) {
        (KeyCode::PageUp, _) => return Some((CursorMove::Up, page)),
        (KeyCode::PageDown, _) => return Some((CursorMove::Down, page)),
        (KeyCode::Up, _) => CursorMove::Up,
        (KeyCode::Down, _) => CursorMove::Down,
        (KeyCode::Left, false) => CursorMove::Back,
        (KeyCode::Right, false) => CursorMove::Forward,
        // Terminals on macOS send Option with an arrow as Alt-B and Alt-F.
        (KeyCode::Left | KeyCode::Char('b'), true) => CursorMove::WordBack,
        (KeyCode::Right | KeyCode::Char('f'), true) => CursorMove::WordForward,
        (KeyCode::Home, false) => CursorMove::Head,
        (KeyCode::End, false) => CursorMove::End,
        (KeyCode::Home, true) => CursorMove::Jump(0, 0),
        (KeyCode::End, true) => CursorMove::Bottom,
        _ => return None,
    };
    Some((once, 1))
}

fn select(buffer: &mut TextArea, extend: bool) {
    if !extend {
        buffer.cancel_selection();
    } else if !buffer.is_selecting() {
        buffer.start_selection();
    }
}

fn new_line(buffer: &mut TextArea) -> bool {
    let cursor = buffer.cursor();
    let before = buffer.lines()[cursor.0].chars().take(cursor.1);
    let indentation: String = before.take_while(|c| matches!(c, ' ' | '\t')).collect();
    buffer.insert_str(format!("\n{indentation}"))
}

/// One edit, and so one undo. A NUL would make the saved file read as binary.
pub fn paste(buffer: &mut TextArea, text: &str) -> bool {
    buffer.insert_str(encoding::unix_line_ends(text).replace('\0', ""))
}

pub fn jump(buffer: &mut TextArea, to: Position, extend_selection: bool) {
    select(buffer, extend_selection);
    let row = to.line.index().min(buffer.lines().len() - 1);
    let column = to.column.saturating_sub(1).min(buffer.lines()[row].chars().count());
    // The buffer jumps only as far as 16 bits go. The rest is walked, which along a line is slow.
    const LONGEST_WALK: usize = 500;
    let near = |distance| u16::try_from(distance).unwrap_or(u16::MAX);
    let is_near = usize::from(near(row)) == row;
    buffer.move_cursor(CursorMove::Jump(near(row), if is_near { near(column) } else { 0 }));
    (buffer.cursor().0..row).for_each(|_| buffer.move_cursor(CursorMove::Down));
    (buffer.cursor().1..column).take(LONGEST_WALK).for_each(|_| buffer.move_cursor(CursorMove::Forward));
}
