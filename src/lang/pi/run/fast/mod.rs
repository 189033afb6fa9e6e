//! The fast path: the whole program as register code, which touches neither C nor V.
//!
//! The code is cut at *points*, the states that it can be entered in and can rebuild. Between two
//! points only the last instruction has an effect. So one that cannot go on, for a fault, a trap or
//! a lack of steps, goes back to the point before it and leaves the rest to the rules.

mod engine;
mod execute;
mod frames;
mod ops;
mod translate;
mod uncommon;
mod window;

use self::engine::Engine;
use self::ops::Code;
use super::state::State;
use crate::lang::common::Translations;
use crate::lang::pi::check::{OriginId, PiProgram};
use crate::machine::{Io, SiteSet, Step, Traps};

/// What the code depends on, beside the program.
#[derive(PartialEq)]
struct Stops {
    sites: SiteSet,
    watched: Vec<OriginId>,
    has_planted_pointer: bool,
}

/// What all the states of one run share. It is made when it is first needed.
#[derive(Default)]
pub struct FastPath(Translations<Stops, Code>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum IfUntranslated {
    Translate,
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
        policy: IfUntranslated,
    ) -> Step {
        let cells = traps.cells.iter().filter_map(|cell| state.store.numbered(cell.serial));
        let stops = Stops {
            sites: traps.sites.clone(),
            watched: cells.map(|location| location.origin).collect(),
            has_planted_pointer: state.has_planted_pointer,
        };
        let code = match policy {
            IfUntranslated::Translate => {
                Some(self.0.find_or(stops, |stops| translate::translate(program, traps, stops)))
            }
            IfUntranslated::Skip => self.0.find(&stops),
        };
        let Some(code) = code else { return until };
        Engine::load(program, &code, state, until, traps).map_or(until, |engine| engine.run(io))
    }
}
