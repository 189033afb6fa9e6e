//! A state as a term and a store, and its next step in words.

use super::View;
use super::notation::{Contractum, Writer};
use crate::lang::l2::check::{Axiom, Binding};
use crate::lang::l2::run::{Outermost, operate};
use crate::lang::l2::syntax::Value;
use crate::machine::{Datum, Explanation, Field, Inference, Mistake, Room, Styled, Summary};

/// A longer derivation is cut off below the axiom, since each level repeats all those above it.
const MOST_INFERENCES: usize = 32;
const PAGE_COLUMNS: usize = 100;

impl<'a> View<'a> {
    pub fn result(self) -> Option<&'a Value> {
        self.state.computed.peek(0).filter(|_| self.state.next.is_none())
    }

    pub fn whole_term(self, breaks_lines: bool) -> Styled {
        let mut writer = Writer::new(self.program, Some(self.state));
        writer.breaks_lines = breaks_lines;
        match self.redex() {
            Some(redex) => writer.around(self.program.code.outward(redex.place), usize::MAX),
            None => self.result().map(|value| value.show(Room::Unlimited)).unwrap_or_default(),
        }
    }

    /// The `let` values around the redex, innermost first.
    pub fn in_scope(self) -> impl Iterator<Item = (&'a str, &'a Binding, &'a Value)> {
        let code = &self.program.code;
        code.in_scope(self.redex().and_then(|redex| code.places[redex.place].scope)).filter_map(
            move |binding| {
                Some((
                    &self.program.tree.names[binding.ident.name],
                    binding,
                    self.state.bound.get(binding.slot as usize)?,
                ))
            },
        )
    }

    /// `None` where the axiom does not apply.
    fn in_words(self) -> Option<String> {
        let (redex, derivation) = (self.redex()?, self.derive()?);
        let brief = |value: &Value| value.show(Room::Line(28)).into_text();
        let operands = self.operands(redex);
        let [first, second] =
            [0, 1].map(|index| operands.get(index).map(|value| brief(value)).unwrap_or_default());
        let result = if let Contractum::Value(value) = derivation.contractum()? {
            brief(value)
        } else {
            String::new()
        };
        Some(match redex.axiom {
            Axiom::Op(operator, ..) => format!("{first} {} {second} becomes {result}.", operator.symbol()),
            Axiom::Not(_) => format!("not {first} becomes {result}."),
            Axiom::If(..) => {
                let branch = if self.takes_else_branch() { "else" } else { "then" };
                format!("The condition is {first}, so the if becomes its {branch} branch.")
            }
            Axiom::Let(_, binding) => {
                let name = &self.program.tree.names[self.program.code.bindings[binding].ident.name];
                format!("The let becomes its body, with {first} in the place of {name}.")
            }
            Axiom::Assign(..) => {
                let old = brief(self.state.held(operands.first()?).ok()?);
                format!("{first} goes from {old} to {second}, and the assignment becomes ().")
            }
            Axiom::Deref(_) => format!("{first} holds {result}, so !{first} becomes {result}."),
            Axiom::New(_) => format!("Puts {first} in a new cell, and becomes its location, {result}."),
            Axiom::Seq(_) => "The first part is done, so the sequence becomes the rest.".to_owned(),
            Axiom::While => "The loop unfolds to an if, which holds the loop again.".to_owned(),
            Axiom::Print(_) => format!("Writes {first}, and becomes ()."),
            Axiom::Read => "Becomes the next integer of the input.".to_owned(),
            Axiom::Free => return None,
        })
    }

    /// The state after E-Op on operands that changed places.
    fn with_operands_swapped(self) -> Option<Vec<Field>> {
        let Axiom::Op(operator, left, right) = &self.redex()?.axiom else { return None };
        let mistaken = operate(*operator, self.state.get(right), self.state.get(left)).ok()?;
        let mut after = self.state.stepped(self.program)?;
        after.computed.discard(1);
        after.computed.push(mistaken);
        Some(View { state: &after, ..self }.fields())
    }

    pub fn fields(self) -> Vec<Field> {
        let places = self.redex().into_iter().flat_map(|redex| self.program.code.outward(redex.place));
        let mut rules: Vec<_> = places.map(|place| self.rule_at(place).name().to_owned()).collect();
        rules.reverse();
        let store = (0..).zip(self.state.store.iter().map(Value::to_string));
        vec![
            Field { key: "derivation", value: Datum::texts(rules) },
            Field { key: "term", value: Datum::Text(self.whole_term(false).into_text()) },
            Field { key: "store", value: Datum::Store(store.collect()) },
        ]
    }

    pub fn explain(self) -> Explanation {
        let Some(redex) = self.redex() else { return Explanation::default() };
        let place = &self.program.code.places[redex.place];
        let rule = self.rule_at(place);
        let formal = format!("{}:  {}", rule.both_names(&self.program.tree[place.expr]), rule.formal());
        Explanation { formal, words: self.in_words().unwrap_or_default() }
    }

    /// A reference is reported with what its cell holds, since that is what varies.
    pub fn summary(self) -> Summary {
        let variables = self.state.outermost.iter().map(|Outermost(binding, value)| {
            let name = &self.program.tree.names[self.program.code.bindings[*binding].ident.name];
            (name.to_owned(), self.state.held(value).unwrap_or(value).to_string())
        });
        Summary {
            result: self.result().map(Value::to_string),
            result_type: self.program.result_type().map(|it| it.to_string()),
            variables: variables.collect(),
        }
    }

    pub fn derivation(self) -> Vec<Inference> {
        let Some(derivation) = self.derive() else { return Vec::new() };
        (0..MOST_INFERENCES).map_while(|level| derivation.inference(level, PAGE_COLUMNS)).collect()
    }

    pub fn mistakes(self) -> Vec<Mistake> {
        let mistake = "operands in the wrong order: E-Op computes v₁ op v₂, with v₁ on the left";
        self.with_operands_swapped().map(|fields| Mistake { cause: mistake, fields }).into_iter().collect()
    }
}
