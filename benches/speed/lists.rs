//! Long lists are built, written, shown and rewound in linear time and little memory.

use std::time::Duration;

use crate::harness::{Scratch, Script, milliseconds, ratio_row, row};

const PROGRAMS: [(&str, &str); 2] = [
    (
        "list.imp",
        "var l = [], i = 0; while i < LENGTH { l := l << i; i := i + 1 };
         while i > 0 { i := i - 1; l[i] := l[i] * 2 }; print l",
    ),
    (
        "list.l2",
        "let rec count n l = if n = 0 then l else count (n - 1) (n :: l) in
         let rec double l done = match l with nil -> done | x :: xs -> double xs (2 * x :: done) in
         let l = double (count LENGTH nil) nil in hd l",
    ),
];

pub fn lists() {
    let scratch = Scratch::new();
    for (name, text) in PROGRAMS {
        let [(short, _), (long, memory)] = ["100000", "1000000"].map(|length| {
            let mut script = Script::start(&scratch.file(name, &text.replace("LENGTH", length)));
            let commands = ["goto end", "print l", "back 1000", "break 1", "reverse-continue", "goto start"];
            (commands.iter().map(|command| script.ask(command)).sum::<Duration>(), script.peak_mebibytes())
        });
        ratio_row(&format!("{name}: 1,000,000 elements against 100,000"), long, short, None);
        row(&format!("{name}: memory"), memory, "MiB", Some(256.0));
    }
    for (what, change) in [("doubles", "l ++ l"), ("nests", "[l]")] {
        let text = format!("var l = [0]; while True {{ l := {change} }}");
        let time = Script::start(&scratch.file("endless.imp", &text)).ask("goto end");
        row(&format!("a list that {what} for ever, to its limit"), milliseconds(time), "ms", None);
    }
}
