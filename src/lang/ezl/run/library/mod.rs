//! The built-in functions at run time. Each call is one step, and one that fails changes nothing.

mod printf;
mod random;
mod scanf;
mod stdio;
mod stdlib;
mod strings;

use self::random::Random;
use super::fault::Fault;
use super::memory::Memory;
use crate::lang::ezl::check::EzlProgram;
use crate::lang::ezl::check::address::Address;
use crate::lang::ezl::check::code::{Fill, Pc, Source};
use crate::lang::ezl::check::library::Routine;
use crate::lang::ezl::check::scopes::{CallId, LibraryCall};
use crate::lang::ezl::syntax::{Scalar, Value};
use crate::machine::{InputOffset, Io};

/// All that the library can read or change.
#[derive(Clone, Debug)]
pub struct World {
    pub memory: Memory,
    pub input: InputOffset,
    /// What `feof` gives: a read has met the end of the input.
    has_met_the_end: bool,
    random: Random,
    /// Where `strtok` goes on.
    next_token: Address,
}

impl World {
    pub fn new(memory: Memory) -> Self {
        Self {
            memory,
            input: InputOffset::default(),
            has_met_the_end: false,
            random: Random::seeded(1),
            next_token: Address::NULL,
        }
    }
}

pub enum Outcome {
    /// Anything, for a function that is `void`.
    Result(u64),
    /// What a `scanf` of plain variables pushes: its count, and then its values, last to first.
    Scanned(Vec<u64>),
    Exit(u64),
}

/// `arguments` are as the stack has them, last to first.
pub fn call(
    world: &mut World,
    program: &EzlProgram,
    id: CallId,
    pc: Pc,
    arguments: &[u64],
    io: &mut Io,
) -> Result<Outcome, Fault> {
    let site = &program.symbols.calls[id];
    let mut call = Call { world, program, id, site, pc, arguments };
    let outcome = match site.builtin.routine {
        Routine::Stdio(routine) => call.stdio(routine, io)?,
        Routine::Stdlib(routine) => call.stdlib(routine)?,
        Routine::Strings(routine) => Outcome::Result(call.strings(routine)?),
        Routine::Math(routine) => {
            Outcome::Result(routine.apply(|index| call.value(index), site.result.unwrap_or(Scalar::Double)))
        }
        Routine::Harmless(_) | Routine::Compiled => Outcome::Result(0),
    };
    Ok(match (outcome, site.result) {
        (Outcome::Result(bits), Some(of)) => Outcome::Result(of.wrap(bits)),
        (outcome, _) => outcome,
    })
}

struct Call<'a> {
    world: &'a mut World,
    program: &'a EzlProgram,
    id: CallId,
    site: &'a LibraryCall,
    pc: Pc,
    arguments: &'a [u64],
}

impl Call<'_> {
    fn bits(&self, index: usize) -> u64 {
        self.arguments[self.arguments.len() - 1 - index]
    }

    fn value(&self, index: usize) -> Value {
        Value { of: self.site.arguments[index].of.held_as().unwrap_or(Scalar::Int), bits: self.bits(index) }
    }

    fn address(&self, index: usize) -> Address {
        Address(self.bits(index))
    }

    fn text(&self, index: usize) -> Result<Vec<u8>, Fault> {
        self.world.memory.text(self.address(index), u64::MAX)
    }

    /// Writes it with its final 0.
    fn put_text(&mut self, address: Address, mut text: Vec<u8>) -> Result<(), Fault> {
        text.push(0);
        self.world.memory.write(address, &text)
    }

    /// Null if there is no room.
    fn block(&mut self, size: u64, fill: Fill) -> Address {
        let source = self.program.code.source_id(Source::Block(self.id)).unwrap_or_default();
        self.world.memory.make(source, None, size, fill).unwrap_or(Address::NULL)
    }

    fn number(&self, result: f64) -> u64 {
        Value::double(result).convert(self.site.result.unwrap_or(Scalar::Double)).bits
    }
}
