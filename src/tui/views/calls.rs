//! The tree of calls, folded except along the current one.

use std::collections::BTreeMap;

use super::sheet::{Line, Place, Sheet, SheetView};
use crate::debugger::survey::{CallReader, CallRecord, Survey, call_records};
use crate::debugger::{Debugger, Direction, Motion};
use crate::machine::{Depth, Step, Styled, Tone};
use crate::source::wording::{counted, grouped};

/// Beginnings and ends of calls, on each side of this state.
const WANTED: usize = 2048;
/// Of the calls that began before those and end after them, this many of the innermost are listed.
const MOST_ENCLOSING: usize = 200;

pub struct CallsView {
    survey: Survey<CallReader>,
    /// Whether the user has unfolded or folded a call.
    unfolded: BTreeMap<Place, bool>,
}

/// A call that is in view.
struct Node {
    record: CallRecord,
    place: Place,
    is_in_progress: bool,
    /// The calls that are folded into it.
    folded: usize,
}

impl CallsView {
    pub fn new(debugger: &Debugger) -> Self {
        Self { survey: Survey::new(CallReader, debugger, debugger.step()), unfolded: BTreeMap::new() }
    }

    /// In the order of a tree: each call before those that it makes.
    fn records(&self, debugger: &Debugger) -> Vec<CallRecord> {
        let now = debugger.step();
        let has_this_state = self.survey.unread_before().is_none_or(|from| from <= now)
            && self.survey.unread_after().is_none_or(|to| to >= now);
        let read = if has_this_state { call_records(self.survey.entries()) } else { Vec::new() };
        let enclosing =
            read.iter().map(|it| it.depth.0 - 1).fold(debugger.machine().call_count(), usize::min);
        let depths = enclosing.saturating_sub(MOST_ENCLOSING) + 1..=enclosing;
        let unread =
            depths.map(|depth| CallRecord { depth: Depth(depth), begun: None, ended: None, result: None });
        unread.chain(read).collect()
    }

    fn nodes(&self, debugger: &Debugger) -> Vec<Node> {
        let now = debugger.step();
        let mut nodes: Vec<Node> = Vec::new();
        let mut folded_at = None;
        for record in self.records(debugger) {
            if let Some(last) = nodes.last_mut()
                && folded_at.is_some_and(|depth| record.depth > depth)
            {
                last.folded += 1;
                continue;
            }
            let place = place_of(&record);
            let is_in_progress = place.step <= now && record.ended.is_none_or(|ended| ended > now);
            let is_unfolded = is_in_progress || self.unfolded.get(&place) == Some(&true);
            folded_at = (!is_unfolded).then_some(record.depth);
            nodes.push(Node { record, place, is_in_progress, folded: 0 });
        }
        nodes
    }
}

fn place_of(record: &CallRecord) -> Place {
    Place { step: record.begun.as_ref().map_or(Step::START, |(step, _)| *step), depth: record.depth }
}

impl SheetView for CallsView {
    /// The tree hangs from the calls in progress, so it stays around this state.
    fn work(&mut self, debugger: &mut Debugger, _around: Step) -> bool {
        self.survey.work(debugger, debugger.step(), WANTED)
    }

    fn sheet(&mut self, debugger: &Debugger, columns: usize) -> Sheet {
        let nodes = self.nodes(debugger);
        let depth = debugger.machine().call_count();
        let most_levels = (columns / 5).max(2);
        let hidden_levels = (depth + 2).saturating_sub(most_levels);
        let mut lines = vec![Line::new(Step::START, Styled::new(Tone::Name, "the program"))];
        for (node, branch) in nodes.iter().zip(branches(&nodes, hidden_levels, most_levels + 2)) {
            lines.push(line(node, branch, debugger, columns));
        }
        let chosen = Depth(depth - debugger.chosen_frame().0);
        let current = nodes.iter().position(|node| node.is_in_progress && node.record.depth == chosen);
        let mut sheet = Sheet {
            title: "Calls".to_owned(),
            legend: if nodes.iter().any(|node| node.folded > 0) {
                "> unfolds".to_owned()
            } else {
                String::new()
            },
            lines,
            current: Some(current.map_or(0, |index| index + 1)),
            ..Sheet::default()
        };
        sheet.mark_unread(&self.survey);
        sheet
    }

