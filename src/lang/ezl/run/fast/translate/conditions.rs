//! Compiles traps in. A breakpoint's condition becomes operations too, so a false one costs only those.

use super::Translator;
use super::jumps::Branch;
use crate::lang::ezl::check::sites::QuadSite;
use crate::lang::ezl::check::typed::{Node, TermId, Terms};
use crate::lang::ezl::run::fast::ops::{Op, Operand};
use crate::lang::ezl::syntax::Binary;
use crate::lang::ezl::syntax::tree::Logic;
use crate::machine::SiteId;

/// A longer one might not fit the spare registers, and is left to the debugger.
const MOST_TERMS: usize = 200;

pub struct Condition {
    pub terms: Terms,
    pub root: TermId,
}

/// For a trapped site, the conditions of which one must hold there. `None` if it is trapped anyway.
pub type Conditions<'a> = &'a dyn Fn(SiteId) -> Option<Vec<Condition>>;

impl Translator<'_> {
    /// Ends the fast path before the next quadruple, wherever a trap may be waiting for it.
    pub(super) fn guard(&mut self) {
        let pc = self.pc;
        if self.stops.is_trapped(pc) {
            self.resume.is_trap = true;
            for site in QuadSite::both(pc).into_iter().filter(|&it| self.stops.sites.contains(it)) {
                let conditions =
                    (self.conditions)(site).filter(|all| all.iter().all(|it| is_compilable(it, self)));
                let Some(conditions) = conditions else {
                    self.emit(Op::Leave);
                    continue;
                };
                self.settle(|_| true);
                for Condition { terms, root } in &conditions {
                    let passed = self.jumps_if(terms, *root, false);
                    self.emit(Op::Leave);
                    self.land_all(passed);
                }
            }
            self.mark();
        }
        for variable in self.stops.at_stake(self.code, pc) {
            self.emit(Op::LeaveIfWatched(variable));
        }
    }

    fn land_all(&mut self, branches: Vec<Branch>) {
        for branch in branches {
            self.land(branch);
        }
    }

    /// The branches that are taken if the term comes out as `wanted`.
    fn jumps_if(&mut self, terms: &Terms, id: TermId, wanted: bool) -> Vec<Branch> {
        let test = match terms[id].node {
            Node::Logic(logic, left, right) => {
                let deciding = logic == Logic::Or;
                let mut early = self.jumps_if(terms, left, deciding);
                let late = self.jumps_if(terms, right, wanted);
                if wanted != deciding {
                    self.land_all(std::mem::take(&mut early));
                }
                return [early, late].concat();
            }
            Node::Binary(Binary::Compare(comparison), left, right) => {
                self.term(terms, left);
                self.term(terms, right);
                self.comparison(comparison, terms[left].scalar())
            }
            _ => {
                self.term(terms, id);
                self.truth(terms[id].scalar())
            }
        };
        vec![self.local_branch(if wanted { test } else { test.negated() })]
    }

    /// Pushes its value, or for a place its address.
    fn term(&mut self, terms: &Terms, id: TermId) {
        let term = &terms[id];
        match term.node {
            Node::Constant(value) => self.push(Operand::Constant(value.bits)),
            Node::Variable(variable) => self.address_of(variable),
            Node::Read(place) if let Node::Variable(variable) = terms[place].node => self.read(variable),
            Node::Read(place) => {
                self.term(terms, place);
                let element = self.element(None, 0);
                self.load(element, term.scalar());
            }
            Node::Address(inner) | Node::Deref(inner) => self.term(terms, inner),
            Node::Field { base, offset, .. } => {
                self.term(terms, base);
                let element = self.element(None, offset as i64);
                self.produce(|to| Op::Address(to, element));
            }
            Node::Offset { pointer, index, stride } => {
                self.term(terms, pointer);
                self.term(terms, index);
                let element = self.element(Some(stride), 0);
                self.produce(|to| Op::Address(to, element));
            }
            Node::Convert(operand) => {
                self.term(terms, operand);
                self.convert(terms[operand].scalar(), term.scalar());
            }
            Node::Unary(operation, operand) => {
                self.term(terms, operand);
                self.unary(operation, term.scalar());
            }
            Node::Binary(operator, left, right) => {
                self.term(terms, left);
                self.term(terms, right);
                self.binary(operator, terms[left].scalar());
            }
            // Only `&&` and `||` are left.
            _ => {
                self.settle(|_| true);
                let place = self.top();
                self.emit(Op::Constant(place, 0));
                self.height += 1;
                let failed = self.jumps_if(terms, id, false);
                self.emit(Op::Constant(place, 1));
                self.land_all(failed);
            }
        }
    }
}

fn is_compilable(condition: &Condition, translator: &Translator) -> bool {
    let terms = &condition.terms;
    let is_object = |id: TermId| !matches!(terms[id].node, Node::Variable(it) if translator.code.layouts[it].object.is_none());
    terms.len() <= MOST_TERMS
        && terms.values().all(|term| match term.node {
            Node::Address(place) => is_object(place),
            Node::Read(_) | Node::Convert(_) => term.of.scalar().is_some(),
            Node::Constant(_)
            | Node::Variable(_)
            | Node::Deref(_)
            | Node::Field { .. }
            | Node::Offset { .. } => true,
            Node::Unary(..) | Node::Binary(..) | Node::Logic(..) => true,
            _ => false,
        })
}
