//! Which rule applies, and what it leaves on top of C.

use super::Transition;
use crate::lang::pi::check::{Control, Rule};
use crate::lang::pi::run::truth;
use crate::lang::pi::syntax::{Term, TermId};
use crate::machine::{Given, Question, Topic};

const TOP_FIRST: &str = "That lies lower in Control, which is written top first.";

impl<'a> Transition<'a> {
    pub(super) fn top(self) -> Option<(Control, &'a Term)> {
        let top = *self.before.state.control.peek(0)?;
        Some((top, &self.before.program.terms[top.term()]))
    }

    pub(super) fn is_term(self) -> bool {
        matches!(self.top(), Some((Control::Term(_) | Control::Repeat(_), _)))
    }

    /// How many items the step puts on C.
    pub(super) fn scheduled(self) -> usize {
        (self.after.state.control.len() + 1).saturating_sub(self.before.state.control.len())
    }

    fn item(self, item: Control) -> String {
        self.before.show_control(item, Given::BRIEF).into_text()
    }

    pub(super) fn term(self, id: TermId) -> String {
        self.item(Control::Term(id))
    }

    pub(super) fn rule(self) -> Option<Question> {
        let terms = &self.before.program.terms;
        let (top, term) = self.top()?;
        let rule = top.rule(terms)?.name();
        let mut question = Question::plain(Topic::Rule, "Which rule applies?", rule);
        if self.is_term() {
            if let Some(opcode) = Rule::opcode_of(term).map(Rule::name) {
                question.slip(opcode, format_args!("{opcode} is not in Control yet: {rule} puts it there."));
            }
            for part in term.children() {
                let inner = Rule::of_term(&terms[part]).name();
                question.slip(
                    inner,
                    format_args!("Only the outermost constructor counts, and {inner} is inside {rule}."),
                );
            }
        } else if let Control::Opcode(_) = top {
            let earlier = Rule::of_term(term).name();
            question.slip(earlier, format_args!("{earlier} has been taken apart already, and left {rule}."));
        }
        for depth in 1..Given::FIRST_ROWS {
            if let Some(lower) = self.before.state.control.peek(depth).and_then(|item| item.rule(terms)) {
                question.slip(lower.name(), TOP_FIRST);
            }
        }
        for other in [Rule::Nop, Rule::Id, Rule::CSeq, Rule::BlkCmdOp].map(Rule::name) {
            question.slip(other, format_args!("The item on top of Control decides, and it is no {other}."));
        }
        Some(question)
    }

    pub(super) fn top_of_control(self) -> Option<Question> {
        let (top, term) = self.top()?;
        let next = self.after.state.control.peek(0);
        let answer = next.map_or_else(|| "nothing".to_owned(), |&next| self.item(next));
        let below =
            self.before.state.control.peek(1).map_or_else(|| "nothing".to_owned(), |&it| self.item(it));
        let mut question = Question::top_of("Control", answer);
        let holds = || truth(self.before.state.values.peek(0)?).ok();
        match (top, term) {
            (Control::Opcode(id), &Term::Loop(condition, _)) if holds()? => question
                .slip(self.term(id), "The loop comes round again only after its body.")
                .slip(below, "The condition is True, so the loop is not over.")
                .slip(self.term(condition), "The condition has just been evaluated, and is True."),
            (Control::Opcode(id), &Term::Loop(condition, body)) => question
                .slip(self.term(body), "The condition is False, so the body does not run.")
                .slip(self.term(id), "The condition is False, so the loop is dropped.")
                .slip(self.term(condition), "The condition has just been evaluated, and is False."),
            (Control::Opcode(id), &Term::Cond(_, then, otherwise)) => question
                .slip(self.term(otherwise), "True chooses the first branch.")
                .slip(self.term(then), "False chooses the second branch.")
                .slip(below, "One branch always goes on Control, even if it is Nop.")
                .slip(self.term(id), "The Cond is popped from Values, and only a branch goes on Control."),
            _ if self.is_term() && self.scheduled() > 0 => {
                self.add_unpacking_slips(&mut question, term);
                question.slip(below, "A term is not dropped: its parts take its place in Control.")
            }
            _ => return None,
        };
        Some(question)
    }

    fn add_unpacking_slips(self, question: &mut Question, term: &Term) {
        let program = self.before.program;
        let control = &self.after.state.control;
        match *term {
            Term::Assign(w, _) | Term::Bind(w, _) | Term::AssignIndex(w, ..) => {
                let name = &program.terms.names[w.name];
                question.slip(
                    format_args!("Id({name})"),
                    "The name is not evaluated. It goes on Values as it is.",
                );
            }
            Term::Loop(_, body) | Term::Cond(_, body, _) => {
                question.slip(self.term(body), "The condition is evaluated first.");
            }
            _ => {}
        }
        for &later in (1..self.scheduled()).filter_map(|depth| control.peek(depth)) {
            let reason = match (later, term) {
                (Control::Term(_), Term::Binary(..)) => "The left operand is evaluated first.",
                (Control::Term(_), Term::Call(..) | Term::Apply(..)) => {
                    "The last argument is evaluated first."
                }
                (Control::Term(_), Term::Blk(..)) => "A block's declarations come before its body.",
                (Control::Term(_), _) => "The parts run from left to right, so the first is on top.",
                _ => "An opcode waits below the terms whose results it needs.",
            };
            question.slip(self.item(later), reason);
        }
        if let Some(&Control::Term(first)) = control.peek(0)
            && let Some(&inner) = program.terms[first].children().first()
        {
            question.slip(self.term(inner), "One step takes apart only the outermost constructor.");
        }
    }
}
