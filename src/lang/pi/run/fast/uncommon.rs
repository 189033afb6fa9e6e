//! The instructions that the inner loop leaves: the rare ones, and any on a list or a large integer.

use la_arena::Idx;

use super::engine::Engine;
use super::frames::NOTHING;
use super::ops::{Binary, Branch, Call, Op, Place, Register, Unary};
use super::window::Window;
use crate::lang::common::Name;
use crate::lang::pi::run::environment::{Binding, Frame};
use crate::lang::pi::run::list::{Element, List};
use crate::lang::pi::run::state::COUNT_INTERVAL;
use crate::lang::pi::run::value::{FrameId, Value, element, operate, position, truth};
use crate::lang::pi::syntax::{Operator, Term};
use crate::machine::{Comparison, Io, MAX_LIVE_CELLS, Weigh, WriteFilter};

/// How many fast steps take as long as going through a value.
fn effort(value: &Value) -> usize {
    match value {
        Value::Big(number) => 4 * number.heap_bytes(),
        Value::List(list) => 16 * list.cells(),
        _ => 0,
    }
}

impl Engine<'_> {
    /// `None` if the next instruction is for the rules, and then it has changed nothing.
    pub(super) fn uncommon_op(&mut self, io: &mut Io) -> Option<()> {
        let small = |number: i32| Value::Small(number.into());
        match self.code.ops[self.next_op] {
            Op::Large { to, value } => self.set(to, self.code.constants[value].clone()),
            Op::Closure { to, abs } => self.set(to, Value::Procedure(abs, FrameId(self.depth() as u32))),
            Op::Outer { .. } | Op::CallInner(_) if self.recorded < self.calls.len() => {
                self.record_frames();
                return Some(());
            }
            Op::Inherited { to, name } => {
                let (_, value) = self.inherited(name)?;
                self.set(to, value);
            }
            Op::Write(Unary { to, from }) => self.write(Place::Bound(to), &[], self.get(from).clone())?,
            Op::Print(from) => {
                (io.print)(self.get(from).printed());
                self.tire(effort(self.get(from)));
            }

            Op::Add(it) => self.operate(Operator::Sum, it, self.get(it.right).clone())?,
            Op::Subtract(it) => self.operate(Operator::Sub, it, self.get(it.right).clone())?,
            Op::Multiply(it) => self.operate(Operator::Mul, it, self.get(it.right).clone())?,
            Op::Divide(it) => self.operate(Operator::Div, it, self.get(it.right).clone())?,
            Op::Operate(operator, it) => self.operate(operator, it, self.get(it.right).clone())?,
            Op::AddSmall(it) => self.operate(Operator::Sum, it, small(it.right))?,
            Op::SubtractSmall(it) => self.operate(Operator::Sub, it, small(it.right))?,
            Op::MultiplySmall(it) => self.operate(Operator::Mul, it, small(it.right))?,
            Op::DivideSmall(it) | Op::DivideByPowerOfTwo(it) => {
                self.operate(Operator::Div, it, small(it.right))?
            }
            Op::Compare(comparison, it) => {
                let holds = self.compare(comparison, it.left, self.get(it.right).clone())?;
                self.set(it.to, Value::Bool(holds));
            }

            Op::List { to, first, count } => {
                let elements = &self.registers[self.base + first.0 as usize..][..count as usize];
                let list: List<_> = elements.iter().cloned().collect();
                self.admit(list.cells(), count as usize)?;
                self.set(to, Value::List(list));
            }
            Op::SetElement { list, first_index, count, from } => {
                self.set_element(list, first_index, count, from)?
            }
            Op::Extend { list, old, element } => self.extend(list, old, element)?,

            Op::IfLess(it) => return self.branch(Comparison::Less, it, self.get(it.right).clone()),
            Op::IfAtMost(it) => return self.branch(Comparison::AtMost, it, self.get(it.right).clone()),
            Op::IfEqual(it) => return self.branch(Comparison::Equal, it, self.get(it.right).clone()),
            Op::IfUnequal(it) => return self.branch(Comparison::Unequal, it, self.get(it.right).clone()),
            Op::IfLessSmall(it) => return self.branch(Comparison::Less, it, small(it.right)),
            Op::IfAtLeastSmall(it) => return self.branch(Comparison::AtLeast, it, small(it.right)),
            Op::IfEqualSmall(it) => return self.branch(Comparison::Equal, it, small(it.right)),
            Op::IfUnequalSmall(it) => return self.branch(Comparison::Unequal, it, small(it.right)),

            Op::Call(call) | Op::CallInner(call) => {
                let Call { arguments, callee, .. } = self.code.calls[call];
                let needed = self.base + (arguments.0 + callee.registers) as usize;
                return (needed > self.registers.len()).then(|| self.make_room(needed));
            }
            Op::CallInherited(call, name) => return self.call_inherited(call, name),
            Op::Return(from, remains) => {
                return self.return_from_floor(Some(self.get(from).clone()), remains);
            }
            Op::End(remains) => return self.return_from_floor(None, remains),
            _ => return None,
        }
        self.next_op += 1;
        Some(())
    }

    fn get(&self, register: Register) -> &Value {
        &self.registers[self.base + register.0 as usize]
    }

    fn set(&mut self, register: Register, value: Value) {
        self.registers[self.base + register.0 as usize] = value;
    }

    /// What is at a place, to be changed.
    fn variable<T>(&mut self, place: Place, change: impl FnOnce(&mut Value) -> Option<T>) -> Option<T> {
        let mut frame = Window::new(&mut self.registers, self.base)?;
        change(frame.at_mut(place, &mut self.state.store)?)
    }

    fn inherited(&mut self, name: Name) -> Option<(Binding, Value)> {
        self.record_frames();
        let env = &mut self.state.env;
        env.update_digests();
        let binding = env.binding_of(&self.program.scopes, name, None).ok()?;
        let loaded = || self.registers.get(binding.index.wrapping_sub(self.shift) as usize);
        Some((binding, env.value(binding).ok().or_else(loaded)?.clone()))
    }

    fn call_inherited(&mut self, call: Idx<Call>, name: Name) -> Option<()> {
        let (terms, scopes, call) = (&self.program.terms, &self.program.scopes, &self.code.calls[call]);
        let (binding, Value::Procedure(abs, parent)) = self.inherited(name)? else { return None };
        let (Term::Call(_, arguments) | Term::Apply(_, arguments), Term::Abs(formals, ..)) =
            (&terms[call.frame.call], &terms[abs])
        else {
            return None;
        };
        let callee = self.code.procedures[*self.code.procedure_of.get(abs)?];
        let is_allowed = self.depth() < self.most_depth && self.fuel >= callee.entry.cost.into();
        if !is_allowed || formals.len() != arguments.len() {
            return None;
        }
        self.base += call.arguments.0 as usize;
        self.make_room(self.base + callee.registers as usize);
        let base = (self.base as u32).wrapping_add(self.shift);
        let level = scopes.scopes[scopes.opened_by(abs)].level;
        self.state.env.push_frame(Frame { base, level, parent, callee: binding, ..call.frame });
        self.state.env.calls_begun += 1;
        self.calls.push(call);
        self.recorded += 1;
        self.fuel -= i64::from(callee.entry.cost);
        self.next_op = callee.entry.to as usize;
        Some(())
    }

    fn operate<Right>(&mut self, operator: Operator, it: Binary<Right>, right: Value) -> Option<()> {
        if it.to == it.left && self.get(it.left).as_list().is_some() {
            match (operator, right.as_list()) {
                (Operator::Append, Some(added)) => {
                    return self.grow(it.to, added.len(), added.cells(), added.iter());
                }
                (Operator::Sum, None) => return self.grow(it.to, 1, 1, std::iter::once(&right)),
                _ => {}
            }
        }
        let result = operate(operator, self.get(it.left), &right).ok()?;
        match &result {
            _ if operator == Operator::Index => {}
            Value::List(list) => {
                let copied = if operator == Operator::Append { right.as_list()?.len() } else { 1 };
                self.admit(list.cells(), copied)?;
                self.tire(16 * copied);
            }
            _ => self.tire(effort(self.get(it.left)) + effort(&right)),
        }
        self.set(it.to, result);
        Some(())
    }

    /// `l := l ++ m` or `l := l + x`. The old list is not needed again, so none of it is copied.
    fn grow<'v>(
        &mut self,
        list: Register,
        count: usize,
        added_cells: usize,
        added: impl Iterator<Item = &'v Value>,
    ) -> Option<()> {
        let cells =
            Some(self.get(list).as_list()?.cells() + added_cells).filter(|&it| it <= MAX_LIVE_CELLS)?;
        self.admit(cells, count)?;
        self.tire(16 * count);
        if let Value::List(list) = &mut self.registers[self.base + list.0 as usize] {
            list.extend(added.cloned());
        }
        Some(())
    }

    fn compare(&mut self, comparison: Comparison, left: Register, right: Value) -> Option<bool> {
        let holds = match (self.get(left).as_int(), right.as_int()) {
            (Some(left), Some(right)) => comparison.accepts(left.compare(&right)),
            _ if comparison.is_equality() => {
                truth(&operate(Operator::Eq, self.get(left), &right).ok()?).ok()?
                    == (comparison == Comparison::Equal)
            }
            _ => return None,
        };
        self.tire(effort(self.get(left)).min(effort(&right)));
        Some(holds)
    }

    fn branch<Right>(&mut self, comparison: Comparison, it: Branch<Right>, right: Value) -> Option<()> {
        if !self.compare(comparison, it.left, right)? {
            self.next_op += 1;
            return Some(());
        }
        self.fuel = Some(self.fuel - i64::from(it.jump.cost)).filter(|&left| left >= 0)?;
        self.next_op = it.jump.to as usize;
        Some(())
    }

    /// As [`crate::lang::pi::run::State::admit`], which is left to do the counting that is due.
    fn admit(&mut self, cells: usize, copied: usize) -> Option<()> {
        if self.code.origins[self.next_op].is_guard {
            return Some(());
        }
        if cells > MAX_LIVE_CELLS || self.state.uncounted + copied >= COUNT_INTERVAL {
            return None;
        }
        let (_, step) = self.last_point();
        if self.uncounted_at.is_none_or(|(at, _)| at != step) {
            self.uncounted_at = Some((step, self.state.uncounted));
        }
        self.state.uncounted += copied;
        Some(())
    }

    /// Whether a write at `path` of a variable may be one to a watched part of it.
    fn is_watched(&self, place: Place, path: &[u32]) -> bool {
        let Place::Bound(binding) = place else { return false };
        let Value::Loc(location) = self.get(binding) else { return false };
        let overlaps = |part: &[u32]| part.starts_with(path) || path.starts_with(part);
        self.traps.cells.iter().any(|cell| cell.serial == location.number && overlaps(cell.part.numbers()))
    }

    fn write(&mut self, place: Place, path: &[u32], new: Value) -> Option<()> {
        let is_watched = self.is_watched(place, path);
        let catches_all = self.traps.filter == WriteFilter::All;
        self.variable(place, |whole| {
            let old = whole.at(path)?;
            let cells = whole.as_list().map_or(0, List::cells).wrapping_add_signed(List::growth(old, &new));
            let is_caught = is_watched && (catches_all || new.as_list().is_some() || *old != new);
            if is_caught || (!path.is_empty() && cells > MAX_LIVE_CELLS) {
                return None;
            }
            whole.replace_at(path, new).map(drop)
        })
    }

    fn set_element(&mut self, list: Place, first_index: Register, count: u32, from: Register) -> Option<()> {
        let mut path = std::mem::take(&mut self.path);
        path.clear();
        let frame = Window::new(&mut self.registers, self.base)?;
        let mut part = frame.at(list, &self.state.store)?;
        for index in first_index.0..first_index.0 + count {
            let index = frame.get(Register(index))?;
            path.push(position(part, index).ok()? as u32);
            part = element(part, index).ok()?;
        }
        let outcome = self.write(list, &path, self.get(from).clone());
        self.path = path;
        outcome
    }

    fn extend(&mut self, place: Place, old: Register, element: Register) -> Option<()> {
        let (mut list, element) = (self.get(old).as_list()?.clone(), self.get(element).clone());
        // A call in the element may have changed the variable, so that more than the end is written.
        let is_unchanged =
            self.variable(place, |it| Some(it.as_list().is_some_and(|it| it.is_same(&list))))?;
        let path: &[u32] = if is_unchanged { &[list.len() as u32] } else { &[] };
        if self.is_watched(place, path) {
            return None;
        }
        self.admit(list.cells() + List::cells_of(&element), 1)?;
        self.set(old, NOTHING);
        self.variable(place, |variable| {
            *variable = NOTHING;
            list.push(element);
            *variable = Value::List(list);
            Some(())
        })
    }
}
