//! What is known before the run.

mod code;
mod compile;
mod names;
mod query;
mod rules;
mod scopes;
mod sites;
mod types;
mod unfold;

pub use code::{Action, Code, Constant, Instruction, InstructionId, Operand, Place, PlaceId, Slot};
pub use query::{L2Query, Meaning};
pub use rules::{Rule, RuleSet};
pub use scopes::{FunctionId, Scopes};
pub use sites::{Outcome, site_of};
pub use types::{Namer, Types, typing_rule};

use crate::lang::common::{Ident, Options, SettingValue};
use crate::lang::l2::syntax::{Binder, BinderId, ExprId, Literal, Role, Tree, TypeForm};
use crate::machine;
use crate::source::{Diagnostic, Span};

pub struct L2Program {
    pub tree: Tree,
    pub root: ExprId,
    pub scopes: Scopes,
    /// `None` under `--no-types`.
    pub types: Option<Types>,
    pub code: Code,
    pub rules: Vec<machine::Rule>,
}

/// From `--set`: bound around the whole term.
struct Preset {
    binder: BinderId,
    value: Literal,
}

impl L2Program {
    pub fn new(text: &str, mut tree: Tree, root: ExprId, options: &Options) -> Result<Self, Vec<Diagnostic>> {
        let presets = presets(&mut tree, options);
        unfold::unfold_loops(&mut tree);
        let outer: Vec<_> = presets.iter().map(|preset| preset.binder).collect();
        let scopes = names::resolve(&tree, root, &outer);
        let mut types = None;
        if !options.skip_types {
            types = Some(types::infer(text, &tree, root, &scopes, Types::default())?);
        }
        let code = compile::compile(&tree, root, &scopes, &presets, types.is_some());
        Ok(Self { tree, root, scopes, types, code, rules: Rule::catalogue() })
    }

    pub fn result_type(&self) -> Option<String> {
        let types = self.types.as_ref()?;
        Some(Namer::new(types).whole(types.of_term[self.root]))
    }

    /// As inferred, or else as written.
    pub fn type_of(&self, binder: BinderId) -> Option<String> {
        match &self.types {
            Some(types) if let Some(&inferred) = types.of_binder.get(binder) => {
                Some(Namer::new(types).brief(inferred))
            }
            _ => Some(self.tree.type_text(self.tree.binders[binder].declared?)),
        }
    }

    /// Those that have names.
    pub fn binders(&self) -> impl Iterator<Item = BinderId> {
        self.tree.binders.iter().filter(|(_, binder)| binder.role != Role::UnitParameter).map(|(id, _)| id)
    }

    pub fn variable_names(&self) -> Vec<&str> {
        self.binders().map(|binder| self.tree.name_of(binder)).collect()
    }

    /// Where `binder`'s value is while `function` runs. `None` if that does not capture it.
    pub fn home(&self, binder: BinderId, function: Option<FunctionId>) -> Option<Operand> {
        self.code.home(&self.scopes, binder, function)
    }

    /// What `name` means at `place`.
    pub fn binder_named(&self, name: &str, place: &Place) -> Option<BinderId> {
        let name = self.tree.names.find(name)?;
        self.scopes.outward(place.scope).find(|&binder| self.tree.binders[binder].ident.name == name)
    }
}

fn presets(tree: &mut Tree, options: &Options) -> Vec<Preset> {
    let mut presets = Vec::new();
    for setting in &options.settings {
        let (value, form) = match setting.value() {
            SettingValue::Int(number) => (Literal::Int(number), TypeForm::Int),
            SettingValue::Bool(value) => (Literal::Bool(value), TypeForm::Bool),
        };
        let ident = Ident { name: tree.names.intern(&setting.name), span: Span::default() };
        let declared = Some(tree.add_type(form, ident.span));
        presets.push(Preset {
            binder: tree.binders.alloc(Binder { ident, declared, role: Role::Preset }),
            value,
        });
    }
    presets
}
