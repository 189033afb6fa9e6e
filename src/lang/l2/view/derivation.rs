//! The next step's derivation: its axiom, and a congruence for each level of the context.

use super::View;
use super::notation::{Contractum, Writer};
use crate::lang::l2::check::Rule;
use crate::lang::l2::check::{Axiom, Instruction, Place};
use crate::lang::l2::run::State;
use crate::lang::l2::syntax::{Expr, Value};
use crate::machine::{Inference, Room, Styled, Tone};

pub struct Derivation<'a> {
    before: View<'a>,
    redex: &'a Instruction,
    /// The next state and what the redex becomes; `None` if the term is stuck.
    after: Option<(State, Contractum)>,
}

impl<'a> View<'a> {
    pub fn operands(self, redex: &'a Instruction) -> Vec<&'a Value> {
        let operands = match &redex.axiom {
            Axiom::Op(_, a, b) | Axiom::Assign(a, b) => vec![a, b],
            Axiom::Not(a) | Axiom::If(a, _) | Axiom::Let(a, _) | Axiom::Seq(a) => vec![a],
            Axiom::Deref(a) | Axiom::New(a) | Axiom::Print(a) => vec![a],
            Axiom::While | Axiom::Read | Axiom::Free => Vec::new(),
        };
        operands.into_iter().map(|operand| self.state.get(operand)).collect()
    }

    /// The rule at `place`, which for the redex of an `if` depends on the state.
    pub fn rule_at(self, place: &Place) -> Rule {
        if place.rule == Rule::IfTrue && self.takes_else_branch() { Rule::IfFalse } else { place.rule }
    }

    pub fn derive(self) -> Option<Derivation<'a>> {
        let (redex, tree) = (self.redex()?, &self.program.tree);
        let place = &self.program.code.places[redex.place];
        let slots = self.program.code.slots(place.scope);
        let after = self.state.stepped(self.program).and_then(|mut after| {
            let contractum = match tree[place.expr] {
                Expr::If(_, then, _) if !self.takes_else_branch() => Contractum::Term(then, slots),
                Expr::If(_, _, rest) | Expr::Seq(_, rest) => Contractum::Term(rest, slots),
                Expr::Let(.., body) => Contractum::Term(body, slots + 1),
                Expr::While(..) => Contractum::Term(tree.nodes[place.expr].unfolded?, slots),
                _ => Contractum::Value(after.computed.pop()?),
            };
            Some((after, contractum))
        });
        let unread = matches!(redex.axiom, Axiom::Read).then(|| (self.state.clone(), Contractum::Unread));
        Some(Derivation { before: self, redex, after: after.or(unread) })
    }
}

impl Derivation<'_> {
    pub fn height(&self) -> usize {
        self.before.program.code.places[self.redex.place].depth + 1
    }

    pub fn contractum(&self) -> Option<&Contractum> {
        self.after.as_ref().map(|after| &after.1)
    }

    /// The inference `level` places below the axiom, on a line of `columns`.
    pub fn inference(&self, level: usize, columns: usize) -> Option<Inference> {
        let place = self.before.program.code.outward(self.redex.place).nth(level)?;
        let leaves = self.before.operands(self.redex).into_iter().filter(|_| level == 0);
        Some(Inference {
            leaves: leaves.map(|value| (value.label(), value.show(Room::Line(20)).into_text())).collect(),
            rule: self.before.rule_at(place).both_names(&self.before.program.tree[place.expr]),
            conclusion: Styled::most_detailed(
                |it| it.width() <= columns,
                |detail| self.judgement(level, columns, detail),
            ),
        })
    }

    fn judgement(&self, level: usize, columns: usize, detail: usize) -> Styled {
        let side = |state: &State, contractum: Option<&Contractum>| {
            let mut writer = Writer::new(self.before.program, Some(state));
            (writer.contractum, writer.most_columns) = (contractum, Some(columns));
            writer.around(self.before.program.code.outward(self.redex.place).take(level + 1), detail)
        };
        let before = side(self.before.state, None);
        let after = match &self.after {
            Some((after, contractum)) => side(after, Some(contractum)),
            None => Styled::new(Tone::Wrong, "stuck"),
        };
        let stores = match self.redex.axiom {
            // The stores give way first, where not even the barest terms fit beside them.
            _ if detail == 0 && before.width() + after.width() + ", σ → , σ′".chars().count() > columns => {
                ["", ""]
            }
            _ if self.after.is_none() => [", σ", ""],
            Axiom::Assign(..) | Axiom::New(_) => [", σ", ", σ′"],
            _ => [", σ", ", σ"],
        };
        let (redex, mut judgement) = (before.marked(), before);
        judgement.push(Tone::Comment, stores[0]).plain(" → ").append(&after).push(Tone::Comment, stores[1]);
        judgement.mark(redex);
        judgement
    }
}
