//! The fast path: runs whole commands without touching C or V, and counts their steps.
//!
//! It takes only steps that succeed, on small values, and that no trap catches. At anything else it
//! stops, and on the way out each enclosing command leaves on C and V what the rules would have.

use super::environment::{Binding, Frame};
use super::fast_expressions::Evaluator;
use super::state::State;
use super::value::{Env, Value, address};
use crate::lang::common::Ident;
use crate::lang::pi::check::{
    Action, Code, Control, DeclarationId, Entry, Expression, Initial, PiProgram, ScopeId, own_sites,
};
use crate::lang::pi::syntax::TermId;
use crate::machine::{CellId, Depth, Int, Io, Step, Traps, Write};

/// Commands nested deeper than this are left on C, so that deep recursion needs no deep Rust stack.
const MOST_NESTED: u32 = 200;

/// Runs the commands on top of C for as long as it can, but not past `until`.
pub fn run(program: &PiProgram, state: &mut State, until: Step, traps: &Traps, io: &mut Io) {
    if traps.is_empty() {
        FastPath::<false>::run(program, state, until, traps, io);
    } else {
        FastPath::<true>::run(program, state, until, traps, io);
    }
}

struct Stopped;

/// What `#BLKCMD` restores.
#[derive(Clone, Copy)]
struct Saved {
    env: Env,
    base: u32,
    binding_count: u32,
    locs: (u32, u32),
}

struct FastPath<'a, 'io, const TRAPS: bool> {
    program: &'a PiProgram,
    code: &'a Code,
    state: &'a mut State,
    traps: &'a Traps,
    io: &'a mut Io<'io>,
    steps_left: u64,
    /// What belongs on C and V after a stop, topmost first.
    control: Vec<Control>,
    values: Vec<Value>,
}

impl<'a, 'io, const TRAPS: bool> FastPath<'a, 'io, TRAPS> {
    fn run(program: &'a PiProgram, state: &'a mut State, until: Step, traps: &'a Traps, io: &'a mut Io<'io>) {
        let (code, steps_left) = (&program.code, until.since(state.step));
        let mut fast = Self { program, code, state, traps, io, steps_left, control: vec![], values: vec![] };
        while let Some(&top @ (Control::Term(id) | Control::Repeat(id))) = fast.state.control.peek(0) {
            if matches!(code.entry(id).action, Action::None | Action::Procedure { .. }) {
                break;
            }
            fast.state.control.pop();
            let outcome = match (top, &code.entry(id).action) {
                (Control::Repeat(_), Action::Loop(test, body)) => fast.repeat(top, test, *body, 0),
                _ => fast.command(id, 0),
            };
            if outcome.is_err() {
                break;
            }
        }
        let Self { state, steps_left, control, values, .. } = fast;
        control.into_iter().rev().for_each(|item| state.control.push(item));
        values.into_iter().rev().for_each(|value| state.values.push(value));
        state.step = until.minus(steps_left);
    }

