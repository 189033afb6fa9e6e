//! Text as a reader sees it: what slides and PDFs put in it is read as what it looks like.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::Span;

/// What a character stands for, if not for itself.
fn plain_form(character: char) -> Option<&'static str> {
    Some(match character {
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => "",
        '‐' | '‑' | '‒' | '–' | '—' | '−' => "-",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '≠' => "!=",
        '≔' => ":=",
        '×' | '∗' => "*",
        '÷' => "/",
        '∧' => "&&",
        '∨' => "||",
        'ﬀ' => "ff",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        // The end-of-file mark of DOS editors.
        '\x1a' => " ",
        ' ' | '\n' | '\t' => return None,
        _ if character.is_whitespace() => " ",
        _ => return None,
    })
}

/// The one form of a token's text: plain characters, with accents composed.
pub fn spelling(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { PlainText::new(text).text.nfc().collect() }
}

pub struct PlainText {
    pub text: String,
    /// For each byte of `text`, the characters of the original that it came from.
    origins: Vec<Span>,
}

impl PlainText {
    /// `None` if `original` is plain already.
    pub fn of(original: &str) -> Option<Self> {
        let is_plain = original.chars().all(|c| c.is_ascii() && plain_form(c).is_none());
        (!is_plain).then(|| Self::new(original))
    }

    /// Where a range of `text`, which must not be empty, came from.
    pub fn origin(&self, range: std::ops::Range<usize>) -> Span {
        self.origins[range.start].to(self.origins[range.end - 1])
    }

    fn new(original: &str) -> Self {
        // `≠`, as a tool that decomposes accents saves it.
        const STRUCK_EQUALS: &str = "=\u{338}";
        let mut plain = Self { text: String::new(), origins: Vec::new() };
        let mut start = 0;
        while let Some(character) = original[start..].chars().next() {
            let (written, form) = match &original[start..] {
                rest if rest.starts_with(STRUCK_EQUALS) => (STRUCK_EQUALS, Some("!=")),
                rest => (&rest[..character.len_utf8()], plain_form(character)),
            };
            plain.text.push_str(form.unwrap_or(written));
            plain.origins.resize(plain.text.len(), Span::new(start, start + written.len()));
            start += written.len();
        }
        plain
    }
}
