//! Every program in `benches/programs/` that has a twin in Lua, side by side with it.

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use crate::harness::{PIDBG, fastest, program, ratio_row, row, script};

const LUA: &str = "lua5.4";
/// These compute in 32 bits, so they print other numbers than their twins.
const NARROW: [&str; 2] = ["loop.ezl", "mandel.ezl"];

pub fn speed() {
    if Command::new(LUA).arg("-v").output().is_err() {
        return println!("  {LUA} is not installed");
    }
    let mut files: Vec<PathBuf> = program("").read_dir().unwrap().map(|it| it.unwrap().path()).collect();
    files.retain(|file| *file != file.with_extension("lua") && file.with_extension("lua").exists());
    files.sort_by_key(|file| (file.extension().map(ToOwned::to_owned), file.clone()));

    let mut ratios = Vec::new();
    for file in files {
        let mut twin = Command::new(LUA);
        twin.arg(file.with_extension("lua"));
        let printed = Command::new(PIDBG).arg("run").arg(&file).output().unwrap().stdout;
        let agrees = printed.starts_with(&twin.output().unwrap().stdout);
        assert!(agrees || NARROW.iter().any(|name| file.ends_with(name)), "{file:?} differs from its twin");

        let [ours, theirs]: [Duration; 2] = fastest([&mut script(&file, &["goto end"]), &mut twin]);
        ratio_row(&file.file_name().unwrap().to_string_lossy(), ours, theirs, Some(2.0));
        ratios.push(ours.div_duration_f64(theirs));
    }
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    row(&format!("geometric mean of {}", ratios.len()), mean, "×", Some(1.0));
    row("worst", ratios.into_iter().fold(0.0, f64::max), "×", Some(2.0));
}
