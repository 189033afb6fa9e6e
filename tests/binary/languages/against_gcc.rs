//! Compares EZL with g++, and C with gcc, on generated programs.

#[path = "../../../src/testing/ezl_programs.rs"]
mod ezl_programs;
#[path = "../../../src/testing/pick.rs"]
mod pick;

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
        assert_eq!(outcome("ezl", program), expected, "{program}");
    }
}

#[test]
#[ignore = "needs gcc"]
fn generated_c_programs_give_the_results_of_gcc() {
    let folder = tempfile::tempdir().unwrap();
    let (source, binary) = (folder.path().join("program.c"), folder.path().join("program"));
    for program in (0..300).map(ezl_programs::generate_c) {
        std::fs::write(&source, &program).unwrap();
        let compiled = Command::new("gcc").args(["-fwrapv", "-w", "-o"]).arg(&binary).arg(&source).status();
        assert!(compiled.unwrap().success());
        let theirs = Command::new(&binary).output().unwrap();
        let expected =
            format!("{}={}", String::from_utf8_lossy(&theirs.stdout), theirs.status.code().unwrap());
        assert_eq!(outcome("c", &program), expected, "{program}");
    }
}

fn outcome(language: &str, program: &str) -> String {
    let ran = &crate::run(&format!("run - --lang {language} --json"), program).json_lines()[0];
    let result = ran["result"].as_str().map_or_else(|| ran["diagnostics"].to_string(), str::to_owned);
    format!("{}={result}", ran["output"].as_str().unwrap())
}
