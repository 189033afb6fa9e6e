//! The beginnings and ends of calls.

use super::reader::{Listed, MOST_LISTED, Reader, Replay};
use super::window::Survey;
use crate::debugger::Debugger;
use crate::debugger::history::History;
use crate::machine::{Call, Depth, FrameLevel, Halt, Item, Machine, Shape, Step, Traps};

/// A step that begins a call, ends some, or does both.
pub struct CallEvent {
    /// The state after it.
    step: Step,
    before: Depth,
    after: Depth,
    begun: Option<Call>,
    result: Option<String>,
}

#[derive(Clone, Default)]
pub struct CallReader;

impl Reader for CallReader {
    type Entry = CallEvent;

    fn start_of(event: &CallEvent) -> Step {
        event.step.minus(1)
    }

    fn read(
        &mut self,
        debugger: &mut Debugger,
        replay: &mut Replay,
        until: Step,
        found: &mut Vec<CallEvent>,
    ) -> Result<(), Halt> {
        let before = Depth(replay.scout.machine.call_count());
        let begun_before = replay.scout.machine.calls_begun();
        debugger.history.advance(&mut replay.scout, until, &Traps { calls: true, ..Traps::default() })?;
        let machine = &*replay.scout.machine;
        let after = Depth(machine.call_count());
        let begins = machine.calls_begun() > begun_before;
        if begins || after < before {
            let result = if after < before { replay.before(&mut debugger.history).returning() } else { None };
            let begun = if begins { with_arguments(replay, &mut debugger.history) } else { None };
            found.push(CallEvent { step: replay.scout.step(), before, after, begun, result });
        }
        Ok(())
    }
}

/// The call that the scout has just entered. A stack machine takes further steps to pop the arguments.
fn with_arguments(replay: &mut Replay, history: &mut History) -> Option<Call> {
    let is_in_body = |machine: &dyn Machine| machine.next().is_none_or(|site| site.procedure.is_some());
    let entered = &*replay.scout.machine;
    let is_unset = |item: &Item| matches!(item.shape, Shape::Unset);
    if is_in_body(entered) || !entered.variables(FrameLevel::INNERMOST).iter().any(is_unset) {
        return entered.call(0);
    }
    let calls_begun = entered.calls_begun();
    let call = entered.call(0);
    let mut step = entered.step();
    loop {
        step = step.plus(1);
        let machine = replay.follow_to(history, step);
        if machine.calls_begun() > calls_begun {
            return call;
        }
        if is_in_body(machine) || machine.step() < step {
            return machine.call(0);
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct CallRecord {
    /// 1 for a call that the program itself makes.
    pub depth: Depth,
    /// The first state in which it is in progress, and its arguments. `None` if it began before
    /// what has been read.
    pub begun: Option<(Step, Call)>,
    /// The first state in which it is not.
    pub ended: Option<Step>,
    pub result: Option<String>,
}

/// The calls that begin or end among `events`. Those that began earlier come first, outermost first,
/// and the others in the order in which they begin. A call that another replaces has that one's result.
pub fn call_records<'a>(events: impl IntoIterator<Item = &'a CallEvent>) -> Vec<CallRecord> {
    let mut earlier = Vec::new();
    let mut records: Vec<CallRecord> = Vec::new();
    let mut awaiting_result: Vec<usize> = Vec::new();
    let mut shallowest = None;
    for event in events {
        let remaining = event.after.0.saturating_sub(usize::from(event.begun.is_some()));
        let known = *shallowest.get_or_insert(event.before.0);
        for depth in (remaining + 1..=known).rev() {
            let result = event.result.clone().filter(|_| depth == event.before.0);
            earlier.push(CallRecord { depth: Depth(depth), begun: None, ended: Some(event.step), result });
        }
        shallowest = Some(known.min(remaining));
        while let Some(index) = awaiting_result.pop_if(|index| records[*index].depth > event.after) {
            let record = &mut records[index];
            record.ended.get_or_insert(event.step);
            record.result = event.result.clone().filter(|_| record.depth == event.before);
        }
        let Some(call) = &event.begun else { continue };
        if let Some(&replaced) = awaiting_result.last()
            && records[replaced].depth == event.after
        {
            records[replaced].ended = Some(event.step);
        }
        awaiting_result.push(records.len());
        let begun = Some((event.step, call.clone()));
        records.push(CallRecord { depth: event.after, begun, ended: None, result: None });
    }
    earlier.reverse();
    earlier.extend(records);
    earlier
}

/// The calls begun up to this state. `progress` is told how far back the search has got.
pub fn latest_calls(debugger: &mut Debugger, mut progress: impl FnMut(Step)) -> Listed<CallRecord> {
    let all = debugger.machine().calls_begun();
    let wanted = all.min(MOST_LISTED as u64) as usize;
    let mut survey = Survey::new(CallReader, debugger, debugger.step());
    let mut begun = 0;
    while let Some(from) = survey.unread_before()
        && begun < wanted
    {
        progress(from);
        let known = survey.entries().len();
        survey.read_back(debugger, 2 * MOST_LISTED);
        let added = survey.entries().iter().take(survey.entries().len() - known);
        begun += added.filter(|event| event.begun.is_some()).count();
    }
    let mut latest = call_records(survey.entries());
    latest.retain(|record| record.begun.is_some());
    latest.drain(..latest.len().saturating_sub(MOST_LISTED));
    Listed { omitted: all - latest.len() as u64, latest }
}

impl CallRecord {
    /// To be written after an arrow, so a pointer does without its own.
    pub fn result_after_arrow(&self) -> Option<&str> {
        self.result.as_deref().map(|result| result.trim_start_matches("→ "))
    }
}
