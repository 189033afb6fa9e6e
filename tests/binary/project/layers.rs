//! The map in docs/architecture.md is true of the code.

use std::collections::{BTreeMap, BTreeSet};

use super::imports::{Module, ModulePath, modules};

/// The first that a module lies in is its layer.
const LAYERS: &[(&str, &[&str])] = &[
    ("source", &[]),
    ("machine", &["source"]),
    ("lang::common", &["source", "machine"]),
    ("lang::pi", &["source", "machine", "lang::common"]),
    ("lang::imp", &["source", "machine", "lang::common", "lang::pi"]),
    ("lang::l2", &["source", "machine", "lang::common"]),
    ("lang::ezl", &["source", "machine", "lang::common"]),
    ("lang", &["source", "machine"]),
    ("debugger", &["source", "machine"]),
    ("dap", &["source", "machine", "lang", "debugger"]),
    ("lsp", &["source", "machine", "lang"]),
    ("tui", &["source", "machine", "lang", "debugger"]),
    ("cli", &["source", "machine", "lang", "debugger", "dap", "lsp", "tui"]),
    ("fuzzing", &["source", "machine", "lang", "debugger", "dap", "lsp", "cli"]),
];
const MAY_DO_IO: [&str; 6] = ["source", "dap", "lsp", "tui", "cli", "fuzzing"];
const IO: [&str; 7] = ["std::io", "std::fs", "std::env", "std::process", "std::time", "ratatui", "crossterm"];

const ROOMS: [&str; 4] = ["syntax", "check", "run", "view"];
const TRAITS: [&str; 3] = ["Program", "Machine", "Describe"];
const WORDS: [&str; 6] = ["Styled", "Pane", "Row", "Explanation", "Halt", "Diagnostic"];

fn lies_in(path: &[String], prefix: &str) -> bool {
    let prefix: Vec<_> = prefix.split("::").collect();
    path.len() >= prefix.len() && path.iter().zip(prefix).all(|(name, wanted)| name == wanted)
}

/// The place in [`ROOMS`] of what lies inside a language.
fn room_of(path: &[String]) -> Option<usize> {
    let room = path.get(3).filter(|_| lies_in(path, "crate::lang"))?;
    ROOMS.iter().position(|it| it == room)
}

/// Why `module` may not use `name`.
fn objection(module: &[String], name: &[String]) -> Option<&'static str> {
    let in_layer = |path: &[String], layer: &str| lies_in(path, &format!("crate::{layer}"));
    let Some(&(layer, allowed)) = LAYERS.iter().find(|(layer, _)| in_layer(module, layer)) else {
        return (module.len() > 1).then_some("it is in no layer");
    };
    if IO.iter().any(|it| lies_in(name, it)) && !MAY_DO_IO.contains(&layer) {
        return Some("it may do no I/O");
    }
    if lies_in(name, "crate") && !in_layer(name, layer) && !allowed.iter().any(|it| in_layer(name, it)) {
        return Some("that layer is not above it");
    }
    let room = room_of(module)?;
    let is_one_of = |words: &[&str]| name.last().is_some_and(|last| words.contains(&last.as_str()));
    let is_in_a_language = in_layer(name, "lang") && !in_layer(name, "lang::common");
    if is_in_a_language && room_of(name).is_none_or(|other| other > room) {
        return Some("a room uses only those before it");
    }
    if in_layer(name, "machine") && is_one_of(&TRAITS) {
        return Some("only the front door knows the traits");
    }
    let is_shared = in_layer(name, "machine") || in_layer(name, "source");
    (ROOMS[room] == "run" && is_shared && is_one_of(&WORDS))
        .then_some("a run knows nothing of panes or words")
}

fn objections(modules: &[Module]) -> Vec<String> {
    let mut found = Vec::new();
    for Module { path, names } in modules {
        for name in names {
            if let Some(why) = objection(path, name) {
                found.push(format!("{} uses {}: {why}", path.join("::"), name.join("::")));
            }
        }
    }
    found
}

/// The files that lie on a circle of imports, or between two. A `mod.rs` may use all that is below it.
fn in_circles(modules: &[Module]) -> Vec<String> {
    let files: BTreeSet<&[String]> = modules.iter().map(|module| &module.path[..]).collect();
    let file_of = |name: &ModulePath| (1..=name.len()).rev().find_map(|len| files.get(&name[..len]).copied());
    let mut uses = BTreeMap::new();
    for Module { path, names } in modules {
        let used = names.iter().filter_map(file_of).filter(|file| !file.starts_with(path));
        uses.insert(&path[..], used.collect::<BTreeSet<_>>());
    }
    loop {
        let is_caught = |file: &[String]| {
            uses[file].iter().any(|used| uses.contains_key(used)) && uses.values().any(|it| it.contains(file))
        };
        let Some(free) = uses.keys().copied().find(|file| !is_caught(file)) else {
            return uses.keys().map(|file| file.join("::")).collect();
        };
        uses.remove(free);
    }
}

#[test]
fn layers_and_rooms_use_only_what_they_may() {
    assert_eq!(objections(&modules()), Vec::<String>::new());
}

#[test]
fn no_files_import_one_another_in_a_circle() {
    assert_eq!(in_circles(&modules()), Vec::<String>::new());
}

#[test]
fn a_breach_is_seen_however_it_is_written() {
    let module = |path: &str, text| Module::parse(path.split("::").map(str::to_owned).collect(), text);
    for (path, text) in [
        ("crate::machine::stack", "use std::{fmt, fs};"),
        ("crate::machine::stack", "use super::super::debugger::Debugger;"),
        ("crate::debugger", "fn f() { crate::lang::Language::named(\"imp\"); }"),
        ("crate::lang::l2::run::step", "use crate::{machine::Step, lang::{pi as other}};"),
        ("crate::lang::l2::run::step", "use super::super::view::*;"),
        ("crate::lang::l2::run::step", "use crate::machine::Styled;"),
        ("crate::lang::l2::view::panes", "use crate::lang::l2::program::L2Machine;"),
    ] {
        assert_eq!(objections(&[module(path, text)]).len(), 1, "{path}: {text}");
    }
    let circle = [module("crate::a", "use super::b::B;"), module("crate::b", "use crate::a::A;")];
    assert_eq!(in_circles(&circle), ["crate::a", "crate::b"]);
}
