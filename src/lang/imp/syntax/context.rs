//! The tokens whose meaning depends on the rest of the file.
//!
//! Each student added `return` and lists to Imp with words and signs that others use as names and
//! in comments. A token is read the new way only where the old way would make no program.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashSet};

use super::lexer::Kind;
use crate::lang::common::{self, Highlight, TokenKind, tokenize};
use crate::source::{Span, spelling};

pub type Token = common::Token<Kind>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Text {
    Program,
    /// An expression at the debugger's prompt.
    Query,
}

/// What a text has, as far as the meaning of its tokens depends on it.
pub struct Context<'s> {
    pub text: Text,
    pub procedures: BTreeSet<Cow<'s, str>>,
    pub has_lists: bool,
    pub has_return: bool,
    /// The names that it declares or assigns.
    taken: HashSet<Cow<'s, str>>,
}

/// Every token, comments included.
pub fn read(source: &str, text: Text) -> (Vec<Token>, Context<'_>) {
    let plain = tokenize::<Kind>(source);
    let mut context = Context::of(source, &plain, text);
    let mut tokens = with_size_signs(source, plain, &context);
    let mut position = Position::at_start(text);
    for at in 0..tokens.len() {
        if tokens[at].kind == Kind::Name
            && let Some(keyword) = context.keyword(&word(source, tokens[at]), &position, &tokens[at + 1..])
        {
            tokens[at].kind = keyword;
            context.has_return |= keyword == Kind::Return;
        }
        position.pass(source, tokens[at], &context);
    }
    (tokens, context)
}

pub fn highlights(source: &str) -> Vec<Highlight> {
    let (tokens, _) = read(source, Text::Program);
    tokens.into_iter().map(|token| Highlight { span: token.span, tone: token.kind.tone() }).collect()
}

/// Whether `tokens` begin with a `(` that holds expressions, and not commands.
pub fn opens_arguments(tokens: &[Token]) -> bool {
    let mut inside = code(tokens);
    if inside.next() != Some(Kind::Open) {
        return false;
    }
    let mut inside = inside.skip_while(|&kind| kind == Kind::Open);
    match (inside.next(), inside.next()) {
        (Some(Kind::While | Kind::If | Kind::Let | Kind::OpenBrace | Kind::Nop), _) => false,
        (Some(Kind::Print), Some(next)) => !next.starts_expression(),
        (_, next) => next != Some(Kind::Assign),
    }
}

fn code(tokens: &[Token]) -> impl Iterator<Item = Kind> {
    tokens.iter().map(|token| token.kind).filter(|&kind| kind != Kind::Comment)
}

fn word(source: &str, token: Token) -> Cow<'_, str> {
    spelling(source.get(token.span.range()).unwrap_or_default())
}

impl<'s> Context<'s> {
    fn of(source: &'s str, tokens: &[Token], text: Text) -> Self {
        let tokens: Vec<_> = tokens.iter().filter(|token| token.kind != Kind::Comment).collect();
        let has_lists = text == Text::Query || tokens.iter().any(|token| token.kind == Kind::OpenList);
        let mut procedures = BTreeSet::new();
        let mut taken = HashSet::new();
        let mut is_in_heading = false;
        for (at, &&token) in tokens.iter().enumerate() {
            let before = at.checked_sub(1).map(|before| tokens[before].kind);
            let after = tokens.get(at + 1).map(|after| after.kind);
            is_in_heading &= token.kind.is_name() || matches!(token.kind, Kind::Open | Kind::Comma);
            if !token.kind.is_name() {
                continue;
            }
            if before.is_some_and(Kind::declares_procedure) && after == Some(Kind::Open) {
                procedures.insert(word(source, token));
                is_in_heading = true;
            }
            if is_in_heading || matches!(after, Some(Kind::Assign | Kind::Equal)) {
                taken.insert(word(source, token));
            }
        }
        Self { text, procedures, has_lists, has_return: false, taken }
    }

