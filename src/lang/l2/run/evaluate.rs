//! The value of a query. What it builds or calls, it does in a copy of the state.

use std::borrow::Cow;

use super::fault::Fault;
use super::state::{Activation, State};
use super::step::Effect;
use super::value::{Location, Tag, Word};
use crate::lang::common::{Name, deep};
use crate::lang::l2::check::{Action, L2Program, L2Query, Meaning};
use crate::lang::l2::syntax::{BinderId, Expr, ExprId, Literal, Operator, Prefix};
use crate::machine::{FrameLevel, Int, Io, Variable};

/// How many instructions the calls of one query may take: a fraction of a second.
const MOST_WORK: usize = 10_000_000;
const WORK_ON_A_BIG_INTEGER: usize = 100;
const WORK_ON_A_HUGE_INTEGER: usize = 10_000;

pub struct Evaluated<'a> {
    /// The state in which `value` has its meaning.
    pub state: Cow<'a, State>,
    pub value: Word,
    /// The cell that the query reads with its outermost `!`, or else is the location of.
    pub cell: Option<Location>,
}

/// The part of a query that has no value, and why.
pub struct Unevaluated {
    pub part: ExprId,
    pub why: Refusal,
}

pub enum Refusal {
    NoSuchFrame,
    NotInScope,
    /// It is in scope in the source, but the running function does not use it.
    NotCaptured,
    NoSuchCell,
    Raises,
    TooLong,
    Fault(Fault),
    /// A function that it calls is stuck.
    InCall(Fault),
}

struct Evaluator<'a, 'q> {
    program: &'q L2Program,
    query: &'q L2Query,
    watched: Option<&'q Variable>,
    activation: Activation,
    state: Cow<'a, State>,
    last_read: Option<Location>,
    work: usize,
}

impl State {
    /// The name of `watched` means its cell.
    pub fn evaluate(
        &self,
        program: &L2Program,
        query: &L2Query,
        frame: FrameLevel,
        watched: Option<&Variable>,
    ) -> Result<Evaluated<'_>, Unevaluated> {
        let activation = self
            .activation(program, frame)
            .ok_or(Unevaluated { part: query.root, why: Refusal::NoSuchFrame })?;
        let state = Cow::Borrowed(self);
        let mut evaluator =
            Evaluator { program, query, watched, activation, state, last_read: None, work: 0 };
        let value = evaluator.value(query.root)?;
        let read =
            evaluator.last_read.filter(|_| matches!(query.tree[query.root], Expr::Prefix(Prefix::Deref, _)));
        let cell = read.or(value.location()).filter(|&cell| self.held(cell).is_some());
        Ok(Evaluated { state: evaluator.state, value, cell })
    }

    /// What `name` means in that call. Once the run is over, it means the last outermost binding of it.
    pub fn binder_named(&self, program: &L2Program, activation: Activation, name: &str) -> Option<BinderId> {
        if self.redex(program).is_some() {
            return program.binder_named(name, &program.code.places[activation.place]);
        }
        let is_it = |&binder: &BinderId| {
            program.tree.name_of(binder) == name && self.outermost_value(program, binder).is_some()
        };
        program.scopes.outermost.iter().copied().rfind(is_it)
    }

    /// Puts in `cell` a value that was evaluated in `source`, which is this state or a copy of it.
    pub fn overwrite(&mut self, cell: Location, value: Word, source: Option<State>) {
        if let Some(source) = source {
            self.heap = source.heap;
        }
        self.store.set(cell.0, value);
    }
}

