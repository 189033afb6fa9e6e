//! Macros, and their expansion. Every word of an expansion has the span of the macro's use.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use crate::lang::common::deep;
use crate::lang::ezl::syntax::headers;
use crate::lang::ezl::syntax::lexer::{Kind, Word, words};
use crate::source::wording::{counted, quoted};
use crate::source::{Diagnostic, Source, Span};

/// The most that a file's expansions may make, counting each word's bytes and one more.
const MOST_MADE: usize = 4 << 20;
const MOST_NESTED: usize = 1000;

#[derive(Debug)]
struct Macro {
    /// `None` if it has no parentheses. `...` is a last one called `__VA_ARGS__`.
    parameters: Option<Vec<Rc<str>>>,
    body: Vec<Word>,
    /// Its name, unless it is built in.
    span: Option<Span>,
}

#[derive(Clone, Debug, Default)]
pub struct Macros {
    by_name: HashMap<Rc<str>, Rc<Macro>>,
}

fn is_name(word: &Word) -> bool {
    word.text.starts_with(|c: char| c.is_alphabetic() || c == '_')
}

/// The name that a directive is about.
pub fn name_in(line: &[Word], directive: Span) -> Result<&str, Diagnostic> {
    match line.first() {
        Some(word) if is_name(word) => Ok(&word.text),
        _ => Err(Diagnostic::error(directive, "this needs a macro's name")),
    }
}

impl Macros {
    pub fn is_defined(&self, name: &str) -> bool {
        let is_of_a_header = headers::constant(name).is_some() && !matches!(name, "true" | "false");
        self.by_name.contains_key(name) || is_of_a_header
    }

    /// Where the program defines it, and its body.
    pub fn definition(&self, name: &str) -> Option<(Span, String)> {
        let found = self.by_name.get(name)?;
        Some((found.span?, spelled(&found.body)))
    }

    /// The error for a constant that is defined as if by a statement, as in `#define N = 10;`.
    pub fn slip_in(&self, name: &str) -> Option<Diagnostic> {
        let found = self.by_name.get(name).filter(|it| it.parameters.is_none() && it.span.is_some())?;
        let stray = match &found.body[..] {
            [first, ..] if &*first.text == "=" => first,
            [_, last] if last.kind == Kind::Semicolon => last,
            _ => return None,
        };
        let message = format!("this `{}` is part of what `{name}` stands for", stray.text);
        Some(
            Diagnostic::error(stray.span, message)
                .hint(format!("a constant is written `#define {name} 10`, with no `=` or `;`")),
        )
    }

    pub(super) fn undefine(&mut self, name: &str) {
        self.by_name.remove(name);
    }

    /// `directive` is `None` for one that is built in.
    pub(super) fn define(&mut self, line: &[Word], directive: Option<Span>) -> Result<(), Diagnostic> {
        let name = name_in(line, directive.unwrap_or_default())?;
        let mut body = &line[1..];
        let mut parameters = None;
        if let Some(open) = body.first().filter(|it| it.kind == Kind::Open && !it.follows_space) {
            let malformed =
                || Diagnostic::error(open.span, "a macro's parameters are names, between `(` and `)`");
            let close = body.iter().position(|it| it.kind == Kind::Close).ok_or_else(malformed)?;
            let lists = body[1..close].split(|it| it.kind == Kind::Comma).filter(|_| close > 1);
            let names = lists.map(|words| match words {
                [dots] if dots.kind == Kind::Ellipsis => Ok("__VA_ARGS__".into()),
                [name] if is_name(name) => Ok(name.text.clone()),
                _ => Err(malformed()),
            });
            parameters = Some(names.collect::<Result<_, _>>()?);
            body = &body[close + 1..];
        }
        let span = directive.map(|_| line[0].span);
        self.by_name.insert(name.into(), Rc::new(Macro { parameters, body: body.to_vec(), span }));
        Ok(())
    }
}

enum Pending {
    Word(Word),
    /// The end of this macro's expansion, after which it may be expanded again.
    EndOf(Rc<str>),
}

