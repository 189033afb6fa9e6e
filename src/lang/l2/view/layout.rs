//! Lays a term out over lines. It is written on one, with hints on where it may be broken.

use unicode_width::UnicodeWidthStr;

use crate::machine::{Styled, Tone};

/// A space that may become the start of a line.
#[derive(Clone, Copy, PartialEq)]
pub enum Gap {
    /// Only if what follows needs it.
    Soft,
    /// If its group does not fit on the line.
    Firm,
    /// A firm one between two statements.
    Statement,
}

#[derive(Clone, Copy)]
pub enum Hint {
    /// A group's lines are indented from the column where it opens.
    Open,
    Close,
    Gap {
        gap: Gap,
        indent: usize,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Spacing {
    /// A line for each statement.
    Roomy,
    /// Only what does not fit is broken.
    Compact,
}

#[derive(Default)]
pub struct Draft {
    pub text: Styled,
    /// Each with its offset in the text.
    pub hints: Vec<(usize, Hint)>,
}

/// How far the text reaches from a hint, in columns of the one line.
#[derive(Clone, Copy, Default)]
struct Reach {
    start: usize,
    /// To the next gap of any group.
    word_end: usize,
    /// To the next gap that is outside the group that it opens, or not within what it comes before.
    end: usize,
    holds_statements: bool,
}

#[derive(Clone, Copy)]
struct Group {
    column: usize,
    is_broken: bool,
}

impl Draft {
    pub fn lines(&self, width: usize, spacing: Spacing) -> Vec<Styled> {
        let deepest_indent = width / 2;
        let mut lines = Vec::new();
        let mut groups = Vec::new();
        let mut line = Line { offset: 0, start: 0, indent: 0 };
        for (&(offset, hint), reach) in self.hints.iter().zip(self.reaches()) {
            let column = line.indent + reach.start - line.start;
            let fits_from = |column: usize, end: usize| column + end - reach.start <= width;
            match hint {
                Hint::Open => {
                    let is_spread = spacing == Spacing::Roomy && reach.holds_statements;
                    let is_broken = is_spread || !fits_from(column, reach.end);
                    // Far to the right there is no room to align with it.
                    let column =
                        if column > deepest_indent { (line.indent + 2).min(deepest_indent) } else { column };
                    groups.push(Group { column, is_broken });
                }
                Hint::Close => _ = groups.pop(),
                Hint::Gap { gap, indent } => {
                    let Some(group) = groups.last().filter(|group| group.is_broken) else { continue };
                    let indent = group.column + indent;
                    // What will be broken anyway may as well begin on this line.
                    let gains =
                        fits_from(indent.saturating_sub(1), reach.end) || !fits_from(column, reach.word_end);
                    if gap != Gap::Soft || (!fits_from(column, reach.end) && gains && indent < column) {
                        lines.extend(self.finish(line, offset, width));
                        line = Line { offset: offset + 1, start: reach.start + 1, indent };
                    }
                }
            }
        }
        lines.extend(self.finish(line, self.text.text().len(), width));
        lines
    }

    /// As one text, for a page.
    pub fn page(&self, width: usize) -> Styled {
        let mut page = Styled::default();
        for (index, line) in self.lines(width, Spacing::Roomy).iter().enumerate() {
            page.plain(if index > 0 { "\n" } else { "" }).append(line);
        }
        page
    }

    fn finish(&self, line: Line, end: usize, width: usize) -> Vec<Styled> {
        let text = self.text.slice(line.offset..end);
        let indent =
            if text.width() + line.indent > width { width.saturating_sub(text.width()) } else { line.indent };
        let mut indented = Styled::new(Tone::Plain, " ".repeat(indent));
        indented.append(&text);
        if indented.width() > width { indented.wrap(width) } else { vec![indented] }
    }

    fn reaches(&self) -> Vec<Reach> {
        let text = self.text.text();
        let mut reaches = Vec::with_capacity(self.hints.len());
        let mut column = 0;
        let mut measured = 0;
        for &(offset, _) in &self.hints {
            column += text[measured..offset].width();
            measured = offset;
            reaches.push(Reach { start: column, ..Reach::default() });
        }

        let mut next_gap = column + text[measured..].width();
        let mut open: Vec<Ahead> = Vec::new();
        for (&(_, hint), reach) in self.hints.iter().zip(&mut reaches).rev() {
            reach.word_end = next_gap;
            match (hint, open.last_mut()) {
                (Hint::Close, _) => {
                    open.push(Ahead { group_end: next_gap, own_gap: next_gap, holds_statements: false })
                }
                (Hint::Gap { gap, .. }, Some(group)) => {
                    reach.end = std::mem::replace(&mut group.own_gap, reach.start);
                    group.holds_statements |= gap == Gap::Statement;
                    next_gap = reach.start;
                }
                (Hint::Open, Some(&mut group)) => {
                    reach.end = group.group_end;
                    reach.holds_statements = group.holds_statements;
                    open.pop();
                    if let Some(outer) = open.last_mut() {
                        outer.holds_statements |= group.holds_statements;
                    }
                }
                (_, None) => reach.end = next_gap,
            }
        }
        reaches
    }
}

#[derive(Clone, Copy)]
struct Line {
    /// Where it begins in the text, in bytes.
    offset: usize,
    /// The same in columns.
    start: usize,
    indent: usize,
}

/// What is known of a group while it is read from its end.
#[derive(Clone, Copy)]
struct Ahead {
    group_end: usize,
    own_gap: usize,
    holds_statements: bool,
}
