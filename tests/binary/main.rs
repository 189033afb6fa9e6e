//! Tests of the real binary.

#![allow(clippy::unwrap_used, clippy::panic)]

#[cfg(unix)]
mod browser;
mod commands;
mod languages;
mod project;
#[cfg(unix)]
mod screen;
#[cfg(unix)]
mod terminal;

use std::path::Path;

pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn json_lines(&self) -> Vec<serde_json::Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Runs pidbg in the project's folder.
pub fn pidbg(arguments: &[&str], stdin: impl AsRef<[u8]>) -> Ran {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_pidbg"));
    command.env_remove("CLICOLOR_FORCE");
    let output = command.current_dir(root()).args(arguments).write_stdin(stdin.as_ref()).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

/// As [`pidbg`], for arguments that have no spaces.
pub fn run(line: &str, stdin: impl AsRef<[u8]>) -> Ran {
    pidbg(&line.split(' ').collect::<Vec<_>>(), stdin)
}

/// The files below a folder of the project, in order.
pub fn files_in(folder: impl AsRef<Path>) -> Vec<std::path::PathBuf> {
    let entries = std::fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        entries.flat_map(|path| if path.is_dir() { files_in(path) } else { vec![path] }).collect();
    files.sort();
    files
}

pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(root().join(path)).unwrap().replace("\r\n", "\n")
}
