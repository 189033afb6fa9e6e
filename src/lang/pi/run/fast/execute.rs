//! The inner loop: the common instructions, on the common values.

use super::engine::Engine;
use super::ops::{Binary, Jump, Op, Place, Register, Unary};
use super::window::{Window, replace, set_number, set_truth};
use crate::lang::pi::run::environment::{Binding, Frame};
use crate::lang::pi::run::list::Element;
use crate::lang::pi::run::location::Location;
use crate::lang::pi::run::state::State;
use crate::lang::pi::run::store::Cell;
use crate::lang::pi::run::value::Value;
use crate::machine::MAX_LIVE_CELLS;

/// Copies a value, with no call if it is a small integer or a boolean. It is a macro so that the
/// place to copy to is borrowed only once the value has been read.
macro_rules! copy {
    ($from:expr, $to:expr) => {
        match *$from {
            Value::Small(number) => set_number($to, number),
            Value::Bool(value) => set_truth($to, value),
            ref other => {
                let value = other.clone();
                replace($to, || value);
            }
        }
    };
}

/// What the inner loop keeps in the processor's registers.
struct Progress<'r> {
    rest: std::slice::Iter<'r, Op>,
    fuel: i64,
}

impl Engine<'_> {
    /// Runs until an instruction needs more than this has, and leaves that one next.
    #[inline(never)]
    pub(super) fn common_ops(&mut self) {
        let ops = &self.code.ops[..];
        let mut progress =
            Progress { rest: ops.get(self.next_op..).unwrap_or_default().iter(), fuel: self.fuel };
        self.inner_loop(ops, &mut progress);
        self.fuel = progress.fuel;
        self.next_op = ops.len() - progress.rest.len() - 1;
    }

    #[inline(always)]
    fn inner_loop<'r>(&mut self, ops: &'r [Op], progress: &mut Progress<'r>) -> Option<()> {
        let floor = self.depth() - self.calls.len();
        let most_calls = self.most_depth.saturating_sub(floor);
        let least_calls = self.least_depth.saturating_sub(floor);
        let State { env, store, .. } = &mut *self.state;
        let Progress { rest, fuel } = progress;
        let is_watched = |frame: &Window, place| match place {
            Place::Bound(binding) if !self.traps.cells.is_empty() => frame
                .location(binding)
                .is_none_or(|location| self.traps.cells.iter().any(|cell| cell.serial == location.number)),
            _ => false,
        };

        macro_rules! jump {
            ($jump:expr) => {{
                let Jump { to, cost } = $jump;
                let left = *fuel - i64::from(cost);
                let target = ops.get(to as usize..).filter(|_| left >= 0)?;
                (*fuel, *rest) = (left, target.iter());
            }};
        }
        macro_rules! branch {
            ($holds:expr, $branch:expr) => {
                if $holds {
                    jump!($branch.jump)
                }
            };
        }
        macro_rules! enter {
            ($call:expr, $frame:expr) => {{
                let needed = ($call.arguments.0 + $call.callee.registers) as usize;
                if self.calls.len() >= most_calls || needed > $frame.own.len() {
                    return None;
                }
                jump!($call.callee.entry);
                env.calls_begun += 1;
                self.calls.push($call);
                self.base += $call.arguments.0 as usize;
            }};
        }
        macro_rules! leave {
            ($call:expr, $remains:expr) => {{
                if $remains.cells > 0 {
                    store.cells.discard($remains.cells as usize);
                }
                if self.calls.len() == self.recorded {
                    env.pop_frame();
                    self.recorded -= 1;
                }
                self.calls.pop();
                self.base -= $call.arguments.0 as usize;
                break;
            }};
        }

        // The outer loop goes round at each call and return.
        loop {
            let frame = &mut Window::new(&mut self.registers, self.base)?;
            loop {
                match *rest.next()? {
                    Op::Small { to, number } => frame.set_number(to, number)?,
                    Op::Boolean { to, value } => frame.set_truth(to, value)?,
                    Op::Copy(Unary { to, from }) => copy!(frame.get(from)?, frame.get_mut(to)?),
                    Op::GetGlobal(Unary { to, from }) => {
                        copy!(frame.at(Place::Global(from), store)?, frame.get_mut(to)?)
                    }
                    Op::SetGlobal(Unary { to, from }) => {
                        copy!(frame.get(from)?, frame.at_mut(Place::Global(to), store)?)
                    }
                    Op::Read(Unary { to, from }) => {
                        copy!(frame.at(Place::Bound(from), store)?, frame.get_mut(to)?)
                    }
                    Op::Write(Unary { to, from }) if !is_watched(frame, Place::Bound(to)) => {
                        copy!(frame.get(from)?, frame.at_mut(Place::Bound(to), store)?)
                    }
                    Op::Address(Unary { to, from }) => {
                        let location = frame.location(from)?;
                        replace(frame.get_mut(to)?, || Value::Loc(location));
                    }
                    Op::Outer { to, level, offset } if self.recorded == self.calls.len() => {
                        let (_, base) = env.enclosing(level);
                        let loaded = || frame.below.get((base + offset).wrapping_sub(self.shift) as usize);
                        match *env.bindings.get((base + offset) as usize).or_else(loaded)? {
                            Value::Loc(location) => replace(frame.get_mut(to)?, || Value::Loc(location)),
                            ref constant => copy!(constant, frame.get_mut(to)?),
                        }
                    }
                    Op::CalledFrom { first, end } => {
                        let main = self.main.or_else(|| Some(&self.calls.first()?.context))?;
                        (first..end).contains(&main.scope).then_some(())?
                    }

                    Op::Add(it) => frame.arithmetic(it, i64::checked_add)?,
                    Op::Subtract(it) => frame.arithmetic(it, i64::checked_sub)?,
                    Op::Multiply(it) => frame.arithmetic(it, i64::checked_mul)?,
                    Op::Divide(it) => frame.arithmetic(it, i64::checked_div)?,
                    Op::AddSmall(it) => frame.with_small(it, i64::checked_add)?,
                    Op::SubtractSmall(it) => frame.with_small(it, i64::checked_sub)?,
                    Op::MultiplySmall(it) => frame.with_small(it, i64::checked_mul)?,
                    Op::DivideSmall(it) => frame.with_small(it, i64::checked_div)?,
                    Op::DivideByPowerOfTwo(it) => frame.with_small(it, |number, divisor| {
                        // A shift rounds down, and division toward zero.
                        Some((number + ((number >> 63) & (divisor - 1))) >> divisor.trailing_zeros())
                    })?,
                    Op::Compare(comparison, Binary { to, left, right }) => frame
                        .set_truth(to, comparison.accepts(frame.number(left)?.cmp(&frame.number(right)?)))?,
                    Op::And(it) => frame.set_truth(it.to, frame.truth(it.left)? & frame.truth(it.right)?)?,
                    Op::Or(it) => frame.set_truth(it.to, frame.truth(it.left)? | frame.truth(it.right)?)?,
                    Op::Not(it) => frame.set_truth(it.to, !frame.truth(it.from)?)?,

                    Op::Size { to, list } => {
                        let len = frame.at(list, store)?.as_list()?.len();
                        frame.spend(list);
                        frame.set_number(to, len as i64)?;
                    }
                    Op::Index { to, list, index } => {
                        copy!(frame.element(frame.at(list, store)?, index)?, {
                            frame.spend(list);
                            frame.get_mut(to)?
                        })
                    }
                    Op::IndexTwice { to, list, row, column } => {
                        copy!(frame.element(frame.element(frame.at(list, store)?, row)?, column)?, {
                            frame.spend(list);
                            frame.get_mut(to)?
                        })
                    }
                    Op::SetElement { list, first_index, count: count @ (1 | 2), from }
                        if !is_watched(frame, list) =>
                    {
                        let row = if count == 2 { Some(frame.number(first_index)? as usize) } else { None };
                        let index = frame.number(Register(first_index.0 + count - 1))? as usize;
                        match *frame.get(from)? {
                            Value::Small(number) => {
                                frame.row_mut(list, row, store)?.overwrite(index, || Value::Small(number))?
                            }
                            Value::Bool(value) => {
                                frame.row_mut(list, row, store)?.overwrite(index, || Value::Bool(value))?
                            }
                            _ => return None,
                        }
                    }

                    Op::Jump(jump) => jump!(jump),
                    Op::If(it) => branch!(frame.truth(it.left)? == it.right, it),
                    Op::IfLess(it) => branch!(frame.holds(it, i64::lt)?, it),
                    Op::IfAtMost(it) => branch!(frame.holds(it, i64::le)?, it),
                    Op::IfEqual(it) => branch!(frame.holds(it, i64::eq)?, it),
                    Op::IfUnequal(it) => branch!(frame.holds(it, i64::ne)?, it),
                    Op::IfLessSmall(it) => branch!(frame.number(it.left)? < i64::from(it.right), it),
                    Op::IfAtLeastSmall(it) => branch!(frame.number(it.left)? >= i64::from(it.right), it),
                    Op::IfEqualSmall(it) => branch!(frame.number(it.left)? == i64::from(it.right), it),
                    Op::IfUnequalSmall(it) => branch!(frame.number(it.left)? != i64::from(it.right), it),

                    Op::Declare { variable, origin, is_private } => {
                        let (number, slot) = (store.next_number, store.cells.len());
                        let variable = frame
                            .get_mut(variable)
                            .filter(|_| slot < MAX_LIVE_CELLS && number < self.awaited_cell)?;
                        let location = Location { number, slot: slot as u32, origin };
                        store.next_number += 1;
                        store.cells.push_with(|| {
                            let binding = Value::Loc(location);
                            Cell {
                                location,
                                value: if is_private {
                                    binding
                                } else {
                                    std::mem::replace(variable, binding)
                                },
                            }
                        });
                    }
                    Op::Free { cells } => store.cells.discard(cells as usize),
                    Op::Call(call) => {
                        let call = &self.code.calls[call];
                        enter!(call, frame);
                        break;
                    }
                    Op::CallInner(call) if self.recorded == self.calls.len() => {
                        let call = &self.code.calls[call];
                        let (parent, parent_base) = env.enclosing(call.frame.level.outer());
                        enter!(call, frame);
                        let callee =
                            Binding { index: parent_base + call.frame.callee.index, ..call.frame.callee };
                        let base = (self.base as u32).wrapping_add(self.shift);
                        env.push_frame(Frame { base, parent, callee, ..call.frame });
                        self.recorded += 1;
                        break;
                    }
                    Op::Return(from, remains) => {
                        let call = *self.calls.last().filter(|_| self.calls.len() > least_calls)?;
                        let result = frame.get(from)?;
                        jump!(call.resume);
                        copy!(result, {
                            frame.clear(remains);
                            &mut frame.own[0]
                        });
                        leave!(call, remains);
                    }
                    Op::End(remains) => {
                        let call = *self
                            .calls
                            .last()
                            .filter(|it| !it.wants_result && self.calls.len() > least_calls)?;
                        jump!(call.resume);
                        frame.clear(remains);
                        leave!(call, remains);
                    }
                    _ => return None,
                }
            }
        }
    }
}
