//! Unbounded integers, inline while they fit in a machine word.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::approximate::{approximate, scientific};
use super::{Room, Weigh};

const MAX_BITS: u64 = 262_144;
const MAX_DIGITS: usize = 78_914;
/// Past this, finding the digits is too slow to do for every frame.
const MOST_BITS_SHOWN_IN_BRIEF: u64 = 4096;

/// `Big` never holds what fits in `Small`, so equal numbers have equal forms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Int {
    Small(i64),
    Big(Rc<BigInt>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    /// Truncates toward zero.
    Divide,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArithmeticError {
    DivisionByZero,
    TooLarge,
}

impl fmt::Display for ArithmeticError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::DivisionByZero => "division by zero",
            Self::TooLarge => "this integer is larger than the limit of 262,144 bits",
        })
    }
}

impl Arithmetic {
    /// `None` on overflow or a zero divisor.
    #[inline(always)]
    pub fn on_words(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            _ => self.multiply_or_divide(left, right),
        }
    }

    /// Out of line, so that the common cases are told apart by branches and not by a jump table.
    #[inline(never)]
    fn multiply_or_divide(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Self::Divide => left.checked_div(right),
            Self::Remainder => left.checked_rem(right),
            _ => left.checked_mul(right),
        }
    }

    #[inline]
    pub fn apply(self, left: &Int, right: &Int) -> Result<Int, ArithmeticError> {
        if let (&Int::Small(left), &Int::Small(right)) = (left, right)
            && let Some(result) = self.on_words(left, right)
        {
            return Ok(Int::Small(result));
        }
        self.apply_wide(left, right)
    }

    #[cold]
    fn apply_wide(self, left: &Int, right: &Int) -> Result<Int, ArithmeticError> {
        if matches!(self, Self::Divide | Self::Remainder) && *right == Int::Small(0) {
            return Err(ArithmeticError::DivisionByZero);
        }
        let (left, right) = (&*left.wide(), &*right.wide());
        Int::narrowed(match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Remainder => left % right,
        })
    }
}

/// Each value has one bit for each of less, equal and greater, so a test needs no branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Less = 0b001,
    Equal = 0b010,
    AtMost = 0b011,
    Greater = 0b100,
    Unequal = 0b101,
    AtLeast = 0b110,
}

impl Comparison {
    #[inline(always)]
    pub fn accepts(self, ordering: Ordering) -> bool {
        (self as u8 >> (ordering as i8 + 1)) & 1 == 1
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Less => Self::AtLeast,
            Self::Equal => Self::Unequal,
            Self::AtMost => Self::Greater,
            Self::Greater => Self::AtMost,
            Self::Unequal => Self::Equal,
            Self::AtLeast => Self::Less,
        }
    }

    pub fn is_equality(self) -> bool {
        matches!(self, Self::Equal | Self::Unequal)
    }
}

impl Int {
    /// Reads decimal digits with an optional sign. `Ok(None)` if the text is not an integer.
    pub fn parse(text: &str) -> Result<Option<Int>, ArithmeticError> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(None);
        }
        if let Ok(small) = text.parse() {
            return Ok(Some(Int::Small(small)));
        }
        if digits.trim_start_matches('0').len() > MAX_DIGITS {
            return Err(ArithmeticError::TooLarge);
        }
        text.parse().ok().map(Int::narrowed).transpose()
    }

    fn narrowed(wide: BigInt) -> Result<Int, ArithmeticError> {
        match wide.to_i64() {
            Some(small) => Ok(Int::Small(small)),
            None if wide.bits() > MAX_BITS => Err(ArithmeticError::TooLarge),
            None => Ok(Int::Big(Rc::new(wide))),
        }
    }

    fn wide(&self) -> Cow<'_, BigInt> {
        match self {
            Int::Small(small) => Cow::Owned((*small).into()),
            Int::Big(big) => Cow::Borrowed(big),
        }
    }

    #[inline]
    pub fn compare(&self, other: &Int) -> Ordering {
        match (self, other) {
            (Int::Small(left), Int::Small(right)) => left.cmp(right),
            _ => self.wide().cmp(&other.wide()),
        }
    }

    pub fn is_huge(&self) -> bool {
        matches!(self, Int::Big(big) if big.bits() > MOST_BITS_SHOWN_IN_BRIEF)
    }

    /// The digits if there is room for them, else an approximation such as `≈9.333e157`.
    pub fn within(&self, room: Room) -> String {
        let Room::Line(width) = room else { return self.to_string() };
        if let Int::Big(big) = self
            && self.is_huge()
        {
            let dropped_bits = big.bits() - 63;
            let leading = (big.magnitude() >> dropped_bits).to_f64().unwrap_or(1.0);
            let logarithm = leading.log10() + dropped_bits as f64 * std::f64::consts::LOG10_2;
            let sign = if big.is_negative() { -1.0 } else { 1.0 };
            return scientific(sign * 10f64.powf(logarithm.fract()), logarithm as i64, width);
        }
        let digits = self.to_string();
        if digits.len() <= width { digits } else { approximate(&digits, width) }
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Int::Small(small) => small.fmt(f),
            Int::Big(big) => big.fmt(f),
        }
    }
}

impl Weigh for Int {
    fn heap_bytes(&self) -> usize {
        match self {
            Int::Small(_) => 0,
            Int::Big(big) => size_of::<BigInt>() + big.bits() as usize / 8,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn int(text: &str) -> Int {
        Int::parse(text).unwrap().unwrap()
    }

    #[test]
    fn results_cross_the_word_boundary_both_ways() {
        let past = Arithmetic::Divide.apply(&Int::Small(i64::MIN), &Int::Small(-1)).unwrap();
        assert_eq!(past, int("9223372036854775808"));
        assert_eq!(Arithmetic::Subtract.apply(&past, &int("1")), Ok(Int::Small(i64::MAX)));
        assert_eq!(Arithmetic::Divide.apply(&past, &int("0")), Err(ArithmeticError::DivisionByZero));
    }

    #[test]
    fn the_limit_is_on_bits() {
        let largest = (BigInt::from(1) << MAX_BITS) - BigInt::from(1);
        let largest = int(&largest.to_string());
        assert_eq!(Arithmetic::Add.apply(&largest, &int("1")), Err(ArithmeticError::TooLarge));
        assert_eq!(largest.within(Room::Line(80)), "≈1.611e78913");
    }
}
