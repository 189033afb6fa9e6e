//! Runs past a stop that never holds, against a plain run.

use crate::harness::{Scratch, Script, best_of, ratio_row};

const TARGET: Option<f64> = Some(2.0);

/// A file's name, its text, and the stops to try in it. `first` is written only at the start.
const PROGRAMS: [(&str, &str, &[&str]); 4] = [
    (
        "loop.imp",
        "let var first = 1, var i = 0, var s = 0 in while i < 20000000 do
           if i < 0 then
             first := first / 2 end
           s := s + i
           i := i + 1 end end",
        &["break #DIV", "break 3", "watch first", "break 4 if i < 0", "break 4 if s < i and i > 9"],
    ),
    (
        "calls.imp",
        "var l = [1, 2, 3]; rec fib(n) {
           if n < 2 { return n }; return fib(n - 1) + fib(n - 2) }
         print fib(32)",
        &["break fib if n > 40", "break 2 if l[1] < 0"],
    ),
    (
        "loop.l2",
        "let first = new 1 in let i = new 0 in let s = new 0 in while !i < 20000000 do (
           s := !s + !i;
           i := !i + 1)",
        &["break 2 if !i < 0"],
    ),
    (
        "loop.c",
        "int v[8]; int main() { for (int i = 0; i < 20000000; i++)
           v[i & 7] += i & 1; }",
        &["break 2 if i < 0", "break 2 if v[3] < 0"],
    ),
];

pub fn searching() {
    let scratch = Scratch::new();
    for (name, text, stops) in PROGRAMS {
        let file = scratch.file(name, text);
        let last_of = |commands: &[&str]| {
            best_of(|| {
                let mut script = Script::start(&file);
                commands.iter().fold(Default::default(), |_, command| script.ask(command))
            })
        };
        let plain = last_of(&["goto end"]);
        for &stop in stops {
            ratio_row(&format!("{name}, {stop}"), last_of(&[stop, "continue"]), plain, TARGET);
            ratio_row("  in reverse", last_of(&[stop, "continue", "reverse-continue"]), plain, TARGET);
        }
        if text.contains("first") {
            ratio_row(&format!("{name}, why first"), last_of(&["goto end", "why first"]), plain, TARGET);
        }
    }
}
