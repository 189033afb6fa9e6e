use logos::{Lexer, Logos};

use crate::lang::common::TokenKind;
use crate::machine::Tone;
use crate::source::Splices;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n]+")]
pub enum Kind {
    #[regex(r"[\p{L}_][\p{L}\p{M}\p{Nd}_]*")]
    Name,
    /// Anything that begins as a number does; the parser reads it.
    #[regex(r"\.?[0-9]([0-9A-Za-z_.]|[eE][-+][0-9])*")]
    Number,
    #[regex(r"'([^'\\\n]|\\[^\n])*'|‘[^’\n]*’")]
    Character,
    #[regex(r#""([^"\\\n]|\\[^\n])*"|“[^”\n]*”"#)]
    Text,
    #[token("true")]
    True,
    #[token("false")]
    False,

    #[token("int")]
    Int,
    #[token("float")]
    Float,
    #[token("char")]
    Char,
    #[token("bool")]
    Bool,
    #[token("void")]
    Void,
    #[token("const")]
    Const,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("while")]
    While,
    #[token("do")]
    Do,
    #[token("for")]
    For,
    #[token("switch")]
    Switch,
    #[token("case")]
    Case,
    #[token("default")]
    Default,
    #[token("break")]
    Break,
    #[token("continue")]
    Continue,
    #[token("return")]
    Return,

    #[token("=")]
    Assign,
    #[token("+=")]
    PlusAssign,
    #[token("-=")]
    MinusAssign,
    #[token("*=")]
    StarAssign,
    #[token("/=")]
    SlashAssign,
    #[token("%=")]
    PercentAssign,
    #[token("||")]
    OrOr,
    #[token("&&")]
    AndAnd,
    #[token("|")]
    Bar,
    #[token("^")]
    Caret,
    #[token("&")]
    Ampersand,
    #[token("==")]
    Equal,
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
    #[token("<<")]
    ShiftLeft,
    #[token(">>")]
    ShiftRight,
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
    #[token("~")]
    Tilde,
    #[token("++")]
    Increment,
    #[token("--")]
    Decrement,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,

    // C that EZL lacks. They are tokens so that each can be refused by name.
    #[token("double")]
    #[token("long")]
    #[token("short")]
    #[token("unsigned")]
    #[token("signed")]
    #[token("auto")]
    OtherType,
    #[token("struct")]
    #[token("union")]
    #[token("enum")]
    #[token("class")]
    Aggregate,
    #[token("static")]
    #[token("extern")]
    #[token("volatile")]
    #[token("inline")]
    #[token("register")]
    Storage,
    #[token("goto")]
    #[token("typedef")]
    #[token("using")]
    OtherStatement,
    #[token("sizeof")]
    Sizeof,
    #[token("&=")]
    #[token("|=")]
    #[token("^=")]
    #[token("<<=")]
    #[token(">>=")]
    OtherAssign,
    #[token(".")]
    #[token("->")]
    Member,
    #[token("::")]
    Scope,
    #[token("?")]
    Question,
    #[token("[")]
    OpenList,
    #[token("]")]
    CloseList,

    #[token("#", directive)]
    Directive,
    #[token("/*", block_comment)]
    UnclosedComment,
    #[regex(r"//[^\n]*", allow_greedy = true)]
    Comment,
    Unknown,
    EndOfFile,
}

/// An `#include` line is as good as a comment.
fn directive(lexer: &mut Lexer<Kind>) -> Kind {
    let line = lexer.remainder().split('\n').next().unwrap_or_default();
    lexer.bump(line.len());
    if line.trim_start().starts_with("include") { Kind::Comment } else { Kind::Directive }
}

fn block_comment(lexer: &mut Lexer<Kind>) -> Kind {
    let end = lexer.remainder().find("*/");
    lexer.bump(end.map_or(lexer.remainder().len(), |end| end + 2));
    if end.is_some() { Kind::Comment } else { Kind::UnclosedComment }
}

impl Kind {
    pub fn starts_type(self) -> bool {
        use Kind::*;
        matches!(self, Int | Float | Char | Bool | Void | Const | OtherType | Aggregate | Storage)
    }

    pub fn is_statement_keyword(self) -> bool {
        use Kind::*;
        matches!(self, If | While | Do | For | Switch | Case | Default | Break | Continue | Return)
    }
}

impl TokenKind for Kind {
    const UNKNOWN: Self = Kind::Unknown;
    const END_OF_FILE: Self = Kind::EndOfFile;
    const SPLICES: Splices = Splices::Joined;

    fn tone(self) -> Tone {
        use Kind::*;
        match self {
            Name => Tone::Name,
            Number | Character | Text | True | False => Tone::Literal,
            Comment => Tone::Comment,
            OtherType | Aggregate | Storage | OtherStatement | Sizeof | OtherAssign | Member | Scope => {
                Tone::Wrong
            }
            Question | OpenList | CloseList | Directive | UnclosedComment | Unknown => Tone::Wrong,
            _ if self == Else || self.starts_type() || self.is_statement_keyword() => Tone::Keyword,
            _ => Tone::Operator,
        }
    }
}
