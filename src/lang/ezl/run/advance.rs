//! Runs by the fast path where it can and by single steps elsewhere, and pauses at traps.

use super::cells::{Owner, Serial};
use super::fast::{Conditions, FastPath, Leg};
use super::fault::Fault;
use super::state::State;
use super::step::Effect;
use crate::lang::ezl::check::EzlProgram;
use crate::lang::ezl::check::code::Pc;
use crate::lang::ezl::check::sites::QuadSite;
use crate::machine::{CellId, Io, Step, Traps, Write, WriteFilter, WriteKind};

/// See [`crate::machine::Machine::run`].
pub fn advance(
    state: &mut State,
    program: &EzlProgram,
    fast: &FastPath,
    until: Step,
    traps: &Traps,
    conditions: Conditions,
    io: &mut Io,
) -> Result<Vec<Write>, Fault> {
    state.world.memory.rest();
    state.world.memory.watched.clone_from(&traps.cells);
    let mut leg = Leg::new(fast, program, until, traps, conditions);
    let outcome = loop {
        let from = state.pc;
        let effect = match state.execute(program, io) {
            Ok(effect) => effect,
            Err(fault) => break Err(fault),
        };
        let writes = caught_writes(state, program, traps, from, effect);
        let is_caught = match effect {
            Effect::Called => traps.calls,
            Effect::Returned => traps.catches_return(state.depth()),
            _ => false,
        };
        let site = || QuadSite { pc: state.pc, is_entering: state.is_entering(&program.code) }.id();
        let is_trapped = !traps.sites.is_empty() && traps.sites.contains(site());
        if !writes.is_empty()
            || is_caught
            || is_trapped
            || state.step >= until
            || state.memory().is_overworked()
        {
            break Ok(writes);
        }
        if leg.run(state, io).is_break() {
            break Ok(Vec::new());
        }
    };
    state.world.memory.watched.clear();
    outcome
}

fn caught_writes(
    state: &mut State,
    program: &EzlProgram,
    traps: &Traps,
    from: Pc,
    effect: Effect,
) -> Vec<Write> {
    if traps.cells.is_empty() {
        return Vec::new();
    }
    let mut writes = std::mem::take(&mut state.world.memory.writes);
    if let Effect::Wrote { variable, is_changed } = effect {
        writes
            .push(Write::new(state.serial_of(&program.code, state.position(0), variable).cell(), is_changed));
    }
    if traps.filter == WriteFilter::All && effect != Effect::Returned {
        let declared = traps.cells.iter().filter(|&&cell| was_declared(state, program, cell, from));
        writes.extend(declared.map(|&cell| Write { cell, kind: WriteKind::Declared }));
    }
    writes.retain(|&write| traps.catches_write(write));
    writes
}

/// Whether the last step passed the declaration of `cell`. One with no initialiser has no quadruple.
fn was_declared(state: &State, program: &EzlProgram, cell: CellId, from: Pc) -> bool {
    let serial = Serial(cell.serial);
    let Owner::Variable { variable, birth } = serial.owner() else { return false };
    let Some(layout) = program.code.layouts.get(variable).filter(|it| it.flag.is_some()) else {
        return false;
    };
    let here = state.position(0);
    layout.scope.contains(&here.pc)
        && (!layout.scope.contains(&from) || birth == state.step)
        && here.frame.map(|it| it.function) == program.symbols.variables[variable].owner
        && state.serial_of(&program.code, here, variable) == serial
        && state.value_of(&program.code, here, variable).is_none()
}
