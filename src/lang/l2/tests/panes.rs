//! The Term and Derivation panes.

use proptest::prelude::*;

use super::{at_step, normal, term_of};
use crate::machine::{Extent, Machine, PaneId, Room, Styled};
use crate::testing::l2_programs::generate;
use crate::testing::{load, seeded};

const TERM: PaneId = PaneId(0);
const DERIVATION: PaneId = PaneId(1);

fn rows(machine: &dyn Machine, id: PaneId, extent: Extent, before: &dyn Machine) -> Vec<Styled> {
    let pane = machine.pane(id, extent, Some(before));
    (0..pane.len).map(|index| pane.row(index, Room::Line(extent.columns)).unwrap().text).collect()
}

/// With the redex between `«` and `»`, and what the last step produced between `‹` and `›`.
fn drawn(text: &str, step: u64, id: PaneId, columns: usize, height: usize) -> String {
    let program = load("l2", text);
    let extent = Extent { columns, rows: height };
    let mut drawing = String::new();
    for row in rows(&*at_step(&program, step), id, extent, &*at_step(&program, step - 1)) {
        let mut marks = Vec::new();
        for (range, open, close) in [(row.fresh(), '‹', '›'), (row.marked(), '«', '»')] {
            if !range.is_empty() {
                marks.extend([(range.start, open), (range.end, close)]);
            }
        }
        marks.sort_by_key(|&(offset, _)| offset);
        let mut line = row.into_text();
        for (offset, mark) in marks.into_iter().rev() {
            line.insert(offset, mark);
        }
        drawing += &format!("{line}\n");
    }
    drawing
}

#[test]
fn terms_and_derivations_fill_their_room() {
    const FACTORIAL: &str = include_str!("../../../../samples/factorial.l2");
    const MAP: &str = include_str!("../../../../samples/map.l2");
    const COUNTER: &str = include_str!("../../../../samples/counter.l2");
    const EXCEPTION: &str = include_str!("../../../../samples/exception.l2");
    const DEEP: &str = "let rec sum n = if n = 0 then 0 else n + sum (n - 1) in print (sum 5000)";
    let drawings = [
        drawn(FACTORIAL, 5, TERM, 41, 16),
        drawn(FACTORIAL, 10, TERM, 41, 7),
        drawn(FACTORIAL, 10, TERM, 41, 3),
        drawn(MAP, 2, TERM, 41, 7),
        drawn(MAP, 3, TERM, 60, 12),
        drawn(MAP, 13, TERM, 41, 7),
        drawn(MAP, 13, DERIVATION, 60, 7),
        drawn(COUNTER, 4, TERM, 41, 12),
        drawn(COUNTER, 10, TERM, 41, 7),
        drawn(EXCEPTION, 45, TERM, 41, 7),
        drawn(EXCEPTION, 45, DERIVATION, 60, 9),
        drawn(DEEP, 20_001, TERM, 41, 7),
        drawn(DEEP, 20_001, DERIVATION, 41, 5),
        drawn(DEEP, 20_001, DERIVATION, 80, 9),
    ];
    insta::assert_snapshot!(drawings.join("\n"));
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_pane_keeps_to_its_room_and_an_opened_term_is_the_whole_term(seed: u64, step in 1..30u64, columns in 40..100usize, height in 4..20usize) {
        let program = load("l2", &generate(seed).source());
        let [before, machine] = [step - 1, step].map(|step| at_step(&program, step));
        let extent = Extent { columns, rows: height };
        let term = rows(&*machine, TERM, extent, &*before);
        prop_assert!(term.len() <= height && term.iter().all(|row| row.width() <= columns));
        prop_assert_eq!(term.iter().any(|row| !row.marked().is_empty()), machine.site().is_some());
        prop_assert!(rows(&*machine, DERIVATION, extent, &*before).len() <= height);
        let page = machine.pane(TERM, extent, None).row(0, Room::Page(columns)).unwrap().text;
        prop_assert_eq!(normal(&*program, page.text()), normal(&*program, &term_of(&*machine)));
    }
}
