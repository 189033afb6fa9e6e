//! A field's text without what does not matter: spacing, letter case, quotes and the like.

use std::ops::Range;

use logos::{Lexer, Logos};

use super::state::{Field, Notation};
use crate::source::spelling;

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"\s+")]
enum Token {
    #[regex(r"[Ll][Oo][Cc] *(\( *[0-9]+ *\)|\[ *[0-9]+ *\])|ℓ[0-9]+", priority = 20)]
    Location,
    #[regex(r"[\p{L}_$][\p{L}\p{M}\p{Nd}_@']*|[0-9]+(\.[0-9]+)?")]
    Word,
    #[regex(r#""([^"\\]|\\.)*"|'([^'\\]|\\.)*'"#)]
    Quoted,
    #[token(":")]
    #[token("->")]
    #[token("↦")]
    MapsTo,
}

#[derive(Clone, Debug)]
pub enum Shape {
    Atom(String),
    Location(u64),
    /// What is between braces, in no order: the entries of a map, or of a set.
    Entries(Vec<Entry>),
}

#[derive(Clone, Debug)]
pub struct Node {
    pub shape: Shape,
    pub range: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Key {
    Location(u64),
    Name(String),
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub key: Key,
    pub value: Vec<Node>,
    pub range: Range<usize>,
}

impl Node {
    pub fn is(&self, atom: &str) -> bool {
        matches!(&self.shape, Shape::Atom(text) if text == atom)
    }

    /// How many more brackets are open after it than before.
    pub fn nesting(&self) -> i32 {
        let is_any = |atoms: [&str; 3]| i32::from(atoms.iter().any(|atom| self.is(atom)));
        is_any(["(", "[", "{"]) - is_any([")", "]", "}"])
    }
}

/// Deeper braces are plain atoms. No true state has them, and comparing them would recurse.
const DEEPEST_BRACES: usize = 32;

pub fn parse(field: &Field, notation: Notation) -> Vec<Node> {
    let mut parser = Parser {
        lexer: Token::lexer(&field.text),
        notation,
        names_rules: matches!(field.key.as_str(), "rule" | "derivation"),
        has_aggregates: matches!(field.key.as_str(), "frames" | "globals" | "heap"),
        nodes: Vec::new(),
        open_braces: Vec::new(),
        groups: Vec::new(),
    };
    while let Some(token) = parser.lexer.next() {
        parser.token(token.ok());
    }
    let mut nodes: Vec<Node> = parser.open_braces.into_iter().flat_map(|brace| brace.before).collect();
    nodes.append(&mut parser.nodes);
    if field.key == "quad"
        && let Some(Node { shape: Shape::Atom(opcode), .. }) = nodes.first_mut()
    {
        opcode.make_ascii_lowercase();
    }
    nodes
}

/// With each location written as in a term, and `True` and `False` too.
pub fn as_in_a_term(text: &str) -> String {
    let mut respelled = String::new();
    let mut copied = 0;
    for (token, range) in Token::lexer(text).spanned() {
        let written = &text[range.clone()];
        let spelled = match token {
            Ok(Token::Location) => format!("ℓ{}", digits(written)),
            Ok(Token::Word) if matches!(written, "True" | "False") => written.to_lowercase(),
            _ => continue,
        };
        respelled += &text[copied..range.start];
        respelled += &spelled;
        copied = range.end;
    }
    respelled + &text[copied..]
}

fn digits(location: &str) -> &str {
    location.trim_matches(|c: char| !c.is_ascii_digit())
}

struct OpenBrace {
    start: usize,
    before: Vec<Node>,
}

struct Parser<'a> {
    lexer: Lexer<'a, Token>,
    notation: Notation,
    /// Whether all the field's words are names of rules.
    names_rules: bool,
    /// Whether braces that hold no map are a C array or struct, which has an order.
    has_aggregates: bool,
    /// What has been read since the innermost open brace.
    nodes: Vec<Node>,
    open_braces: Vec<OpenBrace>,
    /// The parentheses and braces that are open.
    groups: Vec<Group>,
}

#[derive(PartialEq)]
enum Group {
    /// As in `Closure([a, b])`.
    Arguments,
    Other,
}

