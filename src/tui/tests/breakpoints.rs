//! A breakpoint stays with its statement, whatever is done to the text around it.

use std::time::Duration;

use super::*;
use crate::debugger::Target;

/// No comparison of texts could tell these lines apart.
const ALIKE: &str = "a := 0\na := a + 1\na := a + 1\na := a + 1\nprint a\n";

impl Driver {
    /// The lines that the debugger stops on, which must be those that the gutter marks.
    fn breakpoint_lines(&mut self) -> Vec<usize> {
        let mut lines = Vec::new();
        for breakpoint in self.session().debugger.as_ref().unwrap().breakpoints() {
            if let Target::Line(line) = breakpoint.target {
                lines.push(line.0);
            }
        }
        let screen = self.screen();
        let rows = screen.lines().skip(2).zip(1..);
        let marked: Vec<_> = rows.filter(|(row, _)| row.starts_with("┃●")).map(|(_, line)| line).collect();
        assert_eq!(lines, marked, "{screen}");
        lines
    }
}

#[test]
fn breakpoints_follow_the_edits() {
    // Each starts with the cursor at the start of line 3, which has the breakpoint.
    let cases: &[(&str, &[usize])] = &[
        ("↑⇧↓⌫", &[2]),
        ("↑^k^k", &[2]),
        ("↓⇧↓⌫", &[3]),
        ("⇧↓⌫", &[]),
        ("^k^k", &[]),
        ("^k⌫", &[]),
        ("↑⇲⇧↓⌫", &[]),
        ("\n", &[4]),
        ("nop\n", &[4]),
        ("⇲\nnop", &[3]),
        (" ⌫⌫ ", &[2]),
        ("⌦b", &[3]),
        ("^kprint 1\nnop", &[3]),
        ("⇧⇲nop", &[3]),
        ("⇧↓^c^v^v", &[3]),
        ("⇧↓^x↓^v", &[4]),
        ("⇧↓^x↓^v^z", &[]),
        ("⇧↓^x↓^v^z^z", &[3]),
        ("⇧↓^x↓^v^z^z^y^y", &[4]),
        ("↑⇧↓⌫^z", &[3]),
        ("↑⇧↓⌫⎋e^z", &[3]),
        ("⇧↓⌫⎋e^z", &[3]),
        ("⇧↓⌫⎋e^z⎋e^y", &[]),
        ("^a⌫^z", &[3]),
        ("^a^x^v", &[3]),
    ];
    for (keys, lines) in cases {
        assert_eq!(
            Driver::text("a.imp", ALIKE).keys("↓↓be").keys(keys).keys("⎋").breakpoint_lines(),
            *lines,
            "{keys}"
        );
    }
}

#[test]
fn a_breakpoint_set_after_an_edit_follows_its_undo() {
    let mut driver = Driver::text("a.imp", ALIKE);
    assert_eq!(driver.keys("e↓⇧↓⌫⎋:break 3\ne^z⎋").breakpoint_lines(), [4]);
}

#[test]
fn breakpoints_follow_the_changes_of_another_editor() {
    let (_folder, path, mut driver) = on_disk(b"a := 0\nb := 1\nc := 2\n");
    driver.keys("b↓b↓b");
    std::fs::write(&path, "nop\nnop\na := 0\nc := 2\n").unwrap();
    driver.app.tick(Instant::now() + Duration::from_secs(5));
    assert_eq!(driver.breakpoint_lines(), [3, 4]);
    assert_eq!(driver.keys("e^z⎋").breakpoint_lines(), [1, 2, 3]);
}
