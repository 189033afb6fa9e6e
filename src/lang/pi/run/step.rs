//! The transition function δ: one arm a rule. A rule that does not apply changes nothing.

use super::environment::Frame;
use super::fault::Fault;
use super::state::State;
use super::value::{Value, address, operate, truth};
use crate::lang::common::Ident;
use crate::lang::pi::check::Control::{self, BlkCmd, Opcode, Repeat};
use crate::lang::pi::check::PiProgram;
use crate::lang::pi::syntax::{Term, TermId};
use crate::machine::{Io, Write};

impl State {
    /// Applies the rule for `top`, which has been taken off the control stack.
    pub fn apply(&mut self, program: &PiProgram, top: Control, io: &mut Io) -> Result<Option<Write>, Fault> {
        match top {
            Control::Term(id) | Repeat(id) => self.unfold(program, id)?,
            Opcode(id) => return self.execute(program, id, io),
            BlkCmd(_) => self.leave_block(program),
        }
        Ok(None)
    }

    /// The rules for a term on top of C.
    fn unfold(&mut self, program: &PiProgram, id: TermId) -> Result<(), Fault> {
        let (term, opcode) = (Control::Term, Opcode(id));
        match program.terms[id] {
            Term::Num(ref n) => self.values.push(Value::Int(n.clone())),
            Term::Boo(b) => self.values.push(Value::Bool(b)),
            Term::Id(w) => self.values.push(self.store.read(self.bound(program, id, w)?)?.clone()),
            Term::DeRef(w) => self.values.push(Value::Loc(address(self.bound(program, id, w)?)?)),
            Term::ValRef(w) => {
                self.values.push(self.store.read_through(self.bound(program, id, w)?)?.clone())
            }
            Term::Abs(..) => self.values.push(Value::Procedure(id, self.env.current().frame)),
            Term::Nop => {}
            Term::Binary(_, x1, x2) => self.schedule([term(x1), term(x2), opcode]),
            Term::Not(x) | Term::Ref(x) | Term::Print(x) => self.schedule([term(x), opcode]),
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
            Term::Call(_, ref arguments) => {
                self.control.push(opcode);
                for &x in arguments {
                    self.control.push(term(x));
                }
            }
        }
        Ok(())
    }

    /// The rules for the opcode that term `id` left on C.
    fn execute(&mut self, program: &PiProgram, id: TermId, io: &mut Io) -> Result<Option<Write>, Fault> {
        let mut write = None;
        match program.terms[id] {
            Term::Binary(op, ..) => self.replace(2, operate(op, self.operand(1)?, self.operand(0)?)?),
            Term::Not(_) => self.replace(1, Value::Bool(!truth(self.operand(0)?)?)),
            Term::Print(_) => {
                (io.print)(self.operand(0)?.printed());
                self.values.discard(1);
            }
            Term::Ref(_) => {
                let l = self.store.allocate(program.origin_of(id), self.operand(0)?.clone())?;
                self.replace(1, Value::Loc(l));
                write = Some(Write::new(l.cell_id(), false));
            }
            Term::Assign(w, _) => {
                let l = address(self.bound(program, id, w)?)?;
                write = Some(self.store.set(l, self.operand(0)?.clone())?);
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
            Term::Call(w, ref arguments) => self.call(program, id, w, arguments.len())?,
            _ => {}
        }
        Ok(write)
    }

    /// `#CALL(w, n)`.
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
        self.schedule([Control::Term(m), BlkCmd(abs)]);
        let (from, to) = self.store.begin_block();
        self.values.push(Value::Locs(from, to));
        self.values.push(Value::Env(self.env.current()));
        let scope = program.scopes.opened_by(abs);
        let level = program.scopes.scopes[scope].level;
        self.env.enter(Frame { base, level, parent, caller_scope: self.env.scope, call: id, callee }, scope);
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
        let joined = usize::from(matches!(self.values.peek(0), Some(Value::Declared(_))));
        self.env.bindings.push(v);
        if let Some(declaration) = program.scopes.facts(id).declaration {
            self.replace(joined, Value::Declared(declaration));
        }
    }

    /// E[w], for the name `w` in term `id`.
    #[inline]
    pub fn bound(&self, program: &PiProgram, id: TermId, w: Ident) -> Result<&Value, Fault> {
        self.env.value(self.env.binding_for(&program.scopes, id, w.name)?)
    }

    /// Puts `items` on C with the first on top, as the rules write them.
    fn schedule<const N: usize>(&mut self, items: [Control; N]) {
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
        let joins = |depth| usize::from(matches!(self.values.peek(depth), Some(Value::Declared(_))));
        let Some(&top) = self.control.peek(0) else { return 0 };
        match (top, &program.terms[top.term()]) {
            (BlkCmd(_), _) => 2,
            (Opcode(_), Term::Binary(..) | Term::Assign(..) | Term::Loop(..) | Term::Cond(..)) => 2,
            (Opcode(_), Term::Bind(..)) => 2 + joins(2),
            (Opcode(_), Term::Call(_, arguments)) => arguments.len(),
            (Opcode(_), _) => 1,
            (_, Term::Rbnd(..)) => joins(0),
            _ => 0,
        }
    }
}
