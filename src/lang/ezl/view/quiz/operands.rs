//! What a step does to the operand stack.

use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::code::Quad;
use crate::lang::ezl::check::library::Routine;
use crate::lang::ezl::syntax::{Binary, Scalar, Unary, Value};
use crate::lang::ezl::view::View;
use crate::machine::{Given, Question, Topic};

impl View<'_> {
    pub(super) fn top_of_operands(self, quad: Quad, after: View) -> Option<Question> {
        let result = after.operand(0)?;
        let mut question = Question::top_of("Operands", after.operand_text(0));
        match quad {
            Quad::Read(variable) if result.of != Scalar::Pointer => {
                let name = self.program.symbols.variables[variable].label();
                question.slip(&name, "PUSH pushes a variable's value, and not its name.");
                question.slip(format_args!("→ {name}"), "Only ADDR pushes an address.");
                for other in self.locals(self.here()).take(Given::FIRST_ROWS) {
                    let item = self.variable_item(other, self.here());
                    question
                        .slip(item.text(Given::BRIEF), format_args!("That is the value of {}.", item.name));
                }
            }
            Quad::Binary(operator, of) if of != Scalar::Pointer => {
                add_binary_slips(&mut question, operator, self.operand(1)?, self.operand(0)?, result);
            }
            Quad::Unary(operator, _) => {
                let operand = self.operand(0)?;
                let meanings = [(Unary::Neg, "NEG"), (Unary::Inc, "INC"), (Unary::Dec, "DEC")];
                for (other, name) in meanings.into_iter().filter(|_| operand.of != Scalar::Bool) {
                    question.slip(other.apply(operand), format_args!("That is what {name} would push."));
                }
                if operator == Unary::Not && operand.of != Scalar::Bool {
                    question.slip(u8::from(!operand.is_true()), "On an integer, NOT flips every bit.");
                }
            }
            Quad::Convert(from, to) if from != Scalar::Pointer && to != Scalar::Pointer => {
                let operand = self.operand(0)?;
                question.slip(
                    operand,
                    format_args!("That is a value of type {from}, and it becomes one of type {to}."),
                );
                if from.is_floating() && to.is_integer() && to != Scalar::Bool {
                    let number = operand.as_double();
                    let away = Value::double(number.trunc() + number.signum()).convert(to);
                    question.slip(away, "A conversion does not round: it drops the fraction.");
                }
                question.slip(
                    Value::new(to, 0),
                    "A conversion keeps as much of the value as the new type can hold.",
                );
                question.slip(
                    Value::int(1).convert(to),
                    "A conversion keeps as much of the value as the new type can hold.",
                );
            }
            // The first element's address is written as the array's.
            Quad::Index(stride) if self.operand(0)?.bits != 0 => {
                for (elements, reason) in
                    [(-1, "Elements are counted from 0."), (1, "The address moves by S₁ elements exactly.")]
                {
                    let bits = result.bits.wrapping_add_signed(stride.wrapping_mul(elements));
                    let choice = self.show(Value { bits, ..result }, None);
                    if !choice.text().ends_with("outside") {
                        question.slip(choice, reason);
                    }
                }
            }
            Quad::Load(of) if of != Scalar::Pointer && !self.pointed_object()?.text().contains('…') => {
                let address = self.operand(0)?;
                question
                    .slip(self.operand_text(0), "LOAD pops the address, and pushes what is stored there.");
                for bytes in [-i64::from(of.size()), of.size().into()] {
                    let bits = address.bits.wrapping_add_signed(bytes);
                    if let Ok(neighbour) = self.state.memory().load(Address(bits), of) {
                        question.slip(neighbour, "That is what lies beside it in memory.");
                    }
                }
            }
            _ => return None,
        }
        for depth in 0..self.operand_count().min(self.consumed() + 1) {
            let reason = match depth < self.consumed() {
                true => "This step pops that, and pushes its result instead.",
                false => "This step pushes something above that.",
            };
            question.slip(self.operand_text(depth), reason);
        }
        question.if_exact()
    }

    pub(super) fn operand_count_after(self, quad: Quad, after: View) -> Option<Question> {
        let reason = match quad {
            Quad::Push(_) | Quad::Read(_) | Quad::AddressOf { .. } | Quad::Static(_) => {
                "It pushes one operand, and pops none."
            }
            Quad::Write(_) | Quad::Discard(_) => "It pops one operand, and pushes none.",
            Quad::Store(_) | Quad::Copy(_) => "It pops two operands, and pushes none.",
            Quad::Field { .. } | Quad::Load(_) | Quad::Convert(..) => {
                "It pops one operand, and pushes another."
            }
            Quad::Call(_) | Quad::Proc(_) => {
                "The arguments stay on the stack until the function pops them itself."
            }
            Quad::Return if after.quad().is_some() => {
                "RET leaves the stack as it is, with any result on top."
            }
            Quad::Jump(_) => "JMP needs no condition, so it pops nothing.",
            Quad::Allocate { size: Some(_), .. } => "ALLOC makes an object, and pushes nothing.",
            Quad::Library(call)
                if let call = &self.program.symbols.calls[call]
                    && matches!(call.builtin.routine, Routine::Stdio(_))
                    && call.format.is_some()
                    && call.scanned.is_empty() =>
            {
                "A built-in is one step: it pops its arguments, and pushes its result."
            }
            _ => return None,
        };
        let [before, count] = [self, after].map(View::operand_count);
        if before > Given::FIRST_ROWS {
            return None;
        }
        let asks = "How many items will Operands have after this step?";
        let mut question = Question::plain(Topic::Effect, asks, count);
        for wrong in [before, count.saturating_sub(1), count + 1, count + 2, count + 3] {
            question.slip(wrong, reason);
        }
        let is_tricky = before > 0 && matches!(quad, Quad::Call(_) | Quad::Return | Quad::Library(_));
        Some(if is_tricky { question } else { question.easy() })
    }
}

fn add_binary_slips(question: &mut Question, operator: Binary, left: Value, right: Value, result: Value) {
    if let Ok(swapped) = operator.apply(right, left) {
        question.slip(swapped, "S₁, the top of Operands, is the right operand, and not the left one.");
    }
    let other = |other: Binary| other.apply(left, right).ok();
    match operator {
        Binary::Div if left.of.is_integer() => {
            let exact = left.as_double() / right.as_double();
            if exact.fract() != 0.0 {
                question.slip(
                    (exact * 100.0).round() / 100.0,
                    "Integers divide to an integer: the fraction is dropped.",
                );
                question.slip(
                    exact.trunc() + exact.signum(),
                    "Division does not round: it truncates toward zero.",
                );
            }
        }
        Binary::Div if result.as_double().is_finite() => {
            let whole = Value::double(result.as_double().trunc()).convert(result.of);
            question.slip(whole, "Only a division of integers drops the fraction.");
        }
        Binary::Mod if let Some(quotient) = other(Binary::Div) => {
            question.slip(quotient, "That is the quotient, and MOD pushes the remainder.");
        }
        Binary::Compare(_) => {
            question.slip(
                !result.is_true(),
                format_args!("S₂, which is {left}, is on the left, and S₁, which is {right}, on the right."),
            );
        }
        _ => {}
    }
}
