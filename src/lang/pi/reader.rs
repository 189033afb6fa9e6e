//! Reads a term from the notation that students' compilers emit.

use logos::Logos;

use super::rules::Rule;
use super::term::{Parsed, Sort, Term, TermId, Terms};
use crate::lang::common::{self, Cursor, Highlight, Ident, TokenKind, deep};
use crate::machine::Tone;
use crate::source::wording::{did_you_mean, quoted};
use crate::source::{Diagnostic, Span};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n]+")]
enum Kind {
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

pub fn read(text: &str) -> Parsed {
    let mut reader = Reader { cursor: Cursor::new(text), terms: Terms::default() };
    let root = (!reader.cursor.at_end()).then(|| reader.program()).flatten();
    let root = root.unwrap_or_else(|| reader.terms.add(Term::Nop, Span::default()));
    Parsed { terms: reader.terms, root, diagnostics: reader.cursor.finish() }
}

fn constructors() -> impl Iterator<Item = (&'static str, Rule)> {
    let others = [("BindAbs", Rule::Bind), ("BindRecAbs", Rule::Rbnd), ("Bool", Rule::Boo)];
    Rule::all().map(|rule| (rule.name(), rule)).filter(|(name, _)| !name.starts_with('#')).chain(others)
}

fn describe(sort: Sort) -> &'static str {
    match sort {
        Sort::Expression => "an expression",
        Sort::Command => "a command",
        Sort::Declaration => "a declaration",
        Sort::Abstraction => "an `Abs`",
    }
}

/// A method returns `None` after a syntax error: brackets give no safe place to go on from.
struct Reader<'s> {
    cursor: Cursor<'s, Kind>,
    terms: Terms,
}

