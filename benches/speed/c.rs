//! C's history with much memory in use, and its checking.

use crate::harness::{BILLION, Scratch, Script, ratio_row, row, script_time};
use crate::{milliseconds, seek_times};

const ARRAY: &str = "int v[2500000];
int main() { for (int round = 0; ; round++) for (int i = 0; i < 2500000; i++) v[i] += i + round; }";
const SCATTERED: &str = "int v[2500000];
int main() { for (int i = 0; ; i = (i + 100003) % 2500000) v[i]++; }";
const BLOCKS: &str = "struct node { long key; struct node *next; } *head;
int main() {
  for (int i = 0; i < 1000000; i++) { struct node *n = malloc(sizeof *n); n->key = i; n->next = head; head = n; }
  while (1) for (struct node *n = head; n; n = n->next) n->key++;
}";

pub fn all() {
    let scratch = Scratch::new();
    history(&scratch);
    checking(&scratch);
}

fn history(scratch: &Scratch) {
    for (name, text) in
        [("a 10 MB array", ARRAY), ("the same, out of order", SCATTERED), ("1,000,000 blocks", BLOCKS)]
    {
        let mut script = Script::start(&scratch.file("history.c", text));
        for (steps, words) in [(100_000_000, "10⁸"), (BILLION, "10⁹")] {
            script.ask(&format!("goto {steps}"));
            let (goto, back) = seek_times(&mut script, 0..steps);
            row(&format!("{name}: goto in {words} steps"), milliseconds(goto), "ms", Some(16.0));
            row(&format!("{name}: back after it"), milliseconds(back), "ms", Some(16.0));
        }
        row(&format!("{name}: memory"), script.peak_mebibytes(), "MiB", Some(512.0));
    }
}

fn checking(scratch: &Scratch) {
    let [once, ten_times] = [4_000, 40_000].map(|count| {
        let locals: String =
            (0..count).map(|n| format!("int v{n}; if (g) v{n} = 1; else v{n} = 2;\n")).collect();
        let reads: String = (0..count).map(|n| format!("g += v{n};\n")).collect();
        script_time(
            &scratch.file("locals.c", &format!("int g; int main() {{\n{locals}{reads}}}")),
            &["goto 0"],
        )
    });
    ratio_row("checking 40,000 locals against 4,000", ten_times, once, Some(12.0));
}