    fn keyword(&self, word: &str, position: &Position, rest: &[Token]) -> Option<Kind> {
        let is_applied = || (position.wants_operand || self.has_lists) && opens_arguments(rest);
        // Where nothing could return, `return - 1` is a subtraction.
        let may_return = || {
            !self.procedures.is_empty()
                || code(rest).next().is_some_and(|next| next.starts_expression() && !next.is_infix())
        };
        let keyword = match word {
            "len" if is_applied() => Kind::Len,
            "concat" if is_applied() => Kind::ConcatOf,
            "append" if is_applied() => Kind::AppendOf,
            "conc" if self.has_lists && !position.wants_operand && position.follows_operand() => Kind::Conc,
            "return" if !position.wants_operand && may_return() => Kind::Return,
            _ => return None,
        };
        (!self.taken.contains(word)).then_some(keyword)
    }
}

/// Reads again each comment that is really a `#` for a list's size, and then more of the program.
fn with_size_signs(source: &str, plain: Vec<Token>, context: &Context) -> Vec<Token> {
    if !context.has_lists {
        return plain;
    }
    let after_hash = |token: Token| source.get(token.span.start()..)?.strip_prefix('#');
    let is_size = |token, position: &Position| {
        position.wants_operand && after_hash(token).is_some_and(|rest| rest.starts_with(char::is_alphabetic))
    };
    let mut tokens = Vec::with_capacity(plain.len());
    let mut position = Position::at_start(context.text);
    for token in plain {
        if !is_size(token, &position) {
            position.pass(source, token, context);
            tokens.push(token);
            continue;
        }
        // With `$` for each `#`, the rest of the line is read once, however many sizes it has.
        let line = source[token.span.range()].replace('#', "$").replace("\\$", "\\#");
        for Token { kind, span } in tokenize::<Kind>(&line) {
            let start = token.span.start() + span.start();
            let inner = Token { kind, span: Span::new(start, token.span.start() + span.end()) };
            if after_hash(inner).is_some() && !is_size(inner, &position) {
                tokens.push(Token { kind: Kind::Comment, span: Span::new(start, token.span.end()) });
                break;
            }
            position.pass(source, inner, context);
            tokens.push(inner);
        }
    }
    tokens
}

/// As much of the grammar as tells where an operand is due.
struct Position {
    wants_operand: bool,
    /// The last two tokens, the later first.
    previous: [Kind; 2],
    /// For each open bracket, whether it holds expressions.
    brackets: Vec<bool>,
}

impl Position {
    fn at_start(text: Text) -> Self {
        Self { wants_operand: text == Text::Query, previous: [Kind::EndOfFile; 2], brackets: Vec::new() }
    }

    fn follows_operand(&self) -> bool {
        let last = self.previous[0];
        last.is_name() || matches!(last, Kind::Integer | Kind::Close | Kind::CloseList)
    }

    fn pass(&mut self, source: &str, token: Token, context: &Context) {
        use Kind::*;
        let [last, before_last] = self.previous;
        self.wants_operand = match token.kind {
            Comment => return,
            Open | OpenList => {
                let is_call = (last == Name || last.is_list_function()) && !before_last.declares_procedure();
                let holds_expressions = self.wants_operand || is_call || token.kind == OpenList;
                self.brackets.push(holds_expressions);
                holds_expressions
            }
            Close | CloseList => {
                self.brackets.pop();
                false
            }
            Comma => self.brackets.last() == Some(&true),
            // After a procedure's heading comes a command.
            Equal => last != Close,
            Assign | While | If | Not | Size | Return => true,
            Print => !self.wants_operand,
            Name if !self.wants_operand => {
                let word = word(source, token);
                matches!(&*word, "return" | "conc") && !context.taken.contains(&word)
            }
            kind => kind.is_infix(),
        };
        self.previous = [token.kind, last];
    }
}
