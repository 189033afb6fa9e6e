//! Reads numbers, characters and strings as C does.

use super::value::Value;

/// `is_negated` allows the one integer that fits only with its minus sign.
pub fn number(text: &str, is_negated: bool) -> Result<Value, &'static str> {
    const MALFORMED: &str = "this is not a number that EZL can read";
    let hexadecimal = text.strip_prefix("0x").or(text.strip_prefix("0X"));
    if hexadecimal.is_none() && text.contains(['.', 'e', 'E']) {
        return text
            .strip_suffix(['f', 'F'])
            .unwrap_or(text)
            .parse()
            .map(Value::float)
            .map_err(|_| MALFORMED);
    }
    let (digits, radix) =
        hexadecimal.map_or((text, if text.starts_with('0') { 8 } else { 10 }), |digits| (digits, 16));
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        let is_decimal = radix == 8 && text.bytes().all(|byte| byte.is_ascii_digit());
        return Err(if is_decimal {
            "a number that starts with 0 is octal, and has no 8 or 9"
        } else {
            MALFORMED
        });
    }
    let largest = i32::MAX as u32 + u32::from(is_negated);
    let number = u32::from_str_radix(digits, radix).ok().filter(|&number| number <= largest);
    number
        .map(|number| Value::int(number as i32))
        .ok_or("this does not fit in an `int`, whose largest value is 2147483647")
}

pub fn character(quoted: &str) -> Result<Value, &'static str> {
    let bytes = string(quoted)?;
    match bytes[..] {
        [byte] => Ok(Value::char(byte)),
        _ if String::from_utf8_lossy(&bytes).chars().count() == 1 => {
            Err("a `char` is one byte, so it holds only ASCII characters")
        }
        _ => Err("single quotes hold exactly one character"),
    }
}

/// The bytes between the quotes, with their escapes replaced.
pub fn string(quoted: &str) -> Result<Vec<u8>, &'static str> {
    let mut inside = quoted.chars();
    inside.next();
    inside.next_back();
    let mut rest = inside.as_str();
    let mut bytes = Vec::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        bytes.extend(plain.bytes());
        let length = unescape(escape, &mut bytes).ok_or("this has a `\\` escape that C does not know")?;
        rest = &escape[length..];
    }
    bytes.extend(rest.bytes());
    Ok(bytes)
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