    #[inline(always)]
    fn evaluator(&self) -> Evaluator<'_> {
        Evaluator { program: self.program, state: self.state }
    }

    #[cold]
    fn leave(&mut self, item: Control) -> Stopped {
        self.control.push(item);
        Stopped
    }

    /// Whether the head of a command can run without meeting `until` or a trapped site.
    #[inline(always)]
    fn is_clear(&self, id: TermId, entry: &Entry) -> bool {
        let trapped = |(first, last)| TRAPS && self.traps.sites.any_between(first, last);
        entry.steps <= self.steps_left && !trapped(own_sites(id)) && !trapped(entry.inner_sites)
    }

    /// Most commands are assignments, which are worth running without a call.
    #[inline(always)]
    fn command(&mut self, id: TermId, nesting: u32) -> Result<(), Stopped> {
        let entry = self.code.entry(id);
        let Action::Assign(w, slot, x) = &entry.action else { return self.compound(id, nesting + 1) };
        if !self.is_clear(id, entry) || self.assign(id, *w, *slot, x).is_none() {
            return Err(self.leave(Control::Term(id)));
        }
        self.steps_left -= entry.steps;
        Ok(())
    }

    fn compound(&mut self, mut id: TermId, nesting: u32) -> Result<(), Stopped> {
        loop {
            let entry = self.code.entry(id);
            if nesting > MOST_NESTED || !self.is_clear(id, entry) {
                break;
            }
            let (saved, body, block) = match &entry.action {
                Action::None | Action::Procedure { .. } => break,
                Action::Assign(..) => return self.command(id, nesting),
                Action::Loop(test, body) => return self.repeat(Control::Term(id), test, *body, nesting),
                Action::Nop => {
                    self.steps_left -= entry.steps;
                    return Ok(());
                }
                Action::Print(x) => {
                    let Some(value) = self.evaluator().value(x) else { break };
                    (self.io.print)(value.printed());
                    self.steps_left -= entry.steps;
                    return Ok(());
                }
                &Action::Sequence(first, second) => {
                    self.steps_left -= entry.steps;
                    self.command(first, nesting).map_err(|_| self.leave(Control::Term(second)))?;
                    id = second;
                    continue;
                }
                Action::Cond(test, then, otherwise) => {
                    let Some(holds) = self.evaluator().test(test) else { break };
                    self.steps_left -= entry.steps;
                    id = if holds { *then } else { *otherwise };
                    continue;
                }
                Action::Block(initials, scope, body) => match self.enter_block(initials, *scope) {
                    Some(saved) => (saved, *body, id),
                    None => break,
                },
                Action::Call(w, in_main, arguments) => match self.enter_call(id, *w, *in_main, arguments) {
                    Some(entered) => entered,
                    None => break,
                },
            };
            self.steps_left -= entry.steps;
            let finished = self.compound(body, nesting + 1).is_ok();
            return self.leave_block(block, saved, finished);
        }
        Err(self.leave(Control::Term(id)))
    }

    #[inline(never)]
    fn repeat(
        &mut self,
        mut item: Control,
        test: &Expression,
        body: TermId,
        nesting: u32,
    ) -> Result<(), Stopped> {
        let id = item.term();
        let (entry, code) = (self.code.entry(id), self.code);
        while let Some(holds) = self.is_clear(id, entry).then(|| self.evaluator().test(test)).flatten() {
            self.steps_left -= entry.steps;
            if !holds {
                return Ok(());
            }
            item = Control::Repeat(id);
            let mut rest = body;
            while let sequence @ &Entry { action: Action::Sequence(first, second), .. } = code.entry(rest)
                && self.is_clear(rest, sequence)
            {
                self.steps_left -= sequence.steps;
                if self.command(first, nesting).is_err() {
                    self.leave(Control::Term(second));
                    return Err(self.leave(item));
                }
                rest = second;
            }
            self.command(rest, nesting).map_err(|_| self.leave(item))?;
        }
        Err(self.leave(item))
    }

    #[inline(always)]
    fn assign(&mut self, id: TermId, w: Ident, fixed_slot: Option<u32>, x: &Expression) -> Option<()> {
        let slot = match fixed_slot {
            Some(slot) => slot,
            None => self.live_slot(id, w)?,
        };
        if let Some(new) = self.evaluator().word(&x.formula)
            && let Some(cell) = self.state.store.cells.get_mut(slot as usize)
            && let Value::Int(Int::Small(old)) = &mut cell.value
        {
            let write = Write::new(cell.location.cell_id(), *old != new);
            return (!TRAPS || !self.traps.catches_write(write)).then(|| *old = new);
        }
        self.assign_any(slot, x.term)
    }

    #[inline(never)]
    fn live_slot(&self, id: TermId, w: Ident) -> Option<u32> {
        let location = address(self.state.bound(self.program, id, w).ok()?).ok()?;
        self.state.store.get(location).ok().map(|_| location.slot)
    }

    #[inline(never)]
    fn assign_any(&mut self, slot: u32, x: TermId) -> Option<()> {
        let new = self.evaluator().evaluate(x)?;
        let cell = self.state.store.cells.get_mut(slot as usize)?;
        let write = Write::new(cell.location.cell_id(), cell.value != new);
        (!self.traps.catches_write(write)).then(|| cell.value = new)
    }

    /// Saves E and L, and makes L empty.
    #[inline(always)]
    fn save(&mut self, binding_count: usize) -> Saved {
        let (env, base) = (self.state.env.current(), self.state.env.base);
        Saved { env, base, binding_count: binding_count as u32, locs: self.state.store.begin_block() }
    }

    #[inline(never)]
    fn enter_block(&mut self, initials: &[Initial], scope: ScopeId) -> Option<Saved> {
        let (saved, next_number) = (self.save(self.state.env.bindings.len()), self.state.store.next_number);
        for initial in initials {
            let Some(value) = self.initial(initial) else {
                self.state.env.bindings.truncate(saved.binding_count as usize);
                self.state.store.cells.truncate(saved.locs.1 as usize);
                (self.state.store.owned_from, self.state.store.next_number) = (saved.locs.0, next_number);
                return None;
            };
            self.state.env.bindings.push(value);
        }
        self.state.env.scope = scope;
        Some(saved)
    }

    #[inline(always)]
    fn initial(&mut self, initial: &Initial) -> Option<Value> {
        match initial {
            Initial::Constant(x) => self.evaluator().value(x),
            Initial::Procedure(abs) => Some(Value::Procedure(*abs, self.state.env.current().frame)),
            Initial::Variable(origin, x) => {
                let write = Write::new(CellId::whole(self.state.store.next_number), false);
                let value =
                    self.evaluator().value(x).filter(|_| !TRAPS || !self.traps.catches_write(write))?;
                self.state.store.allocate(*origin, value).ok().map(Value::Loc)
            }
        }
    }

    /// Returns the procedure's body and its `Abs` too.
    #[inline(always)]
    fn enter_call(
        &mut self,
        call: TermId,
        w: Ident,
        in_main: Option<(DeclarationId, u32)>,
        arguments: &[Expression],
    ) -> Option<(Saved, TermId, TermId)> {
        let callee = match in_main {
            Some((declaration, index)) => Binding { declaration, index },
            None => self.state.env.binding_for(&self.program.scopes, call, w.name).ok()?,
        };
        let Value::Procedure(abs, parent) = *self.state.env.value(callee).ok()? else { return None };
        let Action::Procedure { arity, scope, level, body } = self.code.entry(abs).action else {
            return None;
        };
        if arity != arguments.len() || self.traps.calls || self.state.env.check_room_for_call().is_err() {
            return None;
        }
        let base = self.state.env.bindings.len();
        for argument in arguments {
            if let Some(number) = self.evaluator().word(&argument.formula) {
                self.state.env.bindings.push_with(|| Value::small(number));
            } else if let Some(value) = self.evaluator().evaluate(argument.term) {
                self.state.env.bindings.push(value);
            } else {
                self.state.env.bindings.truncate(base);
                return None;
            }
        }
        let saved = self.save(base);
        let frame = Frame { base: base as u32, level, parent, caller_scope: saved.env.scope, call, callee };
        self.state.env.enter(frame, scope);
        Some((saved, body, abs))
    }

    #[inline(always)]
    fn leave_block(&mut self, block: TermId, saved: Saved, body_finished: bool) -> Result<(), Stopped> {
        let item = Control::BlkCmd(block);
        let depth = Depth(saved.env.frame.0 as usize);
        let trapped = TRAPS && (self.traps.sites.contains(item.site()) || self.traps.catches_return(depth));
        if !body_finished || self.steps_left == 0 || trapped {
            self.values.extend([Value::Env(saved.env), Value::Locs(saved.locs.0, saved.locs.1)]);
            return Err(self.leave(item));
        }
        self.steps_left -= 1;
        self.state.store.end_block(saved.locs.0, &self.program.scopes);
        self.state.env.unwind(saved.env, saved.base, saved.binding_count);
        Ok(())
    }
}
