//! The fast path: the whole program as register code, which touches neither C nor V.
//!
//! The code is cut at *points*, the states that it can be entered in and can rebuild. Between two
//! points only the last instruction has an effect. So one that cannot go on, for a fault, a trap or
//! a lack of steps, goes back to the point before it and leaves the rest to the rules.

mod code;
mod common;
mod compile;
mod frames;
mod runner;
mod uncommon;
mod window;

use std::cell::RefCell;
use std::rc::Rc;

use self::code::Code;
use self::runner::Runner;
use super::state::State;
use crate::lang::pi::check::{OriginId, PiProgram};
use crate::machine::{Io, SiteSet, Step, Traps};

/// A search goes to and fro between its traps and none.
const MOST_VARIANTS: usize = 4;

/// What the code depends on, beside the program.
struct Variant {
    sites: SiteSet,
    watched: Vec<OriginId>,
    has_planted_pointer: bool,
}

/// The code that a program has been compiled to, the latest used last.
#[derive(Default)]
pub struct FastPath(RefCell<Vec<(Variant, Rc<Code>)>>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum IfNotCompiled {
    Compile,
    Skip,
}

impl FastPath {
    /// Goes on from `state`, if it is at a point, but not past `until`. Returns how far it is worth
    /// trying again: not so far after slow work, and no further once the steps have run out.
    pub fn run(
        &self,
        program: &PiProgram,
        state: &mut State,
        until: Step,
        traps: &Traps,
        io: &mut Io,
        policy: IfNotCompiled,
    ) -> Step {
        let Some(code) = self.code(program, state, traps, policy) else { return until };
        Runner::load(program, &code, state, until, traps).map_or(until, |runner| runner.run(io))
    }

    fn code(
        &self,
        program: &PiProgram,
        state: &State,
        traps: &Traps,
        policy: IfNotCompiled,
    ) -> Option<Rc<Code>> {
        let cells = traps.cells.iter().filter_map(|cell| state.store.numbered(cell.serial));
        let watched: Vec<_> = cells.map(|location| location.origin).collect();
        let has_planted_pointer = state.has_planted_pointer;
        let mut variants = self.0.borrow_mut();
        let found = variants.iter().rposition(|(it, _)| {
            it.sites.is_same(&traps.sites)
                && it.watched == watched
                && it.has_planted_pointer == has_planted_pointer
        });
        match found {
            Some(index) => variants[index..].rotate_left(1),
            None if policy == IfNotCompiled::Skip => return None,
            None => {
                let variant = Variant { sites: traps.sites.clone(), watched, has_planted_pointer };
                let code = compile::compile(program, traps, &variant);
                if variants.len() == MOST_VARIANTS {
                    variants.remove(0);
                }
                variants.push((variant, Rc::new(code)));
            }
        }
        variants.last().map(|(_, code)| code.clone())
    }
}
