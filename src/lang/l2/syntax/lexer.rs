use logos::{Lexer, Logos};

use crate::lang::common::TokenKind;
use crate::machine::Tone;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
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

    // The soft words, from `Fn` to `Maybe`.
    #[token("fn")]
    Fn,
    #[token("fun")]
    Fun,
    #[token("rec")]
    Rec,
    #[token("end")]
    End,
    #[token("match")]
    Match,
    #[token("with")]
    With,
    #[token("try")]
    Try,
    #[token("raise")]
    Raise,
    #[token("skip")]
    Skip,
    #[token("div")]
    Div,
    #[token("fst")]
    Fst,
    #[token("snd")]
    Snd,
    #[token("hd")]
    Hd,
    #[token("tl")]
    Tl,
    #[token("isempty")]
    IsEmpty,
    #[token("nil")]
    #[token("Nil")]
    Nil,
    #[token("nothing")]
    #[token("Nothing")]
    Nothing,
    #[token("just")]
    #[token("Just")]
    Just,
    #[token("list")]
    List,
    #[token("maybe")]
    Maybe,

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
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(",")]
    Comma,
    #[token("::")]
    Cons,
    #[token("|>")]
    Pipe,
    #[token("|")]
    Bar,
    #[token("->")]
    #[token("-->")]
    #[token("→")]
    Arrow,
    #[token("=>")]
    #[token("⇒")]
    FatArrow,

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
    /// A soft word is an ordinary name where it is being bound, and wherever that binding is in scope.
    pub fn is_soft_word(self) -> bool {
        (Kind::Fn..=Kind::Maybe).contains(&self)
    }

    pub fn can_be_name(self) -> bool {
        self == Kind::Name || self.is_soft_word()
    }

    /// Whether it ends an expression, and so is a place to go on from after an error.
    pub fn is_landmark(self) -> bool {
        use Kind::*;
        self.is_closing() || matches!(self, Semicolon | In | Then | Else | Do | To | With | Bar | EndOfFile)
    }

    pub fn is_closing(self) -> bool {
        matches!(self, Kind::Close | Kind::CloseBrace | Kind::CloseBracket)
    }

    pub fn starts_argument(self) -> bool {
        use Kind::*;
        matches!(self, Name | Integer | Decimal | True | False | Open | OpenBracket | Bang)
            || matches!(self, Skip | Nil | Nothing | Raise)
    }

    pub fn starts_term(self) -> bool {
        use Kind::*;
        self.starts_argument()
            || matches!(self, Let | If | While | For | Read | OpenBrace | Fn | Fun | Match | Try)
            || matches!(self, New | Not | Print | Minus | Fst | Snd | Hd | Tl | IsEmpty | Just)
    }
}

impl TokenKind for Kind {
    const UNKNOWN: Self = Kind::Unknown;
    const END_OF_FILE: Self = Kind::EndOfFile;

    fn tone(self) -> Tone {
        use Kind::*;
        match self {
            Name => Tone::Name,
            Integer | True | False | Nil | Nothing | Skip => Tone::Literal,
            Let | In | If | Then | Else | While | Do | For | To | New | Not | Print | Read | Mod => {
                Tone::Keyword
            }
            Int | Bool | Unit | Ref => Tone::Keyword,
            Comment => Tone::Comment,
            Decimal | Percent | UnclosedComment | Unknown => Tone::Wrong,
            _ if self.is_soft_word() => Tone::Keyword,
            _ => Tone::Operator,
        }
    }
}
