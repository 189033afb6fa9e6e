//! Imp, in every dialect that the course has used. It compiles to π.

mod check;
mod syntax;

use self::syntax::{highlights, parse_expression};
use super::common::{Language, Loaded, Options, samples};
use super::pi;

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
        "gcd.imp" "a function that returns",
        "sort.imp" "lists: an insertion sort",
        "average.imp" "a bug to find",
    },
};

/// `.pi` files, whose expressions at the prompt are Imp's.
pub const TERMS: Language = Language {
    name: "pi",
    aliases: &[],
    extensions: &["pi"],
    load: |text, options| pi::load(text, pi::syntax::parse(text), options, parse_expression),
    highlights: pi::syntax::highlights,
    has_result_type: false,
    samples: samples! {
        "term.pi" "a π term",
    },
};

fn load(text: &str, options: &Options) -> Loaded {
    let (mut parsed, bodies) = syntax::parse(text);
    parsed.diagnostics.extend(check::about_indentation(text, &bodies));
    pi::load(text, parsed, options, parse_expression)
}
