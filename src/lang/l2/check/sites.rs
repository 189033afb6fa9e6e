//! Where steps happen. Each instruction has two sites, one for each axiom that it may be a use of.

use super::L2Program;
use super::code::{Action, Instruction, InstructionId};
use super::rules::Rule;
use crate::lang::common::{id_at, index_of};
use crate::lang::l2::syntax::Expr;
use crate::machine::{RuleId, Site, SiteId};
use crate::source::Span;

/// Which way an instruction goes on.
#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Next,
    Otherwise,
}

pub fn site_of(id: InstructionId, outcome: Outcome) -> SiteId {
    SiteId(2 * index_of(id) as u32 + outcome as u32)
}

impl L2Program {
    pub fn site_count(&self) -> usize {
        2 * self.code.instructions.len()
    }

    /// The instruction of a site, and its axiom.
    pub fn step_at(&self, site: SiteId) -> Option<(&Instruction, Rule)> {
        let instruction = &self.code.instructions[id_at(site.index() / 2)];
        if !instruction.action.is_step() {
            return None;
        }
        let rule =
            if site.0.is_multiple_of(2) { instruction.rule } else { instruction.rule.alternative()? };
        Some((instruction, rule))
    }

    pub fn site(&self, id: SiteId) -> Option<Site<'_>> {
        let (instruction, rule) = self.step_at(id)?;
        Some(Site {
            rule: rule.id(),
            span: self.span_of(instruction),
            statement: instruction.statement,
            procedure: instruction.procedure.map(|name| self.tree.name_of(name)),
        })
    }

    /// The `let rec` with which an α begins is not in the source, so the function's name stands for it.
    pub fn span_of(&self, instruction: &Instruction) -> Span {
        let place = &self.code.places[instruction.place];
        if let Expr::Fn(..) = self.tree[place.expr]
            && let Some(itself) = place.function.and_then(|it| self.scopes.functions[it].itself())
        {
            return self.tree.binders[itself].ident.span;
        }
        self.tree.span(place.expr)
    }

    /// Whether `rule` is in the part of a step's derivation that lies within the step's own function.
    pub fn applies_within_function(&self, rule: RuleId, site: SiteId) -> bool {
        let Some((instruction, axiom)) = self.step_at(site) else { return false };
        self.code.places[instruction.place].outer_rules.with(axiom).contains(rule)
            || matches!(instruction.action, Action::Op(operator) if Rule::operator_of(rule) == Some(operator))
    }

    /// A step uses every rule of its derivation, which goes through the contexts of its callers.
    pub fn may_apply(&self, rule: RuleId, site: SiteId) -> bool {
        let Some((instruction, _)) = self.step_at(site) else { return false };
        let has_callers = self.code.places[instruction.place].function.is_some();
        self.applies_within_function(rule, site)
            || (has_callers && self.code.rules_around_calls.contains(rule))
    }
}
