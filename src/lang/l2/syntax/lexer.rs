use logos::{Lexer, Logos};

use crate::lang::common::TokenKind;
use crate::machine::Tone;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n]+")]
pub enum Kind {
    #[regex(r"[\p{L}_][\p{L}\p{M}\p{Nd}_']*")]
    Name,
    #[regex("[0-9]+")]
    Integer,
    #[regex(r"[0-9]+\.[0-9]+")]
    Decimal,
    #[token("true")]
    True,
    #[token("false")]
    False,

    #[token("let")]
    Let,
    #[token("in")]
    In,
    #[token("if")]
    If,
    #[token("then")]
    Then,
    #[token("else")]
    Else,
    #[token("while")]
    While,
    #[token("do")]
    Do,
    #[token("for")]
    For,
    #[token("to")]
    To,
    #[token("new")]
    New,
    #[token("not")]
    #[token("¬")]
    Not,
    #[token("print")]
    Print,
    #[token("read")]
    Read,
    #[token("mod")]
    Mod,
    #[token("int")]
    Int,
    #[token("bool")]
    Bool,
    #[token("unit")]
    Unit,
    #[token("ref")]
    Ref,

    #[token("||")]
    #[token("or")]
    Or,
    #[token("&&")]
    #[token("and")]
    And,
    #[token("=")]
    Equal,
    #[token("==")]
    EqualEqual,
    #[token("<>")]
    #[token("!=")]
    Unequal,
    #[token("<")]
    Less,
    #[token("<=")]
    LessEqual,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterEqual,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("!")]
    Bang,
    #[token(":=")]
    Assign,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,

    #[token("(*", block_comment)]
    UnclosedComment,
    #[regex(r"//[^\n]*", allow_greedy = true)]
    Comment,
    Unknown,
    EndOfFile,
}

/// These comments nest.
fn block_comment(lexer: &mut Lexer<Kind>) -> Kind {
    let rest = lexer.remainder().as_bytes();
    let (mut open, mut length) = (1, 0);
    while open > 0 && length < rest.len() {
        match rest[length..] {
            [b'(', b'*', ..] => (open, length) = (open + 1, length + 2),
            [b'*', b')', ..] => (open, length) = (open - 1, length + 2),
            _ => length += 1,
        }
    }
    lexer.bump(length);
    if open == 0 { Kind::Comment } else { Kind::UnclosedComment }
}

impl Kind {
    /// Whether it ends an expression, and so is a place to go on from after an error.
    pub fn is_landmark(self) -> bool {
        use Kind::*;
        matches!(self, Semicolon | In | Then | Else | Do | To | Close | CloseBrace | EndOfFile)
    }

    pub fn starts_term(self) -> bool {
        use Kind::*;
        matches!(
            self,
            Name | Integer | Decimal | True | False | Let | If | While | For | Read | Open | OpenBrace
        ) || matches!(self, New | Not | Print | Bang | Minus)
    }
}

impl TokenKind for Kind {
    const UNKNOWN: Self = Kind::Unknown;
    const END_OF_FILE: Self = Kind::EndOfFile;

    fn tone(self) -> Tone {
        use Kind::*;
        match self {
            Name => Tone::Name,
            Integer | True | False => Tone::Literal,
            Let | In | If | Then | Else | While | Do | For | To | New | Not | Print | Read | Mod => {
                Tone::Keyword
            }
            Int | Bool | Unit | Ref => Tone::Keyword,
            Comment => Tone::Comment,
            Decimal | Percent | UnclosedComment | Unknown => Tone::Wrong,
            _ => Tone::Operator,
        }
    }
}
