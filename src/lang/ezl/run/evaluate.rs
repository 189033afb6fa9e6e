//! A state as a query's expression sees it, changing nothing.

use super::state::{Position, State};
use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::code::{Code, Source};
use crate::lang::ezl::check::constants::Store;
use crate::lang::ezl::check::scopes::VariableId;
use crate::lang::ezl::check::typed::Node;
use crate::lang::ezl::syntax::{Scalar, Value};

#[derive(Clone, Copy)]
pub struct Sight<'a> {
    pub code: &'a Code,
    pub state: &'a State,
    pub at: Position,
}

impl Store for Sight<'_> {
    fn value_of(&self, variable: VariableId) -> Option<Value> {
        self.state.value_of(self.code, self.at, variable)
    }

    fn address_of(&self, place: &Node) -> Option<Address> {
        match *place {
            Node::Variable(variable) => self.state.address_of(self.code, self.at, variable),
            Node::Function(function) => Some(self.code.source_id(Source::Function(function))?.address()),
            _ => None,
        }
    }

    fn load(&self, address: Address, of: Scalar) -> Option<Value> {
        self.state.memory().load(address, of).ok()
    }
}