    /// Unfolding a call that is already unfolded unfolds all that are under it.
    fn shift(&mut self, debugger: &Debugger, selected: Option<Place>, direction: Direction) {
        let Some(selected) = selected else { return };
        let is_folded = self.nodes(debugger).iter().any(|node| node.place == selected && node.folded > 0);
        let unfolds = direction == Direction::Forward;
        self.unfolded.insert(selected, unfolds);
        if is_folded {
            return;
        }
        let records = self.records(debugger);
        let first =
            records.iter().position(|record| place_of(record) == selected).map_or(0, |index| index + 1);
        for record in records[first..].iter().take_while(|record| record.depth > selected.depth) {
            self.unfolded.insert(place_of(record), unfolds);
        }
    }
}

/// The lines of the tree before each node. A node whose level is out of view gets its depth instead.
fn branches(nodes: &[Node], hidden_levels: usize, most_levels: usize) -> Vec<String> {
    let mut goes_on: Vec<bool> = Vec::new();
    let mut branches = Vec::new();
    for node in nodes.iter().rev() {
        let depth = node.record.depth.0;
        let level = depth.saturating_sub(hidden_levels);
        if level == 0 {
            goes_on.clear();
            branches.push(format!("{}: ", grouped(depth)));
            continue;
        }
        goes_on.resize(level.min(most_levels + 1), false);
        let outer = goes_on.iter().take((level - 1).min(most_levels));
        let mut branch: String = outer.map(|&goes_on| if goes_on { "│ " } else { "  " }).collect();
        if level > most_levels {
            branch += &format!("{}: ", grouped(depth));
        } else {
            branch += if std::mem::replace(&mut goes_on[level - 1], true) { "├ " } else { "└ " };
        }
        branches.push(branch);
    }
    branches.reverse();
    branches
}

fn line(node: &Node, branch: String, debugger: &Debugger, columns: usize) -> Line {
    let Node { record, place, is_in_progress, folded } = node;
    let machine = debugger.machine();
    let call = match &record.begun {
        Some((_, call)) => Some(call.clone()),
        None if *is_in_progress => {
            machine.call_count().checked_sub(record.depth.0).and_then(|level| machine.call(level))
        }
        None => None,
    };
    let mut outcome = Styled::default();
    if let Some(result) = record.result_after_arrow().filter(|_| !is_in_progress) {
        outcome.plain(" → ").push(Tone::Literal, result);
    }
    let note = if *folded > 0 { format!("+{}", counted(folded, "call")) } else { String::new() };
    let mut text = Styled::new(Tone::Plain, branch);
    let gist = note.find(' ').map_or(0, |end| end + 2);
    let room = columns.saturating_sub(text.width() + gist + outcome.width().min(columns / 3));
    match &call {
        Some(call) => {
            text.append(&fitted(&call.text, if *is_in_progress { Tone::Name } else { Tone::Plain }, room))
        }
        None => text.push(Tone::Comment, "an earlier call"),
    };
    text.append(&outcome);
    let motion = match record.ended {
        _ if record.begun.is_some() => Motion::Goto(place.step),
        Some(ended) if !is_in_progress => Motion::Goto(ended.minus(1)),
        _ => Motion::Entry(record.depth),
    };
    Line {
        place: *place,
        note,
        motion,
        is_future: place.step > debugger.step(),
        source_line: call.map(|call| debugger.subject().source.line_of(call.from.start())),
        ..Line::new(place.step, text)
    }
}

/// The values of the arguments matter more than their names.
fn fitted(call: &str, tone: Tone, columns: usize) -> Styled {
    let whole = Styled::new(tone, call);
    if whole.width() <= columns {
        return whole;
    }
    let mut parts: Vec<_> = call.split(" = ").collect();
    let last = parts.pop().unwrap_or_default();
    let unnamed =
        parts.into_iter().map(|part| part.trim_end_matches(|c: char| !matches!(c, '(' | ' ' | '{')));
    Styled::new(tone, unnamed.chain([last]).collect::<String>()).shortened(columns).into_owned()
}
