//! Makes the fast path's [`Code`].

use super::code::{Action, Code, Entry, Expression, Formula, Initial, Operand, own_sites};
use super::rules::Rule;
use super::scopes::{Level, Scopes};
use crate::lang::common::index_of;
use crate::lang::pi::syntax::{Meaning, Term, TermId, Terms};
use crate::machine::Int;

/// A longer expression is left to single steps, which also bounds the recursion that evaluates one.
const MOST_STEPS_IN_EXPRESSION: u64 = 400;

pub fn compile(terms: &Terms, scopes: &Scopes) -> Code {
    let mut compiler = Compiler { terms, scopes, code: Code::default(), lowest: Vec::new() };
    for (id, term) in terms.iter() {
        compiler.add(id, term);
    }
    compiler.code
}

struct Compiler<'a> {
    terms: &'a Terms,
    scopes: &'a Scopes,
    code: Code,
    /// By term: the earliest term of its head.
    lowest: Vec<TermId>,
}

impl Compiler<'_> {
    fn add(&mut self, id: TermId, term: &Term) {
        let head = match *term {
            Term::Loop(first, _) | Term::Cond(first, ..) | Term::Blk(first, ..) => vec![first],
            Term::CSeq(..) | Term::Abs(..) | Term::Rbnd(..) => Vec::new(),
            _ => term.children(),
        };
        let own_steps = 1 + u64::from(Rule::opcode_of(term).is_some());
        let steps = own_steps + head.iter().map(|&part| self.code.entry(part).steps).sum::<u64>();
        let lowest = head.iter().map(|&part| self.lowest[index_of(part)]).min().unwrap_or(id);
        let highest = head.iter().copied().max().unwrap_or(id);
        let action = self.action(id, term).unwrap_or(Action::None);
        let formula = self.formula(id, term);
        self.lowest.push(lowest);
        self.code.formulas.push(formula);
        self.code.entries.push(Entry {
            action,
            steps,
            inner_sites: (own_sites(lowest).0, own_sites(highest).1),
        });
    }

    fn action(&self, id: TermId, term: &Term) -> Option<Action> {
        let declaration = self.scopes.facts(id).declaration.map(|id| (id, &self.scopes.declarations[id]));
        Some(match *term {
            Term::Nop => Action::Nop,
            Term::Assign(w, x) => {
                Action::Assign(w, declaration.and_then(|it| it.1.fixed_slot), self.expression(x)?)
            }
            Term::Print(x) => Action::Print(self.expression(x)?),
            Term::CSeq(a, b) => Action::Sequence(a, b),
            Term::Loop(x, m) => Action::Loop(self.expression(x)?, m),
            Term::Cond(x, m1, m2) => Action::Cond(self.expression(x)?, m1, m2),
            Term::Blk(d, m, _) => {
                let initials = self.terms.bindings_in(d).into_iter().map(|binding| self.initial(binding));
                Action::Block(initials.collect::<Option<_>>()?, self.scopes.opened_by(id), m)
            }
            Term::Call(w, ref arguments) => {
                let in_main = declaration.filter(|it| it.1.level == Level::TOP).map(|it| (it.0, it.1.offset));
                Action::Call(
                    w,
                    in_main,
                    arguments.iter().map(|&x| self.expression(x)).collect::<Option<_>>()?,
                )
            }
            Term::Abs(ref formals, body, _) if !self.scopes.facts(id).is_function => {
                let scope = self.scopes.opened_by(id);
                Action::Procedure {
                    arity: formals.len(),
                    scope,
                    level: self.scopes.scopes[scope].level,
                    body,
                }
            }
            _ => return None,
        })
    }

    fn initial(&self, binding: TermId) -> Option<Initial> {
        let value = *self.terms[binding].children().first()?;
        Some(match self.terms[value] {
            Term::Abs(..) => Initial::Procedure(value),
            Term::Ref(x) => Initial::Variable(self.scopes.facts(value).origin?, self.expression(x)?),
            _ => Initial::Constant(self.expression(value)?),
        })
    }

    fn expression(&self, term: TermId) -> Option<Expression> {
        let is_short = self.code.entry(term).steps <= MOST_STEPS_IN_EXPRESSION;
        is_short.then(|| Expression { term, formula: *self.code.formula(term) })
    }

    fn formula(&self, id: TermId, term: &Term) -> Formula {
        let operand = |id| match *self.code.formula(id) {
            Formula::Operand(operand) => operand,
            _ => Operand::Nested(id),
        };
        match *term {
            Term::Num(Int::Small(number)) => Formula::Operand(Operand::Constant(number)),
            Term::Id(_) => self.place_of(id).map_or(Formula::Other, Formula::Operand),
            Term::Binary(operator, x1, x2) => match operator.meaning() {
                Meaning::Arithmetic(op) => Formula::Arithmetic(op, operand(x1), operand(x2)),
                Meaning::Comparison(op) => Formula::Comparison(op, operand(x1), operand(x2)),
                _ => Formula::Other,
            },
            Term::Not(x) => match *self.code.formula(x) {
                Formula::Comparison(op, left, right) => Formula::Comparison(op.negated(), left, right),
                _ => Formula::Other,
            },
            _ => Formula::Other,
        }
    }

    fn place_of(&self, id: TermId) -> Option<Operand> {
        let facts = self.scopes.facts(id);
        let declaration = &self.scopes.declarations[facts.declaration?];
        let local = (declaration.level == facts.level).then_some(Operand::Local(declaration.offset));
        declaration.fixed_slot.map(Operand::Cell).or(local)
    }
}
