//! Chooses the operation for an operator and its type.

use super::Translator;
use super::jumps::Test;
use crate::lang::ezl::run::fast::ops::{Op, Operand, Register};
use crate::lang::ezl::syntax::{Binary, Scalar, Unary, Value};
use crate::machine::Comparison;

impl Translator<'_> {
    pub(super) fn binary(&mut self, operator: Binary, of: Scalar) {
        let mut right = self.pop();
        let mut left = self.pop();
        if let (Operand::Constant(a), Operand::Constant(b)) = (left.operand, right.operand)
            && let Ok(result) = operator.apply(Value { of, bits: a }, Value { of, bits: b })
        {
            return self.push(Operand::Constant(result.bits));
        }
        let commutes = of.is_integer() && matches!(operator, Binary::Add | Binary::Mul | Binary::And);
        if commutes && matches!(left.operand, Operand::Constant(_)) {
            std::mem::swap(&mut left, &mut right);
        }
        let a = self.register(left);
        if let Operand::Constant(bits) = right.operand
            && with_constant(operator, of, 0, a, bits).is_some()
        {
            return self.produce(|to| with_constant(operator, of, to, a, bits).unwrap_or(Op::Leave));
        }
        let b = self.register(right);
        self.produce(|to| {
            with_registers(operator, of).map_or(Op::Binary(to, a, b, operator, of), |op| op(to, a, b))
        });
    }

    pub(super) fn unary(&mut self, operation: Unary, of: Scalar) {
        if matches!(operation, Unary::Inc | Unary::Dec) && of == of.promoted() {
            self.push(Operand::Constant(Value::int(operation.amount()).convert(of).bits));
            return self.binary(Binary::Add, of);
        }
        match self.pop().operand {
            Operand::Constant(bits) => self.push(Operand::Constant(operation.apply(Value { of, bits }).bits)),
            Operand::Register(a)
                if operation == Unary::Not && of == Scalar::Bool && self.at_conditional_jump() =>
            {
                self.conditional_jump(Test::of_longs(a, Comparison::Equal, Operand::Constant(0)));
            }
            Operand::Register(a) => self.produce(|to| Op::Unary(to, a, operation, of)),
        }
    }

    pub(super) fn convert(&mut self, of: Scalar, wanted: Scalar) {
        if of.converts_freely_to(wanted) {
            return;
        }
        match self.pop().operand {
            Operand::Constant(bits) => {
                self.push(Operand::Constant(self.program.dialect.convert(Value { of, bits }, wanted).bits))
            }
            Operand::Register(a) => self.produce(|to| match wanted {
                Scalar::Double if of.is_integer() && of != Scalar::ULong => Op::LongToDouble(to, a),
                Scalar::Int if !of.is_floating() => Op::LongToInt(to, a),
                Scalar::Float if of.is_integer() && of != Scalar::ULong => Op::LongToFloat(to, a),
                Scalar::Double if of == Scalar::Float => Op::FloatToDouble(to, a),
                Scalar::Float if of == Scalar::Double => Op::DoubleToFloat(to, a),
                _ if of.is_integer() && wanted.is_integer() && wanted != Scalar::Bool => {
                    Op::Wrap(to, a, wanted)
                }
                _ => Op::Convert(to, a, of, wanted),
            }),
        }
    }
}

fn with_constant(operator: Binary, of: Scalar, to: Register, a: Register, bits: u64) -> Option<Op> {
    use Scalar::{Int, Long, UInt, ULong};
    let (int, long) = (bits as i32, bits as i64);
    Some(match (operator, of) {
        (Binary::Add, Int) => Op::AddIntBy(to, a, int),
        (Binary::Sub, Int) => Op::AddIntBy(to, a, int.wrapping_neg()),
        (Binary::Mul, Int) => Op::MulIntBy(to, a, int),
        (Binary::Div, Int) => Op::DivIntBy(to, a, int),
        (Binary::Mod, Int) => Op::ModIntBy(to, a, int),
        (Binary::Shl, Int) if bits < 32 => Op::MulIntBy(to, a, 1 << bits),
        (Binary::Add, Long | ULong) => Op::AddLongBy(to, a, long),
        (Binary::Sub, Long | ULong) => Op::AddLongBy(to, a, long.wrapping_neg()),
        (Binary::Mul, Long | ULong) => Op::MulLongBy(to, a, long),
        (Binary::Div, Long | UInt) => Op::DivLongBy(to, a, long),
        (Binary::Mod, Long | UInt) => Op::ModLongBy(to, a, long),
        (Binary::Shl, Long | ULong) if bits < 64 => Op::MulLongBy(to, a, 1 << bits),
        (Binary::Shr, Int | UInt | Long) if bits < (8 * of.size()).into() => {
            Op::ShiftRightBy(to, a, bits as u32)
        }
        (Binary::And, _) => Op::AndWith(to, a, bits),
        _ => return None,
    })
}

fn with_registers(operator: Binary, of: Scalar) -> Option<fn(Register, Register, Register) -> Op> {
    use Scalar::{Double, Float, Int, Long, UInt, ULong};
    Some(match (operator, of) {
        (Binary::Add, Int) => Op::AddInt,
        (Binary::Sub, Int) => Op::SubInt,
        (Binary::Mul, Int) => Op::MulInt,
        (Binary::Div, Int) => Op::DivInt,
        (Binary::Mod, Int) => Op::ModInt,
        (Binary::Add, Long | ULong) => Op::AddLong,
        (Binary::Sub, Long | ULong) => Op::SubLong,
        (Binary::Mul, Long | ULong) => Op::MulLong,
        (Binary::Div, Long | UInt) => Op::DivLong,
        (Binary::Mod, Long | UInt) => Op::ModLong,
        (Binary::Add, UInt) => Op::AddUnsigned,
        (Binary::Sub, UInt) => Op::SubUnsigned,
        (Binary::Mul, UInt) => Op::MulUnsigned,
        (Binary::And, _) => Op::And,
        (Binary::Or, _) => Op::Or,
        (Binary::Xor, _) => Op::Xor,
        (Binary::Add, Float) => Op::AddFloat,
        (Binary::Sub, Float) => Op::SubFloat,
        (Binary::Mul, Float) => Op::MulFloat,
        (Binary::Div, Float) => Op::DivFloat,
        (Binary::Add, Double) => Op::AddDouble,
        (Binary::Sub, Double) => Op::SubDouble,
        (Binary::Mul, Double) => Op::MulDouble,
        (Binary::Div, Double) => Op::DivDouble,
        _ => return None,
    })
}
