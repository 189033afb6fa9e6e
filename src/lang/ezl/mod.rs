//! EZL and first-year C, compiled to typed quadruples for a stack machine.

mod check;
mod program;
mod run;
mod syntax;
#[cfg(test)]
mod tests;
mod view;

use std::rc::Rc;

use self::syntax::Dialect;
use super::common::{self, Language, Loaded, Options, samples};

pub const LANGUAGE: Language = Language {
    name: "ezl",
    aliases: &[],
    extensions: &["ezl", "mpp"],
    load: |text, options| load(text, options, Dialect::Ezl),
    highlights: common::highlights::<syntax::Kind>,
    has_result_type: false,
    samples: samples! {
        "gcd.ezl" "EZL: frames",
        "conversions.ezl" "EZL: typed quadruples",
        "mean.ezl" "EZL: input",
    },
};

pub const C: Language = Language {
    name: "c",
    extensions: &["c"],
    load: |text, options| load(text, options, Dialect::C),
    samples: samples! {
        "sort.c" "C: an array, through pointers",
        "list.c" "C: a linked list on the heap",
        "overrun.c" "C: an overrun to find backward",
    },
    ..LANGUAGE
};

fn load(text: &str, options: &Options, dialect: Dialect) -> Loaded {
    let (program, diagnostics) = check::check(text, syntax::parse(text, dialect), dialect, &options.settings);
    Loaded::unless_errors(diagnostics, |_| Rc::new(program))
}
