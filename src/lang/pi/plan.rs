//! Prepares each command to be run whole by [`super::stride`], and counts its steps.

use super::rules::Rule;
use super::scopes::{DeclarationId, Level, OriginId, ScopeId, Scopes};
use super::state::Control;
use super::term::{Meaning, Term, TermId, Terms};
use crate::lang::common::{Ident, index_of};
use crate::machine::{Arithmetic, Comparison, Int, SiteId};

/// A longer expression is left to single steps, which also bounds the recursion that evaluates one.
const MOST_STEPS_IN_EXPRESSION: u64 = 400;

/// Where an integer is expected to be found.
#[derive(Clone, Copy, Debug)]
pub enum Operand {
    Constant(i64),
    /// A slot of the store.
    Cell(u32),
    /// An offset in the current frame.
    Local(u32),
    Nested(TermId),
}

/// An expression, with a short cut for when its operands turn out to be small integers.
#[derive(Clone, Copy, Debug)]
pub enum Formula {
    Operand(Operand),
    Arithmetic(Arithmetic, Operand, Operand),
    Comparison(Comparison, Operand, Operand),
    Other,
}

#[derive(Clone, Copy, Debug)]
pub struct Expression {
    pub term: TermId,
    pub formula: Formula,
}

#[derive(Clone, Copy, Debug)]
pub enum Initial {
    Variable(OriginId, Expression),
    Constant(Expression),
    Procedure(TermId),
}

#[derive(Debug)]
#[repr(u8)]
pub enum Action {
    /// Left to single steps.
    None,
    Nop,
    /// With the variable's slot, if that is fixed.
    Assign(Ident, Option<u32>, Expression),
    Print(Expression),
    Sequence(TermId, TermId),
    Loop(Expression, TermId),
    Cond(Expression, TermId, TermId),
    Block(Box<[Initial]>, ScopeId, TermId),
    /// With the procedure's declaration and its offset, if that is in the main program's frame.
    Call(Ident, Option<(DeclarationId, u32)>, Box<[Expression]>),
    /// What a call needs to know of an `Abs`.
    Procedure {
        arity: usize,
        scope: ScopeId,
        level: Level,
        body: TermId,
    },
}

#[derive(Debug)]
pub struct Entry {
    pub action: Action,
    /// The steps of its *head*: all that it does before another command is on top of C.
    pub steps: u64,
    /// The first and last site of the terms inside its head.
    pub inner_sites: (SiteId, SiteId),
}

#[derive(Debug, Default)]
pub struct Plan {
    entries: Vec<Entry>,
    formulas: Vec<Formula>,
}

impl Plan {
    pub fn new(terms: &Terms, scopes: &Scopes) -> Self {
        let mut planner = Planner { terms, scopes, plan: Plan::default(), lowest: Vec::new() };
        terms.iter().for_each(|(id, term)| planner.add(id, term));
        planner.plan
    }

    #[inline]
    pub fn entry(&self, id: TermId) -> &Entry {
        &self.entries[index_of(id)]
    }

    #[inline]
    pub fn formula(&self, id: TermId) -> &Formula {
        &self.formulas[index_of(id)]
    }
}

/// The first and last of a term's own sites.
#[inline]
pub fn own_sites(id: TermId) -> (SiteId, SiteId) {
    (Control::Term(id).site(), Control::Repeat(id).site())
}

struct Planner<'a> {
    terms: &'a Terms,
    scopes: &'a Scopes,
    plan: Plan,
    /// By term: the earliest term of its head.
    lowest: Vec<TermId>,
}

impl Planner<'_> {
    fn add(&mut self, id: TermId, term: &Term) {
        let head = match *term {
            Term::Loop(first, _) | Term::Cond(first, ..) | Term::Blk(first, ..) => vec![first],
            Term::CSeq(..) | Term::Abs(..) | Term::Rbnd(..) => Vec::new(),
            _ => term.children(),
        };
        let own_steps = 1 + u64::from(Rule::opcode_of(term).is_some());
        let steps = own_steps + head.iter().map(|&part| self.plan.entry(part).steps).sum::<u64>();
        let lowest = head.iter().map(|&part| self.lowest[index_of(part)]).min().unwrap_or(id);
        let highest = head.iter().copied().max().unwrap_or(id);
        let action = self.action(id, term).unwrap_or(Action::None);
        let formula = self.formula(id, term);
        self.lowest.push(lowest);
        self.plan.formulas.push(formula);
        self.plan.entries.push(Entry {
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
            Term::Abs(ref formals, body, _) => {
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
        let is_short = self.plan.entry(term).steps <= MOST_STEPS_IN_EXPRESSION;
        is_short.then(|| Expression { term, formula: *self.plan.formula(term) })
    }

    fn formula(&self, id: TermId, term: &Term) -> Formula {
        let operand = |id| match *self.plan.formula(id) {
            Formula::Operand(operand) => operand,
            _ => Operand::Nested(id),
        };
        match *term {
            Term::Num(Int::Small(number)) => Formula::Operand(Operand::Constant(number)),
            Term::Id(_) => self.place_of(id).map_or(Formula::Other, Formula::Operand),
            Term::Binary(operator, x1, x2) => match operator.meaning() {
                Meaning::Arithmetic(op) => Formula::Arithmetic(op, operand(x1), operand(x2)),
                Meaning::Comparison(op) => Formula::Comparison(op, operand(x1), operand(x2)),
                Meaning::And | Meaning::Or => Formula::Other,
            },
            Term::Not(x) => match *self.plan.formula(x) {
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
