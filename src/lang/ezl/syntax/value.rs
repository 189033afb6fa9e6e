//! EZL's types and values, and what its operators do to them.

use std::fmt;

use crate::machine::{Comparison, Weigh};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Bool,
    Char,
    Int,
    Float,
    Void,
}

impl Type {
    pub const OF_VALUES: [Type; 4] = [Type::Bool, Type::Char, Type::Int, Type::Float];

    /// As a quadruple's name has it.
    pub fn suffix(self) -> &'static str {
        ["BOOL", "CHR", "INT", "FLOAT", "VOID"][self as usize]
    }

    /// The type in which an operator works on operands of these types.
    pub fn common(self, other: Type) -> Type {
        if self == Type::Float || other == Type::Float { Type::Float } else { Type::Int }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["bool", "char", "int", "float", "void"][*self as usize])
    }
}

/// A type and 32 bits, rather than an enum, so that it moves and compares as one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value {
    pub of: Type,
    bits: u32,
}

impl Weigh for Value {}

impl Value {
    /// What a local holds before any assignment.
    pub const UNSET: Value = Value { of: Type::Void, bits: 0 };

    #[inline(always)]
    pub fn int(number: i32) -> Self {
        Self { of: Type::Int, bits: number as u32 }
    }

    #[inline(always)]
    pub fn float(number: f32) -> Self {
        Self { of: Type::Float, bits: number.to_bits() }
    }

    #[inline(always)]
    pub fn bool(value: bool) -> Self {
        Self { of: Type::Bool, bits: value.into() }
    }

    pub fn char(byte: u8) -> Self {
        Self { of: Type::Char, bits: i32::from(byte as i8) as u32 }
    }

    #[inline(always)]
    pub fn is_set(self) -> bool {
        self.of != Type::Void
    }

    /// Of anything but a float.
    #[inline(always)]
    pub fn as_int(self) -> i32 {
        self.bits as i32
    }

    /// Of a float.
    #[inline(always)]
    pub fn as_float(self) -> f32 {
        f32::from_bits(self.bits)
    }

    #[inline(always)]
    pub fn is_true(self) -> bool {
        if self.of == Type::Float { self.as_float() != 0.0 } else { self.bits != 0 }
    }

    /// An integer wraps, and a float saturates.
    pub fn convert(self, to: Type) -> Value {
        match (self.of, to) {
            (from, _) if from == to => self,
            (_, Type::Bool) => Value::bool(self.is_true()),
            (Type::Float, Type::Char) => Value::char(self.as_float() as i8 as u8),
            (Type::Float, _) => Value::int(self.as_float() as i32),
            (_, Type::Char) => Value::char(self.bits as u8),
            (_, Type::Float) => Value::float(self.as_int() as f32),
            _ => Value::int(self.as_int()),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.of {
            Type::Bool => self.is_true().fmt(f),
            Type::Char if self.bits == 0 => f.write_str("'\\0'"),
            Type::Char => write!(f, "'{}'", (self.bits as u8).escape_ascii()),
            Type::Int => self.as_int().fmt(f),
            Type::Float => write!(f, "{:?}", self.as_float()),
            Type::Void => f.write_str("?"),
        }
    }
}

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
    ShiftCount(i32),
}

impl fmt::Display for Undefined {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DivisionByZero => f.write_str("division by zero"),
            Self::ShiftCount(count) => {
                write!(f, "a shift count must be from 0 to 31, but this one is {count}")
            }
        }
    }
}

impl Binary {
    pub fn needs_integers(self) -> bool {
        matches!(self, Self::Mod | Self::And | Self::Or | Self::Xor | Self::Shl | Self::Shr)
    }

    /// On two ints, or two floats. The commonest cases are told apart without a jump table.
    #[inline(always)]
    pub fn apply(self, left: Value, right: Value) -> Result<Value, Undefined> {
        let (a, b) = (left.as_int(), right.as_int());
        match self {
            _ if left.of == Type::Float => Ok(self.on_floats(left.as_float(), right.as_float())),
            Self::Add => Ok(Value::int(a.wrapping_add(b))),
            Self::Sub => Ok(Value::int(a.wrapping_sub(b))),
            Self::Compare(comparison) => Ok(Value::bool(comparison.accepts(a.cmp(&b)))),
            _ => self.on_other_ints(a, b).map(Value::int),
        }
    }

    #[inline(never)]
    fn on_other_ints(self, a: i32, b: i32) -> Result<i32, Undefined> {
        Ok(match self {
            Self::Div | Self::Mod if b == 0 => return Err(Undefined::DivisionByZero),
            Self::Div => a.wrapping_div(b),
            Self::Mod => a.wrapping_rem(b),
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::Shl | Self::Shr if !(0..32).contains(&b) => return Err(Undefined::ShiftCount(b)),
            Self::Shl => a << b,
            Self::Shr => a >> b,
            _ => a.wrapping_mul(b),
        })
    }

    #[inline(never)]
    fn on_floats(self, a: f32, b: f32) -> Value {
        match self {
            Self::Add => Value::float(a + b),
            Self::Sub => Value::float(a - b),
            Self::Mul => Value::float(a * b),
            Self::Compare(it) => {
                Value::bool(a.partial_cmp(&b).map_or(it == Comparison::Unequal, |order| it.accepts(order)))
            }
            _ => Value::float(a / b),
        }
    }

    /// On operands of any types, which are first promoted.
    pub fn promote_and_apply(self, left: Value, right: Value) -> Result<Value, Undefined> {
        let common = left.of.common(right.of);
        self.apply(left.convert(common), right.convert(common))
    }
}

/// `Not` is logical on a bool and bitwise on an int.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Neg,
    Not,
    Inc,
    Dec,
}

impl Unary {
    #[inline(always)]
    pub fn apply(self, value: Value) -> Value {
        let by = if self == Self::Inc { 1 } else { -1 };
        match (self, value.of) {
            (Self::Neg, Type::Float) => Value::float(-value.as_float()),
            (Self::Neg, _) => Value::int(value.as_int().wrapping_neg()),
            (Self::Not, Type::Bool) => Value::bool(!value.is_true()),
            (Self::Not, _) => Value::int(!value.as_int()),
            (_, Type::Float) => Value::float(value.as_float() + by as f32),
            (_, Type::Char) => Value::char(value.as_int().wrapping_add(by) as u8),
            _ => Value::int(value.as_int().wrapping_add(by)),
        }
    }
}
