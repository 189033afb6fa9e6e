//! Small programs, filed by language. A case is `=== title | flags`, a program, and in
//! `tests/programs` a line `---` and what `pidbg run` prints.

use crate::{read, run};

const LANGUAGES: [&str; 5] = ["imp", "pi", "l2", "ezl", "c"];

/// Each case's title, the arguments that name its program, and its text.
fn cases(folder: &str, language: &str) -> Vec<(String, String, String)> {
    let text = format!("\n{}", read(format!("tests/{folder}/{language}.cases")));
    let cases = text.split("\n=== ").skip(1).map(|case| {
        let (heading, body) = case.split_once('\n').unwrap();
        let (title, flags) = heading.split_once(" | ").unwrap_or((heading, ""));
        (title.to_owned(), format!("- --lang {language} {flags}").trim_end().to_owned(), body.to_owned())
    });
    cases.collect()
}

#[test]
fn programs_print_what_they_should_and_rewind_to_their_first_state() {
    for (title, arguments, body) in LANGUAGES.into_iter().flat_map(|language| cases("programs", language)) {
        let (program, expected) = body.split_once("\n---").unwrap();
        let ran = run(&format!("run {arguments}"), program);
        assert_eq!((ran.code, ran.out.trim()), (0, expected.trim()), "{title}\n{}", ran.err);
        let replies =
            run(&format!("script {arguments} --json -e state -e c -e rc -e state"), program).json_lines();
        assert_eq!((&replies[1]["stop"], &replies[3]), (&"finished".into(), &replies[0]), "{title}");
    }
}

#[test]
fn mistakes_are_explained() {
    for language in LANGUAGES {
        let reports = cases("mistakes", language).into_iter().map(|(title, arguments, program)| {
            let ran = run(&format!("run {arguments}"), program);
            format!("=== {title} (exit {})\n{}", ran.code, ran.err)
        });
        insta::assert_snapshot!(format!("mistakes_{language}"), reports.collect::<String>());
    }
}
