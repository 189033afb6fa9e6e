//! `writes`, `calls`, the table and `set`, against a plain scan of a run of single steps.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::sample::Index;

use super::{MOST_STEPS, debugger, go, run};
use crate::debugger::survey::{
    CallReader, Columns, DeskCheck, Reader, Survey, TableReader, TableRow, WriteReader, call_records,
    latest_calls, latest_writes,
};
use crate::debugger::{Debugger, Motion, Progress, Reply, Stop};
use crate::machine::{
    CellId, Depth, FrameLevel, Io, Item, Machine, Room, Step, Traps, WriteFilter, WriteKind,
};
use crate::testing::{any_program, run_to, seeded};

/// A `set` for the plain run to make.
struct WhatIf {
    step: Step,
    name: String,
    value: &'static str,
}

struct Seen {
    machine: Box<dyn Machine>,
    /// What the step into it printed.
    printed: String,
}

fn plain_run(debugger: &Debugger, changes: &[WhatIf]) -> Vec<Seen> {
    let program = &debugger.subject().program;
    let mut machine = program.clone().start();
    let mut printed = String::new();
    let mut states = Vec::new();
    loop {
        let step = machine.step();
        for change in changes.iter().filter(|change| change.step == step) {
            program
                .query(&change.name)
                .unwrap()
                .assign(&mut *machine, FrameLevel::INNERMOST, change.value)
                .unwrap();
        }
        states.push(Seen { machine: machine.fork(), printed: std::mem::take(&mut printed) });
        if step.0 == MOST_STEPS || run_to(&mut *machine, step.plus(1), &mut printed).is_err() {
            return states;
        }
    }
}

fn text_in(state: &Seen, cell: CellId) -> Option<String> {
    Some(state.machine.item(cell)?.text(Room::Unlimited).into_text())
}

/// The names and cells of the innermost call and of the program.
fn variables(machine: &dyn Machine) -> Vec<(String, CellId)> {
    let items = [0, machine.call_count()].into_iter().flat_map(|level| machine.variables(FrameLevel(level)));
    items.filter_map(|item| Some((item.name, item.cell?))).collect()
}

/// A debugger for a random program, after such of the `sets` as it accepts, and the plain run with those.
fn changed_run(seed: u64, sets: &[(Index, Index)]) -> (Debugger, Vec<Seen>) {
    let (language, text) = any_program(seed);
    let mut debugger = debugger(language, &text, Some(Step(MOST_STEPS)));
    let mut changes: Vec<WhatIf> = Vec::new();
    for (when, which) in sets {
        let end = run(&mut debugger, "goto end");
        let step = Step(run(&mut debugger, &format!("goto {}", when.index(end as usize + 1))));
        let names = variables(debugger.machine());
        if names.is_empty() {
            continue;
        }
        let change = WhatIf { step, name: which.get(&names).0.clone(), value: ["3", "7"][when.index(2)] };
        if debugger.execute(&format!("set {} = {}", change.name, change.value)).is_ok() {
            assert_eq!((debugger.step(), debugger.explored()), (step, step));
            changes.retain(|earlier| earlier.step <= step);
            changes.push(change);
        }
    }
    let states = plain_run(&debugger, &changes);
    (debugger, states)
}

fn whole_table(debugger: &mut Debugger, columns: Columns) -> Vec<TableRow> {
    let mut desk_check = DeskCheck::new(debugger, columns);
    let mut rows = Vec::new();
    while desk_check.read(debugger, &mut rows).is_ok() {}
    rows
}

fn read_around<R: Reader>(survey: &mut Survey<R>, debugger: &mut Debugger, step: usize, wanted: usize) {
    while survey.work(debugger, Step(step as u64), wanted) {}
}

fn summary_of(state: &Seen) -> BTreeMap<String, String> {
    state.machine.summary().variables.into_iter().collect()
}

