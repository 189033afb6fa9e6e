//! Each layer uses only those that docs/architecture.md allows.

use crate::{files_in, read};

const MAY_USE: [(&str, &[&str]); 10] = [
    ("source", &[]),
    ("machine", &["source"]),
    ("lang/common", &["source", "machine"]),
    ("lang/pi", &["source", "machine", "lang::common"]),
    ("lang/imp", &["source", "machine", "lang::common", "lang::pi"]),
    ("lang/l2", &["source", "machine", "lang::common"]),
    ("lang/ezl", &["source", "machine", "lang::common"]),
    ("debugger", &["source", "machine"]),
    ("tui", &["source", "machine", "lang", "debugger"]),
    ("cli", &["source", "machine", "lang", "debugger", "tui"]),
];

#[test]
fn layers_use_only_what_they_may() {
    for (layer, allowed) in MAY_USE {
        let own = layer.replace('/', "::");
        for file in files_in(format!("src/{layer}"))
            .iter()
            .filter(|it| !it.strip_prefix(crate::root()).unwrap().to_string_lossy().contains("tests"))
        {
            let text = read(file);
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            for path in code.split("crate::").skip(1) {
                let is_allowed = path.starts_with(&own) || allowed.iter().any(|it| path.starts_with(it));
                assert!(is_allowed, "{} uses crate::{}", file.display(), path.lines().next().unwrap());
            }
            let does_io = ["std::io", "std::fs", "ratatui", "crossterm"].iter().any(|it| code.contains(it));
            assert!(!does_io || matches!(layer, "source" | "tui" | "cli"), "{} does I/O", file.display());
        }
    }
}
