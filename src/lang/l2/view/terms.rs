//! The term that a state stands for, rebuilt one level at a time and only as far as it is looked at.

use super::View;
use crate::lang::l2::check::{FunctionId, L2Program, Place, Rule};
use crate::lang::l2::run::{Activation, Closure, Location, State, Value, Word};
use crate::lang::l2::syntax::{BinderId, Expr, ExprId, ListStyle, Literal, Prefix, Role};
use crate::machine::FrameLevel;

#[derive(Clone, Copy)]
pub enum Term {
    /// The one at this depth on the way from the whole term to the redex.
    Level(usize),
    /// A part of the program, with values in the place of its names.
    Code(ExprId, Substitution),
    Value(Word),
    /// The `let rec` that the body of an α is.
    Unrolling(FunctionId, Substitution),
    Raise,
}

#[derive(Clone, Copy)]
pub struct Substitution {
    values: Values,
    /// It replaces this many bindings, from the outermost in.
    depth: u32,
    except: Option<BinderId>,
}

#[derive(Clone, Copy)]
enum Values {
    None,
    Of(Activation),
    Captured(Closure),
}

impl Term {
    pub fn written(id: ExprId) -> Term {
        Term::Code(id, Substitution { values: Values::None, depth: 0, except: None })
    }

    /// Whether it is a value or lies within one, and so may be shared by many parts of the term.
    pub fn is_shared(self) -> bool {
        matches!(self, Term::Value(_) | Term::Code(_, Substitution { values: Values::Captured(_), .. }))
    }
}

pub enum Shape {
    Expr(Expr<Term>),
    Bound(BinderId),
    Location(Location),
}

#[derive(Clone, Copy)]
pub struct Level<'a> {
    pub place: &'a Place,
    activation: Activation,
}

pub struct Terms<'a> {
    pub program: &'a L2Program,
    pub state: Option<&'a State>,
    /// From the whole term down to the redex, through every call in progress.
    pub levels: Vec<Level<'a>>,
}

impl<'a> View<'a> {
    /// For values only.
    pub(super) fn values(self) -> Terms<'a> {
        Terms { program: self.program, state: Some(self.state), levels: Vec::new() }
    }

    pub(super) fn terms(self) -> Terms<'a> {
        let code = &self.program.code;
        let mut terms = self.values();
        if self.redex().is_none() {
            return terms;
        }
        for level in 0..=self.state.depth() {
            let Some(activation) = self.state.activation(self.program, FrameLevel(level)) else { break };
            // In a caller, the body of its callee has taken the place of the application.
            let innermost =
                if level == 0 { Some(activation.place) } else { code.places[activation.place].outer };
            terms.levels.extend(code.outward(innermost).map(|place| Level { place, activation }));
        }
        terms.levels.reverse();
        terms
    }
}

impl<'a> Terms<'a> {
    pub fn as_written(program: &'a L2Program) -> Self {
        Self { program, state: None, levels: Vec::new() }
    }

    pub fn whole(&self) -> Term {
        if !self.levels.is_empty() {
            return Term::Level(0);
        }
        self.state.and_then(|state| state.result(self.program)).map_or(Term::Raise, Term::Value)
    }

    /// Which part to take at each level, to get from the whole term to the redex.
    pub fn trail(&self) -> Vec<usize> {
        let context = &self.levels[..self.levels.len().saturating_sub(1)];
        context.iter().map(|level| level.place.done).collect()
    }

    pub fn is_redex(&self, term: Term) -> bool {
        matches!(term, Term::Level(depth) if depth + 1 == self.levels.len())
    }

    /// A function that calls itself is its α, unless it may call itself `by_name`.
    pub fn open(&self, term: Term, by_name: bool) -> Shape {
        match term {
            Term::Level(depth) => self.open_level(depth),
            Term::Code(id, substitution) => self.open_code(id, substitution, by_name),
            Term::Value(word) => self.open_value(word, by_name),
            Term::Unrolling(function, substitution) => self.unroll(function, substitution),
            Term::Raise => Shape::Expr(Expr::Raise),
        }
    }

    fn open_level(&self, depth: usize) -> Shape {
        let Level { place, activation } = self.levels[depth];
        let tree = &self.program.tree;
        let in_scope = self.program.scopes.depth(place.scope);
        let substitution = Substitution { values: Values::Of(activation), depth: in_scope, except: None };
        let operand = |position: usize, part: ExprId| match (&tree[part], self.state) {
            (Expr::Var(_) | Expr::Fn(..), _) | (_, None) => Term::Code(part, substitution),
            (_, Some(state)) => Term::Value(state.operand_in(activation, place.operands[position])),
        };
        match (&tree[place.expr], place.function) {
            (Expr::Fn(..), Some(function)) => self.unroll(function, substitution),
            (&Expr::Pipe(argument, function), _) if place.rule == Rule::Beta => {
                Shape::Expr(Expr::App(operand(0, function), operand(1, argument)))
            }
            (expr, _) => Shape::Expr(expr.map(|position, part| match position {
                _ if position < place.done => operand(position, part),
                _ if position > place.done || position >= expr.operands().len() => {
                    Term::Code(part, substitution)
                }
                _ if depth + 1 < self.levels.len() => Term::Level(depth + 1),
                _ => Term::Raise,
            })),
        }
    }

