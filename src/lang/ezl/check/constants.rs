//! Evaluates an expression that changes nothing: a constant before the run, or a debugger's query.

use super::address::Address;
use super::library::{Routine, Stdlib, Strings};
use super::scopes::{CallId, Symbols, VariableId};
use super::typed::{Node, TermId, Terms};
use crate::lang::common::deep;
use crate::lang::ezl::syntax::tree::Logic;
use crate::lang::ezl::syntax::{Scalar, Undefined, Value};

#[derive(Clone, Copy, Debug)]
pub enum Reason {
    NoValue,
    NoAddress,
    Unreadable(Address, Scalar),
    Undefined(Undefined),
    /// It assigns, or calls what may have an effect.
    Impure,
}

/// Why there is no value, and the expression that has none.
#[derive(Clone, Copy, Debug)]
pub struct Obstacle {
    pub reason: Reason,
    pub at: TermId,
}

/// What the variables and the memory hold.
pub trait Store {
    fn value_of(&self, variable: VariableId) -> Option<Value>;

    /// Of a variable, a string literal or a function.
    fn address_of(&self, place: &Node) -> Option<Address>;

    fn load(&self, address: Address, of: Scalar) -> Option<Value>;
}

/// Whether [`Evaluator`] knows it.
pub fn can_call(routine: Routine) -> bool {
    matches!(
        routine,
        Routine::Math(_) | Routine::Stdlib(Stdlib::Abs) | Routine::Strings(Strings::Strlen | Strings::Strcmp)
    )
}

#[derive(Clone, Copy)]
pub struct Evaluator<'a> {
    pub terms: &'a Terms,
    pub symbols: &'a Symbols,
    pub store: &'a dyn Store,
}

impl Evaluator<'_> {
    pub fn value(self, id: TermId) -> Result<Value, Obstacle> {
        let term = &self.terms[id];
        let part = |id| deep(|| self.value(id));
        let obstacle = |reason| Obstacle { reason, at: id };
        Ok(match term.node {
            Node::Constant(value) => value,
            Node::Read(place) => match (term.of.scalar(), &self.terms[place].node) {
                (None, _) => self.address(place)?.value(),
                (_, &Node::Variable(variable)) => {
                    self.store.value_of(variable).ok_or(obstacle(Reason::NoValue))?
                }
                (Some(of), _) => {
                    let address = self.address(place)?;
                    self.store.load(address, of).ok_or(obstacle(Reason::Unreadable(address, of)))?
                }
            },
            Node::Address(place) => self.address(place)?.value(),
            Node::Convert(operand) if !term.of.is_void() => part(operand)?.convert(term.scalar()),
            Node::Unary(operation, operand) => operation.apply(part(operand)?),
            Node::Binary(operator, left, right) => {
                operator.apply(part(left)?, part(right)?).map_err(|why| obstacle(Reason::Undefined(why)))?
            }
            Node::Offset { pointer, index, stride } => {
                let moved = Address(part(pointer)?.bits).indexed(part(index)?.as_long(), stride);
                moved.ok_or(obstacle(Reason::NoAddress))?.value()
            }
            Node::Logic(Logic::And, left, right) => {
                Value::bool(part(left)?.is_true() && part(right)?.is_true())
            }
            Node::Logic(Logic::Or, left, right) => {
                Value::bool(part(left)?.is_true() || part(right)?.is_true())
            }
            Node::Conditional(condition, then, otherwise) => {
                part(if part(condition)?.is_true() { then } else { otherwise })?
            }
            Node::Library(call, ref arguments) => Value::new(term.scalar(), self.call(id, call, arguments)?),
            _ => return Err(obstacle(Reason::Impure)),
        })
    }

    fn call(self, id: TermId, call: CallId, arguments: &[TermId]) -> Result<u64, Obstacle> {
        let value = |id| deep(|| self.value(id));
        Ok(match (self.symbols.calls[call].builtin.routine, arguments) {
            (Routine::Math(routine), _) => {
                let values = arguments.iter().map(|&it| value(it)).collect::<Result<Vec<_>, _>>()?;
                routine.apply(|index| values[index], self.terms[id].scalar())
            }
            (Routine::Stdlib(Stdlib::Abs), &[number]) => value(number)?.as_long().unsigned_abs(),
            (Routine::Strings(Strings::Strlen), &[text]) => self.text(text)?.len() as u64 - 1,
            (Routine::Strings(Strings::Strcmp), &[left, right]) => {
                let mut pairs = self.text(left)?.into_iter().zip(self.text(right)?);
                pairs.find(|(a, b)| a != b).map_or(0, |(a, b)| i64::from(a) - i64::from(b)) as u64
            }
            _ => return Err(Obstacle { reason: Reason::Impure, at: id }),
        })
    }

    /// The string that a term points to, with its final 0.
    fn text(self, id: TermId) -> Result<Vec<u8>, Obstacle> {
        let mut inner = id;
        while let Node::Convert(operand) | Node::Address(operand) = self.terms[inner].node {
            inner = operand;
        }
        if let Node::Text(text) = self.terms[inner].node {
            let first = self.symbols.texts[text].bytes.split_inclusive(|&byte| byte == 0).next();
            return Ok(first.unwrap_or(&[0]).to_vec());
        }
        let start = Address(deep(|| self.value(id))?.bits);
        let mut bytes = Vec::new();
        while bytes.last() != Some(&0) {
            let address = start.plus(bytes.len() as u64);
            let unreadable = Obstacle { reason: Reason::Unreadable(address, Scalar::Char), at: id };
            bytes.push(self.store.load(address, Scalar::Char).ok_or(unreadable)?.bits as u8);
        }
        Ok(bytes)
    }

    pub fn address(self, id: TermId) -> Result<Address, Obstacle> {
        deep(|| match &self.terms[id].node {
            Node::Deref(pointer) => Ok(Address(self.value(*pointer)?.bits)),
            Node::Field { base, offset, .. } => Ok(self.address(*base)?.plus(*offset)),
            place @ (Node::Variable(_) | Node::Text(_) | Node::Function(_) | Node::Fresh(_)) => {
                self.store.address_of(place).ok_or(Obstacle { reason: Reason::NoAddress, at: id })
            }
            _ => Ok(Address(self.value(id)?.bits)),
        })
    }
}