pub struct Expander<'s> {
    pub macros: Macros,
    text: &'s str,
    /// For `__LINE__`.
    lines: Option<Source>,
    active: HashSet<Rc<str>>,
    made: usize,
    nesting: usize,
}

impl<'s> Expander<'s> {
    pub fn new(text: &'s str, macros: Macros) -> Self {
        Self { macros, text, lines: None, active: HashSet::new(), made: 0, nesting: 0 }
    }

    pub fn expand(&mut self, words: &[Word]) -> Result<Vec<Word>, Diagnostic> {
        let mut pending: Vec<_> = words.iter().rev().cloned().map(Pending::Word).collect();
        let mut output = Vec::new();
        while let Some(mut word) = self.next(&mut pending) {
            if &*word.text == "__LINE__" {
                let line =
                    self.lines.get_or_insert_with(|| Source::new(self.text)).line_of(word.span.start());
                word = Word { kind: Kind::Number, text: line.to_string().into(), ..word };
            }
            match self.macros.by_name.get(&word.text).cloned() {
                Some(found) if !word.is_spent && (found.parameters.is_none() || at_open(&pending)) => {
                    self.replace(&word, &found, &mut pending)?;
                }
                _ => output.push(word),
            }
        }
        Ok(output)
    }

    fn next(&mut self, pending: &mut Vec<Pending>) -> Option<Word> {
        loop {
            match pending.pop()? {
                Pending::EndOf(name) => _ = self.active.remove(&name),
                Pending::Word(mut word) => {
                    word.is_spent |= self.active.contains(&word.text);
                    return Some(word);
                }
            }
        }
    }

    fn replace(&mut self, name: &Word, found: &Macro, pending: &mut Vec<Pending>) -> Result<(), Diagnostic> {
        let mut name = name.clone();
        let arguments = match &found.parameters {
            Some(parameters) => self.arguments(&mut name, parameters, pending)?,
            None => Vec::new(),
        };
        let mut body = self.substitute(&name, found, &arguments)?;
        if let Some(first) = body.first_mut() {
            first.follows_space = name.follows_space;
        }
        self.active.insert(name.text.clone());
        pending.push(Pending::EndOf(name.text));
        pending.extend(body.into_iter().rev().map(|word| Pending::Word(Word { span: name.span, ..word })));
        Ok(())
    }

    /// Takes them, and widens the span of `name` to the whole use.
    fn arguments(
        &mut self,
        name: &mut Word,
        parameters: &[Rc<str>],
        pending: &mut Vec<Pending>,
    ) -> Result<Vec<Vec<Word>>, Diagnostic> {
        let is_variadic = parameters.last().is_some_and(|last| &**last == "__VA_ARGS__");
        let (mut arguments, mut argument) = (Vec::new(), Vec::new());
        let mut open = 0;
        self.next(pending);
        loop {
            let Some(word) = self.next(pending) else {
                return Err(Diagnostic::error(
                    name.span,
                    format!("this use of {} has no `)`", quoted(&name.text)),
                ));
            };
            let takes_the_rest = is_variadic && arguments.len() + 1 == parameters.len();
            match word.kind {
                Kind::Close if open == 0 => {
                    name.span = name.span.to(word.span);
                    break;
                }
                Kind::Comma if open == 0 && !takes_the_rest => arguments.push(std::mem::take(&mut argument)),
                kind => {
                    open += i32::from(kind == Kind::Open) - i32::from(kind == Kind::Close);
                    argument.push(word);
                }
            }
        }
        if !(parameters.is_empty() && arguments.is_empty() && argument.is_empty()) {
            arguments.push(argument);
        }
        if is_variadic && arguments.len() + 1 == parameters.len() {
            arguments.push(Vec::new());
        }
        if arguments.len() != parameters.len() {
            let takes = counted(parameters.len(), "argument");
            let message =
                format!("the macro {} takes {takes}, but is given {}", quoted(&name.text), arguments.len());
            return Err(Diagnostic::error(name.span, message));
        }
        Ok(arguments)
    }

