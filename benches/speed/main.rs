//! Measures the real binary, side by side with Lua. Run it with `cargo bench`.
//! docs/performance.md says what each row means.

#![allow(clippy::unwrap_used, clippy::panic, clippy::print_stdout)]

mod against_lua;
mod c;
mod editors;
mod harness;
mod lists;
mod searching;
#[allow(dead_code)]
#[path = "../../tests/binary/terminal.rs"]
mod terminal;
mod views;

use std::path::Path;
use std::time::{Duration, Instant};

use harness::{BILLION, Scratch, Script, best_of, milliseconds, ratio_row, row, script_time, shown};
use terminal::Terminal;

const ENDLESS_LOOP: &str = "let var i = 0, var s = 0 in while true do s := s + i  i := i + 1 end end";

fn main() {
    let sections: [(&str, fn()); _] = [
        ("speed", against_lua::speed),
        ("memory", memory),
        ("seeking", seeking),
        ("searching", searching::searching),
        ("recursion", recursion),
        ("frames", frames),
        ("views", views::views),
        ("scaling", scaling),
        ("lists", lists::lists),
        ("c", c::all),
        ("editors", editors::editors),
    ];
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for (name, section) in
        sections.into_iter().filter(|it| wanted.is_empty() || wanted.iter().any(|word| word == it.0))
    {
        println!("\n{name}");
        section();
    }
}

fn memory() {
    let scratch = Scratch::new();
    for (name, text) in [
        ("a-loop.imp", ENDLESS_LOOP),
        ("printing.imp", "let var i = 0 in while true do print i  i := i + 1 end end"),
        ("declaring.imp", "let var i = 0 in while true do let var j = i in i := j + 1 end end end"),
        ("a-loop.l2", "let i : ref int = new 0 in while true do i := !i + 1"),
        ("a-loop.ezl", "int i; int main() { while (true) i++; }"),
    ] {
        let mut script = Script::start(&scratch.file(name, text));
        script.ask(&format!("goto {BILLION}"));
        row(&format!("{name} after 10⁹ steps"), script.peak_mebibytes(), "MiB", Some(256.0));
    }
}

/// The mean time of a `goto` to steps spread over a range, and of a `back` from each.
fn seek_times(script: &mut Script, steps: std::ops::Range<u64>) -> (Duration, Duration) {
    const SEEKS: u32 = 300;
    let targets = (1..=u64::from(SEEKS))
        .map(|index| steps.start + index.wrapping_mul(0x9e37_79b9_7f4a_7c15) % (steps.end - steps.start));
    let times = targets.map(|target| (script.ask(&format!("goto {target}")), script.ask("back")));
    let (goto, back) =
        times.fold(Default::default(), |sum: (Duration, Duration), it| (sum.0 + it.0, sum.1 + it.1));
    (goto / SEEKS, back / SEEKS)
}

fn seeking() {
    let scratch = Scratch::new();
    let mut script = Script::start(&scratch.file("loop.imp", ENDLESS_LOOP));
    let run = script.ask(&format!("goto {BILLION}"));
    let (goto, back) = seek_times(&mut script, 0..BILLION);
    ratio_row("goto, against the run of 10⁹ steps", goto, run, Some(0.001));
    ratio_row("back after it", back, run, Some(0.001));
    let slowest = (0..10_000).map(|_| script.ask("back")).max().unwrap();
    row("slowest of 10,000 backs in a row", milliseconds(slowest), "ms", Some(16.0));
}

/// The mean time from a key to its frame, going forward and then back from `step`.
fn frame_time(file: &Path, step: u64) -> Duration {
    const PRESSES: u64 = 100;
    let mut terminal = Terminal::start(&[file.to_str().unwrap()], Path::new("."), (200, 50));
    terminal.wait_for("step 0 of");
    terminal.send(&format!(":goto {step}\r")).wait_for(&shown(step));
    let started = Instant::now();
    (1..=PRESSES).for_each(|ahead| _ = terminal.send("s").wait_for(&shown(step + ahead)));
    (0..PRESSES).rev().for_each(|ahead| _ = terminal.send("S").wait_for(&shown(step + ahead)));
    started.elapsed() / (2 * PRESSES as u32)
}

