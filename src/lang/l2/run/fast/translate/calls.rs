//! Calls. Where the function is known, its slots are filled without looking into a closure, and
//! the applications that only lead to the next parameter make neither a call nor a closure.

use la_arena::ArenaMap;

use super::slots::register_of;
use super::{Flow, Stops, Translator};
use crate::lang::l2::check::{Action, FunctionId, Instruction, InstructionId, L2Program, Operand, Slot};
use crate::lang::l2::run::fast::ops::{Op, Owed, Partial, Register, Source};
use crate::lang::l2::run::value::Tag;
use crate::lang::l2::syntax::{BinderId, Expr, ExprId};

/// A function that captures more is called through its closure.
const MOST_CAPTURED: usize = 24;

/// What is known of the function that a call applies.
#[derive(Clone, Copy)]
struct Known {
    function: FunctionId,
    /// Whether the caller has it by its name, and so sees the same bindings as it captured.
    is_named: bool,
    /// The function that is its whole body, if the call can be translated away.
    inner: Option<FunctionId>,
}

pub struct Callees(ArenaMap<InstructionId, Known>);

impl Callees {
    pub fn new(program: &L2Program, stops: &Stops) -> Self {
        let L2Program { tree, scopes, code, .. } = program;
        let mut named = ArenaMap::new();
        for node in tree.nodes.values() {
            if let Expr::Let(name, bound, _) | Expr::LetRec(name, bound, _) = node.expr
                && let Some(&function) = scopes.function_at.get(&bound)
            {
                named.insert(name, function);
            }
        }
        let mut callees = ArenaMap::new();
        for (id, instruction) in code.instructions.iter() {
            if matches!(instruction.action, Action::Call | Action::TailCall)
                && let Expr::App(applied, _) | Expr::Pipe(_, applied) = tree[code.place_of(id).expr]
                && let Some(function) = function_of(program, &named, applied, MOST_CAPTURED)
            {
                let is_plain =
                    instruction.result.is_some() && !stops.is_trapped(code.routines[function].entry);
                let inner = inner_of(program, function).filter(|_| is_plain);
                callees.insert(id, Known { function, is_named: scopes.uses.contains_idx(applied), inner });
            }
        }
        Self(callees)
    }

    /// The function that the call at `id` gives a closure of, if it is translated away.
    pub fn partial_of(&self, id: InstructionId) -> Option<FunctionId> {
        self.0.get(id)?.inner
    }
}

fn inner_of(program: &L2Program, function: FunctionId) -> Option<FunctionId> {
    let inner = *program.scopes.function_at.get(&program.scopes.functions[function].body)?;
    (program.code.routines[inner].captured.len() <= MOST_CAPTURED).then_some(inner)
}

/// The function that `id` comes to, if it is a name applied to fewer than `most` arguments.
fn function_of(
    program: &L2Program,
    named: &ArenaMap<BinderId, FunctionId>,
    id: ExprId,
    most: usize,
) -> Option<FunctionId> {
    let function = match program.tree[id] {
        Expr::App(applied, _) => {
            inner_of(program, function_of(program, named, applied, most.checked_sub(1)?)?)?
        }
        _ => *named.get(*program.scopes.uses.get(id)?)?,
    };
    (program.code.routines.get(function)?.captured.len() <= MOST_CAPTURED).then_some(function)
}

