//! EZL: a small C, compiled to typed quadruples for a stack machine.

mod check;
mod program;
mod run;
mod syntax;
mod view;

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
    let (mut tree, mut diagnostics) = syntax::parser::parse(text);
    let is_whole = diagnostics.is_empty();
    let mut symbols = check::types::check(&mut tree, &options.settings, &mut diagnostics);
    let code = check::compile::emit(&tree, &mut symbols);
    // What the parser skipped may have held an assignment.
    if is_whole {
        diagnostics.extend(check::flow::reads_of_nothing(&code, &symbols));
    }
    Loaded::unless_errors(diagnostics, |_| Rc::new(EzlProgram::new(code, symbols)))
}

fn highlights(text: &str) -> Vec<Highlight> {
    common::highlights::<syntax::lexer::Kind>(text)
}
