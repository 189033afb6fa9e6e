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
    if text.is_ascii() { text.into() } else { PlainText::new(text, Splices::Kept).text.nfc().collect() }
}

/// Whether a backslash at the end of a line joins it to the next, as in C.
#[derive(Clone, Copy, PartialEq)]
pub enum Splices {
    Joined,
    Kept,
}

impl Splices {
    pub fn apply(self, text: &str) -> Cow<'_, str> {
        if self == Splices::Kept || !text.contains('\n') {
            return text.into();
        }
        let lines = text.split_inclusive('\n').map(|line| match line.rfind('\\') {
            Some(at) if self.at_start_of(&line[at..]).is_some() => &line[..at],
            _ => line,
        });
        lines.collect()
    }

    /// As in gcc, blanks may come between the backslash and the newline.
    fn at_start_of(self, text: &str) -> Option<&str> {
        let rest = text.strip_prefix('\\')?.trim_start_matches([' ', '\t']).strip_prefix('\n')?;
        (self == Splices::Joined).then(|| &text[..text.len() - rest.len()])
    }
}

pub struct PlainText {
    pub text: String,
    /// For each byte of `text`, the characters of the original that it came from.
    origins: Vec<Span>,
}

impl PlainText {
    /// `None` if `original` is plain already.
    pub fn of(original: &str, splices: Splices) -> Option<Self> {
        let has_splice =
            original.match_indices('\\').any(|(at, _)| splices.at_start_of(&original[at..]).is_some());
        let is_plain = !has_splice && original.chars().all(|c| c.is_ascii() && plain_form(c).is_none());
        (!is_plain).then(|| Self::new(original, splices))
    }

    /// Where a range of `text`, which must not be empty, came from.
    pub fn origin(&self, range: std::ops::Range<usize>) -> Span {
        self.origins[range.start].to(self.origins[range.end - 1])
    }

    fn new(original: &str, splices: Splices) -> Self {
        // `≠`, as a tool that decomposes accents saves it.
        const STRUCK_EQUALS: &str = "=\u{338}";
        let mut plain = Self { text: String::new(), origins: Vec::new() };
        let mut start = 0;
        while let Some(character) = original[start..].chars().next() {
            let (written, form) = match &original[start..] {
                rest if rest.starts_with(STRUCK_EQUALS) => (STRUCK_EQUALS, Some("!=")),
                rest if let Some(splice) = splices.at_start_of(rest) => (splice, Some("")),
                rest => (&rest[..character.len_utf8()], plain_form(character)),
            };
            plain.text.push_str(form.unwrap_or(written));
            plain.origins.resize(plain.text.len(), Span::new(start, start + written.len()));
            start += written.len();
        }
        plain
    }
}
