use std::fmt;

use super::Span;

/// A line as people count them, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LineNumber(pub usize);

impl LineNumber {
    pub fn from_index(index: usize) -> Self {
        Self(index + 1)
    }

    pub fn index(self) -> usize {
        self.0.saturating_sub(1)
    }
}

impl fmt::Display for LineNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: LineNumber,
    /// In characters, from 1.
    pub column: usize,
}

/// A text whose lines end in `\n`, with an index of those lines.
#[derive(Debug)]
pub struct Source {
    text: String,
    line_starts: Vec<usize>,
}

impl Source {
    pub fn new(text: impl Into<String>) -> Self {
        let text = text.into();
        let after_newlines = text.match_indices('\n').map(|(offset, _)| offset + 1);
        let line_starts = std::iter::once(0).chain(after_newlines).collect();
        Self { text, line_starts }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// Counts the empty line after a final newline too, as an editor does.
    pub fn line_count(&self) -> usize {
        self.line_starts.len()
    }

    pub fn line_of(&self, offset: usize) -> LineNumber {
        LineNumber(self.line_starts.partition_point(|&start| start <= offset))
    }

    /// The line without its newline; empty past the end of the text.
    pub fn line_span(&self, line: LineNumber) -> Span {
        let start = self.line_starts.get(line.index()).map_or(self.text.len(), |&start| start);
        let end = self.line_starts.get(line.0).map_or(self.text.len(), |next| next.saturating_sub(1));
        Span::new(start, end)
    }

    pub fn line(&self, line: LineNumber) -> &str {
        self.slice(self.line_span(line))
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_of(offset);
        let before = self.slice(Span::new(self.line_span(line).start(), offset));
        Position { line, column: before.chars().count() + 1 }
    }

    /// The nearest offset, if the position lies outside the text.
    pub fn offset(&self, position: Position) -> usize {
        let line = self.line_span(position.line);
        let character = self.slice(line).char_indices().nth(position.column.saturating_sub(1));
        character.map_or(line.end(), |(within, _)| line.start() + within)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters() {
        let source = Source::new("a\nnúmero := 1\n");
        let offset = source.text().find(":=").unwrap();
        let position = Position { line: LineNumber(2), column: 8 };
        assert_eq!(source.position(offset), position);
        assert_eq!(source.offset(position), offset);
        assert_eq!(source.line(LineNumber(2)), "número := 1");
        assert_eq!(source.line(LineNumber(9)), "");
    }
}
