//! Compares EZL with g++ on generated programs. It needs g++, so it runs only when asked:
//! `cargo test -- --ignored against_gcc`.

#[path = "../../src/testing/ezl_programs.rs"]
mod ezl_programs;

use std::process::Command;

#[test]
#[ignore = "needs g++"]
fn generated_programs_give_the_results_of_cpp() {
    const PROGRAMS: u64 = 500;
    let folder = tempfile::tempdir().unwrap();
    let (source, binary) = (folder.path().join("all.cpp"), folder.path().join("all"));
    let programs: Vec<_> = (0..PROGRAMS).map(ezl_programs::generate).collect();
    // One compilation for all, each in a namespace of its own.
    let spaces =
        programs.iter().enumerate().map(|(index, text)| format!("namespace p{index} {{\n{text}}}\n"));
    let calls = (0..PROGRAMS).map(|index| format!("printf(\"=%d@\", p{index}::main());\n"));
    let whole = format!(
        "#include <stdio.h>\n{}int main() {{\n{}}}",
        spaces.collect::<String>(),
        calls.collect::<String>()
    );
    std::fs::write(&source, whole).unwrap();
    let flags = ["-std=c++17", "-fwrapv", "-fsingle-precision-constant", "-w", "-o"];
    assert!(Command::new("g++").args(flags).arg(&binary).arg(&source).status().unwrap().success());

    let theirs = String::from_utf8(Command::new(&binary).output().unwrap().stdout).unwrap();
    assert_eq!(theirs.matches('@').count(), programs.len());
    for (program, expected) in programs.iter().zip(theirs.split('@')) {
        let ran = &crate::run("run - --lang ezl --json", program).json_lines()[0];
        let ours =
            format!("{}={}", ran["output"].as_str().unwrap(), ran["result"].as_str().unwrap_or("none"));
        assert_eq!(ours, expected, "{program}\n{}", ran["diagnostics"]);
    }
}
