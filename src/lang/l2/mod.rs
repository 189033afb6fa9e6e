//! L2: typed expressions with references and functions, reduced by small-step rules.

mod check;
mod program;
mod run;
mod syntax;
#[cfg(test)]
mod tests;
mod view;

use std::rc::Rc;

use self::check::L2Program;
use self::syntax::Parsed;
use super::common::{Language, Loaded, MOST_DIAGNOSTICS, Options, samples};
use crate::machine::Program;

pub const LANGUAGE: Language = Language {
    name: "l2",
    aliases: &["l1"],
    extensions: &["l2", "l1"],
    load,
    highlights: syntax::highlights,
    has_result_type: true,
    samples: samples! {
        "factorial.l2" "L2: rules and derivations",
        "aliasing.l2" "L2: references",
        "sum.l2" "L2: read and for",
        "counter.l2" "L2: a closure over a reference",
        "map.l2" "L2: lists, let rec and the pipe",
        "exception.l2" "L2: raise and try",
    },
};

fn load(text: &str, options: &Options) -> Loaded {
    let presets: Vec<_> = options.settings.iter().map(|setting| setting.name.as_str()).collect();
    let Parsed { tree, root, errors } = syntax::parse(text, &presets);
    let checked = if errors.is_empty() { L2Program::new(text, tree, root, options) } else { Err(errors) };
    let (program, mut diagnostics) = match checked {
        Ok(program) => (Some(Rc::new(program) as Rc<dyn Program>), Vec::new()),
        Err(errors) => (None, errors),
    };
    syntax::explain_dashes(text, &mut diagnostics);
    diagnostics.retain(|diagnostic| diagnostic.is_error() == program.is_none());
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start());
    diagnostics.truncate(MOST_DIAGNOSTICS);
    Loaded { program, diagnostics }
}
