//! The exports, as real renderers show them.

use std::process::Command;

use crate::run;

/// The states of a program that prints `text`.
fn export(format: &str, text: &str) -> String {
    let program = format!("int a_b; int main() {{ printf({:?}); }}", text.replace('%', "%%"));
    let ran = run(&format!("trace - --lang ezl --format {format}"), program);
    assert_eq!(ran.code, 0, "{}", ran.err);
    ran.out
}

fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}; .ci/run installs it"));
    let text = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(output.status.success(), "{command:?}: {text}");
    text
}

/// The `prints` cell as a browser shows it, but with any tags other than `<code>` left in.
fn printed_in_markdown(text: &str) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, export("markdown", text)).unwrap();
    let options = ["--smart", "-e", "table", "-e", "autolink", "-e", "strikethrough"];
    let html = output_of(Command::new("cmark-gfm").args(options).arg(file.path()));
    assert!(!html.contains("<a "), "{html}");
    let cell = html.split("<td>prints</td>\n<td>").nth(1).unwrap().split("</td>").next().unwrap();
    let mut shown = cell.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    let entities = [("\u{a0}", " "), ("&quot;", "\""), ("&lt;", "<"), ("&gt;", ">"), ("&amp;", "&")];
    for (written, meant) in [("<code>", ""), ("</code>", "")].into_iter().chain(entities) {
        shown = shown.replace(written, meant);
    }
    shown
}

#[test]
#[ignore = "needs cmark-gfm"]
fn markdown_shows_text_as_it_is() {
    for text in [
        "    7|   42  a b ",
        "www.example.com (WWW.example.com) *www.example.com",
        "http://example.com/a_b ftp://example.com <https://example.com>",
        "ana@example.com mailto:a.b@example.com xmpp:a@example.com a@b.c@d.e @@ a_@-.b",
        "#|%<b>\\ *a* _b_ `c` ~~d~~ [e](f) &amp; &nbsp;",
        "'a' \"b\" -- --- ... :smile:",
    ] {
        assert_eq!(printed_in_markdown(text), format!("{text:?}"));
    }
}

/// Each word of the PDF, with where it starts on its line.
fn typeset_words(document: &str) -> Vec<(String, f64)> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("trace.tex"), document).unwrap();
    output_of(Command::new("pdflatex").args(["-halt-on-error", "trace.tex"]).current_dir(&folder));
    let boxes = output_of(Command::new("pdftotext").args(["-bbox", "trace.pdf", "-"]).current_dir(&folder));
    let mut words = Vec::new();
    for line in boxes.lines().filter(|line| line.contains("<word ")) {
        let start = line.split('"').nth(1).unwrap().parse().unwrap();
        words.push((line.split(['<', '>']).nth(2).unwrap().to_owned(), start));
    }
    words
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn latex_shows_text_as_it_is() {
    let words = typeset_words(&export("latex", " A B    C #|%$_{}~^ "));
    let start = |wanted: &str| words.iter().rfind(|(word, _)| word == wanted).unwrap().1;
    let column_width = (start("B") - start("A")) / 2.0;
    assert_eq!(((start("C") - start("A")) / column_width).round(), 7.0);
    assert_eq!(((start("#|%$_{}~^") - start("A")) / column_width).round(), 9.0);
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn latex_takes_a_run_of_spaces_longer_than_its_line_buffer() {
    let words = typeset_words(&export("latex", &format!(" A{}B ", " ".repeat(30_000))));
    assert!(words.iter().any(|(word, _)| word == "B"));
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn a_quiz_is_typeset_with_every_symbol_and_its_key_last() {
    for file in ["sort.imp", "dangling.imp", "factorial.l2", "list.c"] {
        let sheet = run(&format!("quiz samples/{file} --questions 60 --input 3 --format latex"), "").out;
        assert!(!sheet.contains("<U+"), "{sheet}");
        let words = typeset_words(&sheet);
        let last = |wanted: &str| words.iter().rposition(|(word, _)| word == wanted).unwrap();
        assert!(last("State") < last("Key"));
    }
}