    fn substitute(
        &mut self,
        name: &Word,
        found: &Macro,
        arguments: &[Vec<Word>],
    ) -> Result<Vec<Word>, Diagnostic> {
        let argument = |word: &Word| {
            Some(&arguments[found.parameters.as_ref()?.iter().position(|it| *it == word.text)?])
        };
        let mut output: Vec<Word> = Vec::new();
        let mut body = found.body.iter().peekable();
        let mut is_pasting = false;
        let mut left_is_empty = true;
        while let Some(word) = body.next() {
            if word.kind == Kind::Paste {
                is_pasting = true;
                continue;
            }
            let next = body.peek().copied();
            let mut piece = match (argument(word), next.and_then(argument)) {
                (_, Some(words)) if word.kind == Kind::Hash => {
                    body.next();
                    let text = spelled(words).replace('\\', "\\\\").replace('"', "\\\"");
                    vec![Word { kind: Kind::Text, text: format!("\"{text}\"").into(), ..word.clone() }]
                }
                (Some(words), _) if is_pasting || next.is_some_and(|it| it.kind == Kind::Paste) => {
                    words.clone()
                }
                (Some(words), _) => self.expand_argument(name, words)?,
                (None, _) => vec![word.clone()],
            };
            if let Some(first) = piece.first_mut() {
                first.follows_space = word.follows_space;
            }
            let is_empty = piece.is_empty();
            if is_pasting && !left_is_empty {
                paste(&mut output, &mut piece, name.span)?;
            }
            self.count(name, &piece)?;
            output.extend(piece);
            left_is_empty = is_empty && (left_is_empty || !is_pasting);
            is_pasting = false;
        }
        Ok(output)
    }

    fn expand_argument(&mut self, name: &Word, words: &[Word]) -> Result<Vec<Word>, Diagnostic> {
        self.count(name, words)?;
        self.nesting += 1;
        let expanded = deep(|| self.expand(words));
        self.nesting -= 1;
        expanded
    }

    fn count(&mut self, name: &Word, made: &[Word]) -> Result<(), Diagnostic> {
        self.made += made.iter().map(|word| 1 + word.text.len()).sum::<usize>();
        if self.made <= MOST_MADE && self.nesting < MOST_NESTED {
            return Ok(());
        }
        let limit = if self.made > MOST_MADE { "4 MiB of expansions" } else { "1,000 nested macros" };
        let used = self.text.get(name.span.range()).unwrap_or_default();
        let used = used.split('(').next().unwrap_or_default();
        let message = format!("the macro {} expands past the limit of {limit}", quoted(used));
        Err(Diagnostic::error(name.span, message)
            .hint("does each macro use the one before it several times?"))
    }
}

fn at_open(pending: &[Pending]) -> bool {
    let mut words =
        pending.iter().rev().filter_map(|it| if let Pending::Word(word) = it { Some(word) } else { None });
    words.next().is_some_and(|word| word.kind == Kind::Open)
}

/// Joins the last word of `left` to the first of `right`.
fn paste(left: &mut Vec<Word>, right: &mut [Word], span: Span) -> Result<(), Diagnostic> {
    // As in gcc, `, ## __VA_ARGS__` drops the comma if nothing follows it.
    if left.last().is_some_and(|last| last.kind == Kind::Comma) {
        left.truncate(left.len() - usize::from(right.is_empty()));
        return Ok(());
    }
    let Some(first) = right.first_mut() else { return Ok(()) };
    let Some(last) = left.pop() else { return Ok(()) };
    let text = format!("{}{}", last.text, first.text);
    let [joined] = &words(&text)[..] else {
        return Err(Diagnostic::error(span, format!("`##` makes {}, which is not one token", quoted(&text))));
    };
    *first = Word { follows_space: last.follows_space, ..joined.clone() };
    Ok(())
}

fn spelled(words: &[Word]) -> String {
    let mut text = String::new();
    for word in words {
        if word.follows_space && !text.is_empty() {
            text.push(' ');
        }
        text += &word.text;
    }
    text
}
