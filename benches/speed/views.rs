//! How long each view takes to open, a billion steps into a run.

use std::path::Path;
use std::time::{Duration, Instant};

use crate::harness::{BILLION, Scratch, milliseconds, row, shown};
use crate::terminal::Terminal;

/// Each has a variable `total`, calls, and something that points.
const PROGRAMS: [(&str, &str); 3] = [
    (
        "views.imp",
        "var total = 0, l = [5, 2, 4, 1, 3];\nvar p = &total;\nfn add(a, b) { return a + b }\n\
         while True {\n  var i = 0;\n  while i < 5 { total := add(total, l[i]); i := i + 1 }\n}",
    ),
    (
        "views.l2",
        "let total : ref int = new 0 in\nlet add : int -> int = fn n : int => n + 3 in\n\
         while true do total := add (!total)",
    ),
    (
        "views.c",
        "#include <stdlib.h>\nstruct node { int key; struct node *next; };\nlong total;\n\
         long add(long a, int b) { return a + b; }\nint main(void) {\n  struct node *list = NULL;\n  \
         for (int i = 0; i < 8; i++) {\n    struct node *n = malloc(sizeof *n);\n    \
         n->key = i; n->next = list; list = n;\n  }\n  \
         while (1)\n    for (struct node *n = list; n; n = n->next) total = add(total, n->key);\n}",
    ),
];

/// What is typed beforehand, the key that opens the view, and its title.
const VIEWS: [(&str, &str, &str); 4] =
    [("", "P", "Picture"), ("", "T", "Table"), ("", "a", "Calls"), (":writes total", "\r", "Writes")];

/// Each is in another state, so that none finds what the last one read.
const OPENINGS: u64 = 15;
const STEPS_BETWEEN: u64 = 1_000_003;

pub fn views() {
    let scratch = Scratch::new();
    for (name, text) in PROGRAMS {
        let file = scratch.file(name, text);
        let mut terminal = Terminal::start(&[file.to_str().unwrap()], Path::new("."), (200, 50));
        terminal.wait_for(&shown(0));
        let mut step = BILLION;
        for (typed, key, title) in VIEWS {
            let mut drawn = Vec::new();
            let mut read = Vec::new();
            for _ in 0..OPENINGS {
                terminal.send(&format!("M:goto {step}\r")).wait_for(&shown(step));
                terminal.send(typed).wait_for(typed);
                step += STEPS_BETWEEN;
                let started = Instant::now();
                terminal.send(key).wait_for(&format!("┏ {title}")).wait_for("z zoom  ?");
                drawn.push(started.elapsed());
                terminal.wait_until("the end of the reading", |screen| !screen.contains("reading…"));
                read.push(started.elapsed());
            }
            row(&format!("{name}: {title} drawn"), median(drawn), "ms", Some(16.0));
            row(&format!("{name}: {title} wholly read"), median(read), "ms", None);
        }
    }
}

fn median(mut times: Vec<Duration>) -> f64 {
    times.sort();
    milliseconds(times[times.len() / 2])
}
