//! Reads a term from the notation that students' compilers emit.

use super::constructors::Constructor;
use super::lexer::Kind;
use super::tree::{Parsed, Sort, Term, TermId, Terms};
use crate::lang::common::{Cursor, Ident, deep};
use crate::source::wording::{did_you_mean, quoted};
use crate::source::{Diagnostic, Span};

pub fn parse(text: &str) -> Parsed {
    let mut parser = Parser { cursor: Cursor::new(text), terms: Terms::default() };
    let root = if parser.cursor.at_end() { None } else { parser.program() };
    let root = root.unwrap_or_else(|| parser.terms.add(Term::Nop, Span::default()));
    Parsed { terms: parser.terms, root, diagnostics: parser.cursor.finish() }
}

/// Every spelling of every constructor.
fn constructors() -> impl Iterator<Item = (&'static str, Constructor)> {
    let others = [
        ("BindAbs", Constructor::Bind),
        ("BindRecAbs", Constructor::Rbnd),
        ("Bool", Constructor::Boo),
        ("Ret", Constructor::Return),
    ];
    Constructor::ALL.iter().map(|&constructor| (constructor.name(), constructor)).chain(others)
}

fn in_words(sort: Sort) -> &'static str {
    match sort {
        Sort::Expression => "an expression",
        Sort::Command => "a command",
        Sort::Declaration => "a declaration",
        Sort::Abstraction => "an `Abs`",
    }
}

/// A method returns `None` after a syntax error: brackets give no safe place to go on from.
struct Parser<'s> {
    cursor: Cursor<'s, Kind>,
    terms: Terms,
}

impl Parser<'_> {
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
        let found = self.terms[id].sort();
        if !sorts.contains(&found) {
            let name = Constructor::of(&self.terms[id]).name();
            let message =
                format!("expected {}, found `{name}`, which is {}", in_words(sorts[0]), in_words(found));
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
        let constructor = self.constructor()?;
        if constructor == Constructor::Nop && !self.cursor.at(Kind::Open) {
            return Some(self.terms.add(Term::Nop, start));
        }
        let opened = self.cursor.span();
        if !self.cursor.expect(Kind::Open, "`(`") {
            return None;
        }
        let term = if constructor == Constructor::Blk {
            let first = deep(|| self.term())?;
            if self.cursor.eat(Kind::Close) {
                self.require(first, &[Sort::Command]);
                return Some(first);
            }
            self.require(first, &[Sort::Declaration]);
            Term::Blk(first, self.then()?.command()?, self.cursor.span())
        } else {
            self.arguments(constructor)?
        };
        if !self.cursor.close(Kind::Close, "`)`", opened) {
            return None;
        }
        Some(self.terms.add(term, self.cursor.since(start)))
    }

    fn constructor(&mut self) -> Option<Constructor> {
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
        found.map(|(_, constructor)| constructor)
    }

    fn arguments(&mut self, constructor: Constructor) -> Option<Term> {
        const DECLARATION: &[Sort] = &[Sort::Declaration];
        if let Some(operator) = constructor.operator() {
            return Some(Term::Binary(operator, self.expression()?, self.then()?.expression()?));
        }
        Some(match constructor {
            Constructor::Num => self.number()?,
            Constructor::Boo => self.boolean()?,
            Constructor::Id => Term::Id(self.name()?),
            Constructor::Not => Term::Not(self.expression()?),
            Constructor::Ref => Term::Ref(self.expression()?),
            Constructor::Print => Term::Print(self.expression()?),
            Constructor::DeRef => Term::DeRef(self.id()?),
            Constructor::ValRef => Term::ValRef(self.id()?),
            Constructor::Assign => Term::Assign(self.id()?, self.then()?.expression()?),
            Constructor::Loop => Term::Loop(self.expression()?, self.then()?.body()?),
            Constructor::Cond => {
                Term::Cond(self.expression()?, self.then()?.body()?, self.then()?.command()?)
            }
            Constructor::CSeq => Term::CSeq(self.command()?, self.then()?.command()?),
            Constructor::DSeq => Term::DSeq(self.of_sort(DECLARATION)?, self.then()?.of_sort(DECLARATION)?),
            Constructor::Bind => {
                Term::Bind(self.id()?, self.then()?.of_sort(&[Sort::Expression, Sort::Abstraction])?)
            }
            Constructor::Rbnd => Term::Rbnd(self.id()?, self.then()?.of_sort(&[Sort::Abstraction])?),
            Constructor::Abs => Term::Abs(self.list(Self::id)?, self.then()?.body()?, self.cursor.span()),
            Constructor::Call => Term::Call(self.id()?, self.then()?.list(Self::expression)?),
            Constructor::Apply => Term::Apply(self.id()?, self.then()?.list(Self::expression)?),
            Constructor::Return => Term::Return(self.expression()?),
            Constructor::List => Term::List(self.list(Self::expression)?),
            Constructor::Size => Term::Size(self.expression()?),
            Constructor::AssignIndex => {
                Term::AssignIndex(self.id()?, self.then()?.indices()?, self.then()?.expression()?)
            }
            _ => Term::Nop,
        })
    }

    fn indices(&mut self) -> Option<Box<[TermId]>> {
        if self.cursor.at(Kind::OpenList) && self.cursor.nth(1) == Kind::CloseList {
            self.cursor.bump();
            return self.fail("an index");
        }
        self.list(Self::expression)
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