impl Reader<'_> {
    fn program(&mut self) -> Option<TermId> {
        let root = self.of_sort(&[Sort::Command, Sort::Expression, Sort::Declaration])?;
        if !self.cursor.at_end() {
            let error = self.cursor.expected("the end of the file");
            self.cursor.fail(error.hint("a `.pi` file holds one term; join two commands with `CSeq`"));
        }
        Some(root)
    }

    fn of_sort(&mut self, sorts: &[Sort]) -> Option<TermId> {
        let id = deep(|| self.term())?;
        self.require(id, sorts);
        Some(id)
    }

    fn require(&mut self, id: TermId, sorts: &[Sort]) {
        let (found, name) = (self.terms[id].sort(), Rule::of_term(&self.terms[id]).name());
        if !sorts.contains(&found) {
            let (needed, found) = (describe(sorts[0]), describe(found));
            let message = format!("expected {needed}, found `{name}`, which is {found}");
            self.cursor.report(Diagnostic::error(self.terms.span(id), message));
        }
    }

    fn expression(&mut self) -> Option<TermId> {
        self.of_sort(&[Sort::Expression])
    }

    fn command(&mut self) -> Option<TermId> {
        self.of_sort(&[Sort::Command])
    }

    /// Only bodies count as nesting, since in this notation every sequence and chain nests.
    fn body(&mut self) -> Option<TermId> {
        self.cursor.enter();
        let body = self.command();
        self.cursor.leave();
        body
    }

    fn then(&mut self) -> Option<&mut Self> {
        self.cursor.expect(Kind::Comma, "`,` and another argument").then_some(self)
    }

    fn term(&mut self) -> Option<TermId> {
        let start = self.cursor.span();
        let rule = self.constructor()?;
        if rule == Rule::Nop && !self.cursor.at(Kind::Open) {
            return Some(self.terms.add(Term::Nop, start));
        }
        let opened = self.cursor.span();
        self.cursor.expect(Kind::Open, "`(`").then_some(())?;
        let term = if rule == Rule::Blk {
            let first = deep(|| self.term())?;
            if self.cursor.eat(Kind::Close) {
                self.require(first, &[Sort::Command]);
                return Some(first);
            }
            self.require(first, &[Sort::Declaration]);
            Term::Blk(first, self.then()?.command()?, self.cursor.span())
        } else {
            self.arguments(rule)?
        };
        self.cursor.close(Kind::Close, "`)`", opened).then_some(())?;
        Some(self.terms.add(term, self.cursor.since(start)))
    }

    fn constructor(&mut self) -> Option<Rule> {
        let word = self.cursor.spelling();
        let found = constructors().find(|(name, _)| name.eq_ignore_ascii_case(&word));
        match found {
            Some(_) => _ = self.cursor.bump(),
            None if self.cursor.at(Kind::Word) => {
                let error =
                    Diagnostic::error(self.cursor.span(), format!("π has no constructor {}", quoted(&word)))
                        .hint(format!("a name is written `Id({word})`"))
                        .maybe_hint(did_you_mean(&word, constructors().map(|(name, _)| name)));
                self.cursor.fail(error);
            }
            None => self.cursor.fail(self.cursor.expected("a term such as `Num(1)`")),
        }
        found.map(|(_, rule)| rule)
    }

    fn arguments(&mut self, rule: Rule) -> Option<Term> {
        const DECLARATION: &[Sort] = &[Sort::Declaration];
        if let Some(operator) = rule.operator() {
            return Some(Term::Binary(operator, self.expression()?, self.then()?.expression()?));
        }
        Some(match rule {
            Rule::Num => self.number()?,
            Rule::Boo => self.boolean()?,
            Rule::Id => Term::Id(self.name()?),
            Rule::Not => Term::Not(self.expression()?),
            Rule::Ref => Term::Ref(self.expression()?),
            Rule::Print => Term::Print(self.expression()?),
            Rule::DeRef => Term::DeRef(self.id()?),
            Rule::ValRef => Term::ValRef(self.id()?),
            Rule::Assign => Term::Assign(self.id()?, self.then()?.expression()?),
            Rule::Loop => Term::Loop(self.expression()?, self.then()?.body()?),
            Rule::Cond => Term::Cond(self.expression()?, self.then()?.body()?, self.then()?.command()?),
            Rule::CSeq => Term::CSeq(self.command()?, self.then()?.command()?),
            Rule::DSeq => Term::DSeq(self.of_sort(DECLARATION)?, self.then()?.of_sort(DECLARATION)?),
            Rule::Bind => {
                Term::Bind(self.id()?, self.then()?.of_sort(&[Sort::Expression, Sort::Abstraction])?)
            }
            Rule::Rbnd => Term::Rbnd(self.id()?, self.then()?.of_sort(&[Sort::Abstraction])?),
            Rule::Abs => Term::Abs(self.list(Self::id)?, self.then()?.body()?, self.cursor.span()),
            Rule::Call => Term::Call(self.id()?, self.then()?.list(Self::expression)?),
            _ => Term::Nop,
        })
    }

    fn number(&mut self) -> Option<Term> {
        let negative = self.cursor.eat(Kind::Minus);
        if !self.cursor.at(Kind::Integer) {
            return self.fail("an integer");
        }
        Some(Term::Num(self.cursor.take_integer(negative)))
    }

    fn boolean(&mut self) -> Option<Term> {
        let Ok(value) = self.cursor.spelling().to_lowercase().parse() else {
            return self.fail("`True` or `False`");
        };
        self.cursor.bump();
        Some(Term::Boo(value))
    }

    fn name(&mut self) -> Option<Ident> {
        match self.cursor.peek() {
            Kind::Word => Some(self.cursor.take_ident(&mut self.terms.names)),
            Kind::Quoted => {
                let quoted = self.cursor.spelling();
                let name = self.terms.names.intern(quoted.get(1..quoted.len() - 1).unwrap_or(&quoted));
                Some(Ident { name, span: self.cursor.bump() })
            }
            _ => self.fail("a name"),
        }
    }

    /// `Id(x)`, where no other term would do.
    fn id(&mut self) -> Option<Ident> {
        if !self.cursor.spelling().eq_ignore_ascii_case("id") || self.cursor.nth(1) != Kind::Open {
            return self.fail("a name written as `Id(x)`");
        }
        self.cursor.bump();
        let opened = self.cursor.bump();
        let name = self.name()?;
        self.cursor.close(Kind::Close, "`)`", opened).then_some(name)
    }

    /// `[a, b]`, or one item without the brackets.
    fn list<T>(&mut self, item: fn(&mut Self) -> Option<T>) -> Option<Box<[T]>> {
        let opened = self.cursor.span();
        if !self.cursor.eat(Kind::OpenList) {
            return Some(Box::new([item(self)?]));
        }
        let mut items = Vec::new();
        while !self.cursor.at(Kind::CloseList) && (items.is_empty() || self.cursor.eat(Kind::Comma)) {
            items.push(item(self)?);
        }
        self.cursor.close(Kind::CloseList, "`,` or `]`", opened).then(|| items.into())
    }

    fn fail<T>(&mut self, expected: &str) -> Option<T> {
        self.cursor.fail(self.cursor.expected(expected));
        None
    }
}