/// As an L2 `let` does whose body is a value already. No state has the variable, so no row does.
fn declares_out_of_scope(before: &Seen, after: &Seen) -> bool {
    let mut declared =
        after.machine.summary().variables.into_iter().skip(before.machine.summary().variables.len());
    let in_scope = after.machine.variables(FrameLevel(after.machine.call_count()));
    let holds = |item: &Item| {
        let held = item.cell.and_then(|cell| text_in(after, cell));
        held.unwrap_or_else(|| item.text(Room::Unlimited).into_text())
    };
    declared.any(|(name, value)| !in_scope.iter().any(|item| item.name == name && holds(item) == value))
}

fn sets() -> impl Strategy<Value = Vec<(Index, Index)>> {
    prop::collection::vec(any::<(Index, Index)>(), 0..3)
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_set_is_met_again_by_every_walk_until_it_is_taken_back(seed: u64, sets in sets(), visits: [Index; 8]) {
        let (mut debugger, changed) = changed_run(seed, &sets);
        let original = plain_run(&debugger, &[]);
        for states in [&changed, &original] {
            prop_assert_eq!(run(&mut debugger, "goto end") as usize, states.len() - 1);
            let around_changes: Vec<_> = debugger.changed_steps().flat_map(|step| [step, step.minus(1)]).collect();
            for step in visits.iter().map(|visit| visit.index(states.len())).chain(around_changes.iter().map(|it| it.0 as usize)) {
                go(&mut debugger, Motion::Goto(Step(step as u64)));
                prop_assert_eq!(debugger.machine().fields(), states[step].machine.fields());
            }
            let step = debugger.step().0;
            prop_assert_eq!(run(&mut debugger, "unset"), step.min(original.len() as u64 - 1));
        }
    }

    #[test]
    fn writes_are_those_of_a_scan_and_where_why_goes(seed: u64, sets in sets(), visits: [(Index, Index); 4]) {
        let (mut debugger, mut states) = changed_run(seed, &sets);
        for (when, which) in visits {
            let now = when.index(states.len());
            let names = variables(&*states[now].machine);
            if names.is_empty() {
                continue;
            }
            let cell = which.get(&names).1;
            let traps = Traps { cells: vec![cell], filter: WriteFilter::All, ..Traps::default() };
            let mut expected = Vec::new();
            for step in 0..now {
                let mut machine = states[step].machine.fork();
                let writes = Io::silent(|io| machine.run(Step(step as u64 + 1), &traps, io)).unwrap_or_default();
                let value = text_in(&states[step + 1], cell);
                let is_changed = text_in(&states[step], cell).is_some_and(|old| value.as_ref().is_some_and(|new| *new != old));
                let is_set = debugger.history.changes().iter().any(|it| it.step.0 == step as u64 + 1 && it.cell == cell);
                if is_changed || is_set || writes.iter().any(|write| write.kind != WriteKind::Declared) {
                    expected.push((step as u64, debugger.subject.line_of_next(&*states[step].machine), value.unwrap()));
                }
            }
            go(&mut debugger, Motion::Goto(Step(now as u64)));
            let listed = latest_writes(&mut debugger, cell, |_| {});
            let found: Vec<_> = listed.latest.iter().map(|it| (it.step.0, it.line, it.value.to_string())).collect();
            prop_assert_eq!((&found, listed.omitted), (&expected, 0));

            let mut survey = Survey::new(WriteReader::new(cell, Room::Unlimited), &debugger, Step(now as u64));
            read_around(&mut survey, &mut debugger, now, 3);
            let earlier: Vec<_> = survey.entries().iter().filter(|it| it.step.0 < now as u64).cloned().collect();
            prop_assert!(listed.latest.ends_with(&earlier) && earlier.len() >= found.len().min(3));
            if let Some(last) = expected.last() {
                go(&mut debugger, Motion::Why(cell));
                prop_assert_eq!(debugger.step().0, last.0);
            }
        }
    }

    #[test]
    fn calls_are_those_of_a_scan(seed: u64, sets in sets(), visits: [Index; 4]) {
        let (mut debugger, states) = changed_run(seed, &sets);
        for now in visits.map(|visit| visit.index(states.len())) {
            let mut expected = Vec::new();
            for step in (1..=now).filter(|&step| states[step].machine.calls_begun() > states[step - 1].machine.calls_begun()) {
                let depth = states[step].machine.call_count();
                let last = (step..now).find(|&later| states[later + 1].machine.call_count() < depth);
                let last = last.map(|last| &states[last].machine).filter(|machine| machine.call_count() == depth);
                let has_arguments = |state: &&Seen| state.machine.call(0).is_none_or(|call| !call.text.contains('?'));
                let call = states[step..].iter().find(has_arguments).unwrap_or(&states[states.len() - 1]).machine.call(0).unwrap();
                expected.push((Some((Step(step as u64), call)), Depth(depth), last.and_then(|machine| machine.returning())));
            }
            go(&mut debugger, Motion::Goto(Step(now as u64)));
            let listed = latest_calls(&mut debugger, |_| {});
            let found: Vec<_> = listed.latest.into_iter().map(|it| (it.begun, it.depth, it.result)).collect();
            prop_assert_eq!((&found, listed.omitted), (&expected, 0));

            let mut survey = Survey::new(CallReader, &debugger, Step(now as u64));
            read_around(&mut survey, &mut debugger, now, 4);
            for record in call_records(survey.entries()) {
                let is_known = |it: &(_, _, _)| it.0 == record.begun && it.1 == record.depth;
                prop_assert!(record.begun.as_ref().is_none_or(|it| it.0.0 > now as u64) || expected.iter().any(is_known));
            }
            let depth = debugger.machine().depth();
            if depth.0 > 0 {
                go(&mut debugger, Motion::Entry(depth));
                let outside = (0..now).rfind(|&step| states[step].machine.depth() < depth).unwrap();
                prop_assert_eq!(debugger.step().0 as usize, outside + 1);
            }
        }
    }

    #[test]
    fn the_table_has_every_change_of_the_summary_and_all_the_output(seed: u64, sets in sets()) {
        let (mut debugger, states) = changed_run(seed, &sets);
        let (language, _) = any_program(seed);
        prop_assume!(language != "l2" || !states.windows(2).any(|pair| declares_out_of_scope(&pair[0], &pair[1])));
        let columns = Columns::outermost(&*states[states.len() - 1].machine);
        let rows = whole_table(&mut debugger, columns);
        let mut values = summary_of(&states[0]);
        let mut previous = 0;
        for row in &rows {
            let step = row.step.0 as usize;
            prop_assert!(step > previous && (!row.values.is_empty() || !row.output.is_empty()));
            let began = (row.began.0 as usize).max(previous);
            for quiet in &states[previous..=began] {
                prop_assert_eq!(&summary_of(quiet), &values, "before {:?}", row);
            }
            let begins_statement = |state: &Seen| state.machine.next().is_some_and(|site| site.statement.is_some());
            prop_assert!(!states[began + 1..step].iter().any(begins_statement), "{:?}", row);
            prop_assert!(states[began..step].iter().any(|it| debugger.subject.line_of_next(&*it.machine) == row.line));
            values.extend(row.values.iter().map(|(name, value)| (name.clone(), value.to_string())));
            prop_assert_eq!(&summary_of(&states[step]), &values, "{:?}", row);
            prop_assert_eq!(states[previous + 1..=step].iter().map(|it| it.printed.as_str()).collect::<String>(), row.output.clone());
            previous = step;
        }
        for quiet in &states[previous + 1..] {
            prop_assert_eq!((&summary_of(quiet), quiet.printed.as_str()), (&values, ""));
        }
    }

    #[test]
    fn any_part_of_a_table_is_part_of_the_whole(seed: u64, sets in sets(), visits: [Index; 6]) {
        let (mut debugger, states) = changed_run(seed, &sets);
        let rows = whole_table(&mut debugger, Columns::Every);
        let mut survey = Survey::new(TableReader::new(Columns::Every, Room::Unlimited), &debugger, debugger.step());
        for now in visits.map(|visit| visit.index(states.len())) {
            read_around(&mut survey, &mut debugger, now, 3);
            let part: Vec<_> = survey.entries().iter().cloned().collect();
            let first = part.first().map_or(0, |first| rows.iter().position(|row| row.step == first.step).unwrap());
            prop_assert_eq!(&part[..], &rows[first..first + part.len()]);
            let here = rows.partition_point(|row| row.began.0 < now as u64);
            prop_assert!(first <= here.saturating_sub(3) && first + part.len() >= rows.len().min(here + 3));
        }
    }
}

