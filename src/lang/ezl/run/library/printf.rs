//! One conversion of `printf`, as glibc writes it.

use crate::lang::ezl::check::format::Conversion;
use crate::lang::ezl::syntax::{Scalar, Value};

/// A conversion whose `*`s have been given their numbers.
pub struct Field<'a> {
    pub conversion: &'a Conversion,
    /// A negative one is padded on the right.
    pub width: i64,
    pub precision: Option<usize>,
}

impl Field<'_> {
    fn has(&self, flag: char) -> bool {
        self.conversion.flags.contains(flag)
    }

    pub fn text(&self, bytes: &[u8], output: &mut Vec<u8>) {
        self.padded("", bytes, false, output);
    }

    fn padded(&self, prefix: &str, body: &[u8], takes_zeros: bool, output: &mut Vec<u8>) {
        let padding = (self.width.unsigned_abs() as usize).saturating_sub(prefix.len() + body.len());
        let [before, zeros, after] = match (self.has('-') || self.width < 0, self.has('0') && takes_zeros) {
            (true, _) => [0, 0, padding],
            (false, true) => [0, padding, 0],
            (false, false) => [padding, 0, 0],
        };
        output.extend(std::iter::repeat_n(b' ', before));
        output.extend(prefix.bytes());
        output.extend(std::iter::repeat_n(b'0', zeros));
        output.extend(body);
        output.extend(std::iter::repeat_n(b' ', after));
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        [("-", is_negative), ("+", self.has('+')), (" ", self.has(' '))]
            .into_iter()
            .find_map(|(sign, applies)| applies.then_some(sign))
            .unwrap_or("")
    }

    pub fn number(&self, value: Value, of: Scalar, output: &mut Vec<u8>) {
        if of.is_floating() {
            return self.floating(value.as_double(), output);
        }
        // An `int` is passed in half a register, whose other half is 0.
        let bits =
            if value.of.size() < Scalar::Long.size() { Scalar::UInt.wrap(value.bits) } else { value.bits };
        let number = Value::new(of, bits).as_wide();
        let letter = self.conversion.letter;
        let mut digits = match letter {
            b'p' if number == 0 => return self.text(b"(nil)", output),
            _ if number == 0 && self.precision == Some(0) => String::new(),
            b'b' => format!("{number:b}"),
            b'o' => format!("{number:o}"),
            b'x' | b'p' => format!("{number:x}"),
            b'X' => format!("{number:X}"),
            _ => number.unsigned_abs().to_string(),
        };
        digits.insert_str(0, &"0".repeat(self.precision.unwrap_or(0).saturating_sub(digits.len())));
        let prefix = match letter {
            b'd' | b'i' => self.sign(number < 0),
            b'o' if self.has('#') && !digits.starts_with('0') => "0",
            b'x' if self.has('#') && number != 0 => "0x",
            b'X' if self.has('#') && number != 0 => "0X",
            b'b' if self.has('#') && number != 0 => "0b",
            b'p' => "0x",
            _ => "",
        };
        self.padded(prefix, digits.as_bytes(), self.precision.is_none(), output);
    }

    fn floating(&self, number: f64, output: &mut Vec<u8>) {
        let mut prefix = self.sign(number.is_sign_negative()).to_owned();
        let magnitude = number.abs();
        let precision = self.precision.unwrap_or(6);
        let mut digits = match self.conversion.letter.to_ascii_lowercase() {
            _ if !number.is_finite() => magnitude.to_string().to_lowercase(),
            b'f' => self.fixed(magnitude, precision),
            b'e' => self.scientific(magnitude, precision),
            b'g' => self.general(magnitude, precision.max(1)),
            _ => {
                prefix += "0x";
                self.hexadecimal(magnitude)
            }
        };
        if self.conversion.letter.is_ascii_uppercase() {
            prefix.make_ascii_uppercase();
            digits.make_ascii_uppercase();
        }
        self.padded(&prefix, digits.as_bytes(), number.is_finite(), output);
    }

    fn point(&self, precision: usize) -> &'static str {
        if precision == 0 && self.has('#') { "." } else { "" }
    }

    fn fixed(&self, magnitude: f64, precision: usize) -> String {
        format!("{magnitude:.precision$}{}", self.point(precision))
    }

    fn scientific(&self, magnitude: f64, precision: usize) -> String {
        let (mantissa, exponent) = decimal_parts(magnitude, precision);
        format!("{mantissa}{}e{exponent:+03}", self.point(precision))
    }

    fn general(&self, magnitude: f64, significant: usize) -> String {
        let (_, exponent) = decimal_parts(magnitude, significant - 1);
        let text = match exponent {
            -4.. if exponent < significant as i32 => {
                self.fixed(magnitude, (significant as i32 - 1 - exponent) as usize)
            }
            _ => self.scientific(magnitude, significant - 1),
        };
        let (mantissa, rest) = text.split_at(text.find('e').unwrap_or(text.len()));
        if self.has('#') || !mantissa.contains('.') {
            return text;
        }
        format!("{}{rest}", mantissa.trim_end_matches('0').trim_end_matches('.'))
    }

    fn hexadecimal(&self, magnitude: f64) -> String {
        const DIGITS: usize = 13;
        let biased = (magnitude.to_bits() >> 52) as i32;
        let exponent = if magnitude == 0.0 { 0 } else { biased.max(1) - 1023 };
        let kept = self.precision.unwrap_or(DIGITS).min(DIGITS);
        let mantissa = libm::rint(libm::scalbn(magnitude, 4 * kept as i32 - exponent)) as u64;
        let digits = format!("{mantissa:00$x}", kept + 1);
        let (whole, fraction) = digits.split_at(1);
        let fraction = match self.precision {
            Some(precision) => format!("{fraction:0<precision$}"),
            None => fraction.trim_end_matches('0').to_owned(),
        };
        let point = if fraction.is_empty() { self.point(0) } else { "." };
        format!("{whole}{point}{fraction}p{exponent:+}")
    }
}

fn decimal_parts(magnitude: f64, precision: usize) -> (String, i32) {
    let text = format!("{magnitude:.precision$e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.to_owned(), exponent.parse().unwrap_or(0))
}
