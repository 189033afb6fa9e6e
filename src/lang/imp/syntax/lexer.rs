use logos::Logos;

use crate::lang::common::TokenKind;
use crate::machine::Tone;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n]+")]
pub enum Kind {
    #[regex(r"[\p{L}_][\p{L}\p{M}\p{Nd}_]*")]
    Name,
    #[regex("[0-9]+")]
    Integer,
    #[token("True")]
    #[token("true")]
    True,
    #[token("False")]
    #[token("false")]
    False,

    #[token("let")]
    Let,
    #[token("in")]
    In,
    #[token("end")]
    End,
    #[token("var")]
    Var,
    #[token("const")]
    Const,
    #[token("fn")]
    Fn,
    #[token("rec")]
    Rec,
    #[token("while")]
    While,
    #[token("do")]
    Do,
    #[token("if")]
    If,
    #[token("then")]
    Then,
    #[token("else")]
    Else,

    // These four are also names, wherever a name is what fits.
    #[token("cons")]
    #[token("val")]
    Val,
    #[token("def")]
    Def,
    #[token("print")]
    Print,
    #[token("nop")]
    #[token("skip")]
    Nop,

    #[token("or")]
    #[token("||")]
    #[token("\\/")]
    Or,
    #[token("and")]
    #[token("&&")]
    #[token("/\\")]
    And,
    #[token("not")]
    #[token("!")]
    #[token("~")]
    #[token("¬")]
    Not,
    #[token("==")]
    EqualEqual,
    #[token("!=")]
    NotEqual,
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
    #[token("&")]
    Ampersand,
    #[token("<<")]
    #[token("->")]
    #[token("\\+")]
    Concat,
    #[token("++")]
    Append,
    #[token("::")]
    #[token("$")]
    #[token("@")]
    #[token("\\#")]
    Size,
    #[token(":=")]
    Assign,
    #[token("=")]
    Equal,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenList,
    #[token("]")]
    CloseList,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[regex(r"(#|//)[^\n]*", allow_greedy = true)]
    Comment,

    // These are names to the lexer, and keywords only in their context.
    Return,
    Len,
    ConcatOf,
    AppendOf,
    Conc,

    // Imp has none of these. They are tokens so that each can get its own hint.
    #[regex(r"[0-9]+\.[0-9]+")]
    Decimal,
    #[regex(r#""[^"\n]*"|'[^'\n]*'|“[^”\n]*”"#)]
    Text,
    #[token("%")]
    Percent,
    #[token("<>")]
    Diamond,
    #[regex(r"[-+*/]=")]
    Update,
    #[token(":")]
    Colon,

    Unknown,
    EndOfFile,
}

impl Kind {
    pub fn is_name(self) -> bool {
        matches!(self, Kind::Name | Kind::Val | Kind::Def | Kind::Print | Kind::Nop)
    }

    /// Whether it ends a run of commands.
    pub fn is_closer(self) -> bool {
        matches!(self, Kind::End | Kind::Else | Kind::In | Kind::Close | Kind::CloseBrace | Kind::EndOfFile)
    }

    pub fn starts_expression(self) -> bool {
        use Kind::*;
        self.is_name()
            || self.is_list_function()
            || matches!(self, Integer | True | False | Decimal | Text | Open | OpenList)
            || matches!(self, Not | Minus | Star | Ampersand | Size)
    }

    /// Whether it stands between two operands, or is a slip for an operator that does.
    pub fn is_infix(self) -> bool {
        use Kind::*;
        matches!(self, Or | And | EqualEqual | NotEqual | Less | LessEqual | Greater | GreaterEqual)
            || matches!(self, Concat | Conc | Append | Plus | Minus | Star | Slash)
            || matches!(self, Equal | Diamond | Percent)
    }

    pub fn is_list_function(self) -> bool {
        matches!(self, Kind::Len | Kind::ConcatOf | Kind::AppendOf)
    }

    pub fn declares_procedure(self) -> bool {
        matches!(self, Kind::Fn | Kind::Def | Kind::Rec)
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
            Let | In | End | Var | Const | Fn | Rec | While | Do | If | Then | Else => Tone::Keyword,
            Val | Def | Print | Nop | Or | And | Not => Tone::Keyword,
            Return | Len | ConcatOf | AppendOf | Conc => Tone::Keyword,
            Comment => Tone::Comment,
            Decimal | Text | Percent | Diamond | Update | Colon | Unknown => Tone::Wrong,
            _ => Tone::Operator,
        }
    }
}
