//! Questions about the next quadruple, with the classic slips for wrong choices.

mod operands;

use super::View;
use super::listing::{label_name, quad_text};
use super::notation::entry;
use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::code::{LabelId, Quad};
use crate::lang::ezl::check::scopes::VariableId;
use crate::lang::ezl::syntax::Scalar;
use crate::machine::{Given, Pane, Question, Row, Styled, Tone, Topic};

const BRACES: [&str; 2] = ["{", "}"];

impl View<'_> {
    pub fn given(self) -> Vec<Given> {
        let quad = match self.quad() {
            Some(_) => quad_text(self.program, self.state.pc),
            None => Styled::new(Tone::Plain, "none"),
        };
        let operands = Pane::new(self.operand_count(), |depth, _| {
            let mut text = self.operand_text(depth);
            if let Some(value) = self.operand(depth).filter(|value| value.of != Scalar::Pointer) {
                text.push(Tone::Comment, format_args!(" ({})", value.of));
            }
            Some(Row { needed: depth < self.consumed(), ..text.into() })
        });
        let mut given = vec![
            Given { names_the_rule: true, ..Given::new("Quadruple", quad) },
            Given::of_pane("Operands", &operands, ["[", "]"]),
        ];
        let locals: Vec<_> = self.locals(self.here()).collect();
        for (title, variables) in [("Locals", locals), ("Globals", self.globals().collect())] {
            if !variables.is_empty() {
                given.push(Given::of_pane(title, &self.variables_pane(&variables), BRACES));
            }
        }
        given.extend(self.pointed_object().map(|text| Given::new("Pointed at", text)));
        given
    }

    fn variables_pane<'a>(&'a self, variables: &'a [VariableId]) -> Pane<'a> {
        Pane::new(variables.len(), move |index, room| {
            let item = self.variable_item(*variables.get(index)?, self.here());
            let text = entry(Styled::new(Tone::Name, &item.name), room, |room| item.text(room));
            Some(Row { needed: item.cell == self.used(), ..text.into() })
        })
    }

    /// What the next step loads from or stores in, whole.
    fn pointed_object(self) -> Option<Styled> {
        let (Quad::Load(_) | Quad::Store(_)) = self.quad()? else { return None };
        let object = self.whole(Address(self.operand(0)?.bits))?;
        Some(entry(Styled::new(Tone::Name, object.name), Given::FULL, |room| {
            self.show_spot(&object.spot, room)
        }))
    }

    pub fn questions(self) -> Vec<Question> {
        let (Some(quad), Some((state, _))) = (self.quad(), self.stepped()) else { return Vec::new() };
        let after = View { state: &state, ..self };
        let mut questions = Vec::from_iter(self.typed_rule(quad));
        questions.extend(match quad {
            Quad::JumpIfZero(_, label) | Quad::JumpIfNotZero(_, label) => self.branch(quad, label),
            Quad::Write(_) | Quad::Store(_) => self.written_cell(quad, after),
            _ => self.top_of_operands(quad, after),
        });
        if questions.is_empty() {
            questions.extend(self.operand_count_after(quad, after));
        }
        questions
    }

    /// The listing decides the family, so what is left to work out is the type.
    fn typed_rule(self, quad: Quad) -> Option<Question> {
        let (Quad::Binary(_, of) | Quad::Unary(_, of)) = quad else { return None };
        if of == Scalar::Pointer || self.operand(0)?.of != of {
            return None;
        }
        let rule = &self.program.rules.all[self.program.rules.at(self.state.pc).0].name;
        let (family, _) = rule.split_once('_')?;
        let mut asks = Styled::new(Tone::Plain, "The next quadruple is of the family ");
        asks.push(Tone::Keyword, family).plain(". Which rule applies?");
        let mut question = Question::new(Topic::Rule, asks, rule);
        for other in [Scalar::Int, Scalar::Float, Scalar::Bool, Scalar::Char] {
            let reason = format!(
                "The suffix is the type of the operands, which is {of}, whatever becomes of the result."
            );
            question.slip(format_args!("{family}_{}", other.suffix()), reason);
        }
        Some(question)
    }

    fn branch(self, quad: Quad, label: LabelId) -> Option<Question> {
        let value = self.operand(0)?;
        let is_on_zero = matches!(quad, Quad::JumpIfZero(..));
        let jumps = value.is_true() != is_on_zero;
        let label = label_name(self.program, label);
        let choice = |jumps: bool, verb: &str| match jumps {
            true => format!("{verb} S₁, and jumps to {label}"),
            false => format!("{verb} S₁, and does not jump"),
        };
        let direction = format!(
            "{}, and {} {} as zero.",
            if is_on_zero { "JZ jumps on zero" } else { "JNZ jumps on anything but zero" },
            if value.of == Scalar::Pointer && value.is_true() {
                "an address".to_owned()
            } else {
                value.to_string()
            },
            if value.is_true() { "does not count" } else { "counts" },
        );
        let mut question = Question::plain(Topic::Effect, "What does this step do?", choice(jumps, "pops"));
        question
            .slip(choice(!jumps, "pops"), &direction)
            .slip(choice(jumps, "keeps"), "The condition is popped, whether or not the jump is taken.")
            .slip(choice(!jumps, "keeps"), direction + " The condition is always popped.");
        Some(question)
    }

    fn written_cell(self, quad: Quad, after: View) -> Option<Question> {
        let (name, old, new) = match quad {
            Quad::Write(variable) => {
                let [old, new] =
                    [self, after].map(|view| view.variable_item(variable, view.here()).text(Given::BRIEF));
                (self.program.symbols.variables[variable].label(), old, new)
            }
            Quad::Store(of) => {
                let address = self.operand(0)?;
                let [old, new] = [self, after].map(|view| view.loaded(Address(address.bits), of));
                (self.place_name(address, Some(of)), old, new)
            }
            _ => return None,
        };
        // A pointer is written by what it points at, and that depends on its type.
        let stored = usize::from(matches!(quad, Quad::Store(_)));
        if new.text() != self.operand_text(stored).text() {
            return None;
        }
        let mut question = Question::held_by(name, new);
        question.slip(old, "This step writes it, so it does not stay as it was.");
        if stored == 1 {
            question.slip(self.operand_text(0), "S₁ says where to store. What is stored is S₂.");
        }
        for depth in (stored + 1..self.operand_count()).take(2) {
            question
                .slip(self.operand_text(depth), "That lies lower in Operands, which is written top first.");
        }
        question.slip('?', "A cell that has been written is no longer unset.");
        question.slip(0, "A cell gets the value that is popped, and is never cleared.");
        question.if_exact()
    }

    fn loaded(self, address: Address, of: Scalar) -> Styled {
        self.state
            .memory()
            .load(address, of)
            .map_or_else(|_| super::notation::unset(), |it| self.show(it, None))
    }
}
