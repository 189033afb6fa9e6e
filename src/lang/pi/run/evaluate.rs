//! Evaluates a query, changing nothing.

use super::fault::Fault;
use super::state::State;
use super::value::{Value, address, operate, truth};
use crate::lang::common::{Ident, deep};
use crate::lang::pi::check::{PiProgram, PiQuery};
use crate::lang::pi::syntax::{Term, TermId};
use crate::machine::Variable;

pub struct QueryFault {
    pub fault: Fault,
    /// The part of the query that has it.
    pub term: TermId,
}

#[derive(Clone, Copy)]
pub struct Evaluation<'a> {
    pub program: &'a PiProgram,
    pub state: &'a State,
    pub query: &'a PiQuery,
    /// Its name means its cell, whatever that name means in the state.
    pub watched: Option<&'a Variable>,
}

impl Evaluation<'_> {
    /// E[w].
    pub fn bound(self, w: Ident) -> Result<Value, Fault> {
        let State { env, store, .. } = self.state;
        if let Some(watched) = self.watched
            && watched.name == self.query.terms.names[w.name]
        {
            return store.numbered(watched.cell.serial).map(Value::Loc).ok_or(Fault::Undeclared);
        }
        let binding = env.lookup(&self.program.scopes, self.query.in_program(w));
        env.value(binding.ok_or(Fault::Undeclared)?).cloned()
    }

    pub fn value(self, term: TermId) -> Result<Value, QueryFault> {
        let store = &self.state.store;
        let part = |id| deep(|| self.value(id));
        let value = match self.query.terms[term] {
            Term::Num(ref n) => Ok(Value::Int(n.clone())),
            Term::Boo(b) => Ok(Value::Bool(b)),
            Term::Id(w) => self.bound(w).and_then(|binding| store.read(&binding).cloned()),
            Term::DeRef(w) => self.bound(w).and_then(|binding| address(&binding)).map(Value::Loc),
            Term::ValRef(w) => self.bound(w).and_then(|binding| store.read_through(&binding).cloned()),
            Term::Binary(op, x1, x2) => operate(op, &part(x1)?, &part(x2)?),
            Term::Not(x) => truth(&part(x)?).map(|b| Value::Bool(!b)),
            _ => Err(Fault::WrongOperands),
        };
        value.map_err(|fault| QueryFault { fault, term })
    }
}
