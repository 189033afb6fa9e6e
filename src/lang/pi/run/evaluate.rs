//! Evaluates a query, changing nothing.

use super::fault::Fault;
use super::location::Location;
use super::state::State;
use super::value::{Env, Value, address, list, operate, position, truth};
use crate::lang::common::{Ident, deep};
use crate::lang::pi::check::{PiProgram, PiQuery};
use crate::lang::pi::syntax::{Operator, Term, TermId};
use crate::machine::Variable;

pub struct QueryFault {
    pub fault: Fault,
    /// The part of the query that has it.
    pub term: TermId,
}

/// A cell, or an element of one.
#[derive(Clone)]
pub struct Place {
    pub location: Location,
    pub path: Vec<u32>,
}

#[derive(Clone, Copy)]
pub struct Evaluation<'a> {
    pub program: &'a PiProgram,
    pub state: &'a State,
    pub query: &'a PiQuery,
    pub env: Env,
    /// Its name means its cell, whatever that name means in the state.
    pub watched: Option<&'a Variable>,
}

impl Evaluation<'_> {
    pub fn value(self, term: TermId) -> Result<Value, QueryFault> {
        let part = |id| deep(|| self.value(id));
        let value = match self.query.terms[term] {
            Term::Num(ref n) => Ok(Value::int(n.clone())),
            Term::Boo(b) => Ok(Value::Bool(b)),
            Term::Id(w) => self.read(w),
            Term::DeRef(w) => self.bound(w).and_then(|binding| address(&binding)).map(Value::Loc),
            Term::ValRef(w) => self.pointee(w).and_then(|location| self.state.held(location).cloned()),
            Term::Binary(op, x1, x2) => operate(op, &part(x1)?, &part(x2)?),
            Term::Not(x) => truth(&part(x)?).map(|b| Value::Bool(!b)),
            Term::Size(x) => list(&part(x)?).map(|list| Value::Small(list.len() as i64)),
            Term::List(ref xs) => Ok(Value::List(xs.iter().map(|&x| part(x)).collect::<Result<_, _>>()?)),
            _ => Err(Fault::WrongOperands),
        };
        value.map_err(|fault| QueryFault { fault, term })
    }

    /// Where the value of `term` is, if it is in the store.
    pub fn place(self, term: TermId) -> Option<Place> {
        let location = match self.query.terms[term] {
            Term::Id(w) => address(&self.bound(w).ok()?).ok()?,
            Term::ValRef(w) => self.pointee(w).ok()?,
            Term::Binary(Operator::Index, list, index) => {
                let mut place = deep(|| self.place(list))?;
                let list = self.state.held(place.location).ok()?.at(&place.path)?;
                place.path.push(position(list, &self.value(index).ok()?).ok()? as u32);
                return Some(place);
            }
            _ => return None,
        };
        Some(Place { location, path: Vec::new() })
    }

    /// E[w].
    fn bound(self, w: Ident) -> Result<Value, Fault> {
        let State { env, store, .. } = self.state;
        let scopes = &self.program.scopes;
        if let Some(watched) = self.watched
            && watched.name.split('[').next().map(str::trim_end) == Some(&self.query.terms.names[w.name])
        {
            return store.numbered(watched.cell.serial).map(Value::Loc).ok_or(Fault::Undeclared);
        }
        let name = self.query.in_program(w);
        if self.state.is_final() {
            let is_named = |location: &Location| {
                scopes.origins[location.origin].variable.is_some_and(|it| it.name == name)
            };
            let last = store.outermost(scopes).into_iter().map(|cell| cell.location).rfind(is_named);
            return last.map(Value::Loc).ok_or(Fault::Undeclared);
        }
        env.value(env.lookup(scopes, self.env, name).ok_or(Fault::Undeclared)?).cloned()
    }

    fn read(self, w: Ident) -> Result<Value, Fault> {
        match self.bound(w)? {
            Value::Loc(location) => self.state.held(location).cloned(),
            binding => self.state.store.read(&binding).cloned(),
        }
    }

    /// S[E[w]], which must be a location.
    fn pointee(self, w: Ident) -> Result<Location, Fault> {
        let as_pointer = |value: &Value| address(value).map_err(|_| Fault::NotAPointer);
        as_pointer(self.state.held(as_pointer(&self.bound(w)?)?)?)
    }
}
