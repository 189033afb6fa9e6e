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
    let text = string(quoted)?;
    let mut characters = text.chars();
    match (characters.next().map(u8::try_from), characters.next()) {
        (Some(Ok(byte)), None) if byte.is_ascii() || quoted.contains('\\') => Ok(Value::char(byte)),
        (Some(_), None) => Err("a `char` is one byte, so it holds only ASCII characters"),
        _ => Err("single quotes hold exactly one character"),
    }
}

/// The text between the quotes, with its escapes replaced.
pub fn string(quoted: &str) -> Result<String, &'static str> {
    let mut inside = quoted.chars();
    _ = (inside.next(), inside.next_back());
    let (mut rest, mut text) = (inside.as_str(), String::new());
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        let (character, length) = unescape(escape).ok_or("this has a `\\` escape that C does not know")?;
        text.push(character);
        rest = &escape[length..];
    }
    Ok(text + rest)
}

/// What follows a backslash stands for, and its length.
fn unescape(escape: &str) -> Option<(char, usize)> {
    let coded = |skipped: usize, radix, most| {
        let length = skipped + escape[skipped..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
        u8::from_str_radix(&escape[skipped..length], radix).ok().map(|byte| (byte.into(), length))
    };
    let character = match escape.chars().next()? {
        'x' => return coded(1, 16, usize::MAX),
        '0'..='7' => return coded(0, 8, 3),
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0c',
        'v' => '\x0b',
        same @ ('\\' | '\'' | '"' | '?') => same,
        _ => return None,
    };
    Some((character, 1))
}
