//! Styled text as a list of runs. A run's first letter is its tone, in capitals where it is marked.

use serde_json::Value;

use crate::lang::Highlight;
use crate::machine::{Styled, Tone};
use crate::source::{LineNumber, Source, Span, visible};

/// Each is a class in `page.css`.
fn letter(tone: Tone) -> char {
    match tone {
        Tone::Plain | Tone::Operator => 'p',
        Tone::Keyword => 'k',
        Tone::Literal => 'v',
        Tone::Name => 'n',
        Tone::Opcode => 'o',
        Tone::Location => 'l',
        Tone::Comment => 'c',
        Tone::Wrong => 'w',
    }
}

pub fn runs(text: &Styled) -> Value {
    let marked = text.marked();
    let mut runs: Vec<String> = Vec::new();
    for (range, tone) in text.runs() {
        let [mark_start, mark_end] = [marked.start, marked.end].map(|it| it.clamp(range.start, range.end));
        let letter = letter(tone);
        for (letter, part) in [
            (letter, range.start..mark_start),
            (letter.to_ascii_uppercase(), mark_start..mark_end),
            (letter, mark_end..range.end),
        ] {
            let part = visible::lines(&text.text()[part]);
            match runs.last_mut() {
                _ if part.is_empty() => {}
                Some(last) if last.starts_with(letter) => *last += &part,
                _ => runs.push(format!("{letter}{part}")),
            }
        }
    }
    runs.into()
}

/// Names are plain, as on the screen: in bold they would be most of the text.
pub fn source_lines(source: &Source, highlights: &[Highlight]) -> Value {
    let count = source.line_count() - usize::from(source.text().ends_with('\n'));
    let mut lines = Vec::new();
    for line in (0..count).map(|index| source.line_span(LineNumber::from_index(index))) {
        let later = &highlights[highlights.partition_point(|token| token.span.end() <= line.start())..];
        let mut text = Styled::default();
        let mut done = line.start();
        for token in later.iter().take_while(|token| token.span.start() < line.end()) {
            let span = Span::new(token.span.start().max(done), token.span.end().min(line.end()));
            let tone = if token.tone == Tone::Name { Tone::Plain } else { token.tone };
            text.plain(source.slice(Span::new(done, span.start()))).push(tone, source.slice(span));
            done = span.end();
        }
        lines.push(runs(text.plain(source.slice(Span::new(done, line.end())))));
    }
    lines.into()
}
