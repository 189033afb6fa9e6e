//! Runs a language's lexer over the plain form of a text.

use logos::Logos;

use crate::machine::Tone;
use crate::source::{PlainText, Span, Splices};

pub trait TokenKind: Copy + Eq + for<'s> Logos<'s, Source = str, Extras = ()> {
    /// What no rule of the lexer matches.
    const UNKNOWN: Self;
    const END_OF_FILE: Self;
    const SPLICES: Splices = Splices::Kept;

    /// The parser never sees a token whose tone is `Comment`.
    fn tone(self) -> Tone;
}

#[derive(Clone, Copy, Debug)]
pub struct Token<K> {
    pub kind: K,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Highlight {
    pub span: Span,
    pub tone: Tone,
}

/// Every token, comments included, with spans into `text`.
pub fn tokenize<K: TokenKind>(text: &str) -> Vec<Token<K>> {
    let plain = PlainText::of(text, K::SPLICES);
    let lexer = K::lexer(plain.as_ref().map_or(text, |plain| &plain.text));
    let tokens = lexer.spanned().map(|(kind, range)| {
        let span = match &plain {
            Some(plain) => plain.origin(range),
            None => Span::new(range.start, range.end),
        };
        Token { kind: kind.unwrap_or(K::UNKNOWN), span }
    });
    tokens.collect()
}

pub fn highlights<K: TokenKind>(text: &str) -> Vec<Highlight> {
    let tokens = tokenize::<K>(text).into_iter();
    tokens.map(|token| Highlight { span: token.span, tone: token.kind.tone() }).collect()
}
