//! Reads input as C's `scanf` does. Where the standard leaves room, it follows glibc.

use crate::lang::common::faults;
use crate::lang::ezl::check::format::{Conversion, EOF, Format, Piece};
use crate::lang::ezl::syntax::value::{Type, Value};
use crate::machine::{Halt, Input, InputOffset, Reading};
use crate::source::Span;
use crate::source::wording::quoted;

pub struct Scanned {
    /// Those before the first failure.
    pub values: Vec<Value>,
    /// What the call returns.
    pub result: i32,
    pub end: InputOffset,
}

/// A program that ignores the result would go on with a variable that was never read, so for
/// that one a failure is stuck.
pub fn scan(format: &Format, input: &Input, start: InputOffset, call: Span) -> Result<Scanned, Halt> {
    let mut scanner = Scanner { input, at: start, field_end: usize::MAX, values: Vec::new() };
    let outcome = format.pieces.iter().try_for_each(|piece| scanner.piece(piece));
    let mut result = scanner.values.len() as i32;
    match outcome {
        Ok(()) => {}
        Err(Failure::Pending) => return Err(Halt::NeedsInput),
        Err(Failure::Missing { wanted, at }) => {
            let has_read_all = result > 0 && scanner.values.len() == format.conversions().count();
            if !format.is_checked && !has_read_all {
                return Err(faults::bad_input(call, &wanted, input, at));
            }
            if result == 0 && input.after(at).is_empty() {
                result = EOF;
            }
        }
    }
    Ok(Scanned { values: scanner.values, result, end: scanner.at })
}

enum Failure {
    /// The answer depends on input that has yet to come.
    Pending,
    Missing {
        wanted: String,
        at: InputOffset,
    },
}

struct Scanner<'a> {
    input: &'a Input,
    at: InputOffset,
    /// Where the width of the conversion being read runs out.
    field_end: usize,
    values: Vec<Value>,
}

fn is_space(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == b'\x0b'
}

impl Scanner<'_> {
    fn piece(&mut self, piece: &Piece) -> Result<(), Failure> {
        match piece {
            Piece::Text(text) => text.iter().try_for_each(|&byte| self.literal(byte)),
            Piece::Percent => {
                self.skip_spaces()?;
                self.literal(b'%')
            }
            Piece::Conversion(conversion) => self.convert(conversion),
        }
    }

    fn skip_spaces(&mut self) -> Result<(), Failure> {
        while self.take(is_space).is_some() {}
        self.await_input()
    }

    fn await_input(&self) -> Result<(), Failure> {
        if self.input.read(self.at) == Reading::Pending { Err(Failure::Pending) } else { Ok(()) }
    }

    fn literal(&mut self, expected: u8) -> Result<(), Failure> {
        if is_space(expected) {
            return self.skip_spaces();
        }
        self.await_input()?;
        if self.take(|byte| byte == expected).is_none() {
            let wanted = quoted(&expected.escape_ascii().to_string());
            return Err(Failure::Missing { wanted, at: self.at });
        }
        Ok(())
    }

    /// What a failed conversion has taken stays taken, such as the sign of `-x`.
    fn convert(&mut self, conversion: &Conversion) -> Result<(), Failure> {
        if conversion.of != Type::Char {
            self.skip_spaces()?;
        }
        self.await_input()?;
        let start = self.at;
        self.field_end = conversion.width.filter(|&it| it > 0).map_or(usize::MAX, |width| start.0 + width);
        let (value, wanted) = match conversion.of {
            Type::Char => (self.take(|_| true).map(Value::char), "a character"),
            Type::Float => (self.float().map(Value::float), "a number"),
            _ => (self.integer(conversion.text.ends_with('i')).map(Value::int), "an integer"),
        };
        self.field_end = usize::MAX;
        self.values.push(value.ok_or_else(|| Failure::Missing { wanted: wanted.to_owned(), at: start })?);
        Ok(())
    }

    fn take(&mut self, accepts: impl Fn(u8) -> bool) -> Option<u8> {
        let byte = *self.input.after(self.at).first()?;
        if self.at.0 >= self.field_end || !accepts(byte) {
            return None;
        }
        self.at.0 += 1;
        Some(byte)
    }

    /// In either letter case.
    fn eat(&mut self, expected: u8) -> bool {
        self.take(|byte| byte.eq_ignore_ascii_case(&expected)).is_some()
    }

    /// Returns whether it is a minus.
    fn sign(&mut self) -> bool {
        self.take(|byte| matches!(byte, b'+' | b'-')) == Some(b'-')
    }

    fn digits(&mut self, radix: u32) -> String {
        std::iter::from_fn(|| self.take(|byte| char::from(byte).is_digit(radix))).map(char::from).collect()
    }

    /// It is read as a `long`, which saturates, and then wraps into the `int`.
    fn integer(&mut self, has_any_base: bool) -> Option<i32> {
        let is_negative = self.sign();
        let has_prefix = has_any_base && self.eat(b'0');
        let radix = match has_prefix {
            true if self.eat(b'x') => 16,
            true => 8,
            false => 10,
        };
        let digits = self.digits(radix);
        if digits.is_empty() {
            return has_prefix.then_some(0);
        }
        let magnitude = i128::from_str_radix(&digits, radix).unwrap_or(i128::MAX);
        let number = if is_negative { -magnitude } else { magnitude };
        Some(number.clamp(i64::MIN.into(), i64::MAX.into()) as i32)
    }

    fn float(&mut self) -> Option<f32> {
        let is_negative = self.sign();
        let magnitude = if self.eat(b'n') {
            self.word(b"an").then_some(f32::NAN)?
        } else if self.eat(b'i') {
            (self.word(b"nf") && (!self.eat(b'i') || self.word(b"nity"))).then_some(f32::INFINITY)?
        } else {
            self.finite()?
        };
        Some(if is_negative { -magnitude } else { magnitude })
    }

    /// The letter that does not fit is taken too.
    fn word(&mut self, letters: &[u8]) -> bool {
        letters.iter().all(|letter| self.take(|_| true).is_some_and(|byte| byte.eq_ignore_ascii_case(letter)))
    }

    fn finite(&mut self) -> Option<f32> {
        let has_zero = self.eat(b'0');
        let is_hexadecimal = has_zero && self.eat(b'x');
        let radix = if is_hexadecimal { 16 } else { 10 };
        let whole = self.digits(radix);
        let fraction = if self.eat(b'.') { self.digits(radix) } else { String::new() };
        if whole.is_empty() && fraction.is_empty() && (is_hexadecimal || !has_zero) {
            return None;
        }
        let exponent = if self.eat(if is_hexadecimal { b'p' } else { b'e' }) { self.exponent() } else { 0 };
        if !is_hexadecimal {
            return format!("0{whole}.{fraction}e{exponent}").parse().ok();
        }
        let digits = whole.chars().chain(fraction.chars()).filter_map(|digit| digit.to_digit(16));
        let mantissa = digits.fold(0.0, |sum, digit| sum * 16.0 + f64::from(digit));
        Some((mantissa * 2f64.powi(exponent.saturating_sub(4 * fraction.len() as i32))) as f32)
    }

    /// With no digits, as in `1e+`, it is 0.
    fn exponent(&mut self) -> i32 {
        let is_negative = self.sign();
        let magnitude = format!("0{}", self.digits(10)).parse().unwrap_or(i32::MAX);
        if is_negative { -magnitude } else { magnitude }
    }
}
