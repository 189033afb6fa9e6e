//! Expressions and conditions. Each function begins with its term on top of C.

use super::Translator;
use super::assembler::Label;
use crate::lang::common::deep;
use crate::lang::pi::check::Control::{self, Opcode};
use crate::lang::pi::run::fast::ops::{Binary, Branch, Jump, Op, Pending, Place, Register, Unary};
use crate::lang::pi::run::value::Value;
use crate::lang::pi::syntax::{Meaning, Operator, Term, TermId};
use crate::machine::{Arithmetic, Comparison, Int};

#[derive(Clone, Copy)]
pub enum Operand {
    Register(Register),
    /// Less than `i32::MAX`, so that `≤ n` can be `< n + 1`.
    Small(i32),
}

/// A condition whose operands have been evaluated.
#[derive(Clone, Copy)]
pub enum Test {
    Is(Register, bool),
    Compares(Comparison, Register, Operand),
}

impl Test {
    pub fn negated(self) -> Self {
        match self {
            Test::Is(register, value) => Test::Is(register, !value),
            Test::Compares(comparison, left, right) => Test::Compares(comparison.negated(), left, right),
        }
    }
}

impl Translator<'_> {
    pub(super) fn expression(&mut self, id: TermId) -> Operand {
        deep(|| self.operand(id))
    }

    pub(super) fn value(&mut self, id: TermId) -> Register {
        let operand = self.expression(id);
        self.in_register(operand)
    }

    fn operand(&mut self, id: TermId) -> Operand {
        let first = self.free;
        self.step();
        let mut op = match self.terms()[id] {
            Term::Num(Int::Small(number)) => match i32::try_from(number) {
                Ok(small) if small < i32::MAX => return Operand::Small(small),
                _ => Op::Small { to: first, number },
            },
            Term::Num(ref large) => {
                Op::Large { to: first, value: self.out.code.constants.alloc(Value::int(large.clone())) }
            }
            Term::Boo(value) => Op::Boolean { to: first, value },
            Term::Id(w) => {
                let place = self.place(w);
                return Operand::Register(self.value_in(place));
            }
            Term::DeRef(w) => Op::Address(Unary { to: first, from: self.binding(w) }),
            Term::ValRef(w) => {
                let pointer = self.variable(w);
                if let Place::Bound(binding) = pointer {
                    self.address(binding);
                }
                let pointer = self.value_in(pointer);
                Op::Read(Unary { to: first, from: self.address(pointer) })
            }
            Term::Not(x) => {
                self.schedule([Control::Term(x), Opcode(id)]);
                let from = self.value(x);
                self.step();
                Op::Not(Unary { to: first, from })
            }
            Term::Size(x) => {
                self.schedule([Control::Term(x), Opcode(id)]);
                let list = self.list_operand(x);
                self.step();
                Op::Size { to: first, list }
            }
            Term::Binary(Operator::Index, l, n) if !self.has_call(n) => self.indexing(id, l, n),
            Term::Binary(operator, left, right) => {
                let (left, right) = self.operands(id, left, right);
                self.operation(operator, left, right)
            }
            Term::List(ref elements) => {
                self.schedule(elements.iter().copied().map(Control::Term).chain([Opcode(id)]));
                let first = self.reserve(elements.len());
                self.fill(elements.iter().copied().zip(first.0..));
                self.step();
                Op::List { to: first, first, count: elements.len() as u32 }
            }
            Term::Apply(w, ref arguments) => return Operand::Register(self.call(id, w, arguments)),
            _ => Op::Stop,
        };
        self.release(first);
        let to = self.reserve(1);
        op.result_mut().into_iter().for_each(|result| *result = to);
        self.out.emit(op);
        Operand::Register(to)
    }

    fn address(&mut self, from: Register) -> Register {
        let to = self.reserve(1);
        self.out.emit(Op::Address(Unary { to, from }));
        to
    }

    fn indexing(&mut self, id: TermId, l: TermId, n: TermId) -> Op {
        let to = Register::default();
        self.schedule([Control::Term(l), Control::Term(n), Opcode(id)]);
        let op = match self.terms()[l] {
            Term::Binary(Operator::Index, rows, m) if !self.has_call(m) => {
                self.step();
                self.schedule([Control::Term(rows), Control::Term(m), Opcode(l)]);
                let list = self.list_operand(rows);
                let row = self.value(m);
                self.step();
                Op::IndexTwice { to, list, row, column: self.value(n) }
            }
            _ => Op::Index { to, list: self.list_operand(l), index: self.value(n) },
        };
        self.step();
        op
    }

    /// A list is read where it is, since a second holder would make the next write to it a copy.
    fn list_operand(&mut self, id: TermId) -> Place {
        if let Term::Id(w) = self.terms()[id] {
            self.step();
            return self.place(w);
        }
        let register = self.value(id);
        if register < self.kept { Place::Local(register) } else { Place::Spent(register) }
    }

    /// Takes all the steps of a binary term after its first.
    pub(super) fn operands(&mut self, id: TermId, left: TermId, right: TermId) -> (Operand, Operand) {
        self.schedule([Control::Term(left), Control::Term(right), Opcode(id)]);
        let operands = if self.has_call(right) {
            // The call may assign to the variable, and while it runs the operand is on V.
            let kept = self.reserve(1);
            self.evaluate_into(kept, left);
            self.push(Pending::Operand(kept));
            let right = self.expression(right);
            self.pop();
            (Operand::Register(kept), right)
        } else {
            (self.expression(left), self.expression(right))
        };
        self.step();
        operands
    }

    fn operation(&mut self, operator: Operator, left: Operand, right: Operand) -> Op {
        let (left, right) = match (operator, left) {
            (Operator::Mul, Operand::Small(_)) => (right, left),
            _ => (left, right),
        };
        let (to, left) = (Register::default(), self.in_register(left));
        if let (Meaning::Arithmetic(arithmetic), Operand::Small(right)) = (operator.meaning(), right) {
            let operands = Binary { to, left, right };
            return match arithmetic {
                Arithmetic::Add => Op::AddSmall(operands),
                Arithmetic::Subtract => Op::SubtractSmall(operands),
                Arithmetic::Multiply => Op::MultiplySmall(operands),
                _ if right > 0 && right.count_ones() == 1 => Op::DivideByPowerOfTwo(operands),
                _ => Op::DivideSmall(operands),
            };
        }
        let operands = Binary { to, left, right: self.in_register(right) };
        match (operator, operator.meaning()) {
            (Operator::Sum, _) => Op::Add(operands),
            (Operator::Sub, _) => Op::Subtract(operands),
            (Operator::Mul, _) => Op::Multiply(operands),
            (Operator::Div, _) => Op::Divide(operands),
            (Operator::And, _) => Op::And(operands),
            (Operator::Or, _) => Op::Or(operands),
            (_, Meaning::Comparison(comparison)) => Op::Compare(comparison, operands),
            _ => Op::Operate(operator, operands),
        }
    }

    pub(super) fn in_register(&mut self, operand: Operand) -> Register {
        match operand {
            Operand::Register(register) => register,
            Operand::Small(_) => {
                let to = self.reserve(1);
                self.store(to, operand);
                to
            }
        }
    }

    pub(super) fn store(&mut self, to: Register, operand: Operand) {
        match operand {
            Operand::Small(number) => self.out.emit(Op::Small { to, number: number.into() }),
            Operand::Register(from) if from == to => {}
            Operand::Register(from) if from >= self.kept && self.out.redirect(from, to) => {}
            Operand::Register(from) => self.out.emit(Op::Copy(Unary { to, from })),
        }
    }

    /// `to` is a reserved register that holds nothing yet.
    pub(super) fn evaluate_into(&mut self, to: Register, id: TermId) {
        let free = self.free;
        // If it is the last, the result of a call can come back in it, and needs no copy.
        if to.0 + 1 == free.0 && to >= self.kept && matches!(self.terms()[id], Term::Apply(..)) {
            self.free = to;
        }
        let operand = self.expression(id);
        self.store(to, operand);
        self.release(free);
    }

    /// Evaluates terms in turn into registers, leaving each on V for the calls in those after it.
    pub(super) fn fill(&mut self, terms: impl Iterator<Item = (TermId, u32)>) {
        let below = self.context.values;
        for (id, register) in terms {
            self.evaluate_into(Register(register), id);
            self.push(Pending::Operand(Register(register)));
        }
        self.context.values = below;
    }

    pub(super) fn test(&mut self, id: TermId) -> Test {
        match self.terms()[id] {
            Term::Not(x) => {
                self.step();
                self.schedule([Control::Term(x), Opcode(id)]);
                let test = deep(|| self.test(x));
                self.step();
                return test.negated();
            }
            Term::Binary(operator, left, right) => {
                if let Meaning::Comparison(comparison) = operator.meaning() {
                    self.step();
                    let (left, right) = self.operands(id, left, right);
                    return Test::Compares(comparison, self.in_register(left), right);
                }
            }
            _ => {}
        }
        Test::Is(self.value(id), true)
    }

    /// Jumps if the test holds.
    pub(super) fn branch(&mut self, test: Test, to: Label) {
        fn on<Right>(left: Register, right: Right) -> Branch<Right> {
            Branch { left, right, jump: Jump::default() }
        }
        let op = match test {
            Test::Is(register, value) => Op::If(on(register, value)),
            Test::Compares(comparison, left, Operand::Register(right)) => match comparison {
                Comparison::Less => Op::IfLess(on(left, right)),
                Comparison::AtMost => Op::IfAtMost(on(left, right)),
                Comparison::Greater => Op::IfLess(on(right, left)),
                Comparison::AtLeast => Op::IfAtMost(on(right, left)),
                Comparison::Equal => Op::IfEqual(on(left, right)),
                Comparison::Unequal => Op::IfUnequal(on(left, right)),
            },
            Test::Compares(comparison, left, Operand::Small(right)) => match comparison {
                Comparison::Less => Op::IfLessSmall(on(left, right)),
                Comparison::AtMost => Op::IfLessSmall(on(left, right + 1)),
                Comparison::Greater => Op::IfAtLeastSmall(on(left, right + 1)),
                Comparison::AtLeast => Op::IfAtLeastSmall(on(left, right)),
                Comparison::Equal => Op::IfEqualSmall(on(left, right)),
                Comparison::Unequal => Op::IfUnequalSmall(on(left, right)),
            },
        };
        self.out.branch(op, to);
    }
}
