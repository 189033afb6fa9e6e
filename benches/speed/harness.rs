//! Runs and times programs, and prints the rows.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

pub const BILLION: u64 = 1_000_000_000;
pub const PIDBG: &str = env!("CARGO_BIN_EXE_pidbg");

pub fn program(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs").join(name)
}

pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn file(&self, name: &str, text: &str) -> PathBuf {
        let path = self.0.path().join(name);
        std::fs::write(&path, text).unwrap();
        path
    }
}

/// The least of three, since whatever else the machine does only ever adds time.
pub fn best_of(mut measure: impl FnMut() -> Duration) -> Duration {
    (0..3).map(|_| measure()).min().unwrap()
}

/// The best time of each whole process. They take turns, so that a slow spell falls on all of them.
pub fn fastest<const N: usize>(mut commands: [&mut Command; N]) -> [Duration; N] {
    let mut best = [Duration::MAX; N];
    for _ in 0..3 {
        for (command, best) in commands.iter_mut().zip(&mut best) {
            let started = Instant::now();
            assert!(command.stdout(Stdio::null()).status().unwrap().success(), "{command:?} failed");
            *best = started.elapsed().min(*best);
        }
    }
    best
}

pub fn script(file: &Path, commands: &[&str]) -> Command {
    let mut script = Command::new(PIDBG);
    script.arg("script").arg(file).args(commands.iter().flat_map(|it| ["-e", it]));
    script
}

pub fn script_time(file: &Path, commands: &[&str]) -> Duration {
    let [time] = fastest([&mut script(file, commands)]);
    time
}

/// A running `pidbg script`, to be asked one command at a time.
pub struct Script {
    child: Child,
    commands: ChildStdin,
    replies: BufReader<ChildStdout>,
}

impl Script {
    pub fn start(file: &Path) -> Self {
        let mut command = Command::new(PIDBG);
        let mut child = command
            .args(["script", "--json"])
            .arg(file)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (commands, replies) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
        Self { child, commands, replies }
    }

    pub fn ask(&mut self, command: &str) -> Duration {
        let (started, mut reply) = (Instant::now(), String::new());
        self.commands.write_all(format!("{command}\n").as_bytes()).unwrap();
        self.replies.read_line(&mut reply).unwrap();
        assert!(
            reply.starts_with('{') && !reply.contains("error") && !reply.contains("stuck"),
            "{command}: {reply}"
        );
        started.elapsed()
    }

    /// Not a number where there is no `/proc`.
    pub fn peak_mebibytes(&self) -> f64 {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.child.id())).unwrap_or_default();
        let peak = status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse().ok());
        peak.map_or(f64::NAN, |kibibytes: f64| kibibytes / 1024.0)
    }
}

impl Drop for Script {
    fn drop(&mut self) {
        _ = (self.child.kill(), self.child.wait());
    }
}

/// What the screen's header says in that state.
pub fn shown(step: u64) -> String {
    let digits = step.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(|it| String::from_utf8_lossy(it)).collect();
    format!("step {} of", groups.join(","))
}

pub fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1000.0
}

fn verdict(value: f64, target: Option<f64>) -> String {
    target
        .map(|target| format!("  {} {target}", if value <= target { "meets" } else { "MISSES" }))
        .unwrap_or_default()
}

pub fn row(what: &str, value: f64, unit: &str, target: Option<f64>) {
    let digits = if value < 10.0 { 2 } else { 0 };
    println!("  {what:<46}{value:>9.digits$} {unit}{}", verdict(value, target));
}

pub fn ratio_row(what: &str, time: Duration, against: Duration, target: Option<f64>) {
    let ratio = time.as_secs_f64() / against.as_secs_f64();
    let digits = if ratio < 0.01 { 5 } else { 2 };
    println!("  {what:<46}{ratio:>9.digits$}× ({time:.2?} / {against:.2?}){}", verdict(ratio, target));
}
