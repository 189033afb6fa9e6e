//! Text with meanings attached. A face chooses the colours.

use std::borrow::Cow;
use std::fmt::{self, Display, Write};
use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::approximate::{approximate, number_around};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Plain,
    Keyword,
    Literal,
    Name,
    Operator,
    Opcode,
    Location,
    Comment,
    Wrong,
}

/// How much of an item to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Room {
    /// All of it, on one line.
    Unlimited,
    /// One line, shortened to this many columns.
    Line(usize),
    /// All of it, on lines of this many columns.
    Page(usize),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Styled {
    text: String,
    /// Where each run of one tone ends.
    runs: Vec<(usize, Tone)>,
    /// A part to single out, such as a redex.
    marked: Range<usize>,
    /// The part that the last step produced.
    fresh: Range<usize>,
}

impl Styled {
    pub fn new(tone: Tone, text: impl Display) -> Self {
        let mut styled = Self::default();
        styled.push(tone, text);
        styled
    }

    pub fn push(&mut self, tone: Tone, text: impl Display) -> &mut Self {
        // Writing to a `String` cannot fail.
        let _ = write!(self.text, "{text}");
        match self.runs.last_mut() {
            Some((end, last)) if *last == tone => *end = self.text.len(),
            _ => self.runs.push((self.text.len(), tone)),
        }
        self
    }

    pub fn plain(&mut self, text: impl Display) -> &mut Self {
        self.push(Tone::Plain, text)
    }

    pub fn append(&mut self, other: &Styled) -> &mut Self {
        let offset = self.text.len();
        self.text.push_str(&other.text);
        self.runs.extend(other.runs.iter().map(|&(end, tone)| (offset + end, tone)));
        if !other.marked.is_empty() {
            self.marked = offset + other.marked.start..offset + other.marked.end;
        }
        if !other.fresh.is_empty() {
            self.fresh = offset + other.fresh.start..offset + other.fresh.end;
        }
        self
    }

    pub fn mark(&mut self, range: Range<usize>) {
        self.marked = range;
    }

    pub fn marked(&self) -> Range<usize> {
        self.marked.clone()
    }

    pub fn mark_fresh(&mut self, range: Range<usize>) {
        self.fresh = range;
    }

    pub fn fresh(&self) -> Range<usize> {
        self.fresh.clone()
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn into_text(self) -> String {
        self.text
    }

    pub fn width(&self) -> usize {
        self.text.width()
    }

    pub fn runs(&self) -> impl Iterator<Item = (Range<usize>, Tone)> {
        let mut start = 0;
        self.runs.iter().map(move |&(end, tone)| (std::mem::replace(&mut start, end)..end, tone))
    }

    /// The part in a range of bytes, with its tones and its share of the marks.
    pub fn slice(&self, range: Range<usize>) -> Styled {
        let within = |offset: usize| offset.clamp(range.start, range.end) - range.start;
        let first = self.runs.partition_point(|&(end, _)| end <= range.start);
        let last = self.runs.partition_point(|&(end, _)| end < range.end);
        let runs = self.runs.iter().take(last + 1).skip(first);
        Styled {
            text: self.text.get(range.clone()).unwrap_or_default().to_owned(),
            runs: runs.map(|&(end, tone)| (within(end), tone)).collect(),
            marked: within(self.marked.start)..within(self.marked.end),
            fresh: within(self.fresh.start)..within(self.fresh.end),
        }
    }

    /// At most `width` columns, ending in `…` if anything is left out. A number is never cut.
    pub fn shortened(&self, width: usize) -> Cow<'_, Styled> {
        let mut columns = 0;
        let mut fitting = self.text.grapheme_indices(true).skip_while(|(_, glyph)| {
            columns += glyph.width();
            columns < width
        });
        // The glyph that takes the last column, which is where a `…` would go.
        let Some((cut, _)) = fitting.next().filter(|_| self.width() > width) else {
            return Cow::Borrowed(self);
        };
        let mut line = match number_around(&self.text, cut) {
            Some(number) if let Some(line) = self.ending_in_approximation(number.clone(), width) => {
                return Cow::Owned(line);
            }
            Some(number) => self.slice(0..number.start),
            None => self.slice(0..cut),
        };
        line.push(Tone::Comment, '…');
        Cow::Owned(line)
    }

    /// The text up to a number, and its approximation. `None` if there is no room, or it is no quantity.
    fn ending_in_approximation(&self, number: Range<usize>, width: usize) -> Option<Styled> {
        let mut line = self.slice(0..number.start);
        let tone = self.tone_at(number.start);
        if tone == Tone::Location || line.text.ends_with(char::is_alphanumeric) {
            return None;
        }
        let rest = self.slice(number.end..self.text.len());
        let ending = if rest.text.is_empty() { rest } else { Styled::new(Tone::Comment, " …") };
        let shown = approximate(&self.text[number], width.checked_sub(line.width() + ending.width())?);
        if shown == "…" {
            return None;
        }
        line.push(tone, shown).append(&ending);
        Some(line)
    }