impl Translator<'_> {
    pub(super) fn call(&mut self) -> Flow {
        let known = self.callees.0.get(self.at).copied();
        if let Some(known @ Known { inner: Some(inner), .. }) = known {
            return self.apply_partly(known, inner);
        }
        let Instruction { action, operands: [closure, argument], .. } = *self.instruction();
        let is_tail = action == Action::TailCall;
        let floor = if is_tail { Slot(0) } else { self.place().floor };
        self.settle_below(floor);
        let op = match known.filter(|&known| self.has_all_captured(known)) {
            Some(known) => {
                let routine = &self.program.code.routines[known.function];
                let (mut slots, begun) = self.slots_of(known);
                self.compute_in_place(&mut slots, register_of(floor));
                self.forget_from(floor);
                for (slot, source) in (register_of(floor)..).zip(slots) {
                    self.owe(slot, Owed::Source(source));
                }
                self.settle();
                let edge = self.edge(self.label_of[routine.entry], 1);
                let floor = register_of(floor);
                if is_tail { Op::TailCallAt { begun, edge } } else { Op::CallAt { floor, begun, edge } }
            }
            None => {
                let (closure, argument) = (self.register(closure), self.register(argument));
                let (floor, cost) = (register_of(floor), self.uncounted as i32 + 1);
                if is_tail {
                    Op::TailCall { closure, argument, cost }
                } else {
                    Op::Call { floor, closure, argument, cost }
                }
            }
        };
        if is_tail { self.end_with(op) } else { self.wait_for(op, floor) }
    }

    /// Has the last operation put its result straight in the callee's slot, if nothing needs what is there.
    fn compute_in_place(&mut self, slots: &mut [Source], floor: Register) {
        let Some(result) = self.last_result.filter(|&result| result >= floor).map(Source::Register) else {
            return;
        };
        let Some(position) = slots.iter().position(|&source| source == result) else { return };
        let wanted = floor + position as Register;
        if !slots.contains(&Source::Register(wanted))
            && let Some(to) = self.routines.ops.last_mut().and_then(Op::result_mut)
        {
            *to = wanted;
            for source in slots.iter_mut().filter(|source| **source == result) {
                *source = Source::Register(wanted);
            }
        }
    }

    /// Emits a call, and what follows it if it raises and if it returns.
    fn wait_for(&mut self, call: Op, floor: Slot) -> Flow {
        let id = self.at;
        let Instruction { result, next, otherwise, .. } = *self.instruction();
        let ip = self.next_ip();
        self.emit(call);
        self.routines.calls.insert(id, ip);
        self.routines.call_at[ip.index()] = Some(id);

        self.start(otherwise, self.held.clone());
        let handler = self.way_to(otherwise);
        self.jump(handler);

        self.start(next, self.held.clone());
        if let Some(slot) = result {
            self.define(slot, Owed::Source(Source::Register(register_of(floor))));
        }
        self.landing = Some(self.exit());
        Flow::To(next)
    }

    fn apply_partly(&mut self, known: Known, inner: FunctionId) -> Flow {
        let Instruction { result, next, .. } = *self.instruction();
        let (slots, begun) = self.slots_of(known);
        let sources = self.program.code.routines[inner].sources.iter();
        let captured = sources.map(|&operand| match operand {
            Operand::Slot(slot) => slots[slot.index()],
            Operand::Constant(_) => self.source(operand),
        });
        let partial = Partial { function: inner, captured: captured.collect(), begun };
        if let Some(slot) = result {
            self.define(slot, Owed::Partial(partial));
        }
        // Its only step is the E-LetRec of an α.
        self.uncounted += u32::from(self.program.code.routines[known.function].takes_steps);
        self.go_on(next)
    }

    /// Where the caller has what the callee captured at `position`, if it has.
    fn own_copy(&self, known: Known, position: usize) -> Option<Operand> {
        let binder = self.program.code.routines[known.function].captured[position];
        self.program.home(binder, self.place().function).filter(|_| known.is_named)
    }

    fn has_all_captured(&self, known: Known) -> bool {
        let count = self.program.code.routines[known.function].captured.len();
        matches!(self.owed(self.instruction().operands[0]), Owed::Partial(_))
            || (0..count).all(|position| self.own_copy(known, position).is_some())
    }

    /// The slots that the callee begins with, and how many calls have begun with it that are not counted.
    fn slots_of(&mut self, known: Known) -> (Vec<Source>, u16) {
        let [closure, argument] = self.instruction().operands;
        let routine = &self.program.code.routines[known.function];
        let mut slots = vec![self.source(argument)];
        let begun = u16::from(routine.takes_steps);
        if let Owed::Partial(partial) = self.owed(closure) {
            slots.extend(partial.captured);
            return (slots, begun + partial.begun);
        }
        for position in 0..routine.captured.len() {
            slots.push(match self.own_copy(known, position) {
                Some(operand) => self.source(operand),
                None => {
                    let (whole, part) = (self.register(closure), self.spare());
                    self.emit(Op::Part(part, whole, Tag::Closure, position as u16));
                    Source::Register(part)
                }
            });
        }
        if routine.keeps_itself {
            slots.push(self.source(closure));
        }
        (slots, begun)
    }
}