    fn open_code(&self, id: ExprId, substitution: Substitution, by_name: bool) -> Shape {
        let tree = &self.program.tree;
        let id = if self.state.is_some() { tree.running(id) } else { id };
        if let Some(&binder) = self.program.scopes.uses.get(id) {
            return match self.substitute(binder, substitution) {
                Some(value) => self.open_value(value, by_name),
                None => Shape::Bound(binder),
            };
        }
        Shape::Expr(tree[id].map(|_, part| Term::Code(part, substitution)))
    }

    fn substitute(
        &self,
        binder: BinderId,
        Substitution { values, depth, except }: Substitution,
    ) -> Option<Word> {
        if self.program.scopes.bindings[binder].level >= depth || except == Some(binder) {
            return None;
        }
        match values {
            Values::None => None,
            Values::Of(activation) => self.state?.bound(self.program, activation, binder),
            Values::Captured(closure) => self.state?.captured(self.program, closure, binder),
        }
    }

    fn open_value(&self, word: Word, by_name: bool) -> Shape {
        Shape::Expr(match self.state.map_or(Value::Unit, |state| state.read(word)) {
            Value::Int(number) => Expr::Literal(Literal::Int(number)),
            Value::Bool(value) => Expr::Literal(Literal::Bool(value)),
            Value::Unit => Expr::Literal(Literal::Unit),
            Value::Location(location) => return Shape::Location(location),
            Value::Nil => Expr::Nil(None),
            Value::Nothing => Expr::Nothing(None),
            Value::Pair(first, second) => Expr::Pair(Term::Value(first), Term::Value(second)),
            Value::Cons(head, tail) => Expr::Cons(Term::Value(head), Term::Value(tail), ListStyle::Brackets),
            Value::Just(element) => Expr::Prefix(Prefix::Just, Term::Value(element)),
            Value::Closure(closure) => {
                let function = &self.program.scopes.functions[closure.function];
                let depth = self.program.scopes.bindings[function.parameter].level;
                let substitution = Substitution { values: Values::Captured(closure), depth, except: None };
                let body = match function.is_recursive && !by_name {
                    true => Term::Unrolling(closure.function, substitution),
                    false => Term::Code(function.body, substitution),
                };
                Expr::Fn(function.parameter, None, body)
            }
        })
    }

    /// `let rec f = fn y => a in a`, of which only the second `a` has a value for `y`.
    fn unroll(&self, function: FunctionId, substitution: Substitution) -> Shape {
        let function = &self.program.scopes.functions[function];
        let Some(itself) = function.itself() else { return Shape::Expr(Expr::Raise) };
        let outside = Substitution { depth: self.program.scopes.bindings[itself].level, ..substitution };
        let body = Term::Code(function.body, Substitution { except: Some(itself), ..substitution });
        Shape::Expr(Expr::LetRec(itself, Term::Code(function.node, outside), body))
    }

    /// If `term` is a function that has a name: that of the `let` that it came through, its own, or
    /// that of an outermost `let`.
    pub fn function_name(&self, term: Term) -> Option<BinderId> {
        let (word, through) = match term {
            Term::Value(word) => (word, None),
            Term::Code(id, substitution) => {
                let binder = *self.program.scopes.uses.get(id)?;
                (self.substitute(binder, substitution)?, Some(binder))
            }
            _ => return None,
        };
        let Value::Closure(closure) = self.state?.read(word) else { return None };
        let function = &self.program.scopes.functions[closure.function];
        let through = through.filter(|&binder| self.program.tree.binders[binder].role == Role::Let);
        let own = function.name.filter(|_| function.curried_in.is_none());
        through.or(own).or_else(|| self.state?.outermost_binding_of(self.program, word))
    }

    pub fn is_value(&self, term: Term) -> bool {
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            match (term, self.open(term, true)) {
                (Term::Value(_), _) | (_, Shape::Location(_)) => {}
                (_, Shape::Expr(Expr::Literal(_) | Expr::Nil(_) | Expr::Nothing(_) | Expr::Fn(..))) => {}
                (_, Shape::Expr(Expr::Pair(left, right) | Expr::Cons(left, right, _))) => {
                    pending.extend([right, left])
                }
                (_, Shape::Expr(Expr::Prefix(Prefix::Just, element))) => pending.push(element),
                _ => return false,
            }
        }
        true
    }
}
