//! Questions about the next step, with the classic slips for wrong choices.

use super::View;
use super::derivation::Derivation;
use super::notation::Style;
use super::panes::STORE;
use super::terms::Term;
use crate::lang::l2::check::Rule;
use crate::lang::l2::run::{Location, Word};
use crate::lang::l2::syntax::{Expr, Operator};
use crate::machine::{Arithmetic, Extent, Given, Question, Styled, Topic};

/// About four lines.
const TERM_COLUMNS: usize = 260;
/// With less, the operands of the redex could be left out.
const LEAST_DETAIL: usize = 2;
const VALUE_COLUMNS: usize = 36;

impl View<'_> {
    pub fn given(self) -> Vec<Given> {
        let terms = self.terms();
        let term = self.legible_term().unwrap_or_else(|| terms.shortened(terms.whole(), TERM_COLUMNS));
        let store = self.pane(STORE, Extent { columns: TERM_COLUMNS, rows: 1 }, None);
        vec![Given::new("Term", term), Given::of_pane("Store", &store, ["{", "}"])]
    }

    /// `None` if the way to the redex is too long to show. A function is written out, since its name
    /// would look like a free variable.
    fn legible_term(self) -> Option<Styled> {
        let terms = self.terms();
        if terms.levels.is_empty() || terms.levels.len() > TERM_COLUMNS {
            return None;
        }
        let style = Style { folds_functions: false, ..Style::within(TERM_COLUMNS) };
        let fits = |text: &Styled| text.width() <= TERM_COLUMNS;
        Some(Styled::most_detailed(fits, |detail| terms.around(0, &style, LEAST_DETAIL + detail).text))
            .filter(fits)
    }

    pub fn questions(self) -> Vec<Question> {
        let Some(derivation) = self.legible_term().and_then(|_| self.derive()) else { return Vec::new() };
        let axiom = derivation.rule(0);
        let others = [self.last_congruence(&derivation), self.product(axiom), self.assigned_cell(axiom)];
        std::iter::once(self.which_axiom(&derivation)).chain(others.into_iter().flatten()).collect()
    }

    /// A congruence applies too, so none is a choice.
    fn which_axiom(self, derivation: &Derivation) -> Question {
        let axiom = derivation.rule(0);
        let mut question =
            Question::plain(Topic::Rule, "Which rule applies to the next redex?", axiom.name());
        let other_case = match axiom {
            Rule::IfFalse => Some(Rule::IfTrue),
            Rule::MatchNil => Some(Rule::MatchCons),
            Rule::MatchNothing => Some(Rule::MatchJust),
            Rule::TryValue => Some(Rule::TryRaise),
            Rule::TryRaise => Some(Rule::TryValue),
            _ => axiom.alternative(),
        };
        if let Some(other) = other_case {
            question.slip(other.name(), "That is the rule for the other case.");
        }
        for level in (1..derivation.height()).rev() {
            let expr = &self.program.tree[derivation.place(level).expr];
            if let Some(outer) = rules_for(expr).find(|rule| rule.is_axiom()).map(Rule::name) {
                question.slip(outer, format_args!("{outer} must wait until what it needs is a value."));
            }
        }
        if let Some(after) = self.state.stepped(self.program)
            && let Some(later) = (View { state: &after, ..self }).axiom().filter(|rule| rule.is_axiom())
        {
            question.slip(later.name(), "That one comes a step later.");
        }
        for other in [Rule::Op, Rule::Let, Rule::Deref, Rule::Seq] {
            question.slip(
                other.name(),
                format_args!("The redex is {}, which is not of that form.", self.redex_text()),
            );
        }
        question
    }

    fn last_congruence(self, derivation: &Derivation) -> Option<Question> {
        let root = derivation.height().checked_sub(1).filter(|&root| root > 0)?;
        let asks = "Which rule concludes the derivation of the next step, for the whole term?";
        let mut question = Question::plain(Topic::Rule, asks, derivation.rule(root).name());
        question.reason = Some(format!(
            "The step is by {}, inside a part of the term, and {} carries it to the whole.",
            derivation.rule(0).name(),
            question.answer
        ));
        for rule in rules_for(&self.program.tree[derivation.place(root).expr]) {
            let reason = match rule.is_axiom() {
                true => "That needs values, and a part of the term is not one yet.",
                false => "The step is in the leftmost part that is not a value.",
            };
            question.slip(rule.name(), reason);
        }
        question.slip(derivation.rule(0).name(), "That is the axiom, with which the derivation begins.");
        for level in (1..root).rev() {
            question.slip(derivation.rule(level).name(), "That is used higher up, for a part of the term.");
        }
        Some(question)
    }

    fn redex_text(self) -> Styled {
        let terms = self.terms();
        terms.shortened(Term::Level(terms.levels.len().saturating_sub(1)), 2 * VALUE_COLUMNS)
    }

    fn choice(self, value: Word) -> String {
        self.show(value, Given::BRIEF).into_text()
    }

    /// What a redex becomes, where that is a value.
    fn product(self, axiom: Rule) -> Option<Question> {
        let operands = self.operands();
        let first = *operands.first()?;
        let state = self.state.after_axiom(self.program)?;
        let result = state.result_of(self.redex()?);
        let answer =
            result.map_or_else(|| "()".to_owned(), |result| View { state: &state, ..self }.choice(result));
        let redex = self.redex_text();
        let mut question = Question::about("What does ", &redex, " become in this step?", answer);
        match (axiom, &self.program.tree[self.place().expr]) {
            (Rule::Op, &Expr::Binary(operator, ..)) => add_operator_slips(&mut question, operator, &operands),
            (Rule::Not, _) => {}
            (Rule::Deref, _) => {
                question.slip(
                    self.choice(first),
                    "That is the location, and ! gives what the store holds there.",
                );
                for cell in (0..self.state.store_len().min(Given::FIRST_ROWS)).map(Location) {
                    question.slip(self.choice(self.state.held(cell)?), "That is what another cell holds.");
                }
            }
            (Rule::New, _) if self.state.store_len() <= Given::FIRST_ROWS => {
                question.slip(
                    self.choice(first),
                    "The value goes in a new cell, and the term becomes its location.",
                );
                if let Some(last) = self.state.store_len().checked_sub(1) {
                    question.slip(
                        self.choice(Location(last).word()),
                        "That cell is in use, and new makes another.",
                    );
                }
            }
            (Rule::Atr | Rule::Print, _) => {
                for &operand in operands.iter().rev() {
                    question.slip(self.choice(operand), "It is done for its effect, and its value is ().");
                }
                question.slip("nothing: it is removed", "A step always leaves a term. This one leaves ().");
            }
            _ => return None,
        }
        if let Some(holds) = result.and_then(Word::as_bool).filter(|_| axiom != Rule::Deref) {
            question.slip(!holds, format_args!("{redex} is {holds}."));
        }
        question.slip("()", "Only a term that is done for its effect becomes ().");
        for &operand in &operands {
            question.slip(
                self.choice(operand),
                "That is only an operand. The whole redex is replaced by its result.",
            );
        }
        question.if_exact().filter(|_| !redex.text().contains(['…', '≈']))
    }

    fn assigned_cell(self, axiom: Rule) -> Option<Question> {
        let (Rule::Atr, &[cell, value]) = (axiom, &self.operands()[..]) else { return None };
        let mut question = Question::held_by(self.choice(cell), self.choice(value));
        question
            .slip(
                self.choice(self.contents(cell)),
                "That is its old value. Both sides of := are values, so it is written now.",
            )
            .slip("()", "That is what the assignment becomes, and not what it stores.")
            .slip(self.choice(cell), "That is the cell's location, and not what it holds.");
        question.if_exact()
    }
}

/// The congruences of a form of term, and then its axiom.
fn rules_for(expr: &Expr) -> impl Iterator<Item = Rule> {
    (0..).map(|done| Rule::of(expr, done)).take_while(|&rule| rule != Rule::Free)
}

fn add_operator_slips(question: &mut Question, operator: Operator, operands: &[Word]) {
    let numbers: Vec<_> = operands.iter().filter_map(|operand| operand.as_small()).collect();
    let (Operator::Arithmetic(operation), &[left, right]) = (operator, &numbers[..]) else { return };
    let confused = match operation {
        Arithmetic::Divide => {
            Arithmetic::Remainder.on_words(left, right).map(|it| (it, "That is the remainder."))
        }
        Arithmetic::Remainder => {
            Arithmetic::Divide.on_words(left, right).map(|it| (it, "That is the quotient."))
        }
        _ => None,
    };
    let swapped = operation.on_words(right, left).map(|it| (it, "The operands keep their order."));
    for (wrong, reason) in swapped.into_iter().chain(confused) {
        question.slip(wrong, reason);
    }
}