#[test]
fn only_the_latest_thousand_are_listed_and_the_rest_are_counted() {
    let text = "var i = 0; fn f(n) { return n + 1 } while i < 30000 { i := f(i) }";
    let mut debugger = debugger("imp", text, None);
    run(&mut debugger, "goto end");
    let Ok(Reply::Writes(variable)) = debugger.execute("writes i") else { panic!() };
    let writes = latest_writes(&mut debugger, variable.cell, |_| {});
    assert_eq!((writes.latest.len(), writes.omitted, writes.latest[0].value.text()), (1000, 29_001, "29001"));
    let calls = latest_calls(&mut debugger, |_| {});
    assert_eq!(
        (calls.latest.len(), calls.omitted, calls.latest[0].result.as_deref()),
        (1000, 29_000, Some("29001"))
    );
}

#[test]
fn a_set_that_is_refused_changes_nothing() {
    let mut debugger = debugger("imp", "const k = 1; var x = 2; nop; print x", None);
    let end = run(&mut debugger, "goto end");
    run(&mut debugger, "break Print;reverse-continue");
    for command in
        ["set k = 5", "set x = True", "set x = 1 / 0", "set x == 3", "set x =", "set 3 = x", "set q = 1"]
    {
        assert!(debugger.execute(command).is_err(), "{command}");
    }
    assert_eq!((debugger.explored(), debugger.changed_steps().count()), (Step(end), 0));
}

