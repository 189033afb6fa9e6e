//! The debugger's keys, as data. The help is made from this table.

use crossterm::event::KeyCode::{self, BackTab, Backspace, Char, Delete, Down, End, Enter, Esc, Home, Left};
use crossterm::event::KeyCode::{PageDown, PageUp, Right, Tab, Up};
use crossterm::event::KeyEvent;

use crate::debugger::Direction::{self, Forward, Reverse};
use crate::debugger::Motion;
use crate::machine::Step;
use crate::tui::editor;
use crate::tui::layout::{Extra, Shift, ViewKind};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Move(Motion),
    Play,
    Faster,
    Slower,
    Select(Shift),
    Sideways(Direction),
    Focus(Direction),
    Open,
    Zoom,
    Toggle(Extra),
    View(ViewKind),
    NextView,
    Command(&'static str),
    Break,
    Rules,
    Watch,
    Why,
    Delete,
    Retype,
    Edit,
    Prompt,
    Help,
    Programs,
    Cancel,
    Quit,
}

pub struct Binding {
    pub keys: &'static [KeyCode],
    action: Action,
    pub help: &'static str,
}

const fn bind(keys: &'static [KeyCode], action: Action, help: &'static str) -> Binding {
    Binding { keys, action, help }
}

pub struct Group {
    pub title: &'static str,
    pub bindings: &'static [Binding],
}

#[rustfmt::skip]
pub const GROUPS: &[Group] = &[
    Group { title: "Moving in the run", bindings: &[
        bind(&[Right, Char('s'), Char(' ')], Action::Move(Motion::Step(Forward, 1)), "one step; digits first repeat it, as in 50→"),
        bind(&[Left, Char('S'), Backspace], Action::Move(Motion::Step(Reverse, 1)), "one step back"),
        bind(&[Char('i')], Action::Move(Motion::Into(Forward)), "into: the next statement, entering calls"),
        bind(&[Char('n')], Action::Move(Motion::Next(Forward)), "next: the next statement, over calls"),
        bind(&[Char('o')], Action::Move(Motion::Out(Forward)), "out: just after the current call"),
        bind(&[Char('c')], Action::Move(Motion::Continue(Forward)), "continue to a breakpoint, or the end"),
        bind(&[Char('I')], Action::Move(Motion::Into(Reverse)), "into, in reverse"),
        bind(&[Char('N')], Action::Move(Motion::Next(Reverse)), "next, in reverse"),
        bind(&[Char('O')], Action::Move(Motion::Out(Reverse)), "out, in reverse: just before the call"),
        bind(&[Char('C')], Action::Move(Motion::Continue(Reverse)), "continue, in reverse"),
        bind(&[Home, Char('g')], Action::Move(Motion::Goto(Step::START)), "the start; with digits that state, as in 37g"),
        bind(&[End, Char('G')], Action::Move(Motion::Goto(Step::NEVER)), "the end"),
        bind(&[Char('p')], Action::Play, "play or pause"),
        bind(&[Char('+'), Char('=')], Action::Faster, "play faster"),
        bind(&[Char('-')], Action::Slower, "play slower"),
        bind(&[Esc], Action::Cancel, "stop a long motion, as Ctrl-C does"),
    ] },
    Group { title: "Views", bindings: &[
        bind(&[Char(ViewKind::Machine.key()), Char('m')], Action::View(ViewKind::Machine), "Machine: the state, as the rules have it"),
        bind(&[Char(ViewKind::Picture.key())], Action::View(ViewKind::Picture), "Picture: memory as boxes and arrows"),
        bind(&[Char(ViewKind::Table.key())], Action::View(ViewKind::Table), "Table: the desk check"),
        bind(&[Char(ViewKind::Calls.key()), Char('A')], Action::View(ViewKind::Calls), "Calls: the tree of calls"),
        bind(&[Char(ViewKind::Writes.key())], Action::View(ViewKind::Writes), "Writes: every value of the selected variable"),
        bind(&[Char('v')], Action::NextView, "the next view"),
        bind(&[Char('>')], Action::Sideways(Forward), "more: unfold a call; further columns, variables or text"),
        bind(&[Char('<')], Action::Sideways(Reverse), "the opposite"),
    ] },
    Group { title: "Stopping", bindings: &[
        bind(&[Char('b')], Action::Break, "breakpoint on the cursor's line or the selected opcode"),
        bind(&[Char('B')], Action::Rules, "list every opcode and rule, to tick"),
        bind(&[Char('w')], Action::Watch, "watch the selected variable or cell"),
        bind(&[Char('y')], Action::Why, "why: go back to the step that last wrote it"),
        bind(&[Char('x'), Delete], Action::Delete, "delete the breakpoint selected in Breakpoints"),
    ] },
    Group { title: "Looking around", bindings: &[
        bind(&[Tab], Action::Focus(Forward), "the next pane"),
        bind(&[BackTab], Action::Focus(Reverse), "the previous pane"),
        bind(&[Up, Char('k')], Action::Select(Shift::Rows(-1)), "up a row"),
        bind(&[Down, Char('j')], Action::Select(Shift::Rows(1)), "down a row"),
        bind(&[PageUp], Action::Select(Shift::Pages(-1)), "up a page"),
        bind(&[PageDown], Action::Select(Shift::Pages(1)), "down a page"),
        bind(&[Enter], Action::Open, "show the selected item whole; in History or a view, go there"),
        bind(&[Char('z')], Action::Zoom, "zoom the pane, or back"),
        bind(&[Char('H')], Action::Toggle(Extra::History), "show or hide History"),
        bind(&[Char('U')], Action::Toggle(Extra::Output), "show or hide Output"),
        bind(&[Char('L')], Action::Toggle(Extra::Breakpoints), "show or hide the list of Breakpoints"),
        bind(&[Char('t')], Action::Command("backtrace"), "the calls in progress, to choose one"),
        bind(&[Char('u')], Action::Command("up"), "up: look into the caller"),
        bind(&[Char('d')], Action::Command("down"), "down: back toward the current call"),
    ] },
    Group { title: "The rest", bindings: &[
        bind(&[Char('r')], Action::Retype, "retype the line of input that the run is stuck on"),
        bind(&[Char('e')], Action::Edit, "edit the program"),
        bind(&[Char(':')], Action::Prompt, "type a command; Tab completes, ↑ recalls"),
        bind(&[Char('?'), KeyCode::F(1)], Action::Help, "this help"),
        bind(&[Char('f')], Action::Programs, "choose another program"),
        bind(&[Char('q')], Action::Quit, "quit"),
    ] },
];

pub fn action(key: KeyEvent) -> Option<Action> {
    match editor::shortcut(key) {
        Some('c') => Some(Action::Cancel),
        Some('q') => Some(Action::Quit),
        Some(_) => None,
        None => {
            let mut bindings = GROUPS.iter().flat_map(|group| group.bindings);
            bindings.find(|binding| binding.keys.contains(&key.code)).map(|binding| binding.action)
        }
    }
}

pub fn name(key: KeyCode) -> String {
    let name = match key {
        Right => "→",
        Left => "←",
        Up => "↑",
        Down => "↓",
        Char(' ') => "Space",
        Char(character) => return character.to_string(),
        BackTab => "Shift-Tab",
        PageUp => "PgUp",
        PageDown => "PgDn",
        KeyCode::F(number) => return format!("F{number}"),
        _ => return format!("{key:?}"),
    };
    name.to_owned()
}
