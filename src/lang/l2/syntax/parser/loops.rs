//! Finds which `while`s have a `do`. In `while f (x) …`, that decides whether `(x)` is the body.

use std::collections::HashSet;

use crate::lang::common::Token;
use crate::lang::l2::syntax::lexer::Kind;
use crate::source::Span;

/// The loops within one pair of brackets that have had no `do` so far, latest last.
#[derive(Default)]
struct Waiting {
    /// Those that cannot do without one.
    needing: Vec<Span>,
    /// Those with a bracket after a whole operand, which may be their body.
    able: Vec<Span>,
}

impl Waiting {
    fn see_possible_body(&mut self, whiles: &HashSet<Span>) {
        let Some(&latest) = self.needing.last() else { return };
        let is_innermost = self.able.last().is_none_or(|other| other.start() < latest.start());
        if is_innermost && whiles.contains(&latest) {
            self.able.extend(self.needing.pop());
        }
    }
}

pub fn with_do(tokens: &[Token<Kind>]) -> HashSet<Span> {
    let mut whiles = HashSet::new();
    let mut found = HashSet::new();
    let mut outer = Vec::new();
    let mut waiting = Waiting::default();
    let mut previous = Kind::EndOfFile;
    for token in tokens {
        match token.kind {
            Kind::While => {
                whiles.insert(token.span);
                waiting.needing.push(token.span);
            }
            Kind::For => waiting.needing.push(token.span),
            Kind::Do => found.extend(waiting.needing.pop().or_else(|| waiting.able.pop())),
            Kind::Open | Kind::OpenBrace | Kind::OpenBracket => {
                if token.kind != Kind::OpenBracket && ends_operand(previous) {
                    waiting.see_possible_body(&whiles);
                }
                outer.push(std::mem::take(&mut waiting));
            }
            kind if kind.is_closing() => waiting = outer.pop().unwrap_or_default(),
            _ => {}
        }
        previous = token.kind;
    }
    found
}

fn ends_operand(kind: Kind) -> bool {
    kind.can_be_name() || kind.is_closing() || matches!(kind, Kind::Integer | Kind::True | Kind::False)
}
