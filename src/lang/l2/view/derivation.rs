//! The next step's derivation: its axiom, and a congruence for each level of the context.

use super::View;
use super::notation::{Focus, Style, Trail};
use super::terms::Terms;
use crate::lang::l2::check::{Place, Rule};
use crate::lang::l2::run::{State, Value, Word};
use crate::machine::{Inference, Styled, Tone};

/// What the exports show of a taller derivation: the axiom's end of it, and the conclusion's. More would
/// not fit a page.
const TOP_INFERENCES: usize = 21;
const BOTTOM_INFERENCES: usize = 3;
const PAGE_COLUMNS: usize = 100;
/// How many levels of a deep context a judgement shows at the least, at each end.
const LEAST_LEVELS: usize = 2;

pub struct Derivation<'a> {
    before: View<'a>,
    axiom: Rule,
    terms: Terms<'a>,
    trail: Vec<usize>,
    /// `None` if the term is stuck.
    after: Option<State>,
}

impl<'a> View<'a> {
    pub(super) fn derive(self) -> Option<Derivation<'a>> {
        let axiom = self.axiom()?;
        let terms = self.terms();
        Some(Derivation {
            before: self,
            axiom,
            trail: terms.trail(),
            terms,
            after: self.state.stepped(self.program),
        })
    }

    pub fn derivation(self) -> Vec<Inference> {
        let Some(derivation) = self.derive() else { return Vec::new() };
        let omitted = TOP_INFERENCES..derivation.height().saturating_sub(BOTTOM_INFERENCES);
        let mut inferences = Vec::new();
        for level in (0..derivation.height()).filter(|level| !omitted.contains(level)) {
            let omitted_above = if level == omitted.end { omitted.len() } else { 0 };
            inferences.push(Inference { omitted_above, ..derivation.inference(level, PAGE_COLUMNS) });
        }
        inferences
    }

    /// The rule that labels a value in a derivation.
    pub(super) fn label(self, value: Word) -> &'static str {
        match self.state.read(value) {
            Value::Int(_) => "E-Int",
            Value::Bool(_) => "E-Bool",
            Value::Unit => "E-Unit",
            Value::Location(_) => "E-Location",
            Value::Nil => "E-Nil",
            Value::Nothing => "E-Nothing",
            Value::Pair(..) => "E-Pair",
            Value::Cons(..) => "E-Cons",
            Value::Just(_) => "E-Just",
            Value::Closure(_) => "E-Fn",
        }
    }
}

/// A level is counted down from the axiom, which is 0.
impl<'a> Derivation<'a> {
    pub fn height(&self) -> usize {
        self.terms.levels.len()
    }

    pub fn place(&self, level: usize) -> &'a Place {
        self.terms.levels[self.height() - 1 - level].place
    }

    pub fn rule(&self, level: usize) -> Rule {
        if level == 0 { self.axiom } else { self.place(level).rule }
    }

    pub fn rule_names(&self, level: usize) -> String {
        self.rule(level).both_names(&self.before.program.tree[self.place(level).expr])
    }

    /// The axiom's operands, each with the rule that labels it.
    pub fn leaves(&self) -> Vec<(&'static str, String)> {
        let view = self.before;
        view.operands().into_iter().map(|value| (view.label(value), view.brief(value, 20))).collect()
    }

    fn inference(&self, level: usize, columns: usize) -> Inference {
        Inference {
            leaves: if level == 0 { self.leaves() } else { Vec::new() },
            rule: self.rule_names(level),
            conclusion: self.conclusion(level, columns),
            omitted_above: 0,
        }
    }

    pub fn conclusion(&self, level: usize, columns: usize) -> Styled {
        let after = self.after.as_ref().map(|state| View { state, ..self.before }.terms());
        let trail = after.as_ref().map(|terms| Trail::new(&self.trail, terms));
        let depth = self.height() - 1 - level;
        let focus = if self.axiom == Rule::Read { Focus::Unread } else { Focus::Product };
        let render = |detail: usize, kept: usize| {
            let kept_outside = depth + kept.min(LEAST_LEVELS + detail);
            let mut skipped = kept_outside..self.trail.len().saturating_sub(kept.saturating_sub(1));
            if skipped.len() < 2 {
                skipped = 0..0;
            }
            let style = Style { skipped, ..Style::within(columns) };
            let before = self.terms.around(depth, &style, detail).text;
            let style = Style { trail, focus, ..style };
            let after = after.as_ref().map(|terms| terms.around(depth, &style, detail).text);
            self.judgement(before, after, if detail == 0 { columns } else { usize::MAX })
        };
        let fits = |text: &Styled| text.width() <= columns;
        // A level of the context takes at least a column on each side of the arrow.
        let mut kept = level.clamp(1, columns.max(2) / 2);
        while kept > 1 && !fits(&render(0, kept)) {
            kept = (kept * 2 / 3).max(1);
        }
        Styled::most_detailed(fits, |detail| render(detail, kept))
    }

    /// The stores give way first, where not even the barest terms fit beside them in `columns`.
    fn judgement(&self, before: Styled, after: Option<Styled>, columns: usize) -> Styled {
        let is_stuck = after.is_none();
        let after = after.unwrap_or_else(|| Styled::new(Tone::Wrong, "stuck"));
        let [store, next_store] = match self.axiom {
            _ if before.width() + after.width() + ", σ → , σ′".chars().count() > columns => ["", ""],
            _ if is_stuck => [", σ", ""],
            Rule::Atr | Rule::New => [", σ", ", σ′"],
            _ => [", σ", ", σ"],
        };
        let redex = before.marked();
        let mut judgement = before;
        judgement.push(Tone::Comment, store).plain(" → ").append(&after).push(Tone::Comment, next_store);
        judgement.mark(redex);
        judgement
    }
}
