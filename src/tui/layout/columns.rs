//! Where each character of a line falls on the screen. Painting, the cursor and the mouse all ask here.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::source::visible;

const TAB_STOP: usize = 4;

/// What a reader takes for one character.
pub struct Glyph<'a> {
    pub text: &'a str,
    pub offset: usize,
    pub column: usize,
    pub width: usize,
}

impl Glyph<'_> {
    pub fn end_offset(&self) -> usize {
        self.offset + self.text.len()
    }

    pub fn end_column(&self) -> usize {
        self.column + self.width
    }
}

pub fn is_control(text: &str) -> bool {
    text.chars().any(|c| visible::symbol(c) != c)
}

pub fn glyphs(line: &str) -> impl Iterator<Item = Glyph<'_>> {
    line.grapheme_indices(true).scan(0, |column, (offset, text)| {
        let width = match text {
            "\t" => TAB_STOP - *column % TAB_STOP,
            _ if is_control(text) => visible::line(text).width(),
            _ => text.width(),
        };
        let glyph = Glyph { text, offset, column: *column, width };
        *column += width;
        Some(glyph)
    })
}

pub fn column_of_offset(line: &str, offset: usize) -> usize {
    let earlier = glyphs(line).take_while(|glyph| glyph.end_offset() <= offset);
    earlier.last().map_or(0, |glyph| glyph.end_column())
}

pub fn offset_at_column(line: &str, column: usize) -> usize {
    glyphs(line).find(|glyph| glyph.end_column() > column).map_or(line.len(), |glyph| glyph.offset)
}
