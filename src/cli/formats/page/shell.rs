//! The page around its data: the style, the empty panes, the buttons and the script.

use crate::machine::{Arrangement, Program};
use crate::source::visible;

/// The policy lets the page load nothing at all.
const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">"#;
const STYLE: &str = include_str!("page.css");
const FOOTER: &str = include_str!("footer.html");
const SCRIPT: &str = include_str!("page.js");

/// All that comes before the data.
pub fn opening(file_name: &str, program: &dyn Program) -> String {
    let name = escape(file_name);
    let panes = arranged(program.arrangement(), 1, program);
    format!(
        r#"{HEAD}
<title>Trace of {name}</title>
<style>
{STYLE}</style>
</head>
<body>
<header><h1>{name}</h1><p id="note"></p></header>
<noscript>This page needs JavaScript to show its states.</noscript>
<main>
{panes}</main>
{FOOTER}<script id="run" type="application/json">"#
    )
}

pub fn closing() -> String {
    format!("</script>\n<script>\n{SCRIPT}</script>\n</body>\n</html>\n")
}

fn arranged(arrangement: Arrangement, weight: u16, program: &dyn Program) -> String {
    let split = |class: &str, inside: String| {
        format!("<div class=\"{class}\" style=\"flex-grow: {weight}\">\n{inside}</div>\n")
    };
    let all = |parts: &[(u16, Arrangement)]| {
        parts.iter().map(|&(weight, part)| arranged(part, weight, program)).collect()
    };
    match arrangement {
        Arrangement::Across(parts) => split("across", all(parts)),
        Arrangement::Down(parts) => split("down", all(parts)),
        Arrangement::Source => {
            let source = section("source", "Source", "", "", 3);
            split("down", source + &section("output", "Output", "", "nothing printed yet", 1))
        }
        Arrangement::Pane(id) => match program.panes().get(id.0) {
            Some(kind) => section(&format!("pane{}", id.0), kind.title, kind.legend, kind.when_empty, weight),
            None => String::new(),
        },
    }
}

fn section(id: &str, title: &str, legend: &str, when_empty: &str, weight: u16) -> String {
    let [title, legend, when_empty] = [title, legend, when_empty].map(escape);
    format!(
        "<section aria-label=\"{title}\" style=\"flex-grow: {weight}\"><h2>{title} <small>{legend}</small></h2>\
         <ol id=\"{id}\" data-when-empty=\"{when_empty}\"></ol></section>\n"
    )
}

fn escape(text: &str) -> String {
    visible::line(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
