//! A field's text without what does not matter: spacing, letter case, quotes and the like.

use std::ops::Range;

use logos::Logos;

use crate::source::spelling;

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[\s\[\]]+")]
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
    /// Whatever is between braces is in no order: the entries of a map, or of a set.
    Entries(Vec<Entry>),
}

#[derive(Clone, Debug)]
pub struct Node {
    pub shape: Shape,
    pub range: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Entry {
    /// A name or a location.
    pub key: Shape,
    pub value: Vec<Node>,
    pub range: Range<usize>,
}

impl Node {
    pub fn is(&self, atom: &str) -> bool {
        matches!(&self.shape, Shape::Atom(text) if text == atom)
    }
}

/// `names_rules` is for a field whose words are all names of rules.
pub fn parse(text: &str, names_rules: bool, opaque_closures: bool) -> Vec<Node> {
    const DEEPEST_BRACES: usize = 32;
    // What has been read at each level of braces, with where that level began.
    let (mut nodes, mut outer): (Vec<Node>, Vec<(Vec<Node>, usize)>) = Default::default();
    for (token, range) in Token::lexer(text).spanned() {
        let written = text.get(range.clone()).unwrap_or_default();
        let shape = match token {
            Ok(Token::Location) => Shape::Location(
                written.trim_matches(|c: char| !c.is_ascii_digit()).parse().unwrap_or(u64::MAX),
            ),
            Ok(Token::Quoted) => Shape::Atom(written[1..written.len() - 1].to_owned()),
            Ok(Token::MapsTo) => Shape::Atom(":".to_owned()),
            Ok(Token::Word) => {
                let is_opcode = text[..range.start].trim_end().ends_with('#');
                let is_constructor = text[range.end..].trim_start().starts_with(['(', '{']);
                let is_name = matches!(&nodes[..], [.., id, open] if id.is("id") && open.is("("));
                Shape::Atom(word(written, !is_name && (is_opcode || is_constructor || names_rules), is_name))
            }
            Err(()) if written == "{" && outer.len() < DEEPEST_BRACES => {
                outer.push((std::mem::take(&mut nodes), range.start));
                continue;
            }
            Err(()) => match outer.pop_if(|_| written == "}") {
                Some((around, start)) => {
                    let entries = entries(std::mem::replace(&mut nodes, around));
                    nodes.push(Node { shape: Shape::Entries(entries), range: start..range.end });
                    continue;
                }
                None => Shape::Atom(written.to_owned()),
            },
        };
        nodes.push(Node { shape, range });
        drop_idle_parentheses(&mut nodes, opaque_closures);
    }
    outer.into_iter().flat_map(|(nodes, _)| nodes).chain(nodes).collect()
}

/// A name keeps its letter case; a constructor or an opcode does not.
fn word(written: &str, ignores_case: bool, is_name: bool) -> String {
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

/// Called after each node: `Env({…})` is `Env{…}`, and `Nop()` is `Nop`.
fn drop_idle_parentheses(nodes: &mut Vec<Node>, opaque_closures: bool) {
    let len = nodes.len();
    match &nodes[..] {
        [.., open, Node { shape: Shape::Entries(_), .. }, close] if open.is("(") && close.is(")") => {
            nodes.pop();
            nodes.remove(len - 3);
        }
        [.., nop, open, close] if nop.is("nop") && open.is("(") && close.is(")") => nodes.truncate(len - 2),
        [.., close] if opaque_closures && close.is(")") => {
            let mut open = 0;
            let start = nodes.iter().rposition(|node| {
                open += i32::from(node.is(")")) - i32::from(node.is("("));
                open == 0
            });
            let is_closure =
                |&start: &usize| start > 0 && ["closure", "rec"].iter().any(|word| nodes[start - 1].is(word));
            start.filter(is_closure).into_iter().for_each(|start| nodes.truncate(start));
        }
        _ => {}
    }
}

fn entries(nodes: Vec<Node>) -> Vec<Entry> {
    let mut open = 0;
    let is_separator = |node: &Node| {
        open += i32::from(node.is("(")) - i32::from(node.is(")"));
        open == 0 && node.is(",")
    };
    let entries = nodes.split(is_separator).filter_map(|entry| {
        let range = entry.first()?.range.start..entry.last()?.range.end;
        let (key, value) = match entry {
            [open, key, value @ .., close] if open.is("(") && close.is(")") => (key, value),
            _ => entry.split_first()?,
        };
        let key = match &key.shape {
            Shape::Atom(text) => text.parse().map_or_else(|_| key.shape.clone(), Shape::Location),
            other => other.clone(),
        };
        Some(Entry { key, value: value.iter().skip_while(|node| node.is(":")).cloned().collect(), range })
    });
    entries.collect()
}
