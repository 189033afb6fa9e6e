//! What the operators do to values.

use super::scalar::{Scalar, Value};
use crate::machine::Comparison;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    Compare(Comparison),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undefined {
    DivisionByZero,
    ShiftCount { count: i64, most: u32 },
}

impl std::fmt::Display for Undefined {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::DivisionByZero => f.write_str("division by zero"),
            Self::ShiftCount { count, most } => {
                write!(f, "a shift count must be from 0 to {most}, but this one is {count}")
            }
        }
    }
}

impl Binary {
    pub fn needs_integers(self) -> bool {
        matches!(self, Self::Mod | Self::And | Self::Or | Self::Xor | Self::Shl | Self::Shr)
    }

    /// What gives the same result with the operands exchanged.
    pub fn mirrored(self) -> Option<Binary> {
        Some(match self {
            Self::Sub | Self::Div | Self::Mod | Self::Shl | Self::Shr => return None,
            Self::Compare(Comparison::Less) => Self::Compare(Comparison::Greater),
            Self::Compare(Comparison::Greater) => Self::Compare(Comparison::Less),
            Self::Compare(Comparison::AtMost) => Self::Compare(Comparison::AtLeast),
            Self::Compare(Comparison::AtLeast) => Self::Compare(Comparison::AtMost),
            _ => self,
        })
    }

    /// The type that both operands are converted to.
    pub fn working_type(self, left: Scalar, right: Scalar) -> Scalar {
        if matches!(self, Self::Shl | Self::Shr) { left.promoted() } else { left.common(right) }
    }

    pub fn result_type(self, working: Scalar) -> Scalar {
        if matches!(self, Self::Compare(_)) { Scalar::Bool } else { working }
    }

    /// On two values of one type, which is at least as wide as an `int`.
    #[inline]
    pub fn apply(self, left: Value, right: Value) -> Result<Value, Undefined> {
        if left.of.is_floating() {
            return Ok(self.on_floats(left.as_double(), right.as_double(), left.of));
        }
        let (a, b) = (left.as_long(), right.as_long());
        let is_unsigned = left.of == Scalar::ULong;
        let most = 8 * left.of.size() - 1;
        let result = match self {
            Self::Add => a.wrapping_add(b),
            Self::Sub => a.wrapping_sub(b),
            Self::Mul => a.wrapping_mul(b),
            Self::Div | Self::Mod if b == 0 => return Err(Undefined::DivisionByZero),
            Self::Div if is_unsigned => (left.bits / right.bits) as i64,
            Self::Mod if is_unsigned => (left.bits % right.bits) as i64,
            Self::Div => a.wrapping_div(b),
            Self::Mod => a.wrapping_rem(b),
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::Shl | Self::Shr if right.bits > most.into() => {
                return Err(Undefined::ShiftCount { count: b, most });
            }
            Self::Shl => a << b,
            Self::Shr if is_unsigned => (left.bits >> b) as i64,
            Self::Shr => a >> b,
            Self::Compare(comparison) => {
                let order = if is_unsigned { left.bits.cmp(&right.bits) } else { a.cmp(&b) };
                return Ok(Value::bool(comparison.accepts(order)));
            }
        };
        Ok(Value::new(left.of, result as u64))
    }

    /// A `double` has over twice the digits of a `float`, so rounding twice does no harm.
    #[inline]
    fn on_floats(self, a: f64, b: f64, of: Scalar) -> Value {
        let result = match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Compare(comparison) => return Value::bool(Self::compare_floats(comparison, a, b)),
            _ => a / b,
        };
        Value::double(result).convert(of)
    }

    #[inline]
    pub fn compare_floats(comparison: Comparison, a: f64, b: f64) -> bool {
        a.partial_cmp(&b).map_or(comparison == Comparison::Unequal, |order| comparison.accepts(order))
    }
}

/// `Not` is logical on a bool and bitwise on an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Neg,
    Not,
    Inc,
    Dec,
}

impl Unary {
    /// What `Inc` or `Dec` adds.
    pub fn amount(self) -> i32 {
        if self == Self::Inc { 1 } else { -1 }
    }

    #[inline]
    pub fn apply(self, value: Value) -> Value {
        let of = value.of;
        match self {
            Self::Neg if of.is_floating() => Value::double(-value.as_double()).convert(of),
            Self::Neg => Value::new(of, value.bits.wrapping_neg()),
            Self::Not if of == Scalar::Bool => Value::bool(!value.is_true()),
            Self::Not => Value::new(of, !value.bits),
            _ if of.is_floating() => Value::double(value.as_double() + f64::from(self.amount())).convert(of),
            _ if of == Scalar::Bool => Value::bool(self == Self::Inc || !value.is_true()),
            _ => Value::new(of, value.bits.wrapping_add(self.amount() as u64)),
        }
    }
}
