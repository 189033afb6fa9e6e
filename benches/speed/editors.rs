//! The debug adapter: how soon it hears `pause`, and what a page of a huge state costs.

use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::harness::{Scratch, row};

#[allow(dead_code)]
#[path = "../../tests/editors/server.rs"]
mod server;

const TARGET_MILLISECONDS: f64 = 100.0;

pub fn editors() {
    for (name, text) in [
        ("a-loop.imp", "let var i = 0 in while true do\ni := i + 1 end end"),
        ("printing.imp", "let var i = 0 in while true do\nprint i  i := i + 1 end end"),
        (
            "a-list.imp",
            "var l = [0]; var i = 0; var j = 0; while (len(l) < 1000000) { l := l ++ l }; while (true) { \
             j := 0; while (j < 100) { j := j + 1 };\nl[i - i / 1000000 * 1000000] := i; i := i + 7919 }",
        ),
        ("a-loop.l2", "let i : ref int = new 0 in while true do\ni := !i + 1"),
        (
            "calls.l2",
            "let i = new 0 in let rec f n = if n = 0 then 0 else 1 + f (n - 1) in while true do\ni := f 1000",
        ),
        ("a-loop.ezl", "int i; int main() { while (true)\ni++; }"),
        ("an-array.c", "int l[1000000]; int main() { for (long i = 0; ; i += 7919)\nl[i % 1000000]++; }"),
    ] {
        pauses(name, text);
    }
    for (name, text) in [
        ("elements.imp", "var l = [0]; while (len(l) < 1000000) { l := l ++ l };\nprint 0"),
        (
            "elements.l2",
            "let r = new nil in for i = 1 to 1000000 do r := i :: !r; let l = !r in\nprint (hd l)",
        ),
        ("elements.c", "int l[1000000]; int main() {\nreturn 0; }"),
    ] {
        let mut adapter = Adapter::at_line_2(name, text);
        let reference = adapter.ask("evaluate", json!({"expression": "l"}))["variablesReference"].take();
        let time = slowest(|page| {
            let range = json!({"variablesReference": reference, "start": page * 49_000, "count": 100});
            assert!(adapter.ask("variables", range)["variables"][99].is_object());
        });
        report(&format!("100 of a million {name}"), time);
    }
    for (name, text) in [
        ("frames.imp", "rec down(n) { if (n > 0) { down(n - 1) } else {\nprint n } };\ndown(99999)"),
        ("frames.l2", "let rec down n = if n > 0 then 1 + down (n - 1) else (\nprint n; 0) in\ndown 99999"),
        ("frames.c", "void down(int n) { if (n > 0) down(n - 1); else\nn++; }\nint main() { down(99998); }"),
    ] {
        let mut adapter = Adapter::at_line_2(name, text);
        report(
            &format!("20 of 100,000 {name}, one opened"),
            slowest(|page| adapter.open_frames(page * 4_900)),
        );
    }
}

/// From `pause` to `stopped`, at moments spread over the motion that follows step 10⁹.
fn pauses(name: &str, text: &str) {
    let mut adapter = Adapter::launch(name, text);
    let name_of_i = if name.ends_with(".l2") { "!i" } else { "i" };
    let mut slowest = Duration::ZERO;
    for (command, condition) in
        [("continue", None), ("continue", Some(name_of_i)), ("reverseContinue", Some(name_of_i))]
    {
        adapter.break_on(condition.map(|it| json!({"line": 2, "condition": format!("{it} < 0")})));
        for wait in 0..15 {
            adapter.ask("evaluate", json!({"expression": "goto 1000000000", "context": "repl"}));
            adapter.stopped();
            adapter.ask(command, json!({}));
            std::thread::sleep(Duration::from_millis(3 * wait));
            let started = Instant::now();
            adapter.ask("pause", json!({}));
            assert_eq!(adapter.stopped(), "pause");
            slowest = slowest.max(started.elapsed());
        }
    }
    report(&format!("pause after 10⁹ steps of {name}"), slowest);
}

fn slowest(mut fetch: impl FnMut(u64)) -> Duration {
    let times = (0..=20).map(|page| {
        let started = Instant::now();
        fetch(page);
        started.elapsed()
    });
    times.max().unwrap()
}

fn report(what: &str, time: Duration) {
    row(what, time.as_secs_f64() * 1000.0, "ms", Some(TARGET_MILLISECONDS));
}

struct Adapter {
    server: server::Server,
    source: Value,
    _scratch: Scratch,
}

impl Adapter {
    fn launch(name: &str, text: &str) -> Self {
        let scratch = Scratch::new();
        let path = scratch.file(name, text);
        let mut adapter =
            Self { server: server::Server::start("dap"), source: json!({"path": path}), _scratch: scratch };
        adapter.ask("initialize", json!({}));
        adapter.ask("launch", json!({"program": path, "stopOnEntry": true}));
        adapter.ask("configurationDone", json!({}));
        adapter.stopped();
        adapter
    }

    fn at_line_2(name: &str, text: &str) -> Self {
        let mut adapter = Self::launch(name, text);
        adapter.break_on(Some(json!({"line": 2})));
        adapter.ask("continue", json!({}));
        assert_eq!(adapter.stopped(), "breakpoint");
        adapter
    }

    fn break_on(&mut self, breakpoint: Option<Value>) {
        let arguments = json!({"source": self.source, "breakpoints": breakpoint.as_slice()});
        let set = self.ask("setBreakpoints", arguments);
        assert_ne!(set["breakpoints"][0]["verified"], false, "{set}");
    }

    fn open_frames(&mut self, first: u64) {
        let trace = self.ask("stackTrace", json!({"startFrame": first, "levels": 20}));
        assert_eq!(trace["totalFrames"], 100_001);
        let scopes = self.ask("scopes", json!({"frameId": trace["stackFrames"][0]["id"]}));
        let reference = &scopes["scopes"][0]["variablesReference"];
        assert!(self.ask("variables", json!({"variablesReference": reference}))["variables"][0].is_object());
    }

    fn ask(&mut self, command: &str, arguments: Value) -> Value {
        self.server.send(&json!({"seq": 1, "command": command, "arguments": arguments}));
        let mut response = self.wait_for("command", command);
        assert_eq!(response["success"], true, "{response}");
        response["body"].take()
    }

    /// The reason of the next stop.
    fn stopped(&mut self) -> Value {
        self.wait_for("event", "stopped")["body"]["reason"].take()
    }

    fn wait_for(&mut self, key: &str, value: &str) -> Value {
        std::iter::from_fn(|| self.server.receive()).find(|message| message[key] == value).unwrap()
    }
}
