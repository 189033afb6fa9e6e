//! Imp, in every dialect that the course has used. It compiles to π.

mod commands;
mod declarations;
mod expressions;
mod indentation;
mod lexer;
mod parser;

use super::common::{self, Highlight, Language, Loaded, Options, samples};
use super::pi;

use self::parser::parse_expression;

pub const LANGUAGE: Language = Language {
    name: "imp",
    aliases: &[],
    extensions: &["imp", "imp2"],
    load,
    highlights,
    has_result_type: false,
    samples: samples! {
        "factorial.imp" "a loop, step by step",
        "expressions.imp" "the two stacks",
        "fibonacci.imp" "a block in a loop",
        "shadowing.imp" "scopes",
        "constants.imp" "names without cells",
        "pointers.imp" "locations as values",
        "dangling.imp" "a stuck state",
        "procedures.imp" "passing by reference",
        "recursion.imp" "calls on the stacks",
        "mutual-recursion.imp" "the caller's names",
        "braces.imp2" "the brace style",
        "average.imp" "a bug to find",
    },
};

/// `.pi` files, whose expressions at the prompt are Imp's.
pub const TERMS: Language = Language {
    name: "pi",
    aliases: &[],
    extensions: &["pi"],
    load: |text, options| pi::load(text, options, parse_expression),
    highlights: pi::highlights,
    has_result_type: false,
    samples: samples! {
        "term.pi" "a π term",
    },
};

fn load(text: &str, options: &Options) -> Loaded {
    pi::load_parsed(text, parser::parse(text), options, parse_expression)
}

fn highlights(text: &str) -> Vec<Highlight> {
    common::highlights::<lexer::Kind>(text)
}
