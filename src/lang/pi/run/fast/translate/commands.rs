//! Commands, declarations and calls. Each function begins with its term on top of C.

use la_arena::Idx;

use super::Translator;
use super::expressions::Test;
use crate::lang::common::{Ident, deep, id_at};
use crate::lang::pi::check::Control::{self, BlkCmd, EndCall, Opcode, Repeat};
use crate::lang::pi::check::Level;
use crate::lang::pi::run::environment::{Binding, Frame};
use crate::lang::pi::run::fast::ops::{
    Call, Context, Jump, Op, Pending, Place, Procedure, Register, Remains, Unary,
};
use crate::lang::pi::run::value::FrameId;
use crate::lang::pi::syntax::{Operator, Term, TermId};

impl Translator<'_> {
    pub(super) fn command(&mut self, id: TermId) {
        self.point();
        self.step();
        deep(|| match self.program.terms[id] {
            Term::CSeq(first, second) => {
                self.schedule([Control::Term(first), Control::Term(second)]);
                self.command(first);
                self.command(second);
            }
            Term::Assign(w, x) => self.assignment(id, w, x),
            Term::AssignIndex(w, ref indices, x) => self.element_assignment(id, w, indices, x),
            Term::Print(x) => {
                let value = self.only_operand(id, x);
                self.out.emit(Op::Print(value));
            }
            Term::Return(x) => {
                let value = self.only_operand(id, x);
                // It has stepped over the ending, and takes a step more for each item above that.
                self.out.count_steps(self.out.code.controls.items(self.context.control).count());
                self.out.emit(Op::Return(value, self.remains()));
                self.out.end_run();
            }
            Term::Cond(x, then, otherwise) => self.conditional(id, x, then, otherwise),
            Term::Loop(x, body) => self.repetition(id, x, body),
            Term::Blk(declaration, body, _) => self.block(id, declaration, body),
            Term::Call(w, ref arguments) => _ = self.call(id, w, arguments),
            _ => {}
        });
    }

    fn only_operand(&mut self, id: TermId, x: TermId) -> Register {
        self.schedule([Control::Term(x), Opcode(id)]);
        let value = self.value(x);
        self.step();
        value
    }

    fn assignment(&mut self, id: TermId, w: Ident, x: TermId) {
        let terms = &self.program.terms;
        self.schedule([Control::Term(x), Opcode(id)]);
        self.push(Pending::NameIn(id));
        let (old, value) = match terms[x] {
            Term::Binary(Operator::Concat, list, element) if matches!(terms[list], Term::Id(it) if it.name == w.name) =>
            {
                self.step();
                let (old, element) = self.operands(x, list, element);
                (Some(self.in_register(old)), element)
            }
            _ => (None, self.expression(x)),
        };
        self.pop();
        self.step();
        let op = match (self.variable(w), old) {
            (list, Some(old)) => Op::Extend { list, old, element: self.in_register(value) },
            (Place::Local(to) | Place::Spent(to), _) => return self.store(to, value),
            (Place::Global(to), _) => Op::SetGlobal(Unary { to, from: self.in_register(value) }),
            (Place::Bound(to), _) => Op::Write(Unary { to, from: self.in_register(value) }),
        };
        self.out.emit(op);
    }

    fn element_assignment(&mut self, id: TermId, w: Ident, indices: &[TermId], x: TermId) {
        self.schedule(indices.iter().chain([&x]).copied().map(Control::Term).chain([Opcode(id)]));
        self.push(Pending::NameIn(id));
        let count = indices.len() as u32;
        let (first_index, from) = match *indices {
            [index] if !self.has_call(x) => (self.value(index), self.value(x)),
            _ => {
                let first = self.reserve(indices.len() + 1);
                self.fill(indices.iter().chain([&x]).copied().zip(first.0..));
                (first, Register(first.0 + count))
            }
        };
        self.pop();
        self.step();
        let list = self.variable(w);
        self.out.emit(Op::SetElement { list, first_index, count, from });
    }

    /// The steps of a `Cond` or `Loop` after its first, up to the choice.
    fn choice(&mut self, id: TermId, x: TermId) -> Test {
        self.schedule([Control::Term(x), Opcode(id)]);
        self.push(Pending::Term(id));
        let test = self.test(x);
        self.pop();
        self.step();
        test
    }

    fn conditional(&mut self, id: TermId, x: TermId, then: TermId, otherwise: TermId) {
        let (second, end) = (self.out.label(), self.out.label());
        let test = self.choice(id, x);
        self.branch(test.negated(), second);
        self.schedule([Control::Term(then)]);
        self.command(then);
        let item = Control::Term(otherwise);
        if matches!(self.program.terms[otherwise], Term::Nop) && !self.traps.sites.contains(item.site()) {
            return self.out.place_after_steps(second, 1);
        }
        self.point();
        self.out.jump(end);
        self.out.place(second);
        self.schedule([item]);
        self.command(otherwise);
        self.out.place(end);
    }

    /// The condition is translated twice, so that a round takes one jump.
    fn repetition(&mut self, id: TermId, x: TermId, body: TermId) {
        let (round, end) = (self.out.label(), self.out.label());
        let test = self.choice(id, x);
        self.branch(test.negated(), end);
        self.out.place(round);
        self.schedule([Control::Term(body), Repeat(id)]);
        self.command(body);
        self.point();
        self.step();
        let test = self.choice(id, x);
        self.branch(test, round);
        self.out.place(end);
    }

    fn block(&mut self, id: TermId, declaration: TermId, body: TermId) {
        let outer = self.context;
        self.schedule([Control::Term(declaration), Opcode(id), Control::Term(body), BlkCmd(id)]);
        self.push(Pending::Locs(outer.owned_from, outer.cells));
        self.context.owned_from = outer.cells;
        let keeps_last_values = self.declaration(declaration);
        self.point();
        self.step();
        self.pop();
        self.push(Pending::Env(outer.scope));
        self.context.scope = self.program.scopes.opened_by(id);
        self.command(body);
        self.point();
        self.step();
        match self.context.cells - outer.cells {
            _ if keeps_last_values => {
                self.out.emit(Op::Stop);
                self.out.end_run();
            }
            0 => {}
            cells => self.out.emit(Op::Free { cells }),
        }
        self.context = outer;
    }

    /// Returns whether it has an outermost variable.
    fn declaration(&mut self, id: TermId) -> bool {
        let (terms, scopes) = (&self.program.terms, &self.program.scopes);
        self.point();
        self.step();
        if let Term::DSeq(first, second) = terms[id] {
            self.schedule([Control::Term(first), Control::Term(second)]);
            return deep(|| self.declaration(first) | self.declaration(second));
        }
        let (Term::Bind(_, x) | Term::Rbnd(_, x), Some(declared)) =
            (&terms[id], scopes.facts(id).declaration)
        else {
            return false;
        };
        let (x, variable, origin) = (*x, self.reserve(1), scopes.facts(*x).origin);
        if let Term::Bind(..) = terms[id] {
            self.schedule([Control::Term(x), Opcode(id)]);
            self.push(Pending::NameIn(id));
            match terms[x] {
                Term::Abs(..) => self.step(),
                Term::Ref(initial) => {
                    self.step();
                    self.schedule([Control::Term(initial), Opcode(x)]);
                    self.evaluate_into(variable, initial);
                    self.step();
                }
                _ => self.evaluate_into(variable, x),
            }
            self.pop();
            self.step();
        }
        if let Some(origin) = origin {
            let is_private = self.homes.is_private(declared, origin);
            if is_private {
                self.out.code.private.insert(origin, variable);
            }
            self.out.emit(Op::Declare { variable, origin, is_private });
            self.context.cells += 1;
        } else if let Term::Abs(..) = terms[x] {
            self.out.emit(Op::Closure { to: variable, abs: x });
            let procedure = self.out.code.procedures.alloc(Procedure::default());
            self.out.code.procedure_of.insert(x, procedure);
            self.waiting_procedures.push((procedure, x));
        }
        if scopes.declarations[declared].first_sibling != declared {
            self.pop();
        }
        self.push(Pending::Declared(declared));
        self.context.bindings += 1;
        origin.is_some_and(|origin| scopes.origins[origin].outermost)
    }

    pub(super) fn procedure(&mut self, procedure: Idx<Procedure>, abs: TermId) {
        let Term::Abs(ref formals, body, _) = self.program.terms[abs] else { return };
        let (scope, bindings) = (self.program.scopes.opened_by(abs), formals.len() as u32);
        self.context =
            Context { procedure, control: None, values: None, scope, bindings, cells: 0, owned_from: 0 };
        // Its result needs a register, even if nothing else does.
        self.out.code.procedures[procedure].registers = bindings.max(1);
        let entry = self.out.label();
        self.out.place(entry);
        self.procedure_labels.push((procedure, entry));
        self.schedule([Control::Term(body)]);
        self.command(body);
        self.point();
        self.step_at(if self.program.scopes.facts(abs).is_function { EndCall(abs) } else { BlkCmd(abs) });
        self.out.emit(Op::End(self.remains()));
        self.out.end_run();
    }

    fn remains(&self) -> Remains {
        let registers = self.out.code.procedures[self.context.procedure].registers;
        Remains { cells: self.context.cells, registers: if self.has_lists { registers } else { 0 } }
    }

    /// Takes the steps of a `Call` or `Apply` after its first, and returns where a result will be.
    pub(super) fn call(&mut self, id: TermId, w: Ident, arguments: &[TermId]) -> Register {
        let (terms, scopes) = (&self.program.terms, &self.program.scopes);
        self.schedule(arguments.iter().rev().copied().map(Control::Term).chain([Opcode(id)]));
        let first = self.reserve(arguments.len().max(1));
        self.fill(arguments.iter().copied().zip(first.0..first.0 + arguments.len() as u32).rev());
        self.step();

        let declaration = self.declaration_of(w.name);
        let declared = declaration.map(|it| &scopes.declarations[it]);
        let takes_them =
            |&abs: &TermId| matches!(&terms[abs], Term::Abs(it, ..) if it.len() == arguments.len());
        let abs = declared.and_then(|it| it.abs).filter(takes_them);
        let frame = Frame {
            base: 0,
            gap: first.0 - self.context.bindings,
            level: abs.map_or(Level::TOP, |abs| scopes.scopes[scopes.opened_by(abs)].level),
            parent: FrameId::MAIN,
            caller_scope: self.context.scope,
            call: id,
            callee: Binding {
                declaration: declaration.unwrap_or(id_at(0)),
                index: declared.map_or(0, |it| it.offset),
            },
        };
        let wants_result = matches!(terms[id], Term::Apply(..));
        let call = self.out.code.calls.alloc(Call {
            arguments: first,
            wants_result,
            callee: Procedure::default(),
            frame,
            resume: Jump::default(),
            context: self.context,
        });
        self.out.code.call_of.insert(id, call);
        self.out.emit(match declared {
            None => Op::CallInherited(call, w.name),
            Some(_) if abs.is_none() => Op::Stop,
            Some(it) if it.level == Level::TOP => Op::Call(call),
            Some(_) => Op::CallInner(call),
        });
        self.out.end_run();

        let resume = self.out.label();
        self.out.place(resume);
        self.call_labels.push((call, resume, abs));
        if wants_result {
            self.free = Register(first.0 + 1);
            self.push(Pending::Operand(first));
            self.point_with_operands();
            self.pop();
        }
        first
    }
}
