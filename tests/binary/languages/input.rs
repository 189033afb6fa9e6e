//! A program's input and output are bytes, and `scanf` reads them as C's does.

use crate::{pidbg, run};

/// Each expectation is what gcc's build prints: the result, the value, and the next character.
#[test]
fn scanf_takes_what_the_standard_says() {
    for (format, input, expected) in [
        ("%i", "0x1f;", "1 31 ;"),
        ("%i", "-017;", "1 -15 ;"),
        ("%i", "09", "1 0 9"),
        ("%d", "-x", "0 -7 x"),
        ("%2d", "1234", "1 12 3"),
        ("%d", "4294967297;", "1 1 ;"),
        ("%d", " \n", "-1 -7 ?"),
        ("%d%%", "5  %;", "1 5 ;"),
        ("%d ", "5 \n\n ;", "1 5 ;"),
        ("a%d", "b", "0 -7 b"),
        ("a%d", "", "-1 -7 ?"),
        ("%f", "inf;", "1 inf ;"),
        ("%f", "-Infinity;", "1 -inf ;"),
        ("%f", "nan;", "1 nan ;"),
        ("%f", "0x1.8p1;", "1 3.00 ;"),
        ("%f", "1e+;", "1 1.00 ;"),
        ("%f", ".;", "0 -7.00 ;"),
        ("%f", "7,5", "1 7.00 ,"),
    ] {
        let (of, shown) = if format.contains('f') { ("float", "%.2f") } else { ("int", "%d") };
        let program = format!(
            r#"int main() {{ {of} x = -7; char c = '?'; int n = scanf("{format}", &x);
               if (scanf("%c", &c)) printf("%d {shown} %c", n, x, c); }}"#
        );
        let ran = pidbg(&["run", "-", "--lang", "ezl", "--input", input], program);
        assert_eq!(ran.out, expected, "{format} on {input:?}: {}", ran.err);
    }
}

#[test]
fn standard_input_reaches_the_output_byte_for_byte() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("copy.ezl");
    std::fs::write(&path, r#"int main() { char c; while (scanf("%c", &c) != EOF) printf("%c", c); }"#)
        .unwrap();
    let bytes = b"caf\xe9 \xc3\xa9\nno newline";
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_pidbg"));
    assert_eq!(command.arg("run").arg(&path).write_stdin(bytes).output().unwrap().stdout, bytes);

    let path = path.to_str().unwrap();
    let shown = "caf\u{fffd} é\nno newline";
    assert_eq!(pidbg(&["run", path, "--json"], bytes).json_lines()[0]["output"], shown);
    assert_eq!(
        pidbg(&["script", path, "--json", "-e", "c", "-e", "output"], bytes).json_lines()[1]["output"],
        shown
    );
}

#[test]
fn a_decimal_comma_is_named() {
    let ran = run("run samples/mean.ezl --input 2\n7,5\n8", "");
    assert!(ran.code == 3 && ran.err.contains("the decimal sign is a point, as in `7.5`"), "{}", ran.err);
}
