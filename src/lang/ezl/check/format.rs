//! The formats of `printf` and `scanf`. A literal one is read and checked before the run.

use super::types::Type;
use crate::lang::ezl::syntax::Scalar;

/// No one means a wider field, and one would let a single step fill the memory.
pub const WIDEST_FIELD: usize = 1 << 15;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Print,
    Scan,
}

/// A width or a precision.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Amount {
    Given(usize),
    /// `*`: the next argument.
    Argument,
}

/// What a conversion prints, or what it reads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wanted {
    Value(Scalar),
    Character,
    Text,
}

#[derive(Clone, Debug)]
pub struct Conversion {
    /// As written, such as `%5.2f`.
    pub text: String,
    pub letter: u8,
    pub wanted: Wanted,
    pub flags: String,
    pub width: Option<Amount>,
    pub precision: Option<Amount>,
    /// `%*d`, which reads and stores nothing.
    pub is_skipped: bool,
    /// The bytes that `%[…]` takes.
    pub set: Vec<u8>,
}

#[derive(Clone, Debug)]
pub enum Piece {
    Text(Vec<u8>),
    /// `%%`, before which `scanf` skips spaces.
    Percent,
    Conversion(Conversion),
    /// What C has no meaning for. As in glibc, `printf` writes it out and `scanf` stops at it.
    Unknown(Vec<u8>),
}

#[derive(Clone, Debug)]
pub struct Format {
    pub direction: Direction,
    pub text: Vec<u8>,
    pub pieces: Vec<Piece>,
}

/// One argument that a format takes.
#[derive(Clone, Copy)]
pub struct Demand<'a> {
    pub conversion: &'a str,
    pub wanted: Wanted,
    /// The argument is a pointer to store through.
    pub is_stored: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fit {
    Right,
    /// gcc's build does something definite with it.
    Doubtful,
    Wrong,
}

impl Format {
    pub fn parse(direction: Direction, text: &[u8]) -> Self {
        let mut rest = text.split(|&byte| byte == 0).next().unwrap_or(text);
        let mut pieces = Vec::new();
        while let Some(start) = rest.iter().position(|&byte| byte == b'%') {
            pieces.push(Piece::Text(rest[..start].to_vec()));
            let mut reader = Reader { text: &rest[start..], at: 1 };
            let piece = reader.piece(direction);
            pieces.push(piece.unwrap_or_else(|| Piece::Unknown(reader.text[..reader.at].to_vec())));
            rest = &reader.text[reader.at..];
        }
        pieces.push(Piece::Text(rest.to_vec()));
        Self { direction, text: text.to_vec(), pieces }
    }

    pub fn conversions(&self) -> impl Iterator<Item = &Conversion> {
        self.pieces.iter().filter_map(|piece| if let Piece::Conversion(it) = piece { Some(it) } else { None })
    }

    pub fn demands(&self) -> Vec<Demand<'_>> {
        let mut demands = Vec::new();
        for it in self.conversions().filter(|it| !it.is_skipped) {
            for _ in [it.width, it.precision].into_iter().filter(|&it| it == Some(Amount::Argument)) {
                demands.push(Demand {
                    conversion: "*",
                    wanted: Wanted::Value(Scalar::Int),
                    is_stored: false,
                });
            }
            let is_stored = self.direction == Direction::Scan || it.letter == b'n';
            demands.push(Demand { conversion: &it.text, wanted: it.wanted, is_stored });
        }
        demands
    }
}

impl Demand<'_> {
    pub fn fit(self, argument: &Type) -> Fit {
        let pointee = argument.pointee().map(|it| it.element().unwrap_or(it));
        match (self.wanted, self.is_stored, pointee, argument.scalar()) {
            (_, _, _, None) | (_, true, None, _) | (Wanted::Text, _, None, _) => Fit::Wrong,
            (Wanted::Text, _, Some(pointee), _) if pointee.is_character() || pointee.is_void() => Fit::Right,
            (Wanted::Text, ..) => Fit::Doubtful,
            (_, true, Some(pointee), _) => match pointee.scalar() {
                Some(found) => self.stored_fit(found),
                None => Fit::Doubtful,
            },
            (_, false, _, Some(found)) => match (self.scalar().promoted(), found.promoted()) {
                (wanted, found) if wanted.is_floating() != found.is_floating() => Fit::Wrong,
                (wanted, _) if wanted.is_floating() => Fit::Right,
                (wanted, found)
                    if wanted.size() == found.size() && wanted.is_integer() == found.is_integer() =>
                {
                    Fit::Right
                }
                _ => Fit::Doubtful,
            },
        }
    }

    fn stored_fit(self, found: Scalar) -> Fit {
        let wanted = self.scalar();
        let is_alike = wanted.is_integer() && found.is_integer() && found != Scalar::Bool;
        match wanted.size().cmp(&found.size()) {
            _ if wanted == found => Fit::Right,
            std::cmp::Ordering::Equal if is_alike => Fit::Right,
            std::cmp::Ordering::Less if is_alike => Fit::Doubtful,
            _ => Fit::Wrong,
        }
    }

    pub fn described(self) -> String {
        match self.wanted {
            Wanted::Text => "a string".to_owned(),
            Wanted::Value(Scalar::Pointer) => "a pointer".to_owned(),
            Wanted::Value(Scalar::Double) if !self.is_stored => "`float` or `double`".to_owned(),
            _ => format!("`{}`", self.scalar()),
        }
    }

    pub fn scalar(self) -> Scalar {
        if let Wanted::Value(scalar) = self.wanted { scalar } else { Scalar::Char }
    }
}

