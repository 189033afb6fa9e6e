//! The numbers by which the client asks about frames and variables. None is ever given out twice.

use indexmap::IndexSet;
use serde_json::Value;

use super::tree::{Branch, Size};
use crate::dap::arguments::Reference;
use crate::machine::FrameLevel;

#[derive(PartialEq, Eq, Hash)]
enum Referent {
    Frame(FrameLevel),
    Branch(Branch),
}

#[derive(Default)]
pub struct References {
    /// How many were given out for earlier states.
    expired: usize,
    live: IndexSet<Referent>,
}

impl References {
    pub fn expire(&mut self) {
        self.expired += self.live.len();
        self.live.clear();
    }

    pub fn frame_id(&mut self, level: FrameLevel) -> usize {
        self.number(Referent::Frame(level))
    }

    /// Lets the client open a scope or a variable.
    pub fn attach(&mut self, object: &mut Value, branch: Branch, size: Size) {
        object["variablesReference"] = self.number(Referent::Branch(branch)).into();
        match size {
            Size::Named(len) => object["namedVariables"] = len.into(),
            Size::Indexed(len) => object["indexedVariables"] = len.into(),
        }
    }

    /// With no reference, the innermost.
    pub fn frame(&self, reference: Option<Reference>) -> Result<FrameLevel, String> {
        let Some(reference) = reference else { return Ok(FrameLevel::INNERMOST) };
        match self.referent(reference) {
            Some(Referent::Frame(level)) => Ok(*level),
            _ => Err(format!("{} is not a frame of this state", reference.0)),
        }
    }

    pub fn branch(&self, reference: Reference) -> Result<Branch, String> {
        match self.referent(reference) {
            Some(Referent::Branch(branch)) => Ok(branch.clone()),
            _ => Err(format!("{} is not a variable or a scope of this state", reference.0)),
        }
    }

    /// From 1, since 0 stands for a variable that does not open.
    fn number(&mut self, referent: Referent) -> usize {
        let (index, _) = self.live.insert_full(referent);
        self.expired + index + 1
    }

    fn referent(&self, Reference(number): Reference) -> Option<&Referent> {
        self.live.get_index(number.checked_sub(self.expired + 1)?)
    }
}
