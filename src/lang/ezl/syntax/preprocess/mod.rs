//! Carries out the directives, and expands the macros.

mod conditions;
mod macros;
mod packing;

use self::macros::Expander;
pub use self::macros::Macros;
use self::packing::Packing;
use super::dialect::Dialect;
use super::headers;
use super::lexer::{Kind, Word, words};
use super::parser::Words;
use super::unsupported::Feature;
use crate::lang::common::MOST_DIAGNOSTICS;
use crate::source::wording::{did_you_mean, quoted};
use crate::source::{Diagnostic, Span};

const PREDEFINED: &str = "__STDC__ 1\n__STDC_VERSION__ 201710L\n__STDC_HOSTED__ 1\n__linux__ 1\n__unix__ 1\n\
    __x86_64__ 1\n__GNUC__ 12\n__FILE__ \"program.c\"\n__DATE__ \"Jan  1 2025\"\n__TIME__ \"00:00:00\"\n\
    __restrict\n__inline\n_Noreturn";
const STDDEF: &str = "offsetof(type, member) ((unsigned long) &((type *) 0)->member)";
const ASSERT: &str = "static_assert _Static_assert";
const NO_ASSERT: &str = "assert(x) ((void) 0)";
const ISO646: &str = "and &&\nor ||\nnot !\nnot_eq !=\nxor ^\nbitand &\nbitor |\ncompl ~";
const STDINT: &str = "INT32_C(n) n\nUINT32_C(n) n##U\nINT64_C(n) n##L\nUINT64_C(n) n##UL";
const DIRECTIVES: [&str; 10] =
    ["include", "define", "undef", "if", "ifdef", "ifndef", "elif", "else", "endif", "pragma"];

pub struct Expanded {
    pub words: Words,
    pub macros: Macros,
    pub diagnostics: Vec<Diagnostic>,
    pub is_hopeless: bool,
}

pub fn file(text: &str, dialect: Dialect) -> Expanded {
    let all = words(text);
    let mut preprocessor = Preprocessor {
        text,
        dialect,
        expander: Expander::new(text, Macros::default()),
        open: Vec::new(),
        packing: Packing::default(),
        diagnostics: Vec::new(),
        has_own_header: false,
    };
    preprocessor.predefine(PREDEFINED);
    let mut program = Vec::new();
    let outcome = preprocessor.lines(&all, &mut program);
    let Preprocessor { expander, mut diagnostics, has_own_header, packing, .. } = preprocessor;
    diagnostics.extend(packing.unsupported.map(|span| Feature::Attributes.error(span)));
    let is_hopeless = outcome.is_err() || (has_own_header && dialect == Dialect::C);
    diagnostics.extend(outcome.err());
    let words = Words { library: library_for(&program), program };
    Expanded { words, macros: expander.macros, diagnostics, is_hopeless }
}

pub fn expression(text: &str, macros: &Macros) -> Result<Vec<Word>, Diagnostic> {
    Expander::new(text, macros.clone()).expand(&words(text))
}

/// It has no place in the source, so all of it stands where it is first needed.
fn library_for(program: &[Word]) -> Vec<Word> {
    let Some(user) =
        program.iter().find(|word| matches!(&*word.text, "qsort" | "bsearch" | "getline" | "strtok_r"))
    else {
        return Vec::new();
    };
    words(include_str!("library.c")).into_iter().map(|word| Word { span: user.span, ..word }).collect()
}

/// An `#if` that has yet to meet its `#endif`.
struct Conditional {
    span: Span,
    is_active: bool,
    /// No later branch can be taken.
    is_decided: bool,
    has_else: bool,
}

struct Preprocessor<'s> {
    text: &'s str,
    dialect: Dialect,
    expander: Expander<'s>,
    open: Vec<Conditional>,
    packing: Packing,
    diagnostics: Vec<Diagnostic>,
    has_own_header: bool,
}

