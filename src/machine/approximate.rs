//! A number is shown whole or in the form `≈9.333e157`. Cut short, it would read as another number.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

/// `mantissa` × 10^`exponent`, with as many digits as `width` allows; `…` if it allows none.
pub fn scientific(mantissa: f64, exponent: i64, width: usize) -> String {
    const MOST_DECIMALS: usize = 3;
    let forms = (0..=MOST_DECIMALS).rev().filter_map(|decimals| {
        let rounded = format!("{mantissa:.decimals$e}");
        let (digits, own_exponent) = rounded.split_once('e')?;
        Some(match exponent.saturating_add(own_exponent.parse().ok()?) {
            0 => format!("≈{digits}"),
            exponent => format!("≈{digits}e{exponent}"),
        })
    });
    forms.into_iter().find(|form| form.width() <= width).unwrap_or_else(|| "…".to_owned())
}

/// A number as [`number_around`] finds it, in at most `width` columns.
pub fn approximate(number: &str, width: usize) -> String {
    const SIGNIFICANT: usize = 17;
    let number = number.trim_start_matches('≈');
    let (digits, exponent) = number.split_once('e').unwrap_or((number, "0"));
    let whole_length = digits.find('.').unwrap_or(digits.len());
    let dropped = whole_length.saturating_sub(SIGNIFICANT);
    let kept = if dropped > 0 { &digits[..SIGNIFICANT] } else { digits };
    match (kept.parse(), exponent.parse::<i64>()) {
        (Ok(mantissa), Ok(exponent)) => scientific(mantissa, exponent.saturating_add(dropped as i64), width),
        _ => "…".to_owned(),
    }
}

/// The number that a cut at `offset` would split, or leave looking as if it went on.
pub fn number_around(text: &str, offset: usize) -> Option<Range<usize>> {
    let mut from = 0;
    while let Some(number) = first_number(text, from).filter(|number| number.start < offset) {
        if number.end >= offset {
            return Some(number);
        }
        from = number.end;
    }
    None
}

fn first_number(text: &str, from: usize) -> Option<Range<usize>> {
    let digits_end = |start: usize| start + text[start..].bytes().take_while(u8::is_ascii_digit).count();
    let first_digit = from + text[from..].find(|c: char| c.is_ascii_digit())?;
    let mut end = digits_end(first_digit);
    for joint in [".", "e-", "e+", "e"] {
        if text[end..].strip_prefix(joint).is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        {
            end = digits_end(end + joint.len());
        }
    }
    let before = &text[..first_digit];
    let before = before.strip_suffix('-').unwrap_or(before);
    Some(before.strip_suffix('≈').unwrap_or(before).len()..end)
}
