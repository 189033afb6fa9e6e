//! Files as people save them.

use crate::{pidbg, read, run};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_result() {
    let folder = tempfile::tempdir().unwrap();
    for (sample, name) in
        [("factorial.imp", "z"), ("term.pi", "x"), ("factorial.l2", "z"), ("gcd.ezl", "gcd")]
    {
        let clean = read(format!("samples/{sample}")).replace('π', "pi").replace(name, "número");
        let variants: [Vec<u8>; 11] = [
            clean.clone().into(),
            format!("\u{feff}{clean}").into(),
            utf16(&format!("\u{feff}{}", clean.replace('\n', "\r\n")), u16::to_le_bytes),
            utf16(&clean, u16::to_be_bytes),
            clean.chars().map(|c| c as u8).collect(),
            clean.replace('\n', "\r").into(),
            clean.replace("  ", "\t").trim_end().into(),
            clean.replace(' ', "\u{a0}").into(),
            clean.replace(' ', " \u{200b}").replace("nú", "n\u{200b}ú").into(),
            clean.replacen('ú', "u\u{301}", 2).into(),
            clean.replace('-', "−").into(),
        ];
        let path = folder.path().join(format!("my {}", sample.to_uppercase()));
        let results = variants.map(|bytes| {
            std::fs::write(&path, bytes).unwrap();
            pidbg(&["run", path.to_str().unwrap(), "--json"], "").out
        });
        assert!(results[0].contains("finished"), "{}", results[0]);
        results.iter().for_each(|result| assert_eq!(result, &results[0], "{sample}"));
    }
}

#[test]
fn what_cannot_be_read_gets_one_line() {
    for (ran, cause) in [
        (run("run nowhere.imp", ""), "no such file"),
        (run("run samples", ""), "folder"),
        (run("run -", b"\x7fELF\0\0\x01\0\0"), "binary"),
    ] {
        assert!(ran.code == 2 && ran.err.lines().count() == 1 && ran.err.contains(cause), "{}", ran.err);
    }
}

#[test]
fn control_characters_in_a_source_never_reach_the_terminal() {
    let ran = run("check -", "x := \x1b[2J\u{9b} 1");
    assert!(ran.code == 1 && !ran.err.contains(['\x1b', '\u{9b}']) && ran.err.contains('␛'), "{}", ran.err);
}
