//! The buffer's keys, against examples and against a plain string.

use proptest::prelude::*;
use unicode_segmentation::UnicodeSegmentation;

use super::key_events;
use crate::tui::editor::{Buffer, Selecting, apply_key};

fn press(buffer: &mut Buffer, keys: &str) {
    for key in key_events(keys) {
        apply_key(buffer, key, 10);
    }
}

/// `|` is the cursor.
#[test]
fn keys_edit_the_text() {
    let cases = [
        ("ab|", "^ax^z", "ab|"),
        ("ab|", "^a^c^v^v^a^v^z", "abab|"),
        ("a|b", "⇧→\n^z", "ab|"),
        ("a|b", "⇧→⇥^z", "ab|"),
        ("ab|", "^a^v", "ab|"),
        ("ab|", "^x^z^y", "ab|"),
        ("one two|", "⇧←^c→^w^v", "one o|"),
        ("one |two", "⇧→^c←^k^u^v", "t|"),
        ("x|e\u{301}\ny", "⌦", "x|\ny"),
        ("x|\u{1}\ny", "⌦", "x|\ny"),
        ("x|\u{200b}\ny", "⌦", "x|\ny"),
        ("x\n|\u{301}\ny", "⌦", "x\n|\ny"),
        ("x\n\u{301}|", "⌫", "x\n|"),
        ("a👩‍💻|", "⌫", "a|"),
        ("\t|x\nabcdef", "↓", "\tx\nabcd|ef"),
        ("\tx\nabcd|ef", "↑", "\t|x\nabcdef"),
        ("漢|字\nabcd", "↓", "漢字\nab|cd"),
        ("\u{1}|x\nabc", "↓", "\u{1}x\na|bc"),
        ("abc|\n\nabcd", "↓↓", "abc\n\nabc|d"),
        ("a|b", "↑↓", "a|b"),
        ("|a_1 := (b)\nc", "^→^→", "a_1 := |(b)\nc"),
        ("a := b  |", "^←^←", "a |:= b  "),
        ("a\n|b", "^w", "a|b"),
        ("a\n|b", "^u", "a|b"),
        ("a|\nb", "^k", "a|b"),
        ("  a|", "\n", "  a\n  |"),
        ("a|", "⇥⇥", "a   |"),
        ("\ta\n|", "⇥", "\ta\n\t|"),
        ("a|\nbc", "^⇲", "a\nbc|"),
    ];
    for (before, keys, after) in cases {
        let mut buffer = Buffer::new(&before.replace('|', ""));
        buffer.move_to(before.find('|').unwrap(), Selecting::No);
        press(&mut buffer, keys);
        let mut shown = buffer.text().to_owned();
        shown.insert(buffer.cursor(), '|');
        assert_eq!(shown, after, "{before:?} {keys}");
    }
}

#[test]
fn no_line_or_column_is_out_of_reach() {
    let mut buffer = Buffer::new(&("a\n".repeat(70_000) + &"b".repeat(70_000)));
    press(&mut buffer, "^⇲");
    assert_eq!(buffer.cursor(), 210_000);
    press(&mut buffer, "^ax");
    assert_eq!(buffer.text(), "x");
}

#[derive(Clone, Debug, Default, PartialEq)]
struct State {
    text: String,
    anchor: usize,
    cursor: usize,
}

/// An editor that is slow and plainly right: it looks at the whole text for each key, and undoes by copies.
#[derive(Default)]
struct Model {
    state: State,
    clipboard: String,
    undo: Vec<State>,
    redo: Vec<State>,
}

impl Model {
    fn press(&mut self, key: &str) {
        let State { text, anchor, cursor } = self.state.clone();
        let selected = anchor.min(cursor)..anchor.max(cursor);
        let boundaries = || text.grapheme_indices(true).map(|(offset, _)| offset).chain([text.len()]);
        let left = boundaries().rfind(|&offset| offset < cursor).unwrap_or(0);
        let right = boundaries().find(|&offset| offset > cursor).unwrap_or(cursor);
        let home = cursor - text[..cursor].rsplit('\n').next().unwrap().len();
        let end = cursor + text[cursor..].split('\n').next().unwrap().len();
        if matches!(key, "^c" | "^x") && !selected.is_empty() {
            self.clipboard = text[selected.clone()].to_owned();
        }
        match key {
            "^c" => {}
            "^v" if self.clipboard.is_empty() => {}
            "^v" => self.replace(selected, &self.clipboard.clone()),
            "^x" => self.replace(selected, ""),
            "⌫" | "⌦" | "^u" | "^k" if !selected.is_empty() => self.replace(selected, ""),
            "⌫" => self.replace(left..cursor, ""),
            "⌦" => self.replace(cursor..right, ""),
            "^u" => self.replace(if home == cursor { left } else { home }..cursor, ""),
            "^k" => self.replace(cursor..if end == cursor { right } else { end }, ""),
            "←" => self.run_motion(if selected.is_empty() { left } else { selected.start }),
            "→" => self.run_motion(if selected.is_empty() { right } else { selected.end }),
            "⇱" => self.run_motion(home),
            "⇲" => self.run_motion(end),
            "⇧←" => self.state.cursor = left,
            "⇧→" => self.state.cursor = right,
            "⇧⇲" => self.state.cursor = end,
            "^a" => self.state = State { anchor: 0, cursor: text.len(), text },
            "^z" => step_through(&mut self.state, &mut self.undo, &mut self.redo),
            "^y" => step_through(&mut self.state, &mut self.redo, &mut self.undo),
            _ => self.replace(selected, key),
        }
    }

    fn run_motion(&mut self, offset: usize) {
        self.state.anchor = offset;
        self.state.cursor = offset;
    }

    fn replace(&mut self, range: std::ops::Range<usize>, text: &str) {
        if !range.is_empty() || !text.is_empty() {
            self.undo.push(self.state.clone());
            self.redo.clear();
            self.run_motion(range.start + text.len());
            self.state.text.replace_range(range, text);
        }
    }
}

fn step_through(state: &mut State, from: &mut Vec<State>, to: &mut Vec<State>) {
    if let Some(other) = from.pop() {
        to.push(std::mem::replace(state, other));
    }
}

const KEYS: &[&str] = &[
    "a", "漢", "\u{301}", "\u{1}", "\n", "⌫", "⌦", "←", "→", "⇱", "⇲", "⇧←", "⇧→", "⇧⇲", "^a", "^c", "^x",
    "^v", "^u", "^k", "^z", "^z", "^y",
];

proptest! {
    #![proptest_config(crate::testing::seeded(500))]

    #[test]
    fn random_keys_do_what_they_do_to_a_plain_string(keys in prop::collection::vec(prop::sample::select(KEYS), 60)) {
        const TEXT: &str = "x:1\ne\u{301}\n\n漢字\u{1}\n";
        let mut buffer = Buffer::new(TEXT);
        let mut model = Model::default();
        model.state.text = TEXT.to_owned();
        for key in keys {
            let old_text = buffer.text().to_owned();
            let old_revision = buffer.revision();
            press(&mut buffer, key);
            model.press(key);
            let State { text, anchor, cursor } = &model.state;
            prop_assert_eq!((buffer.text(), buffer.cursor()), (text.as_str(), *cursor));
            prop_assert_eq!(buffer.selection(), *anchor.min(cursor)..*anchor.max(cursor));
            prop_assert!(buffer.text() == old_text || buffer.revision() > old_revision);
        }
    }
}
