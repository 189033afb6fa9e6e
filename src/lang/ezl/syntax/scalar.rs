//! The types that a quadruple works on, and their values.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    Bool,
    Char,
    UChar,
    Short,
    UShort,
    Int,
    UInt,
    Long,
    ULong,
    Float,
    Double,
    Pointer,
}

impl Scalar {
    /// As a quadruple's name has it.
    pub fn suffix(self) -> &'static str {
        ["BOOL", "CHR", "UCHR", "SHORT", "USHORT", "INT", "UINT", "LONG", "ULONG", "FLOAT", "DOUBLE", "PTR"]
            [self as usize]
    }

    #[inline]
    pub fn size(self) -> u32 {
        match self {
            Scalar::Bool | Scalar::Char | Scalar::UChar => 1,
            Scalar::Short | Scalar::UShort => 2,
            Scalar::Int | Scalar::UInt | Scalar::Float => 4,
            Scalar::Long | Scalar::ULong | Scalar::Double | Scalar::Pointer => 8,
        }
    }

    #[inline]
    pub fn is_floating(self) -> bool {
        matches!(self, Scalar::Float | Scalar::Double)
    }

    pub fn is_integer(self) -> bool {
        !self.is_floating() && self != Scalar::Pointer
    }

    pub fn is_signed(self) -> bool {
        matches!(self, Scalar::Char | Scalar::Short | Scalar::Int | Scalar::Long)
    }

    pub fn promoted(self) -> Scalar {
        if self.size() < Scalar::Int.size() { Scalar::Int } else { self }
    }

    /// The type in which an operator works on operands of these types.
    pub fn common(self, other: Scalar) -> Scalar {
        std::cmp::max_by_key(self.promoted(), other.promoted(), |&it| it as u8)
    }

    /// A word with this type's bytes, extended as [`Value::bits`] is.
    #[inline]
    pub fn wrap(self, bits: u64) -> u64 {
        match self {
            Scalar::Char => bits as i8 as u64,
            Scalar::Short => bits as i16 as u64,
            Scalar::Int => bits as i32 as u64,
            Scalar::Bool | Scalar::UChar => bits as u8 as u64,
            Scalar::UShort => bits as u16 as u64,
            Scalar::UInt | Scalar::Float => bits as u32 as u64,
            Scalar::Long | Scalar::ULong | Scalar::Double | Scalar::Pointer => bits,
        }
    }

    /// Whether every value has the same bits once it is converted.
    pub fn converts_freely_to(self, to: Scalar) -> bool {
        if self.is_floating() || to.is_floating() || to == Scalar::Bool {
            return self == to;
        }
        let fits = to.size() > self.size() && (to.is_signed() || !self.is_signed());
        self == to || self == Scalar::Bool || to.size() == 8 || fits
    }
}

impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Scalar::Bool => "bool",
            Scalar::Char => "char",
            Scalar::UChar => "unsigned char",
            Scalar::Short => "short",
            Scalar::UShort => "unsigned short",
            Scalar::Int => "int",
            Scalar::UInt => "unsigned",
            Scalar::Long => "long",
            Scalar::ULong => "unsigned long",
            Scalar::Float => "float",
            Scalar::Double => "double",
            Scalar::Pointer => "pointer",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value {
    pub of: Scalar,
    /// A signed integer is extended with its sign, and anything else with zeros.
    pub bits: u64,
}

impl Value {
    pub const NULL: Value = Value { of: Scalar::Pointer, bits: 0 };

    #[inline]
    pub fn new(of: Scalar, bits: u64) -> Self {
        Self { of, bits: of.wrap(bits) }
    }

    pub fn int(number: i32) -> Self {
        Self::new(Scalar::Int, number as u64)
    }

    pub fn long(number: i64) -> Self {
        Self::new(Scalar::Long, number as u64)
    }

    pub fn size(bytes: u64) -> Self {
        Self::new(Scalar::ULong, bytes)
    }

    #[inline]
    pub fn float(number: f32) -> Self {
        Self::new(Scalar::Float, number.to_bits().into())
    }

    #[inline]
    pub fn double(number: f64) -> Self {
        Self::new(Scalar::Double, number.to_bits())
    }

    #[inline]
    pub fn bool(value: bool) -> Self {
        Self::new(Scalar::Bool, value.into())
    }

    pub fn char(byte: u8) -> Self {
        Self::new(Scalar::Char, byte.into())
    }

    /// Of an integer or a pointer.
    #[inline]
    pub fn as_long(self) -> i64 {
        self.bits as i64
    }

    /// Of an integer.
    pub fn as_wide(self) -> i128 {
        if self.of.is_signed() { self.as_long().into() } else { self.bits.into() }
    }

    #[inline]
    pub fn as_double(self) -> f64 {
        match self.of {
            Scalar::Float => f32::from_bits(self.bits as u32).into(),
            Scalar::Double => f64::from_bits(self.bits),
            Scalar::ULong => self.bits as f64,
            _ => self.as_long() as f64,
        }
    }

    #[inline]
    pub fn is_true(self) -> bool {
        if self.of.is_floating() { self.as_double() != 0.0 } else { self.bits != 0 }
    }

    /// An integer wraps.
    #[inline]
    pub fn convert(self, to: Scalar) -> Value {
        match (self.of, to) {
            (from, _) if from == to => self,
            (_, Scalar::Bool) => Value::bool(self.is_true()),
            (_, Scalar::Double) => Value::double(self.as_double()),
            (Scalar::Double, Scalar::Float) => Value::float(self.as_double() as f32),
            (Scalar::ULong, Scalar::Float) => Value::float(self.bits as f32),
            (_, Scalar::Float) => Value::float(self.as_long() as f32),
            (Scalar::Float, Scalar::Char) => Value::char(self.as_double() as i8 as u8),
            (Scalar::Float, Scalar::Int) => Value::int(self.as_double() as i32),
            (Scalar::Float | Scalar::Double, _) => Value::new(to, truncate(self.as_double(), to)),
            _ => Value::new(to, self.bits),
        }
    }
}

/// As x86-64 does it: what is out of range becomes the least integer.
#[inline]
fn truncate(number: f64, to: Scalar) -> u64 {
    const LONG_END: f64 = -(i64::MIN as f64);
    match to {
        Scalar::ULong if number >= 2.0 * LONG_END => 0,
        Scalar::ULong if number >= LONG_END => number as u64,
        Scalar::UInt | Scalar::Long | Scalar::ULong if number < LONG_END => number as i64 as u64,
        Scalar::UInt | Scalar::Long | Scalar::ULong => i64::MIN as u64,
        _ if number < -f64::from(i32::MIN) => number as i32 as u64,
        _ => i32::MIN as u64,
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.of {
            Scalar::Bool => self.is_true().fmt(f),
            Scalar::Char if self.bits == 0 => f.write_str("'\\0'"),
            Scalar::Char => write!(f, "'{}'", (self.bits as u8).escape_ascii()),
            Scalar::Float => write!(f, "{:?}", f32::from_bits(self.bits as u32)),
            Scalar::Double => write!(f, "{:?}", self.as_double()),
            Scalar::Pointer if self.bits == 0 => f.write_str("NULL"),
            Scalar::Pointer => write!(f, "{:#x}", self.bits),
            _ => self.as_wide().fmt(f),
        }
    }
}
