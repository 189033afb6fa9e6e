//! The formats of `printf` and `scanf`, read at compile time.

use crate::lang::ezl::syntax::value::{Type, Value};

/// What `scanf` returns when the input ends before its first value.
pub const EOF: i32 = -1;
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

    pub fn formal(self) -> &'static str {
        match self {
            Builtin::Printf => "built in, so one step: pops its arguments, and writes",
            Builtin::Scanf => "built in, so one step: reads, and pushes what it read",
        }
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
    Text(Vec<u8>),
    /// `%%`, before which `scanf` skips spaces.
    Percent,
    Conversion(Conversion),
}

#[derive(Clone, Debug)]
pub struct Format {
    pub builtin: Builtin,
    pub text: Vec<u8>,
    pub pieces: Vec<Piece>,
    /// The program looks at the call's result, and so can deal with a `scanf` that fails.
    pub is_checked: bool,
}

impl Format {
    /// The error is a conversion that EZL lacks.
    pub fn parse(builtin: Builtin, text: &[u8]) -> Result<Self, String> {
        let mut rest = text.split(|&byte| byte == 0).next().unwrap_or(text);
        let mut pieces = Vec::new();
        while let Some(start) = rest.iter().position(|&byte| byte == b'%') {
            pieces.push(Piece::Text(rest[..start].to_vec()));
            let is_letter = |byte: &u8| !b"-+ #.*lhL".contains(byte) && !byte.is_ascii_digit();
            let end = rest[start + 1..].iter().position(is_letter).map_or(rest.len(), |at| start + at + 2);
            pieces.push(match &*String::from_utf8_lossy(&rest[start..end]) {
                "%%" => Piece::Percent,
                written => Piece::Conversion(Conversion::parse(builtin, written).ok_or(written)?),
            });
            rest = &rest[end..];
        }
        pieces.push(Piece::Text(rest.to_vec()));
        Ok(Self { builtin, text: text.to_vec(), pieces, is_checked: true })
    }

    pub fn conversions(&self) -> impl Iterator<Item = &Conversion> {
        self.pieces.iter().filter_map(|piece| if let Piece::Conversion(it) = piece { Some(it) } else { None })
    }

    /// What `printf` writes.
    pub fn print(&self, mut arguments: impl Iterator<Item = Value>) -> Vec<u8> {
        let mut bytes = Vec::new();
        for piece in &self.pieces {
            match piece {
                Piece::Text(text) => bytes.extend(text),
                Piece::Percent => bytes.push(b'%'),
                Piece::Conversion(it) => bytes.extend(it.print(arguments.next().unwrap_or(Value::UNSET))),
            }
        }
        bytes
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

    fn print(&self, value: Value) -> Vec<u8> {
        if self.of != Type::Char {
            return self.print_number(value).into_bytes();
        }
        let mut bytes = vec![b' '; self.width.unwrap_or(1).saturating_sub(1)];
        let place = if self.flags.contains('-') { 0 } else { bytes.len() };
        bytes.insert(place, value.as_int() as u8);
        bytes
    }

    fn print_number(&self, value: Value) -> String {
        let has = |flag| self.flags.contains(flag);
        let (float, precision) = (f64::from(value.as_float()).abs(), self.precision);
        let (digits, takes_zeros) = match self.of {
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
        let sign = match value.as_int() {
            ..0 => "-",
            _ if has('+') => "+",
            _ if has(' ') => " ",
            _ => "",
        };
        let padding = self.width.unwrap_or(0).saturating_sub(sign.len() + digits.len());
        match (has('-'), has('0') && takes_zeros) {
            (true, _) => format!("{sign}{digits}{}", " ".repeat(padding)),
            (false, true) => format!("{sign}{}{digits}", "0".repeat(padding)),
            (false, false) => format!("{}{sign}{digits}", " ".repeat(padding)),
        }
    }
}
