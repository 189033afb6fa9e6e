//! EZL: a small C, compiled to typed quadruples for a stack machine.

mod builtins;
mod check;
mod describe;
mod emit;
mod evaluate;
mod explain;
mod flow;
mod format;
mod lacks;
mod lexer;
mod listing;
mod literal;
mod panes;
mod parser;
mod program;
mod quad;
mod query;
mod rules;
mod scanf;
mod step;
mod stride;
mod symbols;
mod syntax;
mod value;
mod vm;

use std::rc::Rc;

use self::program::EzlProgram;
use super::common::{self, Highlight, Language, Loaded, Options, samples};

pub const LANGUAGE: Language = Language {
    name: "ezl",
    aliases: &[],
    extensions: &["ezl", "mpp", "c"],
    load,
    highlights,
    has_result_type: false,
    samples: samples! {
        "gcd.ezl" "EZL: frames",
        "conversions.ezl" "EZL: typed quadruples",
        "mean.ezl" "EZL: input",
    },
};

/// Every pass runs on whatever the one before could make out, so that all errors come at once.
fn load(text: &str, options: &Options) -> Loaded {
    let (mut tree, mut diagnostics) = parser::parse(text);
    let is_whole = diagnostics.is_empty();
    let mut symbols = check::check(&mut tree, &options.settings, &mut diagnostics);
    let code = emit::emit(&tree, &mut symbols);
    // What the parser skipped may have held an assignment.
    if is_whole {
        diagnostics.extend(flow::reads_of_nothing(&code, &symbols));
    }
    Loaded::unless_errors(diagnostics, |_| Rc::new(EzlProgram::new(code, symbols)))
}

fn highlights(text: &str) -> Vec<Highlight> {
    common::highlights::<lexer::Kind>(text)
}
