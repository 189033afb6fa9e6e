//! L2: typed expressions with references, reduced by small-step rules.

mod check;
mod program;
mod run;
mod syntax;
#[cfg(test)]
mod tests;
mod view;

use std::rc::Rc;

use self::check::L2Program;
use self::syntax::Value;
use super::common::{self, Highlight, Language, Loaded, Options, SettingValue, samples};

pub const LANGUAGE: Language = Language {
    name: "l2",
    aliases: &[],
    extensions: &["l2"],
    load,
    highlights,
    has_result_type: true,
    samples: samples! {
        "factorial.l2" "L2: rules and derivations",
        "aliasing.l2" "L2: references",
        "sum.l2" "L2: read and for",
    },
};

fn load(text: &str, options: &Options) -> Loaded {
    let (mut tree, root, mut diagnostics) = syntax::parse(text);
    let presets: Vec<_> = (options.settings.iter())
        .map(|setting| match setting.value() {
            SettingValue::Int(number) => (tree.names.intern(&setting.name), Value::Int(number)),
            SettingValue::Bool(value) => (tree.names.intern(&setting.name), Value::Bool(value)),
        })
        .collect();
    let is_checked = diagnostics.is_empty() && !options.skip_types;
    let context = presets.iter().map(|(name, value)| (*name, value.literal_type()));
    let types = is_checked.then(|| check::check(&tree, root, context, &mut diagnostics));
    Loaded::unless_errors(diagnostics, |_| Rc::new(L2Program::new(tree, root, presets, types)))
}

fn highlights(text: &str) -> Vec<Highlight> {
    common::highlights::<syntax::Kind>(text)
}
