//! What is known before the run: names, types, warnings, and the quadruples that are made from them.

pub mod address;
pub mod code;
mod compile;
pub mod constants;
mod flow;
pub mod format;
pub mod library;
pub mod rules;
pub mod scopes;
pub mod sites;
pub mod typed;
pub mod types;
pub mod typing;

use self::code::{Code, Pc, Source};
use self::rules::Rules;
use self::scopes::Symbols;
use crate::lang::common::Setting;
use crate::lang::ezl::syntax::{Dialect, Macros, Parsed};
use crate::source::{Diagnostic, Span};

pub struct EzlProgram {
    pub text: String,
    pub dialect: Dialect,
    pub macros: Macros,
    pub symbols: Symbols,
    pub code: Code,
    pub rules: Rules,
    /// Where the labels that something jumps to are, in order.
    pub labelled: Vec<Pc>,
    pub has_heap: bool,
}

/// Every pass runs on whatever the one before could make out, so that all errors come at once.
pub fn check(
    text: &str,
    parsed: Parsed,
    dialect: Dialect,
    settings: &[Setting],
) -> (EzlProgram, Vec<Diagnostic>) {
    let Parsed { mut tree, macros, mut diagnostics } = parsed;
    let is_whole = !diagnostics.iter().any(Diagnostic::is_error);
    let (mut symbols, typed) = typing::check(text, &mut tree, dialect, settings, &mut diagnostics);
    let mut code = compile::compile(&typed, &mut symbols, dialect);
    // What the parser skipped may have held an assignment.
    if is_whole {
        diagnostics.extend(flow::reads_of_nothing(&mut code, &symbols, dialect));
    }
    let mut labelled: Vec<_> =
        code.quads.iter().filter_map(|quad| Some(code.labels[quad.target()?].at)).collect();
    labelled.sort_unstable();
    labelled.dedup();
    let has_heap = code.sources.iter().any(|source| matches!(source, Source::Block(_)));
    let rules = Rules::new(&code);
    (
        EzlProgram { text: text.to_owned(), dialect, macros, symbols, code, rules, labelled, has_heap },
        diagnostics,
    )
}

impl EzlProgram {
    pub fn written(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }
}