    fn tone_at(&self, offset: usize) -> Tone {
        self.runs().find(|(range, _)| range.contains(&offset)).map(|(_, tone)| tone).unwrap_or_default()
    }

    /// Breaks at newlines, and wherever a line would be wider than `width`.
    pub fn wrap(&self, width: usize) -> Vec<Styled> {
        let options = textwrap::Options::new(width.max(1))
            .wrap_algorithm(textwrap::WrapAlgorithm::FirstFit)
            .word_separator(textwrap::WordSeparator::AsciiSpace)
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        let mut offset = 0;
        let lines = textwrap::wrap(&self.text, options).into_iter().map(|line| {
            let start = offset + self.text[offset..].find(&*line).unwrap_or(0);
            offset = start + line.len();
            self.slice(start..offset)
        });
        lines.collect()
    }

    /// A key and its value, which gets the room that is left.
    pub fn entry(mut key: Styled, separator: &str, room: Room, value: impl FnOnce(Room) -> Styled) -> Styled {
        let used = key.plain(separator).width();
        key.append(&value(if let Room::Line(width) = room {
            Room::Line(width.saturating_sub(used))
        } else {
            room
        }));
        key
    }

    /// Items between brackets: on a line as many as fit, and on a page all of them.
    pub fn list(open: &str, items: impl Iterator<Item = Styled>, close: &str, room: Room) -> Styled {
        let mut items = items.peekable();
        let mut list = Styled::new(Tone::Plain, open);
        let mut separator = "";
        while let Some(item) = items.next() {
            let reserve = close.len() + if items.peek().is_some() { ", …".width() } else { 0 };
            let fits = |line: &str, width| line.width() + separator.len() + item.width() + reserve <= width;
            match room {
                Room::Line(width) if !fits(&list.text, width) => {
                    list.plain(separator).plain('…');
                    break;
                }
                Room::Page(width) if !fits(list.text.rsplit('\n').next().unwrap_or_default(), width) => {
                    list.plain(separator.trim_end()).plain("\n  ").append(&item)
                }
                _ => list.plain(separator).append(&item),
            };
            separator = ", ";
        }
        list.plain(close);
        list
    }

    /// The most detailed rendering that fits, given one for each level of detail from 0 up, each
    /// with `…` for what it leaves out. Level 0 is returned even if it is too wide.
    pub fn most_detailed(fits: impl Fn(&Styled) -> bool, render: impl Fn(usize) -> Styled) -> Styled {
        const MOST_DETAIL: usize = 1024;
        let (mut best, mut fitting, mut too_much) = (render(0), 0usize, MOST_DETAIL);
        while fitting + 1 < too_much && best.text.contains('…') {
            let detail = (2 * fitting + 1).min(fitting.midpoint(too_much));
            match render(detail) {
                candidate if fits(&candidate) => (best, fitting) = (candidate, detail),
                _ => too_much = detail,
            }
        }
        best
    }
}

impl Display for Styled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_whole_or_approximate_but_never_cut() {
        for (text, width, expected) in [
            ("z = 2432902008176640000", 23, "z = 2432902008176640000"),
            ("z = 2432902008176640000", 22, "z = ≈2.433e18"),
            ("z = 2432902008176640000", 11, "z = ≈2.4e18"),
            ("z = 2432902008176640000", 8, "z = …"),
            ("z = ≈9.333e157", 13, "z = ≈9.33e157"),
            ("z = -99999999999", 14, "z = ≈-1.000e11"),
            ("x = 3.1415927", 10, "x = ≈3.142"),
            ("x = 0.000012345678", 14, "x = ≈1.235e-5"),
            ("f(n = 123456789012, k = 1)", 16, "f(n = ≈1.23e11 …"),
            ("f(n = 12, k = 1)", 9, "f(n = …"),
            ("f(n = 12, k = 1)", 10, "f(n = 12,…"),
            ("value12345678", 10, "value…"),
        ] {
            assert_eq!(Styled::new(Tone::Plain, text).shortened(width).text(), expected);
        }
    }

    #[test]
    fn wrapping_keeps_tones_and_the_mark() {
        let mut text = Styled::new(Tone::Keyword, "let ");
        text.push(Tone::Name, "alpha beta").mark(4..14);
        let lines = text.wrap(10);
        assert_eq!(lines.iter().map(Styled::text).collect::<Vec<_>>(), ["let alpha", "beta"]);
        assert_eq!(lines[0].runs().collect::<Vec<_>>(), [(0..4, Tone::Keyword), (4..9, Tone::Name)]);
        assert_eq!((lines[0].marked(), lines[1].marked()), (4..9, 0..4));
    }
}
