use std::rc::Rc;

use logos::{Lexer, Logos};

use crate::lang::common::{Token, TokenKind, tokenize};
use crate::machine::Tone;
use crate::source::{Span, Splices, spelling};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n]+")]
pub enum Kind {
    #[regex(r"[\p{L}_][\p{L}\p{M}\p{Nd}_]*")]
    Name,
    /// Anything that begins as a number does; the parser reads it.
    #[regex(r"\.?[0-9]([0-9A-Za-z_.]|[eEpP][-+][0-9])*")]
    Number,
    #[regex(r"'([^'\\\n]|\\[^\n])*'|‘[^’\n]*’")]
    Character,
    #[regex(r#""([^"\\\n]|\\[^\n])*"|“[^”\n]*”"#)]
    Text,
    /// This and `Bool` are for colour. To the parser they are names, which a C program may declare.
    #[token("true")]
    #[token("false")]
    Truth,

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
    #[token("double")]
    Double,
    #[token("long")]
    Long,
    #[token("short")]
    Short,
    #[token("signed")]
    Signed,
    #[token("unsigned")]
    Unsigned,
    #[token("struct")]
    Struct,
    #[token("union")]
    Union,
    #[token("enum")]
    Enum,
    #[token("typedef")]
    Typedef,
    #[token("static")]
    Static,
    #[token("extern")]
    Extern,
    #[token("auto")]
    #[token("register")]
    Auto,
    /// It changes nothing here.
    #[token("volatile")]
    #[token("inline")]
    Qualifier,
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
    #[token("goto")]
    Goto,
    #[token("sizeof")]
    Sizeof,
    #[token("_Alignof")]
    Alignof,
    #[token("_Static_assert")]
    StaticAssert,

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
    #[token("&=")]
    AmpersandAssign,
    #[token("|=")]
    BarAssign,
    #[token("^=")]
    CaretAssign,
    #[token("<<=")]
    ShiftLeftAssign,
    #[token(">>=")]
    ShiftRightAssign,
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
    #[token(".")]
    Dot,
    #[token("->")]
    Arrow,
    #[token("...")]
    Ellipsis,
    #[token("?")]
    Question,
    #[token("[")]
    OpenList,
    #[token("]")]
    CloseList,
    #[token("::")]
    Scope,
    #[token("##")]
    Paste,

    #[token("#", hash)]
    Hash,
    /// The whole line.
    Include,
    /// The preprocessor puts this in a struct that is packed. Its text is the most that a field is aligned to.
    Packing,
    #[token("/*", block_comment)]
    UnclosedComment,
    #[regex(r"//[^\n]*", allow_greedy = true)]
    Comment,
    Unknown,
    EndOfFile,
}

/// A token with its spelling, which inside a macro's expansion is not the text of its span.
#[derive(Clone, Debug)]
pub struct Word {
    pub kind: Kind,
    pub span: Span,
    pub text: Rc<str>,
    pub starts_line: bool,
    pub follows_space: bool,
    /// It was met inside the macro that it names, and so is never expanded.
    pub is_spent: bool,
}

/// A header's name is not made of tokens.
fn hash(lexer: &mut Lexer<Kind>) -> Kind {
    let rest = lexer.remainder();
    let header = rest.trim_start_matches([' ', '\t']).strip_prefix("include");
    if header.is_none_or(|it| it.starts_with(|c: char| c.is_alphanumeric() || c == '_')) {
        return Kind::Hash;
    }
    let line = rest.split('\n').next().unwrap_or_default();
    let open_comment =
        line.rfind("/*").filter(|&at| !line[at..].contains("*/") && !line[..at].contains("//"));
    lexer.bump(open_comment.unwrap_or(line.len()));
    Kind::Include
}

fn block_comment(lexer: &mut Lexer<Kind>) -> Kind {
    let end = lexer.remainder().find("*/");
    lexer.bump(end.map_or(lexer.remainder().len(), |end| end + 2));
    if end.is_some() { Kind::Comment } else { Kind::UnclosedComment }
}

impl Kind {
    pub fn starts_type(self) -> bool {
        use Kind::*;
        self.is_type_word() || matches!(self, Const | Qualifier | Typedef | Static | Extern | Auto)
    }

    pub fn is_type_word(self) -> bool {
        use Kind::*;
        matches!(
            self,
            Int | Float | Double | Char | Void | Long | Short | Signed | Unsigned | Struct | Union | Enum
        )
    }

    pub fn is_statement_keyword(self) -> bool {
        use Kind::*;
        matches!(self, If | While | Do | For | Switch | Case | Default | Break | Continue | Return | Goto)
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
            Number | Character | Text | Truth => Tone::Literal,
            Comment | Include => Tone::Comment,
            Scope | UnclosedComment | Unknown => Tone::Wrong,
            Else | Bool | Sizeof | Alignof | StaticAssert | Hash => Tone::Keyword,
            _ if self.starts_type() || self.is_statement_keyword() => Tone::Keyword,
            _ => Tone::Operator,
        }
    }
}

/// The tokens of a text, without its comments.
pub fn words(text: &str) -> Vec<Word> {
    let mut words = Vec::new();
    let mut end = 0;
    let mut starts_line = true;
    let mut follows_space = false;
    for Token { kind, span } in tokenize::<Kind>(text) {
        let gap = Splices::Joined.apply(text.get(end..span.start()).unwrap_or_default());
        starts_line |= gap.contains('\n');
        follows_space |= !gap.is_empty() || kind == Kind::Comment;
        end = span.end();
        if kind == Kind::Comment {
            continue;
        }
        let written = Splices::Joined.apply(&text[span.range()]);
        let text = if kind == Kind::Text { written.into() } else { spelling(&written).into() };
        let kind = if matches!(kind, Kind::Bool | Kind::Truth) { Kind::Name } else { kind };
        words.push(Word { kind, span, text, starts_line, follows_space, is_spent: false });
        starts_line = false;
        follows_space = false;
    }
    words
}
