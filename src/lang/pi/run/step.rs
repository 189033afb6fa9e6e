//! The transition function δ: one arm a rule. A rule that does not apply changes nothing.

use super::environment::Frame;
use super::fault::Fault;
use super::list::List;
use super::location::Location;
use super::state::State;
use super::store::Written;
use super::value::{Value, address, element, list, operate, position, truth};
use crate::lang::common::Ident;
use crate::lang::pi::check::Control::{self, BlkCmd, EndApply, EndCall, Opcode, Repeat};
use crate::lang::pi::check::PiProgram;
use crate::lang::pi::syntax::{Operator, Term, TermId};
use crate::machine::{Io, MAX_LIVE_CELLS};

impl State {
    /// Applies the rule for `top`, which has been taken off the control stack.
    pub fn apply(
        &mut self,
        program: &PiProgram,
        top: Control,
        io: &mut Io,
    ) -> Result<Option<Written>, Fault> {
        match top {
            Control::Term(id) | Repeat(id) => self.unfold(program, id)?,
            Opcode(id) => return self.execute(program, id, io),
            BlkCmd(_) | EndCall(_) => self.leave_block(program),
            EndApply(_) => return Err(Fault::NoResult),
        }
        Ok(None)
    }

    /// The rules for a term on top of C.
    fn unfold(&mut self, program: &PiProgram, id: TermId) -> Result<(), Fault> {
        let (term, opcode) = (Control::Term, Opcode(id));
        match program.terms[id] {
            Term::Num(ref n) => self.values.push(Value::int(n.clone())),
            Term::Boo(b) => self.values.push(Value::Bool(b)),
            Term::Id(w) => self.values.push(self.store.read(self.bound(program, id, w)?)?.clone()),
            Term::DeRef(w) => self.values.push(Value::Loc(address(self.bound(program, id, w)?)?)),
            Term::ValRef(w) => {
                self.values.push(self.store.read_through(self.bound(program, id, w)?)?.clone())
            }
            Term::Abs(..) => self.values.push(Value::Procedure(id, self.env.current().frame)),
            Term::Nop => {}
            Term::Binary(_, x1, x2) => self.schedule([term(x1), term(x2), opcode]),
            Term::Not(x) | Term::Ref(x) | Term::Print(x) | Term::Size(x) | Term::Return(x) => {
                self.schedule([term(x), opcode])
            }
            Term::CSeq(a, b) | Term::DSeq(a, b) => self.schedule([term(a), term(b)]),
            Term::Assign(_, x) | Term::Bind(_, x) => {
                self.schedule([term(x), opcode]);
                self.values.push(Value::NameIn(id));
            }
            Term::Loop(x, _) | Term::Cond(x, ..) => {
                self.schedule([term(x), opcode]);
                self.values.push(Value::Term(id));
            }
            Term::Blk(d, m, _) => {
                self.schedule([term(d), opcode, term(m), BlkCmd(id)]);
                let (from, to) = self.store.begin_block();
                self.values.push(Value::Locs(from, to));
            }
            Term::Rbnd(_, abs) => self.bind(program, id, Value::Procedure(abs, self.env.current().frame)),
            Term::List(ref xs) => self.schedule(xs.iter().copied().map(term).chain([opcode])),
            Term::AssignIndex(_, ref indices, x) => {
                self.schedule(indices.iter().copied().map(term).chain([term(x), opcode]));
                self.values.push(Value::NameIn(id));
            }
            Term::Call(_, ref xs) | Term::Apply(_, ref xs) => {
                self.schedule(xs.iter().rev().copied().map(term).chain([opcode]));
            }
        }
        Ok(())
    }

    /// The rules for the opcode that term `id` left on C.
    fn execute(&mut self, program: &PiProgram, id: TermId, io: &mut Io) -> Result<Option<Written>, Fault> {
        let mut write = None;
        match program.terms[id] {
            Term::Binary(op, ..) => self.operate(op)?,
            Term::Not(_) => self.replace(1, Value::Bool(!truth(self.operand(0)?)?)),
            Term::Print(_) => {
                (io.print)(self.operand(0)?.printed());
                self.values.discard(1);
            }
            Term::Ref(_) => {
                let l = self.store.allocate(program.origin_of(id), self.operand(0)?.clone())?;
                self.replace(1, Value::Loc(l));
                write = Some(Written { location: l, path: Vec::new(), old: None });
            }
            Term::Assign(w, _) => {
                let l = address(self.bound(program, id, w)?)?;
                write = Some(self.store.set(l, Vec::new(), self.operand(0)?.clone())?);
                self.values.discard(2);
            }
            Term::Loop(_, m) => {
                if truth(self.operand(0)?)? {
                    self.schedule([Control::Term(m), Repeat(id)]);
                }
                self.values.discard(2);
            }
            Term::Cond(_, m1, m2) => {
                self.schedule([Control::Term(if truth(self.operand(0)?)? { m1 } else { m2 })]);
                self.values.discard(2);
            }
            Term::Bind(..) => {
                let v = self.operand(0)?.clone();
                self.values.discard(2);
                self.bind(program, id, v);
            }
            Term::Blk(..) => {
                self.replace(1, Value::Env(self.env.current()));
                self.env.scope = program.scopes.opened_by(id);
            }
            Term::Call(w, ref xs) | Term::Apply(w, ref xs) => self.call(program, id, w, xs.len())?,
            Term::Return(_) => self.unwind(program, id),
            Term::Size(_) => self.replace(1, Value::Small(list(self.operand(0)?)?.len() as i64)),
            Term::List(ref xs) => {
                let l = self.operands(xs.len()).cloned().collect();
                self.admit(&l, xs.len())?;
                self.replace(xs.len(), Value::List(l));
            }
            Term::AssignIndex(w, ref indices, _) => {
                let l = address(self.bound(program, id, w)?)?;
                write = Some(self.assign_element(l, indices.len())?);
                self.values.discard(indices.len() + 2);
            }
            _ => {}
        }
        Ok(write)
    }

