//! Moves frames from the automaton's state into registers, and back.

use super::engine::Engine;
use super::ops::{Context, Pending, Remains};
use crate::lang::pi::check::Control;
use crate::lang::pi::run::environment::Frame;
use crate::lang::pi::run::value::{Env, FrameId, Value};

/// What a register holds when it holds nothing.
pub const NOTHING: Value = Value::Small(0);

/// Where a frame's parts begin.
#[derive(Clone, Copy)]
struct Bases {
    frame: FrameId,
    register: usize,
    cell: u32,
}

impl Engine<'_> {
    pub(super) fn load_main(&mut self) {
        let Some(main) = self.main else { return };
        self.registers.extend(self.state.env.bindings.iter().take(main.bindings as usize).cloned());
        self.trade_private(0, 0, main.cells);
    }

    /// Takes the state's top frame, which is at `context`.
    pub(super) fn load_floor(&mut self, context: &Context) {
        let env = &mut self.state.env;
        let first_binding = env.frame(env.current().frame).map(|frame| frame.base);
        // The main program's bindings are there already if it has been waiting.
        let is_loaded = first_binding.is_none() && self.main.take().is_some();
        self.base = self.main.map_or(0, |main| main.bindings as usize);
        let first_binding = first_binding.unwrap_or(0) as usize;
        self.shift = (first_binding as u32).wrapping_sub(self.base as u32);
        self.make_room(self.base + self.code.procedures[context.procedure].registers as usize);

        if !is_loaded {
            let bindings = &mut self.state.env.bindings;
            bindings.truncate(first_binding + context.bindings as usize);
            for register in self.registers[self.base..][..context.bindings as usize].iter_mut().rev() {
                *register = bindings.pop().unwrap_or(NOTHING);
            }
            self.trade_private(self.base, self.state.store.cells.len() as u32 - context.cells, context.cells);
        }
        self.state.env.bindings.truncate(first_binding);
        self.state.control.discard(self.code.controls.items(context.control).count());
        for pending in self.code.values.items(context.values) {
            if let (Some(value), Pending::Operand(register)) = (self.state.values.pop(), pending) {
                self.registers[self.base + register.0 as usize] = value;
            }
        }
    }

    pub(super) fn make_room(&mut self, registers: usize) {
        if self.registers.len() < registers {
            self.registers.resize(registers.max(self.registers.len() * 2), NOTHING);
        }
    }

    /// Swaps each private variable of a frame between its cell and its register, which undoes itself.
    #[inline]
    fn trade_private(&mut self, base: usize, first_cell: u32, cells: u32) {
        for slot in first_cell as usize..(first_cell + cells) as usize {
            let origin = self.state.store.cells.get(slot).map(|cell| cell.location.origin);
            if let Some(register) = origin.and_then(|origin| self.code.private.get(origin))
                && let Some(cell) = self.state.store.cells.get_mut(slot)
            {
                std::mem::swap(&mut cell.value, &mut self.registers[base + register.0 as usize]);
            }
        }
    }

    pub(super) fn record_frames(&mut self) {
        let calls = &self.calls[self.recorded..];
        let mut base = self.base as u32 - calls.iter().map(|call| call.arguments.0).sum::<u32>();
        for call in calls {
            base += call.arguments.0;
            self.state.env.push_frame(Frame { base: base.wrapping_add(self.shift), ..call.frame });
        }
        self.recorded = self.calls.len();
    }

    /// Ends the floor's call, and makes its caller the floor.
    pub(super) fn return_from_floor(&mut self, result: Option<Value>, remains: Remains) -> Option<()> {
        let env = &mut self.state.env;
        let call = &self.code.calls[*self.code.call_of.get(env.frame(env.current().frame)?.call)?];
        let is_allowed = self.calls.is_empty() && env.depth().0 > self.least_depth;
        if !is_allowed || self.fuel < call.resume.cost.into() || (call.wants_result && result.is_none()) {
            return None;
        }
        env.pop_frame();
        self.state.store.cells.discard(remains.cells as usize);
        self.state.control.pop();
        self.state.values.discard(2);
        self.registers[self.base..][..remains.registers as usize].fill(NOTHING);
        self.load_floor(&call.context);
        self.registers[self.base + call.arguments.0 as usize] = result.unwrap_or(NOTHING);
        self.fuel -= i64::from(call.resume.cost);
        self.next_op = call.resume.to as usize;
        Some(())
    }

    /// Gives everything back to the state. The top frame is at `context`.
    pub(super) fn unload(mut self, context: &Context) {
        self.record_frames();
        let calls = std::mem::take(&mut self.calls);
        let floor = self.main.map_or(0, |main| main.bindings as usize);
        let cells = context.cells + calls.iter().map(|call| call.context.cells).sum::<u32>();
        let mut bases = Bases {
            frame: FrameId((self.state.env.depth().0 - calls.len()) as u32),
            register: floor,
            cell: self.state.store.cells.len() as u32 - cells,
        };
        for call in calls {
            self.unload_frame(&call.context, bases);
            let callee = Bases {
                frame: FrameId(bases.frame.0 + 1),
                register: bases.register + call.arguments.0 as usize,
                cell: bases.cell + call.context.cells,
            };
            self.registers[bases.register + call.context.bindings as usize..callee.register].fill(NOTHING);
            self.state.control.push(self.ending_of(callee.frame));
            self.state.values.push(Value::Locs(bases.cell + call.context.owned_from, callee.cell));
            self.state.values.push(Value::Env(Env { frame: bases.frame, scope: call.context.scope }));
            bases = callee;
        }
        self.unload_frame(context, bases);
        if let Some(main) = self.main {
            self.trade_private(0, 0, main.cells);
        }
        let env = &mut self.state.env;
        env.bindings.extend(self.registers.drain(floor..bases.register + context.bindings as usize));
        env.scope = context.scope;
        env.update_digests();
        self.state.store.owned_from = bases.cell + context.owned_from;
    }

    #[inline]
    fn unload_frame(&mut self, context: &Context, bases: Bases) {
        let Bases { frame, register: base, cell } = bases;
        self.trade_private(base, cell, context.cells);
        self.state.control.extend_from_top(self.code.controls.items(context.control));
        self.state.values.extend_from_top(self.code.values.items(context.values).map(
            |pending| match pending {
                Pending::Operand(it) => std::mem::replace(&mut self.registers[base + it.0 as usize], NOTHING),
                Pending::NameIn(id) => Value::NameIn(id),
                Pending::Term(id) => Value::Term(id),
                Pending::Locs(from, to) => Value::Locs(cell + from, cell + to),
                Pending::Env(scope) => Value::Env(Env { frame, scope }),
                Pending::Declared(declaration) => Value::Declared(declaration, frame),
            },
        ));
    }

    fn ending_of(&self, frame: FrameId) -> Control {
        let ending = self.state.env.frame(frame).and_then(|frame| {
            let abs = self.program.scopes.declarations[frame.callee.declaration].abs?;
            Some(self.program.ending_of(frame.call, abs))
        });
        ending.unwrap_or(Control::BlkCmd(self.program.root))
    }
}
