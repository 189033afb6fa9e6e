//! An L2 term, ready to run.

use std::rc::Rc;

use super::code::{Axiom, Code, Instruction};
use super::notation::Writer;
use super::reducer::Reducer;
use super::rules::Rule;
use super::step::State;
use super::stride::Stride;
use super::syntax::{ExprId, Tree, Type, Value};
use super::types::Types;
use super::{compile, panes, query, typing_derivation, unfold};
use crate::lang::common::{Name, id_at};
use crate::machine::{
    self, Arrangement, Listing, Machine, PaneKind, Program, Query, RuleId, Site, SiteId, Styled, Tone,
};
use crate::source::{Diagnostic, Span};

pub struct L2Program {
    pub tree: Tree,
    pub root: ExprId,
    /// From `--set`: bound around the whole term.
    pub presets: Vec<(Name, Value)>,
    /// `None` under `--no-types`.
    pub types: Option<Types>,
    pub code: Code,
    /// By instruction.
    pub strides: Vec<Option<Stride>>,
    rules: Vec<machine::Rule>,
}

impl L2Program {
    pub fn new(mut tree: Tree, root: ExprId, presets: Vec<(Name, Value)>, types: Option<Types>) -> Self {
        unfold::unfold_loops(&mut tree);
        let code = compile::compile(&tree, root, &presets);
        let strides = code.instructions.iter().map(|(id, _)| Stride::starting_at(&code, id)).collect();
        Self { tree, root, presets, types, code, strides, rules: Rule::catalogue() }
    }

    pub fn result_type(&self) -> Option<Type> {
        self.types.as_ref()?.get(self.root).copied()
    }

    pub fn span_of(&self, redex: &Instruction) -> Span {
        self.tree.span(self.code.places[redex.place].expr)
    }

    fn redex_at(&self, site: SiteId) -> Option<(&Instruction, Rule)> {
        let redex = &self.code.instructions[id_at(site.index() / 2)];
        match self.code.places[redex.place].rule {
            rule if site.0.is_multiple_of(2) => Some((redex, rule)),
            Rule::IfTrue => Some((redex, Rule::IfFalse)),
            _ => None,
        }
    }
}

impl Program for L2Program {
    fn start(self: Rc<Self>) -> Box<dyn Machine> {
        Box::new(Reducer { state: State::initial(&self), program: self })
    }

    fn rules(&self) -> &[machine::Rule] {
        &self.rules
    }

    fn site_count(&self) -> usize {
        2 * self.code.instructions.len()
    }

    fn site(&self, id: SiteId) -> Option<Site<'_>> {
        let (redex, rule) = self.redex_at(id)?;
        Some(Site { rule: rule.id(), span: self.span_of(redex), statement: redex.statement, procedure: None })
    }

    /// A step uses every rule of its derivation.
    fn may_apply(&self, rule: RuleId, site: SiteId) -> bool {
        self.redex_at(site).is_some_and(|(redex, axiom)| {
            self.code.places[redex.place].outer_rules.with(axiom).contains(rule)
                || matches!(redex.axiom, Axiom::Op(operator, ..) if Rule::operator_of(rule) == Some(operator))
        })
    }

    fn variable_names(&self) -> Vec<&str> {
        self.code.bindings.values().map(|binding| &self.tree.names[binding.ident.name]).collect()
    }

    fn query(&self, text: &str) -> Result<Box<dyn Query>, Diagnostic> {
        query::compile(self, text)
    }

    fn listing(&self, listing: Listing) -> Option<Styled> {
        let mut writer = Writer::new(self, None);
        writer.breaks_lines = match listing {
            Listing::Plain => false,
            Listing::Indented(_) => true,
            Listing::Types => return Some(typing_derivation::outline(self, self.types.as_ref()?)),
            Listing::Symbols => return None,
        };
        let mut text = writer.aside(self.root, usize::MAX);
        // As a comment, so that the listing is a program too.
        if let Some(result) = self.result_type() {
            text.push(Tone::Comment, format_args!("\n(* : {result} *)"));
        }
        Some(text)
    }

    fn panes(&self) -> &'static [PaneKind] {
        &panes::KINDS
    }

    fn arrangement(&self) -> Arrangement {
        panes::ARRANGEMENT
    }
}
