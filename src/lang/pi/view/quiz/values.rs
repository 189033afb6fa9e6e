//! What a step leaves on top of V.

use super::Transition;
use crate::lang::common::Ident;
use crate::lang::pi::check::{Control, Rule};
use crate::lang::pi::run::{Value, element, operate};
use crate::lang::pi::syntax::{Operator, Term, TermId};
use crate::machine::Question;

impl Transition<'_> {
    pub(super) fn top_of_values(self) -> Option<Question> {
        let Transition { before, after } = self;
        let (top, term) = self.top()?;
        let pushed = after.state.values.peek(0)?;
        let mut question = Question::top_of("Values", after.choice(pushed));
        if self.is_term() {
            self.add_term_slips(&mut question, top.term(), term)?;
        } else if let Control::Opcode(_) = top {
            self.add_opcode_slips(&mut question, term)?;
        } else {
            return None;
        }

        let consumed = before.state.consumed(before.program);
        for operand in before.state.operands(consumed) {
            question.slip(before.choice(operand), "This step pops that, and pushes its result instead.");
        }
        let kept = before.state.values.peek(consumed);
        question.slip(
            kept.map_or_else(|| "nothing".to_owned(), |kept| before.choice(kept)),
            "This step pushes something on Values.",
        );
        if matches!(pushed, Value::Term(_)) { Some(question) } else { question.if_exact() }
    }

    /// `None` for a term that pushes nothing.
    fn add_term_slips(self, question: &mut Question, id: TermId, term: &Term) -> Option<()> {
        let view = self.before;
        let store = &view.state.store;
        let name = |w: Ident| &view.program.terms.names[w.name];
        let bound = |w| view.state.bound(view.program, id, w).ok();
        let held = |w| Some(view.choice(store.read(bound(w)?).ok()?));
        match *term {
            Term::Num(_) | Term::Boo(_) => question
                .slip(self.term(id), "The term stays behind. Its value goes on Values.")
                .slip(format_args!("Loc({})", store.next_number), "Only #REF makes a cell."),
            Term::Id(w) => question
                .slip(view.choice(bound(w)?), "Id goes on from the location to what Memory holds there.")
                .slip(name(w), "Id pushes a name's value. Only Assign and Bind push the name."),
            Term::DeRef(w) => question
                .slip(held(w)?, "DeRef is &: it pushes the location, and does not look into Memory.")
                .slip(name(w), "DeRef looks the name up in the Environment."),
            Term::ValRef(w) => question
                .slip(
                    held(w)?,
                    "That is the pointer. ValRef is *: it goes on to the cell that is pointed at.",
                )
                .slip(
                    view.choice(bound(w)?),
                    "That is where the pointer is kept. ValRef looks into Memory twice.",
                ),
            Term::Assign(w, x) | Term::AssignIndex(w, _, x) => question
                .slip(held(w)?, "The old value is of no use to an assignment, which pushes the name.")
                .slip(view.choice(bound(w)?), "The name is looked up only when the value is stored.")
                .slip(self.term(x), "The expression goes on Control, to be evaluated."),
            Term::Bind(_, x) => question
                .slip(self.term(x), "The expression goes on Control, to be evaluated.")
                .slip("#BIND", "An opcode goes on Control."),
            Term::Loop(condition, body) | Term::Cond(condition, body, _) => question
                .slip(self.term(condition), "The condition goes on Control, to be evaluated.")
                .slip(self.term(body), "The whole command is set aside, and not only this part.")
                .slip(Rule::opcode_of(term)?.name(), "An opcode goes on Control."),
            Term::Blk(..) => question
                .slip(
                    view.choice(&Value::Env(view.state.env.current())),
                    "The Environment is saved later, by #BLKDEC.",
                )
                .slip("Locs{}", "Locs becomes empty, but what is saved is the old one.")
                .slip("#BLKCMD", "An opcode goes on Control."),
            _ => return None,
        };
        Some(())
    }

    /// `None` for an opcode that pushes nothing.
    fn add_opcode_slips(self, question: &mut Question, term: &Term) -> Option<()> {
        let Transition { before, after } = self;
        let operand = |depth| before.state.values.peek(depth);
        match *term {
            Term::Binary(operator, ..) => {
                self.add_operator_slips(question, operator, operand(1)?, operand(0)?)
            }
            Term::Not(_) => _ = question.slip(before.choice(operand(0)?), "#NOT pushes the opposite."),
            Term::Ref(_) => {
                // No number is used twice, so after a cell is freed the state does not show which is next.
                let store = &before.state.store;
                if store.cells.peek(0).map_or(0, |cell| cell.location.number + 1) != store.next_number {
                    return None;
                }
                question.slip(
                    before.choice(operand(0)?),
                    "The value goes in a new cell, whose location is pushed.",
                );
                if let Some(cell) = before.state.store.cells.peek(0) {
                    question.slip(
                        before.choice(&Value::Loc(cell.location)),
                        "That cell is in use, and #REF makes a new one.",
                    );
                }
            }
            Term::Bind(w, _) => {
                let name = &before.program.terms.names[w.name];
                let alone = format!("Env{{{name}: {}}}", before.choice(operand(0)?));
                question.slip(alone, "#BIND adds its pair to the environment that is under its operands.");
                if let Ok(held) = before.state.store.read(operand(0)?) {
                    let with_value = format!("Env{{{name}: {}}}", before.choice(held));
                    question
                        .slip(with_value, "The name is bound to the location, and not to what that holds.");
                }
            }
            Term::Blk(..) => {
                let new = after.choice(&Value::Env(after.state.env.current()));
                question
                    .slip(new, "That is the new Environment. What is saved, for #BLKCMD, is the old one.");
            }
            Term::Size(_) => {
                if let &Value::Small(length) = after.state.values.peek(0)? {
                    question.slip(length - 1, "That is the last index. The length is one more.");
                }
            }
            Term::List(ref elements) => {
                let reversed = (0..elements.len()).filter_map(operand).cloned().collect();
                question.slip(before.choice(&Value::List(reversed)), "The last element is the one on top.");
            }
            _ => return None,
        }
        Some(())
    }

    fn add_operator_slips(self, question: &mut Question, operator: Operator, left: &Value, right: &Value) {
        let view = self.before;
        let result = |left, right| operate(operator, left, right).ok();
        if let Some(swapped) = result(right, left) {
            question
                .slip(view.choice(&swapped), "The top of Values is the right operand, and not the left one.");
        }
        match (operator, left, right) {
            (Operator::Div, &Value::Small(a), &Value::Small(b)) => {
                if let Some(remainder) = a.checked_rem(b).filter(|&remainder| remainder != 0) {
                    let away = a / b + a.signum() * b.signum();
                    question.slip(away, "Division truncates toward zero.");
                    question.slip(remainder, "That is the remainder, and #DIV pushes the quotient.");
                }
            }
            (Operator::Index, _, &Value::Small(index)) => {
                if let Ok(earlier) = element(left, &Value::Small(index - 1)) {
                    question.slip(view.choice(earlier), "Elements are counted from 0.");
                }
            }
            _ => {}
        }
        if let Some(Value::Bool(holds)) = result(left, right) {
            let reason = format!(
                "{} {} {} is {}.",
                view.choice(left),
                operator.symbol(),
                view.choice(right),
                question.answer
            );
            question.slip(view.choice(&Value::Bool(!holds)), reason);
        }
    }
}