#[test]
fn a_watch_holds_where_a_set_changed_its_cell() {
    let mut debugger = debugger("imp", "var l = [1, 2]; nop; print l", None);
    let changed = run(&mut debugger, "break Print;c;delete;set l[1] := 9;watch l");
    run(&mut debugger, "goto start");
    assert!(matches!(
        go(&mut debugger, Motion::Continue(crate::debugger::Direction::Forward)),
        Progress::Arrived(Stop::Watch(_))
    ));
    assert_eq!(debugger.step().0, changed);
    run(&mut debugger, "goto end");
    assert_eq!(debugger.transcript().text_after(0), "[1, 9]\n");
}

#[test]
fn the_transcript_is_bounded_in_bytes_but_keeps_the_latest_write_whole() {
    let text = "var l = [1000000]; var i = 0; while i < 17 { l := l ++ l; i := i + 1 }; print l; print l";
    let mut debugger = debugger("imp", text, None);
    run(&mut debugger, "goto end");
    let transcript = debugger.transcript();
    assert_eq!((transcript.forgotten(), transcript.text_after(0).len()), (1, 9 * (1 << 17) + 1));
    assert!(transcript.brief(0..2).contains("1000000, … 1,177,"));
}

#[test]
fn names_mean_those_of_the_chosen_frame_until_the_run_moves() {
    let mut debugger =
        debugger("imp", "rec f(n) { var own = 10 * n; if n > 0 { f(n - 1) } else { print 0 } } f(2)", None);
    let print = |debugger: &mut Debugger, commands: &str| {
        run(debugger, commands);
        let reply = debugger.execute("print own + n").unwrap();
        debugger.reply_lines(&reply).concat()
    };
    assert_eq!(print(&mut debugger, "break Print;c;up"), "11");
    assert_eq!(print(&mut debugger, "frame 2;set own = 50"), "52");
    assert_eq!(print(&mut debugger, "down"), "11");
    assert_eq!(print(&mut debugger, "step"), "0");
    assert_eq!(print(&mut debugger, "goto start;c;frame 2"), "52");
    assert!(debugger.execute("frame 4").is_err());
}