    /// The opcode of a binary operator.
    fn operate(&mut self, op: Operator) -> Result<(), Fault> {
        let v = operate(op, self.operand(1)?, self.operand(0)?)?;
        if let Value::List(l) = &v
            && op != Operator::Index
        {
            self.admit(l, if op == Operator::Append { list(self.operand(0)?)?.len() } else { 1 })?;
        }
        self.replace(2, v);
        Ok(())
    }

    /// `#ASSIGNIDX(k)`, on the cell `l`.
    fn assign_element(&mut self, l: Location, k: usize) -> Result<Written, Fault> {
        let whole = self.store.get(l)?;
        let mut old = whole;
        let mut path = Vec::new();
        for n in self.operands(k + 1).take(k) {
            path.push(position(old, n)? as u32);
            old = element(old, n)?;
        }
        let v = self.operand(0)?;
        if list(whole)?.cells().wrapping_add_signed(List::growth(old, v)) > MAX_LIVE_CELLS {
            return Err(Fault::TooManyCells);
        }
        self.store.set(l, path, v.clone())
    }

    /// `#RETURN`, which deals with the one item below it.
    fn unwind(&mut self, program: &PiProgram, id: TermId) {
        let (Some(below), Some(v)) = (self.control.pop(), self.values.pop()) else { return };
        if below.is_ending() {
            self.leave_block(program);
        }
        if !matches!(below, EndCall(_) | EndApply(_)) {
            self.control.push(Opcode(id));
        }
        if !matches!(below, EndCall(_)) {
            self.values.push(v);
        }
    }

    /// `#CALL(w, n)` and `#APPLY(w, n)`.
    fn call(&mut self, program: &PiProgram, id: TermId, w: Ident, n: usize) -> Result<(), Fault> {
        let callee = self.env.binding_for(&program.scopes, id, w.name)?;
        let Value::Procedure(abs, parent) = *self.env.value(callee)? else {
            return Err(Fault::NotAProcedure);
        };
        let Term::Abs(ref formals, m, _) = program.terms[abs] else { return Err(Fault::NotAProcedure) };
        if formals.len() != n {
            return Err(Fault::WrongArgumentCount);
        }
        self.env.check_room_for_call()?;

        let base = self.env.bindings.len() as u32;
        for v in (0..n).filter_map(|_| self.values.pop()) {
            self.env.bindings.push(v);
        }
        self.schedule([Control::Term(m), program.ending_of(id, abs)]);
        let (from, to) = self.store.begin_block();
        self.values.push(Value::Locs(from, to));
        self.values.push(Value::Env(self.env.current()));
        let scope = program.scopes.opened_by(abs);
        let level = program.scopes.scopes[scope].level;
        self.env.enter(
            Frame { base, gap: 0, level, parent, caller_scope: self.env.scope, call: id, callee },
            scope,
        );
        Ok(())
    }

    /// `#BLKCMD`.
    fn leave_block(&mut self, program: &PiProgram) {
        if let (Some(Value::Env(env)), Some(Value::Locs(from, _))) = (self.values.pop(), self.values.pop()) {
            self.store.end_block(from, &program.scopes);
            self.env.restore(&program.scopes, env);
        }
    }

    /// Pushes {w ↦ v}, which joins an environment that is on top of V.
    fn bind(&mut self, program: &PiProgram, id: TermId, v: Value) {
        let joined = usize::from(matches!(self.values.peek(0), Some(Value::Declared(..))));
        self.env.bindings.push(v);
        if let Some(declaration) = program.scopes.facts(id).declaration {
            self.replace(joined, Value::Declared(declaration, self.env.current().frame));
        }
    }

    /// E[w], for the name `w` in term `id`.
    #[inline]
    pub fn bound(&self, program: &PiProgram, id: TermId, w: Ident) -> Result<&Value, Fault> {
        self.env.value(self.env.binding_for(&program.scopes, id, w.name)?)
    }

    /// Puts `items` on C with the first on top, as the rules write them.
    fn schedule(&mut self, items: impl IntoIterator<Item = Control, IntoIter: DoubleEndedIterator>) {
        for item in items.into_iter().rev() {
            self.control.push(item);
        }
    }

    fn replace(&mut self, count: usize, value: Value) {
        self.values.discard(count);
        self.values.push(value);
    }

    /// How many values the next step takes off V.
    pub fn consumed(&self, program: &PiProgram) -> usize {
        let joins = |depth| usize::from(matches!(self.values.peek(depth), Some(Value::Declared(..))));
        let Some(&top) = self.control.peek(0) else { return 0 };
        match (top, &program.terms[top.term()]) {
            _ if top.is_ending() => 2,
            (Opcode(_), Term::Return(_)) if self.control.peek(1).is_some_and(|it| it.is_ending()) => 3,
            (Opcode(_), Term::Return(_)) => 0,
            (Opcode(_), Term::AssignIndex(_, indices, _)) => indices.len() + 2,
            (Opcode(_), Term::Binary(..) | Term::Assign(..) | Term::Loop(..) | Term::Cond(..)) => 2,
            (Opcode(_), Term::Bind(..)) => 2 + joins(2),
            (Opcode(_), Term::Call(_, xs) | Term::Apply(_, xs) | Term::List(xs)) => xs.len(),
            (Opcode(_), _) => 1,
            (_, Term::Rbnd(..)) => joins(0),
            _ => 0,
        }
    }
}
