//! Loads a program, looks at its states as the faces do, and runs it forward and back.

use std::hint::black_box;
use std::rc::Rc;

use super::{INPUT, MOST_STEPS, parts};
use crate::cli;
use crate::debugger::Direction::{Forward, Reverse};
use crate::debugger::{Debugger, Motion, Progress, Reply, Subject};
use crate::lang::{Language, Options};
use crate::machine::{Extent, Field, FrameLevel, Input, Item, Listing, PaneId, Room, Shape, SiteId, Step};
use crate::source::{Diagnostic, Source, Span, encoding};

/// A state is rightly slow to write in full if it is large.
const LARGEST_WRITTEN_STATE: usize = 256 << 10;
const ROOM: Room = Room::Line(40);

pub fn program(language: &str, bytes: &[u8]) {
    let [text, input] = parts(bytes);
    let Some((text, _)) = encoding::decode(text) else { return };
    let Some(subject) = load(language, text) else { return };
    for listing in [Listing::Plain, Listing::Indented(30), Listing::Types, Listing::Symbols] {
        black_box(subject.program.listing(listing));
    }
    let input = if input.is_empty() { INPUT.into() } else { String::from_utf8_lossy(input) };
    run(&subject, &input);
}

pub fn load(language: &str, text: String) -> Option<Subject> {
    let language = Language::named(language).unwrap();
    let source = Rc::new(Source::new(text));
    let text = source.text();
    for token in (language.highlights)(text) {
        check_span(token.span, &source);
    }
    let options = Options { skip_types: text.len().is_multiple_of(2), ..Options::default() };
    let loaded = language.load(text, &options);
    for diagnostic in loaded.diagnostics.iter().take(3) {
        show(diagnostic, &source);
    }
    assert_eq!(loaded.program.is_none(), loaded.diagnostics.iter().any(Diagnostic::is_error));
    let program = loaded.program?;
    for site in SiteId::all(program.site_count()).filter_map(|id| program.site(id)) {
        check_span(site.span, &source);
    }
    black_box(program.definition(text.floor_char_boundary(text.len() / 2)));
    Some(Subject { source, program })
}

fn check_span(span: Span, source: &Source) {
    assert!(source.text().get(span.range()).is_some(), "{span:?} is not a part of the text");
}

fn show(diagnostic: &Diagnostic, source: &Source) {
    check_span(diagnostic.span, source);
    black_box(cli::render_diagnostic(diagnostic, "program", source, false));
}

/// What two ways to a state must agree on.
#[derive(Debug, PartialEq)]
struct Sight {
    step: Step,
    fields: Option<Vec<Field>>,
    writes: u64,
    output: String,
}

impl Sight {
    fn of(debugger: &Debugger) -> Self {
        let transcript = debugger.transcript();
        Self {
            step: debugger.step(),
            fields: is_small(debugger).then(|| debugger.machine().fields()),
            writes: transcript.count(),
            output: transcript.brief(transcript.count().saturating_sub(5)..transcript.count()),
        }
    }

    fn check(&self, debugger: &Debugger) {
        let mut now = Self::of(debugger);
        // A state's size depends on the way to it.
        if now.fields.is_none() || self.fields.is_none() {
            now.fields.clone_from(&self.fields);
        }
        assert_eq!(*self, now);
    }
}

fn is_small(debugger: &Debugger) -> bool {
    debugger.machine().footprint().whole < LARGEST_WRITTEN_STATE
}

pub fn run(subject: &Subject, input: &str) {
    let start = || Debugger::new(subject.clone(), Input::complete(input), Some(Step(MOST_STEPS)));
    let (mut slow, mut fast) = (start(), start());

    // The text's length chooses the states to look at, so that in time every rule has its turn.
    let mut next_look = Step(subject.source.text().len() as u64 % 8);
    let mut sights = Vec::new();
    while slow.obstacle().is_none() {
        if slow.step() == next_look {
            look(&mut slow);
            sights.push(Sight::of(&slow));
            next_look = Step(3 * next_look.0 + 2);
        }
        go(&mut slow, Motion::Step(Forward, 1));
    }
    look(&mut slow);
    let last = Sight::of(&slow);

    go(&mut fast, Motion::Continue(Forward));
    last.check(&fast);
    assert_eq!(fast.obstacle(), slow.obstacle());
    for motion in
        [Motion::Step(Reverse, 1), Motion::Into(Reverse), Motion::Next(Reverse), Motion::Out(Reverse)]
    {
        go(&mut fast, motion);
    }
    for sight in sights.iter().rev() {
        go(&mut fast, Motion::Goto(sight.step));
        sight.check(&fast);
    }

    let names = subject.program.variable_names();
    let Some(name) = names.get(subject.source.text().len() % names.len().max(1)) else { return };
    go(&mut fast, Motion::Goto(Step(last.step.0 / 2)));
    for line in ["watch $", "c", "rc", "why $", "out", "set $ = $", "set $ = 1", "c", "delete", "c", "unset"]
    {
        if let Ok(Reply::Move(motion)) = fast.execute(&line.replace('$', name)) {
            go(&mut fast, motion);
        }
    }
    go(&mut fast, Motion::Goto(Step::NEVER));
    last.check(&fast);
}

fn go(debugger: &mut Debugger, motion: Motion) {
    let mut active = debugger.begin(motion);
    while let Progress::Running(_) = debugger.advance(&mut active) {}
}

/// Asks the state all that a screen or an editor would.
fn look(debugger: &mut Debugger) {
    let halt = debugger.obstacle();
    let before = debugger.look_at(debugger.step().minus(1));
    let machine = debugger.machine();
    for diagnostic in halt.iter().filter_map(|it| it.diagnostic()).chain(machine.warnings().iter().take(3)) {
        show(diagnostic, &debugger.subject().source);
    }
    black_box((machine.explain(), machine.returning(), debugger.frame(FrameLevel::INNERMOST).call));
    for id in (0..machine.program().panes().len()).map(PaneId) {
        let pane = machine.pane(id, Extent::of(40, 6), Some(&*before.machine));
        for row in (0..pane.len.min(3)).chain(pane.len.checked_sub(1)) {
            assert!(pane.row(row, ROOM).is_some());
        }
    }
    for level in [0, machine.call_count()] {
        machine.variables(FrameLevel(level)).iter().take(8).for_each(|item| open(item, 2));
    }
    if is_small(debugger) {
        black_box((machine.summary(), machine.derivation(), machine.mistakes()));
    }
}

fn open(item: &Item, levels: usize) {
    black_box(item.text(ROOM));
    if let Shape::Elements(parts) | Shape::Fields(parts) = &item.shape
        && levels > 0
    {
        parts.items(0..2).iter().for_each(|part| open(part, levels - 1));
    }
}