impl Preprocessor<'_> {
    fn lines(&mut self, mut rest: &[Word], program: &mut Vec<Word>) -> Result<(), Diagnostic> {
        let is_directive =
            |word: &Word| word.kind == Kind::Include || (word.starts_line && word.kind == Kind::Hash);
        while let Some(first) = rest.first() {
            let ends = |word: &Word| if is_directive(first) { word.starts_line } else { is_directive(word) };
            let length = 1 + rest[1..].iter().position(ends).unwrap_or(rest.len() - 1);
            let (run, later) = rest.split_at(length);
            if is_directive(first) {
                self.directive(run)?;
            } else if self.is_active() {
                self.packing.extend(program, self.expander.expand(run)?);
            }
            rest = later;
        }
        match self.open.last() {
            Some(open) => Err(Diagnostic::error(open.span, "this has no `#endif`")),
            None => Ok(()),
        }
    }

    fn is_active(&self) -> bool {
        self.open.last().is_none_or(|it| it.is_active)
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if self.diagnostics.len() < MOST_DIAGNOSTICS {
            self.diagnostics.push(diagnostic);
        }
    }

    fn predefine(&mut self, definitions: &str) {
        for definition in definitions.lines() {
            _ = self.expander.macros.define(&words(definition), None);
        }
    }

    fn directive(&mut self, line: &[Word]) -> Result<(), Diagnostic> {
        let (name, rest) = match line {
            [include, ..] if include.kind == Kind::Include && self.is_active() => {
                self.include(include);
                return Ok(());
            }
            [hash, name, rest @ ..] if hash.kind == Kind::Hash => (name, rest),
            _ => return Ok(()),
        };
        let span = line[0].span.to(name.span);
        let whole = rest.last().map_or(span, |last| span.to(last.span));
        match &*name.text {
            "if" | "ifdef" | "ifndef" => {
                let is_reached = self.is_active();
                let is_active = is_reached && self.holds(&name.text, rest, span)?;
                self.open.push(Conditional {
                    span,
                    is_active,
                    is_decided: is_active || !is_reached,
                    has_else: false,
                });
            }
            "elif" | "else" | "endif" => self.next_branch(&name.text, rest, span)?,
            _ if !self.is_active() => {}
            "define" => self.expander.macros.define(rest, Some(span))?,
            "undef" => self.expander.macros.undefine(macros::name_in(rest, span)?),
            "pragma" => self.packing.pragma(rest),
            "line" => {}
            "error" => return Err(Diagnostic::error(whole, self.text[whole.range()].to_owned())),
            "warning" => self.report(Diagnostic::warning(whole, &self.text[whole.range()])),
            other => {
                let error = Diagnostic::error(
                    span,
                    format!("there is no directive {}", quoted(&format!("#{other}"))),
                );
                self.report(error.maybe_hint(did_you_mean(other, DIRECTIVES)));
            }
        }
        Ok(())
    }

    fn holds(&mut self, directive: &str, rest: &[Word], span: Span) -> Result<bool, Diagnostic> {
        match directive {
            "ifdef" => Ok(self.expander.macros.is_defined(macros::name_in(rest, span)?)),
            "ifndef" => Ok(!self.expander.macros.is_defined(macros::name_in(rest, span)?)),
            _ => conditions::holds(self.text, &mut self.expander, rest, span),
        }
    }

    fn next_branch(&mut self, directive: &str, rest: &[Word], span: Span) -> Result<(), Diagnostic> {
        let Some(mut open) = self.open.pop().filter(|it| !it.has_else || directive == "endif") else {
            return Err(Diagnostic::error(span, format!("this `#{directive}` has no `#if`")));
        };
        if directive != "endif" {
            open.has_else = directive == "else";
            open.is_active = !open.is_decided && (open.has_else || self.holds(directive, rest, span)?);
            open.is_decided |= open.is_active;
            self.open.push(open);
        }
        Ok(())
    }

    /// The library is built in, so all that a header adds is a few macros.
    fn include(&mut self, line: &Word) {
        let Some((opening, rest)) = line.text.split_once(['<', '"']) else { return };
        let header = rest.split(['>', '"']).next().unwrap_or_default().trim();
        match header {
            "stddef.h" => self.predefine(STDDEF),
            "iso646.h" => self.predefine(ISO646),
            "assert.h" if self.expander.macros.is_defined("NDEBUG") => self.predefine(NO_ASSERT),
            "assert.h" => self.predefine(ASSERT),
            "stdint.h" => self.predefine(STDINT),
            "inttypes.h" => self.predefine(&format!("{STDINT}\n{}", integer_formats())),
            _ => {}
        }
        let is_quoted = line.text[opening.len()..].starts_with('"');
        if is_quoted && !headers::is_standard(header) && !self.has_own_header {
            self.has_own_header = true;
            self.report(match self.dialect {
                Dialect::C => Feature::OwnHeader.error(line.span),
                Dialect::Ezl => Diagnostic::warning(line.span, "a header of your own is skipped"),
            });
        }
    }
}

/// `PRId64` and its like.
fn integer_formats() -> String {
    let mut definitions = String::new();
    for (bits, length) in [("8", "hh"), ("16", "h"), ("32", ""), ("64", "l"), ("PTR", "l"), ("MAX", "l")] {
        for letter in ["d", "i", "u", "o", "x", "X"] {
            for family in ["PRI", "SCN"] {
                definitions += &format!("{family}{letter}{bits} \"{length}{letter}\"\n");
            }
        }
    }
    definitions
}
