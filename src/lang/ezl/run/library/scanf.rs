//! Reads bytes as C's `scanf` does. Where the standard leaves room, it follows glibc.

use crate::lang::ezl::check::format::{Amount, Conversion, Format, Piece, Wanted};
use crate::lang::ezl::check::library::is_space;
use crate::lang::ezl::run::fault::Expected;
use crate::lang::ezl::syntax::{Scalar, Value, literal};

/// What one conversion has read.
pub enum Item {
    Value(Value),
    Bytes(Vec<u8>),
}

pub enum Failure {
    /// The answer depends on input that has yet to come.
    Pending,
    Missing {
        expected: Expected,
        at: usize,
    },
    UnknownConversion,
}

pub struct Scanner<'a> {
    bytes: &'a [u8],
    /// More may come.
    is_open: bool,
    pub at: usize,
    /// Where the width of the conversion being read runs out.
    field_end: usize,
    /// Those before the first failure.
    pub items: Vec<Item>,
    /// How many of them count for the result, as `%n` does not.
    pub count: i32,
    pub has_met_the_end: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(bytes: &'a [u8], is_open: bool) -> Self {
        Self {
            bytes,
            is_open,
            at: 0,
            field_end: usize::MAX,
            items: Vec::new(),
            count: 0,
            has_met_the_end: false,
        }
    }

    pub fn scan(&mut self, format: &Format) -> Result<(), Failure> {
        for piece in &format.pieces {
            match piece {
                Piece::Text(text) => text.iter().try_for_each(|&byte| self.literal(byte))?,
                Piece::Percent => {
                    self.skip_spaces()?;
                    self.literal(b'%')?;
                }
                Piece::Conversion(conversion) => self.convert(conversion)?,
                Piece::Unknown(_) => return Err(Failure::UnknownConversion),
            }
        }
        Ok(())
    }

    pub fn skip_spaces(&mut self) -> Result<(), Failure> {
        while self.take(is_space).is_some() {}
        self.await_input()
    }

    fn await_input(&self) -> Result<(), Failure> {
        if self.is_open && self.at == self.bytes.len() { Err(Failure::Pending) } else { Ok(()) }
    }

    fn literal(&mut self, expected: u8) -> Result<(), Failure> {
        if is_space(&expected) {
            return self.skip_spaces();
        }
        self.await_input()?;
        match self.take(|&byte| byte == expected) {
            Some(_) => Ok(()),
            None => Err(Failure::Missing { expected: Expected::Byte(expected), at: self.at }),
        }
    }

    /// What a failed conversion has taken stays taken, such as the sign of `-x`.
    fn convert(&mut self, conversion: &Conversion) -> Result<(), Failure> {
        let letter = conversion.letter;
        if let (b'n', Wanted::Value(of)) = (letter, conversion.wanted) {
            self.items
                .extend((!conversion.is_skipped).then_some(Item::Value(Value::new(of, self.at as u64))));
            return Ok(());
        }
        if !matches!(letter, b'c' | b'[') {
            self.skip_spaces()?;
        }
        self.await_input()?;
        let at = self.at;
        if let Some(Amount::Given(width @ 1..)) = conversion.width {
            self.field_end = at.saturating_add(width);
        }
        let (item, expected) = match (conversion.wanted, letter) {
            (Wanted::Character, _) => {
                (self.take(|_| true).map(Value::char).map(Item::Value), Expected::Character)
            }
            (Wanted::Text, b'c') => (self.run(|_| true, &[])?, Expected::Character),
            (Wanted::Text, b's') => (self.run(|byte| !is_space(byte), &[0])?, Expected::Word),
            (Wanted::Text, _) => {
                (self.run(|byte| conversion.set.binary_search(byte).is_ok(), &[0])?, Expected::OneOfASet)
            }
            (Wanted::Value(of), _) if of.is_floating() => (self.float(of).map(Item::Value), Expected::Number),
            (Wanted::Value(of), _) => {
                let radix = match letter {
                    b'i' => 0,
                    b'o' => 8,
                    b'x' | b'X' | b'p' => 16,
                    _ => 10,
                };
                (self.integer(radix, of).map(Item::Value), Expected::Integer)
            }
        };
        self.field_end = usize::MAX;
        let item = item.ok_or(Failure::Missing { expected, at })?;
        if !conversion.is_skipped {
            self.items.push(item);
            self.count += 1;
        }
        Ok(())
    }

    fn run(&mut self, accepts: impl Fn(&u8) -> bool, ending: &[u8]) -> Result<Option<Item>, Failure> {
        let start = self.at;
        while self.take(&accepts).is_some() {}
        if self.at < self.field_end {
            self.await_input()?;
        }
        Ok((self.at > start).then(|| Item::Bytes([&self.bytes[start..self.at], ending].concat())))
    }

    fn take(&mut self, accepts: impl Fn(&u8) -> bool) -> Option<u8> {
        if self.at >= self.field_end {
            return None;
        }
        self.has_met_the_end |= self.at == self.bytes.len();
        let byte = self.bytes.get(self.at).copied().filter(accepts)?;
        self.at += 1;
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
        std::iter::from_fn(|| self.take(|&byte| char::from(byte).is_digit(radix))).map(char::from).collect()
    }

    /// It is read as a `long`, which saturates, and then wraps into its type. Radix 0 goes by the prefix.
    pub fn integer(&mut self, mut radix: u32, of: Scalar) -> Option<Value> {
        let is_negative = self.sign();
        let has_zero = matches!(radix, 0 | 16) && self.eat(b'0');
        if has_zero && self.eat(b'x') {
            radix = 16;
        } else if radix == 0 {
            radix = if has_zero { 8 } else { 10 };
        }
        let digits = self.digits(radix);
        if digits.is_empty() {
            return has_zero.then_some(Value::new(of, 0));
        }
        let magnitude = i128::from_str_radix(&digits, radix).unwrap_or(i128::MAX);
        let number = if is_negative { -magnitude } else { magnitude };
        let bits = match of.is_signed() {
            true => number.clamp(i64::MIN.into(), i64::MAX.into()) as u64,
            false if magnitude > u64::MAX.into() => u64::MAX,
            false => number as u64,
        };
        Some(Value::new(of, bits))
    }

    pub fn float(&mut self, of: Scalar) -> Option<Value> {
        let is_negative = self.sign();
        let magnitude = if self.eat(b'n') {
            self.word(b"an").then_some(f64::NAN)?
        } else if self.eat(b'i') {
            (self.word(b"nf") && (!self.eat(b'i') || self.word(b"nity"))).then_some(f64::INFINITY)?
        } else {
            self.finite(of)?
        };
        Some(Value::double(if is_negative { -magnitude } else { magnitude }).convert(of))
    }

    /// The letter that does not fit is taken too.
    fn word(&mut self, letters: &[u8]) -> bool {
        letters.iter().all(|letter| self.take(|_| true).is_some_and(|byte| byte.eq_ignore_ascii_case(letter)))
    }

    fn finite(&mut self, of: Scalar) -> Option<f64> {
        let has_zero = self.eat(b'0');
        let is_hexadecimal = has_zero && self.eat(b'x');
        let radix = if is_hexadecimal { 16 } else { 10 };
        let whole = self.digits(radix);
        let fraction = if self.eat(b'.') { self.digits(radix) } else { String::new() };
        if whole.is_empty() && fraction.is_empty() && (is_hexadecimal || !has_zero) {
            return None;
        }
        let exponent = if self.eat(if is_hexadecimal { b'p' } else { b'e' }) { self.exponent() } else { 0 };
        if is_hexadecimal {
            return literal::hexadecimal(&whole, &fraction, exponent);
        }
        let text = format!("0{whole}.{fraction}e{exponent}");
        if of == Scalar::Float { text.parse::<f32>().ok().map(f64::from) } else { text.parse().ok() }
    }

    /// With no digits, as in `1e+`, it is 0.
    fn exponent(&mut self) -> i32 {
        let is_negative = self.sign();
        let magnitude = format!("0{}", self.digits(10)).parse().unwrap_or(i32::MAX);
        if is_negative { -magnitude } else { magnitude }
    }
}
