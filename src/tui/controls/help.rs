//! The help page, made from the tables of keys and commands.

use super::keys;
use super::overlay::Page;
use crate::debugger::command::COMMANDS;
use crate::machine::{Styled, Tone};

const EDITOR_KEYS: &[(&str, &str)] = &[
    ("Esc", "stop editing, and run again up to the same step"),
    ("Ctrl-S", "save"),
    ("Ctrl-O", "save under another name"),
    ("Ctrl-Z Ctrl-Y", "undo, redo"),
    ("Shift-arrows Ctrl-A", "select, select all"),
    ("Ctrl-X Ctrl-C Ctrl-V", "cut, copy, paste"),
    ("Ctrl-← Ctrl-→", "move by words"),
    ("Ctrl-Home Ctrl-End", "go to the top, the bottom"),
    ("Ctrl-W Ctrl-U Ctrl-K", "delete a word, to the line's start, to its end"),
    ("Ctrl-N", "go to the next error or warning"),
    ("Ctrl-Q", "quit"),
];

const MARKS: &[(&str, &str)] = &[
    ("▸", "the next step uses this"),
    ("▌", "the last step pushed or wrote this"),
    ("▶", "the line of the next step"),
    ("↪", "the line above goes on"),
    ("•", "a cell of the current block, which frees it: the rules' L"),
    ("●", "a breakpoint; on the timeline, a state where one holds"),
    ("✱", "on the timeline, a state that set has changed"),
    ("✗ !", "an error, a warning"),
];

struct Section {
    title: &'static str,
    entries: Vec<Entry>,
}

struct Entry {
    name: String,
    help: &'static str,
}

pub fn for_debugger() -> Page {
    page(debugger_keys().into_iter().chain([marks(), editor_keys(), commands()]))
}

pub fn for_editor() -> Page {
    page([editor_keys(), marks()].into_iter().chain(debugger_keys()).chain([commands()]))
}

fn page(sections: impl Iterator<Item = Section>) -> Page {
    const LEAST_NAME_WIDTH: usize = 13;
    let mut text = Styled::default();
    for Section { title, entries } in sections {
        if !text.text().is_empty() {
            text.plain("\n\n");
        }
        text.push(Tone::Keyword, title);
        let width = entries.iter().map(|entry| entry.name.chars().count()).fold(LEAST_NAME_WIDTH, usize::max);
        for Entry { name, help } in entries {
            text.push(Tone::Name, format_args!("\n  {name:<width$}  ")).plain(help);
        }
    }
    Page::new("Help", text)
}

fn debugger_keys() -> Vec<Section> {
    let entry = |binding: &keys::Binding| {
        let names: Vec<_> = binding.keys.iter().copied().map(keys::name).collect();
        Entry { name: names.join(" "), help: binding.help }
    };
    let mut sections = Vec::new();
    for keys::Group { title, bindings } in keys::GROUPS {
        sections.push(Section { title, entries: bindings.iter().map(entry).collect() });
    }
    if let Some(last) = sections.last_mut() {
        last.entries.push(Entry { name: "Ctrl-Z".to_owned(), help: "go to the shell; fg comes back" });
    }
    sections
}

fn editor_keys() -> Section {
    from_table("Editing", EDITOR_KEYS)
}

fn marks() -> Section {
    from_table("Marks", MARKS)
}

fn commands() -> Section {
    let entries = COMMANDS.iter().map(|command| Entry { name: command.usage(), help: command.summary });
    Section { title: "Commands, after :", entries: entries.collect() }
}

fn from_table(title: &'static str, table: &[(&str, &'static str)]) -> Section {
    let entries = table.iter().map(|&(name, help)| Entry { name: name.to_owned(), help });
    Section { title, entries: entries.collect() }
}