fn recursion() {
    const STEPS: std::ops::Range<u64> = 2_000_000..102_000_000;
    let scratch = Scratch::new();
    let [shallow, deep] = [1, 100_000].map(|depth| {
        let text = format!(
            "let var i = 0 in let rec fn down(n) =\n  let var here = n in\n    if n > 1 then down(n - 1) \
             else while true do i := i + 1 end end\n  end\nin down({depth}) end end"
        );
        let file = scratch.file(&format!("depth-{depth}.imp"), &text);
        let mut script = Script::start(&file);
        let run = script.ask(&format!("goto {}", STEPS.end));
        let (goto, _) = seek_times(&mut script, STEPS);
        let step = (0..1000).map(|_| script.ask("step")).sum::<Duration>() / 1000;
        ([run, goto, step, frame_time(&file, STEPS.end)], script.peak_mebibytes())
    });
    for (index, what) in ["running 10⁸ steps", "goto", "step", "key to frame"].into_iter().enumerate() {
        ratio_row(&format!("{what}, depth 100,000 against 1"), deep.0[index], shallow.0[index], None);
    }
    row("memory at depth 100,000", deep.1, "MiB", Some(512.0));
    for (name, text) in [
        (
            "deep.l2",
            "let next i = i + 1 in let i = new 0 in let rec down n =
             if n > 1 then 1 + down (n - 1) else ((while true do i := next !i); 0) in down DEPTH",
        ),
        (
            "deep.c",
            "int next(int i) { return i + 1; }
             void down(int n) { if (n > 1) down(n - 1); else for (int i = 0; ; ) i = next(i); }
             int main() { down(DEPTH); }",
        ),
    ] {
        let [shallow, deep] = ["1", "99990"].map(|depth| {
            script_time(&scratch.file(name, &text.replace("DEPTH", depth)), &["goto 500000000"])
        });
        ratio_row(&format!("running {name}, depth 99,990 against 1"), deep, shallow, None);
    }
}

fn frames() {
    let scratch = Scratch::new();
    let lines =
        |line: &str| (0..5000).map(|index| line.replace('N', &index.to_string()) + "\n").collect::<String>();
    for (name, text) in [
        ("statements.imp", format!("let var i = 0 in while true do\n{}end end", lines("  i := i + N - N"))),
        ("variables.imp", format!("{}while true do v0 := v0 + 1 end", lines("var vN = N;"))),
        (
            "statements.l2",
            format!("let i : ref int = new 0 in while true do (\n{}())", lines("  i := !i + N;")),
        ),
        (
            "statements.ezl",
            format!("int main() {{ int i = 0; while (true) {{\n{}}} }}", lines("  i = i + N;")),
        ),
    ] {
        let time = frame_time(&scratch.file(name, &text), 100_000_000);
        row(&format!("key to frame, 5,000 {name}"), milliseconds(time), "ms", Some(16.0));
    }
}

fn scaling() {
    let scratch = Scratch::new();
    let variables = |count: usize| (0..count).map(|index| format!("var v{index} = 0;\n")).collect::<String>();
    let programs: [(&str, &dyn Fn(usize) -> String); 4] = [
        ("steps.imp", &|scale| {
            format!("let var i = 0 in while i < {} do i := i + 1 end end", scale * 5_000_000)
        }),
        ("source.imp", &|scale| "x := x + 1\n".repeat(scale * 30_000)),
        ("variables.imp", &|scale| variables(scale * 10_000) + "while v0 < 1000000 do v0 := v0 + 1 end"),
        ("source.l2", &|scale| {
            format!("let x : ref int = new 0 in\n{}()", "x := !x + 1;\n".repeat(scale * 20_000))
        }),
    ];
    for (name, text) in programs {
        let [once, ten_times] =
            [1, 10].map(|scale| script_time(&scratch.file(name, &text(scale)), &["goto end"]));
        ratio_row(&format!("ten times the {name}"), ten_times, once, Some(12.0));
    }
    let endless = scratch.file("endless.imp", "let rec fn f(n) = f(n + 1) in f(0)");
    let time = best_of(|| Script::start(&endless).ask("goto end"));
    row("endless recursion, to its message", milliseconds(time), "ms", Some(1000.0));
}
