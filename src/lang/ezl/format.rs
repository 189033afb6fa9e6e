//! The formats of `printf` and `scanf`, read at compile time.

use super::value::{Type, Value};

/// No one means a wider field, and one would let a single step fill the memory.
const WIDEST_FIELD: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Builtin {
    Printf,
    Scanf,
}

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        [Builtin::Printf, Builtin::Scanf].into_iter().find(|builtin| builtin.name() == name)
    }

    pub fn name(self) -> &'static str {
        if self == Builtin::Printf { "printf" } else { "scanf" }
    }
}

#[derive(Clone, Debug)]
pub struct Conversion {
    /// As written, such as `%5.2f`.
    pub text: String,
    pub of: Type,
    flags: String,
    pub width: Option<usize>,
    precision: Option<usize>,
}

#[derive(Clone, Debug)]
pub enum Piece {
    Text(String),
    Conversion(Conversion),
}

#[derive(Clone, Debug)]
pub struct Format {
    pub builtin: Builtin,
    pub text: String,
    pub pieces: Vec<Piece>,
    /// The program looks at the call's result, and so can deal with a `scanf` that fails.
    pub is_checked: bool,
}

impl Format {
    pub fn parse(builtin: Builtin, text: &str) -> Result<Self, String> {
        let (mut rest, mut pieces) = (text.split('\0').next().unwrap_or(text), Vec::new());
        while let Some(start) = rest.find('%') {
            pieces.push(Piece::Text(rest[..start].to_owned()));
            let letter = rest[start + 1..]
                .char_indices()
                .find(|&(_, c)| !"-+ #.*lhL".contains(c) && !c.is_ascii_digit());
            let end = letter.map_or(rest.len(), |(at, letter)| start + 1 + at + letter.len_utf8());
            let written = &rest[start..end];
            pieces.push(match written {
                "%%" => Piece::Text("%".to_owned()),
                _ => {
                    Piece::Conversion(Conversion::parse(builtin, written).ok_or_else(|| written.to_owned())?)
                }
            });
            rest = &rest[end..];
        }
        pieces.push(Piece::Text(rest.to_owned()));
        Ok(Self { builtin, text: text.to_owned(), pieces, is_checked: true })
    }

    pub fn conversions(&self) -> impl Iterator<Item = &Conversion> {
        self.pieces.iter().filter_map(|piece| if let Piece::Conversion(it) = piece { Some(it) } else { None })
    }

    /// What `printf` writes.
    pub fn print(&self, mut arguments: impl Iterator<Item = Value>) -> String {
        let pieces = self.pieces.iter().map(|piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Conversion(conversion) => {
                arguments.next().map(|it| conversion.print(it)).unwrap_or_default()
            }
        });
        pieces.collect()
    }
}

impl Conversion {
    fn parse(builtin: Builtin, text: &str) -> Option<Self> {
        let of = match text.chars().last()? {
            'd' | 'i' => Type::Int,
            'f' => Type::Float,
            'c' => Type::Char,
            _ => return None,
        };
        let middle = &text[1..text.len() - 1];
        let sizes = middle.trim_start_matches(['-', '+', ' ', '0', '#']);
        let flags = middle[..middle.len() - sizes.len()].to_owned();
        let size =
            |digits: &str| digits.parse().ok().filter(|&size| size <= WIDEST_FIELD && !digits.contains('+'));
        let (width, precision) = match sizes.split_once('.') {
            Some((width, precision)) => {
                (width, Some(if precision.is_empty() { 0 } else { size(precision)? }))
            }
            None => (sizes, None),
        };
        let width = if width.is_empty() { None } else { Some(size(width)?) };
        let suits_scanf = flags.is_empty() && precision.is_none() && (of != Type::Char || width.is_none());
        (builtin == Builtin::Printf || suits_scanf).then(|| Self {
            text: text.to_owned(),
            of,
            flags,
            width,
            precision,
        })
    }

    fn print(&self, value: Value) -> String {
        let has = |flag| self.flags.contains(flag);
        let (float, precision) = (f64::from(value.as_float()).abs(), self.precision);
        let (digits, takes_zeros) = match self.of {
            Type::Char => (char::from(value.as_int() as u8).to_string(), false),
            Type::Float if !float.is_finite() => (float.to_string().to_lowercase(), false),
            Type::Float if precision == Some(0) && has('#') => (format!("{float:.0}."), true),
            Type::Float => (format!("{float:.0$}", precision.unwrap_or(6)), true),
            _ if precision == Some(0) && value.as_int() == 0 => (String::new(), false),
            _ => (
                format!("{:01$}", value.as_int().unsigned_abs(), precision.unwrap_or(0)),
                precision.is_none(),
            ),
        };
        // A float's sign is its top bit, as an int's is.
        let sign = match self.of {
            Type::Char => "",
            _ if value.as_int() < 0 => "-",
            _ if has('+') => "+",
            _ if has(' ') => " ",
            _ => "",
        };
        let padding = self.width.unwrap_or(0).saturating_sub(sign.len() + digits.chars().count());
        match (has('-'), has('0') && takes_zeros) {
            (true, _) => format!("{sign}{digits}{}", " ".repeat(padding)),
            (false, true) => format!("{sign}{}{digits}", "0".repeat(padding)),
            (false, false) => format!("{}{sign}{digits}", " ".repeat(padding)),
        }
    }
}
