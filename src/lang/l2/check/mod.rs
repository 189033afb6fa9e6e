//! What is known before the run.

mod code;
mod compile;
mod fused;
mod query;
mod rules;
mod types;
mod unfold;

pub use code::{Axiom, Binding, BindingId, Code, Continuation, Instruction, InstructionId, Operand, Place};
pub use fused::{Ending, Fused, Source};
pub use query::L2Query;
pub use rules::Rule;
pub use types::{Types, check, rule_name};

use crate::lang::common::{Name, id_at};
use crate::lang::l2::syntax::{ExprId, Tree, Type, Value};
use crate::machine::{self, SiteId};
use crate::source::Span;

pub struct L2Program {
    pub tree: Tree,
    pub root: ExprId,
    /// From `--set`: bound around the whole term.
    pub presets: Vec<(Name, Value)>,
    /// `None` under `--no-types`.
    pub types: Option<Types>,
    pub code: Code,
    /// By instruction.
    pub fused: Vec<Option<Fused>>,
    pub rules: Vec<machine::Rule>,
}

impl L2Program {
    pub fn new(mut tree: Tree, root: ExprId, presets: Vec<(Name, Value)>, types: Option<Types>) -> Self {
        unfold::unfold_loops(&mut tree);
        let code = compile::compile(&tree, root, &presets);
        let fused = code.instructions.iter().map(|(id, _)| Fused::starting_at(&code, id)).collect();
        Self { tree, root, presets, types, code, fused, rules: Rule::catalogue() }
    }

    pub fn result_type(&self) -> Option<Type> {
        self.types.as_ref()?.get(self.root).copied()
    }

    pub fn span_of(&self, redex: &Instruction) -> Span {
        self.tree.span(self.code.places[redex.place].expr)
    }

    pub fn redex_at(&self, site: SiteId) -> Option<(&Instruction, Rule)> {
        let redex = &self.code.instructions[id_at(site.index() / 2)];
        match self.code.places[redex.place].rule {
            rule if site.0.is_multiple_of(2) => Some((redex, rule)),
            Rule::IfTrue => Some((redex, Rule::IfFalse)),
            _ => None,
        }
    }

    pub fn variable_names(&self) -> Vec<&str> {
        self.code.bindings.values().map(|binding| &self.tree.names[binding.ident.name]).collect()
    }
}