struct Reader<'a> {
    /// From the `%`.
    text: &'a [u8],
    at: usize,
}

impl<'a> Reader<'a> {
    fn take_while(&mut self, accepts: impl Fn(&u8) -> bool) -> &'a [u8] {
        let start = self.at;
        self.at += self.text[start..].iter().take_while(|byte| accepts(byte)).count();
        &self.text[start..self.at]
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.text.get(self.at) == Some(&byte);
        self.at += usize::from(found);
        found
    }

    fn amount(&mut self, direction: Direction) -> Option<Amount> {
        if direction == Direction::Print && self.eat(b'*') {
            return Some(Amount::Argument);
        }
        let digits = self.take_while(u8::is_ascii_digit);
        let add = |sum: usize, digit: &u8| sum.saturating_mul(10).saturating_add(usize::from(digit - b'0'));
        (!digits.is_empty()).then(|| Amount::Given(digits.iter().fold(0, add)))
    }

    fn piece(&mut self, direction: Direction) -> Option<Piece> {
        let is_scan = direction == Direction::Scan;
        let flags = self.take_while(|byte| if is_scan { &b"*'I"[..] } else { b"-+ #0'I" }.contains(byte));
        let width = self.amount(direction);
        let mut precision = None;
        if self.eat(b'.') {
            precision = self.amount(direction).or(Some(Amount::Given(0)));
        }
        let length = self.take_while(|byte| b"hlLjztq".contains(byte));
        let letter = *self.text.get(self.at)?;
        self.at += 1;
        let is_huge = |amount| !is_scan && matches!(amount, Some(Amount::Given(it)) if it > WIDEST_FIELD);
        if is_huge(width) || is_huge(precision) || (is_scan && precision.is_some()) {
            return None;
        }
        let [signed, unsigned] = match length {
            b"" => [Scalar::Int, Scalar::UInt],
            b"hh" => [Scalar::Char, Scalar::UChar],
            b"h" => [Scalar::Short, Scalar::UShort],
            _ => [Scalar::Long, Scalar::ULong],
        };
        let wanted = match letter {
            b'%' => return Some(Piece::Percent),
            b'd' | b'i' | b'n' => Wanted::Value(signed),
            b'u' | b'o' | b'x' | b'X' => Wanted::Value(unsigned),
            b'b' if !is_scan => Wanted::Value(unsigned),
            b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'a' | b'A' => match length {
                b"" if is_scan => Wanted::Value(Scalar::Float),
                b"" | b"l" => Wanted::Value(Scalar::Double),
                _ => return None,
            },
            b'p' => Wanted::Value(Scalar::Pointer),
            b'c' if is_scan && width.is_some_and(|it| it != Amount::Given(1)) => Wanted::Text,
            b'c' => Wanted::Character,
            b's' if length.is_empty() => Wanted::Text,
            b'[' if is_scan => Wanted::Text,
            _ => return None,
        };
        let set = if letter == b'[' { self.set()? } else { Vec::new() };
        let [text, flags] = [&self.text[..self.at], flags].map(|it| String::from_utf8_lossy(it).into_owned());
        let is_skipped = flags.contains('*');
        Some(Piece::Conversion(Conversion { text, letter, wanted, flags, width, precision, is_skipped, set }))
    }

    fn set(&mut self) -> Option<Vec<u8>> {
        let is_negated = self.eat(b'^');
        let start = self.at;
        self.eat(b']');
        self.take_while(|&byte| byte != b']');
        let written = &self.text[start..self.at];
        let mut listed = [false; 256];
        for (index, &byte) in written.iter().enumerate() {
            match written.get(index.wrapping_sub(1)..index + 2) {
                Some(&[first, b'-', last]) if first <= last => listed[first.into()..=last.into()].fill(true),
                _ => listed[usize::from(byte)] = true,
            }
        }
        let bytes = (0..=u8::MAX).filter(|&byte| listed[usize::from(byte)] != is_negated).collect();
        self.eat(b']').then_some(bytes)
    }
}
