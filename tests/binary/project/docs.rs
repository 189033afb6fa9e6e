//! Runs the commands that the docs show, in `console` blocks, and compares what they print.

use crate::{files_in, pidbg, read};

/// Splits at spaces, except between single quotes.
fn words(line: &str) -> Vec<&str> {
    let parts = line.split('\'').enumerate();
    parts
        .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

#[test]
fn the_commands_in_the_docs_print_what_the_docs_say() {
    let mut count = 0;
    for page in files_in("docs").into_iter().chain(["README.md".into()]) {
        let text = read(&page);
        let blocks = text.split("```console").skip(1).map(|block| block.split("```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let (line, expected) = example.split_once('\n').unwrap_or((example, ""));
            let (stdin, command) = match &words(line)[..] {
                ["echo", text, "|", "pidbg", rest @ ..] => (format!("{text}\n"), rest.to_vec()),
                ["pidbg", rest @ ..] => (String::new(), rest.to_vec()),
                _ => panic!("{}: cannot run `{line}`", page.display()),
            };
            let ran = pidbg(&command, stdin);
            assert_eq!((ran.out + &ran.err).trim_end(), expected.trim_end(), "{}: {line}", page.display());
            count += 1;
        }
    }
    assert!(count >= 10, "only {count} commands were found");
}