impl Parser<'_> {
    /// `None` is punctuation.
    fn token(&mut self, token: Option<Token>) {
        let written = self.lexer.slice();
        let mut start = self.lexer.span().start;
        let is_ocampiler = self.notation == Notation::Ocampiler;
        self.track_groups(written);
        let shape = match token {
            Some(Token::Location) => Shape::Location(digits(written).parse().unwrap_or(u64::MAX)),
            None if matches!(written, "[" | "]") && !self.brackets_count() => return,
            Some(Token::Quoted) => Shape::Atom(written[1..written.len() - 1].to_owned()),
            Some(Token::MapsTo) => Shape::Atom(":".to_owned()),
            Some(Token::Word) => {
                let word = self.word();
                if is_ocampiler && matches!(word.as_str(), "closure" | "rec") {
                    self.skip_parentheses();
                }
                Shape::Atom(word)
            }
            None if written == "{" && self.open_braces.len() < DEEPEST_BRACES => {
                self.open_braces.push(OpenBrace { start, before: std::mem::take(&mut self.nodes) });
                return;
            }
            None if written == "}"
                && let Some(brace) = self.open_braces.pop() =>
            {
                let inside = std::mem::replace(&mut self.nodes, brace.before);
                if self.has_aggregates && !inside.is_empty() && !inside.iter().any(|node| node.is(":")) {
                    let range = brace.start..brace.start + 1;
                    self.nodes.push(Node { shape: Shape::Atom("{".to_owned()), range });
                    self.nodes.extend(inside);
                    Shape::Atom(written.to_owned())
                } else {
                    start = brace.start;
                    Shape::Entries(entries(&inside))
                }
            }
            // OCaml's own separator in a list.
            None if written == ";" && is_ocampiler => Shape::Atom(",".to_owned()),
            None => Shape::Atom(written.to_owned()),
        };
        self.nodes.push(Node { shape, range: start..self.lexer.span().end });
        self.drop_idle_parentheses();
        if is_ocampiler {
            self.drop_ocampiler_wrapper();
        }
    }

    fn track_groups(&mut self, written: &str) {
        let follows_word = || {
            let before = self.lexer.source()[..self.lexer.span().start].trim_end();
            before.ends_with(char::is_alphabetic)
        };
        match written {
            "(" if follows_word() => self.groups.push(Group::Arguments),
            "(" | "{" => self.groups.push(Group::Other),
            ")" | "}" => _ = self.groups.pop(),
            _ => {}
        }
    }

    fn brackets_count(&self) -> bool {
        match self.notation {
            Notation::Terms => true,
            Notation::Lists => self.groups.last() != Some(&Group::Arguments),
            Notation::Pidbg | Notation::Ocampiler => false,
        }
    }

    /// A name keeps its letter case; a constructor or an opcode does not.
    fn word(&self) -> String {
        let written = self.lexer.slice();
        let is_opcode = self.lexer.source()[..self.lexer.span().start].trim_end().ends_with('#');
        let is_constructor =
            self.notation != Notation::Terms && self.lexer.remainder().trim_start().starts_with(['(', '{']);
        let is_callee = self.notation == Notation::Ocampiler && self.follows(&["#", "call", "("]);
        let is_name = self.follows(&["id", "("]) || (is_callee && !is_constructor);
        let ignores_case = is_opcode || is_constructor || self.names_rules;
        let lowered = written.to_lowercase();
        let canonical = match lowered.as_str() {
            _ if is_name => written,
            "true" | "false" | "nop" => &lowered,
            _ if !ignores_case => written,
            "locations" => "locs",
            "bindabs" => "bind",
            "bindrecabs" => "rbnd",
            "bool" => "boo",
            other => other,
        };
        spelling(canonical).into_owned()
    }

    fn follows(&self, atoms: &[&str]) -> bool {
        let Some(start) = self.nodes.len().checked_sub(atoms.len()) else { return false };
        self.nodes[start..].iter().zip(atoms).all(|(node, atom)| node.is(atom))
    }

    /// Ocampiler writes a closure with its body and its environments, so only its kind is compared.
    fn skip_parentheses(&mut self) {
        let rest = self.lexer.remainder();
        if !rest.trim_start().starts_with('(') {
            return;
        }
        let mut depth = 0;
        for (offset, byte) in rest.bytes().enumerate() {
            match byte {
                b'(' => depth += 1,
                b')' if depth == 1 => return self.lexer.bump(offset + 1),
                b')' => depth -= 1,
                _ => {}
            }
        }
    }

    /// `Env({…})` is `Env{…}`, and `Nop()` is `Nop`.
    fn drop_idle_parentheses(&mut self) {
        let length = self.nodes.len();
        if self.follows(&["nop", "(", ")"]) {
            self.nodes.truncate(length - 2);
        } else if let [.., open, Node { shape: Shape::Entries(_), .. }, close] = &self.nodes[..]
            && open.is("(")
            && close.is(")")
        {
            self.nodes.pop();
            self.nodes.remove(length - 3);
        }
    }

    /// `IntConst (-7)` is `-7`, `BoolConst (True)` is `True`, and `#CALL (ID (f),1)` is `#CALL(f, 1)`.
    fn drop_ocampiler_wrapper(&mut self) {
        if !self.follows(&[")"]) {
            return;
        }
        let inside_length = match &self.nodes[..] {
            [.., tag, open, _, _] if open.is("(") && (tag.is("intconst") || tag.is("boolconst")) => 1,
            [.., tag, open, sign, _, _] if tag.is("intconst") && open.is("(") && sign.is("-") => 2,
            [.., hash, call, _, id, open, _, _]
                if hash.is("#") && call.is("call") && id.is("id") && open.is("(") =>
            {
                1
            }
            _ => return,
        };
        self.nodes.pop();
        let inside = self.nodes.len() - inside_length;
        self.nodes.drain(inside - 2..inside);
    }
}

fn entries(nodes: &[Node]) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    for (index, node) in nodes.iter().enumerate() {
        depth += node.nesting();
        if depth == 0 && node.is(",") {
            entries.extend(entry(&nodes[start..index]));
            start = index + 1;
        }
    }
    entries.extend(entry(&nodes[start..]));
    entries
}

/// `key`, `key: value` or `(key: value)`.
fn entry(nodes: &[Node]) -> Option<Entry> {
    let range = nodes.first()?.range.start..nodes.last()?.range.end;
    let (key, value) = match nodes {
        [open, key, value @ .., close] if open.is("(") && close.is(")") => (key, value),
        [hash, Node { shape: Shape::Atom(block), .. }, _colon, value @ ..] if hash.is("#") => {
            return Some(Entry { key: Key::Name(format!("#{block}")), value: value.to_vec(), range });
        }
        _ => nodes.split_first()?,
    };
    let key = match &key.shape {
        Shape::Atom(text) => text.parse().map_or_else(|_| Key::Name(text.clone()), Key::Location),
        Shape::Location(number) => Key::Location(*number),
        Shape::Entries(_) => Key::Name(String::new()),
    };
    Some(Entry { key, value: value.iter().skip_while(|node| node.is(":")).cloned().collect(), range })
}
