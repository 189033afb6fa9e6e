use logos::Logos;

use crate::lang::common::{self, Highlight, TokenKind};
use crate::machine::Tone;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n]+")]
pub enum Kind {
    #[regex(r"[\p{L}_][\p{L}\p{M}\p{Nd}_]*")]
    Word,
    #[regex(r#""[^"\n]+"|'[^'\n]+'"#)]
    Quoted,
    #[regex("[0-9]+")]
    Integer,
    #[token("-")]
    Minus,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    OpenList,
    #[token("]")]
    CloseList,
    #[token(",")]
    Comma,
    #[regex(r"(#|//)[^\n]*", allow_greedy = true)]
    Comment,
    Unknown,
    EndOfFile,
}

impl TokenKind for Kind {
    const UNKNOWN: Self = Kind::Unknown;
    const END_OF_FILE: Self = Kind::EndOfFile;

    fn tone(self) -> Tone {
        match self {
            Kind::Word | Kind::Quoted => Tone::Name,
            Kind::Integer | Kind::Minus => Tone::Literal,
            Kind::Comment => Tone::Comment,
            Kind::Unknown => Tone::Wrong,
            _ => Tone::Operator,
        }
    }
}

pub fn highlights(text: &str) -> Vec<Highlight> {
    let mut highlights = common::highlights::<Kind>(text);
    for word in highlights.iter_mut().filter(|it| it.tone == Tone::Name) {
        if text[word.span.end()..].trim_start().starts_with('(') {
            word.tone = Tone::Keyword;
        }
    }
    highlights
}

pub fn is_word(text: &str) -> bool {
    let mut lexer = Kind::lexer(text);
    lexer.next() == Some(Ok(Kind::Word)) && lexer.span() == (0..text.len())
}