impl Evaluator<'_, '_> {
    fn value(&mut self, id: ExprId) -> Result<Word, Unevaluated> {
        let expr = &self.query.tree[id];
        let mut operands = [Word::UNIT; 2];
        for (operand, part) in operands.iter_mut().zip(expr.operands()) {
            *operand = deep(|| self.value(part))?;
        }
        let [v1, v2] = operands;
        let outcome = match *expr {
            Expr::If(_, then, otherwise) if let Some(is_true) = v1.as_bool() => {
                return deep(|| self.value(if is_true { then } else { otherwise }));
            }
            Expr::Literal(Literal::Int(Int::Small(number))) if let Some(word) = Word::small(number) => {
                Ok(word)
            }
            Expr::Literal(Literal::Bool(value)) => Ok(Word::boolean(value)),
            Expr::Literal(ref literal) => Ok(self.state.to_mut().heap.literal(literal)),
            Expr::Nil(_) => Ok(Word::NIL),
            Expr::Nothing(_) => Ok(Word::NOTHING),
            Expr::Var(ident) => self.variable(ident.name),
            Expr::Binary(operator, ..) => self.operation(operator, v1, v2),
            Expr::Pair(..) => Ok(self.state.to_mut().heap.make(Tag::Pair, operands)),
            Expr::Cons(..) => Ok(self.state.to_mut().heap.make(Tag::Cons, operands)),
            Expr::Prefix(Prefix::Just, _) => Ok(self.state.to_mut().heap.make(Tag::Just, [v1])),
            Expr::Prefix(prefix, _) => {
                self.last_read = v1.location();
                self.state
                    .inspect(prefix, v1)
                    .map_err(Refusal::Fault)
                    .and_then(|it| it.ok_or(Refusal::Raises))
            }
            Expr::App(..) => self.call(v1, v2),
            Expr::Pipe(..) => self.call(v2, v1),
            _ => Err(Refusal::Fault(Fault::IllTyped)),
        };
        outcome.map_err(|why| Unevaluated { part: id, why })
    }

    fn variable(&self, name: Name) -> Result<Word, Refusal> {
        if let Some(watched) = self.watched.filter(|watched| watched.name == self.query.tree.names[name]) {
            return Ok(Location::of_cell(watched.cell).word());
        }
        match self.query.meaning(self.program, name) {
            Meaning::Location(number) if number < self.state.store.len() => Ok(Location(number).word()),
            Meaning::Location(_) => Err(Refusal::NoSuchCell),
            Meaning::Variable(name) => {
                let binder = self
                    .state
                    .binder_named(self.program, self.activation, name)
                    .ok_or(Refusal::NotInScope)?;
                let outermost = self.state.outermost_value(self.program, binder);
                outermost
                    .or_else(|| self.state.bound(self.program, self.activation, binder))
                    .ok_or(Refusal::NotCaptured)
            }
        }
    }

    /// Most operations need no room in the heap, and so no copy of the state.
    fn operation(&mut self, operator: Operator, left: Word, right: Word) -> Result<Word, Refusal> {
        let result = self.state.compute(operator, left, right).map_err(Refusal::Fault)?;
        Ok(match result {
            Literal::Int(Int::Small(number)) if let Some(word) = Word::small(number) => word,
            Literal::Bool(value) => Word::boolean(value),
            _ => self.state.to_mut().heap.literal(&result),
        })
    }

    /// Nothing is collected meanwhile, so the values that are at hand stay where they are.
    fn call(&mut self, closure: Word, argument: Word) -> Result<Word, Refusal> {
        let program = self.program;
        let state = self.state.to_mut();
        let resumed = state.next;
        let base = state.base + state.instruction(program).height.index();
        state.next = state.call(program, base, closure, argument).map_err(Refusal::Fault)?;
        let depth = state.depth();
        while self.work < MOST_WORK {
            let instruction = state.instruction(program);
            if state.depth() == depth && instruction.action == Action::Escape {
                return Err(Refusal::Raises);
            }
            if state.depth() == depth && instruction.action == Action::Return {
                let result = state.operand(instruction.operands[0]);
                state.leave(program).map_err(Refusal::InCall)?;
                state.next = resumed;
                return Ok(result);
            }
            self.work += match Io::silent(|io| state.execute(program, io)).map_err(Refusal::InCall)? {
                Effect::Laboured { is_huge: true } => WORK_ON_A_HUGE_INTEGER,
                Effect::Laboured { is_huge: false } => WORK_ON_A_BIG_INTEGER,
                _ => 1,
            };
        }
        Err(Refusal::TooLong)
    }
}
