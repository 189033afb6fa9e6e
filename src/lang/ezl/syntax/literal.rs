//! Reads numbers, characters and strings as C does.

use super::dialect::Dialect;
use super::scalar::{Scalar, Value};

const MALFORMED: &str = "this is not a number that C can read";

pub fn number(text: &str, dialect: Dialect) -> Result<Value, &'static str> {
    let lowered = text.to_ascii_lowercase();
    let is_floating = match lowered.strip_prefix("0x") {
        Some(digits) => digits.contains(['.', 'p']),
        None => lowered.contains(['.', 'e']),
    };
    if is_floating {
        return floating(&lowered, dialect).ok_or(MALFORMED);
    }
    if text.contains("lL") || text.contains("Ll") {
        return Err(MALFORMED);
    }
    integer(&lowered)
}

pub fn is_long_double(text: &str) -> bool {
    let value = text.strip_suffix(['l', 'L']).and_then(|rest| number(rest, Dialect::C).ok());
    value.is_some_and(|value| value.of == Scalar::Double)
}

fn floating(text: &str, dialect: Dialect) -> Option<Value> {
    let is_float = text.ends_with('f') || dialect == Dialect::Ezl;
    let text = text.strip_suffix('f').unwrap_or(text);
    let Some(digits) = text.strip_prefix("0x") else {
        return if is_float {
            text.parse().ok().map(Value::float)
        } else {
            text.parse().ok().map(Value::double)
        };
    };
    let (mantissa, exponent) = digits.split_once('p')?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let value = Value::double(hexadecimal(whole, fraction, exponent.parse().ok()?)?);
    Some(if is_float { value.convert(Scalar::Float) } else { value })
}

/// A floating number from its hexadecimal digits and its power of two.
pub fn hexadecimal(whole: &str, fraction: &str, exponent: i32) -> Option<f64> {
    let mut mantissa = 0.0;
    for digit in whole.chars().chain(fraction.chars()) {
        mantissa = mantissa * 16.0 + f64::from(digit.to_digit(16)?);
    }
    Some(libm::scalbn(mantissa, exponent.saturating_sub(4 * fraction.len() as i32)))
}

/// Its type is the first that its suffix allows and that it fits in.
fn integer(text: &str) -> Result<Value, &'static str> {
    let body = text.trim_end_matches(['u', 'l']);
    let (digits, radix) = match body.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0b", digits)) => (digits, 2),
        _ if body.starts_with('0') => (body, 8),
        _ => (body, 10),
    };
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        let is_decimal = radix == 8 && body.bytes().all(|byte| byte.is_ascii_digit());
        return Err(if is_decimal {
            "a number that starts with 0 is octal, and has no 8 or 9"
        } else {
            MALFORMED
        });
    }
    let candidates: &[Scalar] = match &text[body.len()..] {
        "" if radix == 10 => &[Scalar::Int, Scalar::Long],
        "" => &[Scalar::Int, Scalar::UInt, Scalar::Long],
        "u" => &[Scalar::UInt],
        "l" | "ll" => &[Scalar::Long],
        "ul" | "lu" | "ull" | "llu" => &[],
        _ => return Err(MALFORMED),
    };
    let number = u64::from_str_radix(digits, radix).map_err(|_| "this does not fit in any integer type")?;
    let mut values = candidates.iter().map(|&of| Value::new(of, number));
    Ok(values.find(|value| value.as_wide() == number.into()).unwrap_or(Value::size(number)))
}

/// The bytes between a pair of quotes, with their escapes replaced.
pub struct Unquoted {
    pub bytes: Vec<u8>,
    /// Such an escape stands for the character after its backslash.
    pub has_unknown_escape: bool,
}

pub fn unquote(quoted: &str) -> Unquoted {
    let mut inside = quoted.chars();
    inside.next();
    inside.next_back();
    let mut rest = inside.as_str();
    let mut unquoted = Unquoted { bytes: Vec::new(), has_unknown_escape: false };
    while let Some((plain, escape)) = rest.split_once('\\') {
        unquoted.bytes.extend(plain.bytes());
        let length = unescape(escape, &mut unquoted.bytes);
        unquoted.has_unknown_escape |= length.is_none();
        rest = &escape[length.unwrap_or(0)..];
    }
    unquoted.bytes.extend(rest.bytes());
    unquoted
}

/// Adds what follows a backslash stands for, and returns its length.
fn unescape(escape: &str, bytes: &mut Vec<u8>) -> Option<usize> {
    let digits = |skipped: usize, radix, most| {
        let count = escape[skipped..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
        &escape[skipped..skipped + count]
    };
    let byte = match escape.chars().next()? {
        'x' => {
            let digits = digits(1, 16, usize::MAX);
            bytes.push(u8::from_str_radix(digits, 16).ok()?);
            return Some(1 + digits.len());
        }
        '0'..='7' => {
            let digits = digits(0, 8, 3);
            bytes.push(u8::from_str_radix(digits, 8).ok()?);
            return Some(digits.len());
        }
        letter @ ('u' | 'U') => {
            let count = if letter == 'u' { 4 } else { 8 };
            let digits = Some(digits(1, 16, count)).filter(|it| it.len() == count)?;
            let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
            bytes.extend(character.encode_utf8(&mut [0; 4]).bytes());
            return Some(1 + count);
        }
        'n' => b'\n',
        't' => b'\t',
        'r' => b'\r',
        'a' => b'\x07',
        'b' => b'\x08',
        'e' => b'\x1b',
        'f' => b'\x0c',
        'v' => b'\x0b',
        same @ ('\\' | '\'' | '"' | '?') => same as u8,
        _ => return None,
    };
    bytes.push(byte);
    Some(1)
}

/// As a string is written between its quotes. A byte that is part of no character is `\xe9`.
pub fn escaped(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        let quoted = format!("{:?}", chunk.valid());
        text += &quoted[1..quoted.len() - 1];
        text += &chunk.invalid().escape_ascii().to_string();
    }
    text
}
