//! What each fuzz target does with its bytes. A finding is a panic. docs/fuzzing.md gives the formats.

#![allow(clippy::unwrap_used, clippy::panic)]

mod command_line;
mod directives;
mod languages;
mod servers;

use std::sync::LazyLock;

pub use command_line::{commands, diff};
pub use directives::directives;
pub use languages::program;
pub use servers::adapter;

/// No run goes further.
const MOST_STEPS: u64 = 3000;
/// What a program reads, unless the bytes say.
const INPUT: &str = "3 1 -2\n4.5 word\n0\n";

/// The bytes between zeros. Those that are missing are empty, and the last has all the rest.
fn parts<const N: usize>(bytes: &[u8]) -> [&[u8]; N] {
    let mut parts = bytes.splitn(N, |&byte| byte == 0);
    std::array::from_fn(|_| parts.next().unwrap_or_default())
}

/// Makes the current folder one of this process's own, which holds the samples.
fn enter_scratch_folder() {
    static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| {
        let folder = tempfile::tempdir().unwrap();
        for sample in crate::lang::samples() {
            std::fs::write(folder.path().join(sample.name), sample.text).unwrap();
        }
        folder
    });
    std::env::set_current_dir(FOLDER.path()).unwrap();
}
