//! Turns the bytes that editors save into plain text, and back into the same kind of bytes.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Encoding {
    #[default]
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1252,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum LineEnd {
    #[default]
    Lf,
    CrLf,
    Cr,
}

/// How a file was saved, so that it can be saved that way again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Format {
    encoding: Encoding,
    byte_order_mark: bool,
    line_end: LineEnd,
}

/// A character that would not come back from a file in this encoding.
#[derive(Debug, PartialEq, Eq)]
pub struct Unencodable(pub char);

/// The text with `\n` line ends and no byte-order mark; `None` if the bytes are not text.
pub fn decode(bytes: &[u8]) -> Option<(String, Format)> {
    let encoding = detect(bytes);
    let decoded = match encoding {
        Encoding::Utf8 => String::from_utf8_lossy(bytes),
        Encoding::Utf16Le => UTF_16LE.decode_without_bom_handling_and_without_replacement(bytes)?,
        Encoding::Utf16Be => UTF_16BE.decode_without_bom_handling_and_without_replacement(bytes)?,
        Encoding::Windows1252 => WINDOWS_1252.decode_without_bom_handling(bytes).0,
    };
    let text = decoded.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&decoded);
    if looks_binary(text, encoding) {
        return None;
    }
    let byte_order_mark = text.len() < decoded.len();
    Some((unix_line_ends(text), Format { encoding, byte_order_mark, line_end: line_end(text) }))
}

pub fn unix_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn detect(bytes: &[u8]) -> Encoding {
    // Without a mark, UTF-16 shows as a zero in every other byte of mostly ASCII text.
    let zeros_from = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let mostly_zero = |first| zeros_from(first) * 4 > bytes.len();
    match bytes {
        [0xff, 0xfe, ..] => Encoding::Utf16Le,
        [0xfe, 0xff, ..] => Encoding::Utf16Be,
        [0xef, 0xbb, 0xbf, ..] => Encoding::Utf8,
        _ if mostly_zero(1) => Encoding::Utf16Le,
        _ if mostly_zero(0) => Encoding::Utf16Be,
        _ if std::str::from_utf8(bytes).is_ok() => Encoding::Utf8,
        _ => Encoding::Windows1252,
    }
}

/// Any bytes decode as Windows-1252, so there a run of control characters gives binary data away.
fn looks_binary(text: &str, encoding: Encoding) -> bool {
    let controls = || text.chars().filter(|c| c.is_control() && !c.is_whitespace()).count();
    text.contains('\0') || (encoding == Encoding::Windows1252 && controls() * 20 > text.len())
}

fn line_end(text: &str) -> LineEnd {
    match text.find(['\r', '\n']).map(|offset| &text[offset..]) {
        Some(rest) if rest.starts_with("\r\n") => LineEnd::CrLf,
        Some(rest) if rest.starts_with('\r') => LineEnd::Cr,
        _ => LineEnd::Lf,
    }
}

impl Format {
    /// Bytes that [`decode`] reads as `text` again.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, Unencodable> {
        let bytes = self.bytes_of(text)?;
        if decode(&bytes).is_some_and(|(decoded, _)| decoded == text) {
            return Ok(bytes);
        }
        // They would be taken for another encoding, which a mark prevents where there can be one.
        match text.chars().find(|character| !character.is_ascii()) {
            Some(character) if self.encoding == Encoding::Windows1252 => Err(Unencodable(character)),
            _ => Self { byte_order_mark: true, ..self }.bytes_of(text),
        }
    }

    fn bytes_of(self, text: &str) -> Result<Vec<u8>, Unencodable> {
        let mut text = match self.line_end {
            LineEnd::Lf => text.to_owned(),
            LineEnd::CrLf => text.replace('\n', "\r\n"),
            LineEnd::Cr => text.replace('\n', "\r"),
        };
        if self.byte_order_mark {
            text.insert(0, BYTE_ORDER_MARK);
        }
        match self.encoding {
            Encoding::Utf8 => Ok(text.into_bytes()),
            Encoding::Utf16Le => Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            Encoding::Utf16Be => Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            Encoding::Windows1252 => text.chars().map(windows_1252_byte).collect(),
        }
    }

    /// The same line ends, in an encoding that has every character.
    pub fn as_utf8(self) -> Self {
        Self { encoding: Encoding::Utf8, ..self }
    }
}

fn windows_1252_byte(character: char) -> Result<u8, Unencodable> {
    match *WINDOWS_1252.encode(character.encode_utf8(&mut [0; 4])).0 {
        [byte] => Ok(byte),
        _ => Err(Unencodable(character)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_format_reads_as_the_same_text_and_saves_as_the_same_bytes() {
        let text = "número := 1\nprint número\n";
        for encoding in [Encoding::Utf8, Encoding::Utf16Le, Encoding::Utf16Be, Encoding::Windows1252] {
            for line_end in [LineEnd::Lf, LineEnd::CrLf, LineEnd::Cr] {
                for byte_order_mark in [false, encoding != Encoding::Windows1252] {
                    let format = Format { encoding, byte_order_mark, line_end };
                    let bytes = format.encode(text).unwrap();
                    assert_eq!(decode(&bytes), Some((text.to_owned(), format)));
                }
            }
        }
    }

    #[test]
    fn text_is_never_saved_as_bytes_that_read_as_other_text() {
        let (_, latin) = decode(b"n\xfamero").unwrap();
        assert_eq!(latin.encode("Ã©"), Err(Unencodable('Ã')));
        let (_, unmarked_utf16) = decode(b"a\0b\0").unwrap();
        for (format, text) in [(unmarked_utf16, "漢字"), (Format::default(), "\u{feff}x")] {
            assert_eq!(decode(&format.encode(text).unwrap()).unwrap().0, text);
        }
    }

    #[test]
    fn binary_data_is_not_text() {
        assert_eq!(decode(b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0"), None);
        assert_eq!(decode(b"\x89PNG\x1a\x01\x02\xff"), None);
    }

    #[test]
    fn a_character_outside_the_code_page_is_named() {
        let (_, format) = decode(b"n\xfamero").unwrap();
        assert_eq!(format.encode("π"), Err(Unencodable('π')));
    }
}
