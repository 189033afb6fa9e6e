//! A name and then `(`: a call, one of the list functions, or an operand and then a command.

use super::Parser;
use crate::lang::imp::syntax::context::{Text, opens_arguments};
use crate::lang::imp::syntax::lexer::Kind;
use crate::lang::pi::syntax::{Operator, Term, TermId};
use crate::source::wording::{counted, did_you_mean};
use crate::source::{Diagnostic, Span};

/// `f(g(1))` in an expression, where no `f` is declared. It is read as `f` and the command `(g(1))`.
pub struct DoubtfulCall {
    /// From the `(` to the token after the `)`.
    reach: Span,
    error: Diagnostic,
}

/// Where that reading made errors, replaces them with the likely cause.
pub fn blame(calls: Vec<DoubtfulCall>, errors: &mut Vec<Diagnostic>) {
    for DoubtfulCall { reach, error } in calls {
        let is_caused = |it: &Diagnostic| (reach.start()..=reach.end()).contains(&it.span.start());
        if let Some(first) = errors.iter().position(is_caused) {
            errors.retain(|it| !is_caused(it));
            errors.insert(first, error);
        }
    }
}

impl Parser<'_> {
    pub(super) fn call(&mut self) -> TermId {
        let procedure = self.cursor.take_ident(&mut self.terms.names);
        let arguments = self.parenthesised_list(Self::expression);
        self.add(Term::Call(procedure, arguments), procedure.span)
    }

    /// An operand that begins with a name.
    pub(super) fn named_operand(&mut self) -> Term {
        let name = self.cursor.take_ident(&mut self.terms.names);
        if !self.cursor.at(Kind::Open) {
            return Term::Id(name);
        }
        let is_query = self.context.text == Text::Query;
        let may_be_command = self.starts_command(0);
        if is_query || self.context.procedures.contains(&self.terms.names[name.name]) {
            // A file in which nothing returns has no use for a result, and its name may be a variable's too.
            if is_query || self.context.has_return || !may_be_command {
                return Term::Apply(name, self.nested(|it| it.parenthesised_list(Self::expression)));
            }
        } else if opens_arguments(self.cursor.rest()) {
            let error = self.no_such_procedure(name.span);
            if may_be_command {
                let after = self.after_bracket(0, Kind::Open, Kind::Close);
                let reached = self.cursor.rest().iter().take(after + 1).next_back();
                let reach = self.cursor.span().to(reached.map_or(self.cursor.span(), |token| token.span));
                self.doubtful_calls.push(DoubtfulCall { reach, error });
            } else {
                self.cursor.skip_bracketed(Kind::Open, Kind::Close);
                self.cursor.report(error);
            }
        }
        Term::Id(name)
    }

    fn no_such_procedure(&self, name: Span) -> Diagnostic {
        let word = self.cursor.written(name);
        let hint = match word {
            "size" | "length" => "the length of a list is `len(l)`".to_owned(),
            "len" | "concat" | "append" => {
                format!("this file has a variable `{word}`, which hides the list function: rename it")
            }
            _ => {
                let known = self.context.procedures.iter().map(|name| &**name);
                did_you_mean(word, known.chain(["len", "concat", "append"]))
                    .unwrap_or_else(|| format!("declare it: `fn {word}(x) {{ return … }}`"))
            }
        };
        Diagnostic::error(name, format!("no procedure `{word}` is declared")).hint(hint)
    }

    /// `len(l)`, `concat(l, e)` or `append(a, b)`.
    pub(super) fn list_function(&mut self) -> Term {
        let (kind, name) = (self.cursor.peek(), self.cursor.bump());
        let arguments = self.parenthesised_list(Self::expression);
        let (count, usage) = match (kind, &*arguments) {
            (Kind::Len, &[list]) => return Term::Size(list),
            (Kind::ConcatOf, &[list, element]) => return Term::Binary(Operator::Concat, list, element),
            (Kind::AppendOf, &[first, second]) => return Term::Binary(Operator::Append, first, second),
            (Kind::Len, _) => (1, "`len(l)` is the length of a list"),
            (Kind::ConcatOf, _) => (2, "`concat(l, e)` is a list with one more element"),
            _ => (2, "`append(a, b)` joins two lists"),
        };
        let word = self.cursor.written(name);
        let message = format!("`{word}` takes {}, not {}", counted(count, "argument"), arguments.len());
        self.cursor.report(Diagnostic::error(self.cursor.since(name), message).hint(usage));
        Term::Nop
    }
}
