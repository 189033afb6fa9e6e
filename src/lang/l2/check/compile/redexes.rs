//! The instructions of a term that is not at hand: those of its operands, and then its own.

use super::{Compiler, Context, Goal, Loop, UNSET, height_above};
use crate::lang::l2::check::code::{Action, InstructionId, Operand, PlaceId};
use crate::lang::l2::check::rules::Rule;
use crate::lang::l2::syntax::{Arms, BinderId, Expr, ExprId, Pattern, Prefix};

/// A term whose operands have become values.
#[derive(Clone, Copy)]
struct Redex {
    id: ExprId,
    place: PlaceId,
    context: Context,
    /// Where to go on once it is a value.
    next: InstructionId,
}

impl Compiler<'_> {
    /// Returns the first instruction, and the term's own.
    pub(super) fn reduction(
        &mut self,
        id: ExprId,
        context: Context,
        next: InstructionId,
    ) -> (InstructionId, InstructionId) {
        let tree = self.tree;
        let parts = tree[id].operands();
        let discards = self.is_typed && matches!(tree[id], Expr::Seq(..));
        let mut operands = [self.unit; 2];
        for (index, &part) in parts.iter().enumerate().filter(|_| !discards) {
            let computed = Operand::Slot(height_above(context.height, &operands));
            operands[index] = self.operand(part, context.function).unwrap_or(computed);
        }
        let place = self.place(id, parts.len(), operands, context);
        let own = self.own_instruction(Redex { id, place, context, next });

        let mut first = own;
        for (done, &part) in parts.iter().enumerate().rev() {
            let outer = self.place(id, done, operands, context);
            if let Expr::Try(_, handler) = tree[id] {
                let handler = self.term(handler, context, next);
                self.raise_step(Rule::TryRaise, outer, handler);
            }
            if self.operand(part, context.function).is_none() {
                let height = height_above(context.height, &operands[..done]);
                let goal = if discards { Goal::Discard } else { Goal::Keep(height) };
                first = self.term(part, Context { outer: Some(outer), height, goal, ..context }, first);
            }
        }
        (first, own)
    }

    fn own_instruction(&mut self, redex: Redex) -> InstructionId {
        let Redex { id, context, next, .. } = redex;
        let action = match self.tree[id] {
            Expr::If(_, then, otherwise) => {
                let then = self.term(then, context, next);
                let otherwise = self.term(otherwise, context, next);
                return self.branch(Action::If, redex, then, otherwise);
            }
            Expr::Seq(_, rest) => {
                let rest = self.term(rest, context, next);
                return self.branch(Action::Seq, redex, rest, UNSET);
            }
            Expr::Let(name, _, body) | Expr::LetRec(name, _, body) => return self.binding(redex, name, body),
            Expr::Match(_, arms) => return self.arms(redex, arms),
            Expr::While(..) => return self.repetition(redex),
            Expr::App(..) => return self.call(redex),
            Expr::Pipe(..) => return self.pipe(redex),
            Expr::Raise => return self.throw(redex),
            Expr::Prefix(prefix @ (Prefix::Hd | Prefix::Tl), _) => {
                let own = self.computation(Action::Prefix(prefix), redex);
                self.code.instructions[own].otherwise = self.throw(redex);
                return own;
            }
            Expr::Prefix(Prefix::Just, _) => Action::MakeJust,
            Expr::Prefix(prefix, _) => Action::Prefix(prefix),
            Expr::Binary(operator, ..) => Action::Op(operator),
            Expr::Assign(..) => Action::Assign,
            Expr::Read => Action::Read,
            Expr::Try(..) => Action::TryValue,
            Expr::Pair(..) => Action::MakePair,
            Expr::Cons(..) => Action::MakeCons,
            Expr::Fn(..) => Action::MakeClosure(self.scopes.function_at[&id]),
            Expr::Literal(_) | Expr::Nil(_) | Expr::Nothing(_) | Expr::Var(_) | Expr::For(..) => Action::Free,
        };
        self.computation(action, redex)
    }

    fn branch(
        &mut self,
        action: Action,
        redex: Redex,
        next: InstructionId,
        otherwise: InstructionId,
    ) -> InstructionId {
        let height = height_above(redex.context.height, &self.code.places[redex.place].operands);
        let own = self.emit(action, redex.place, height, next);
        self.code.instructions[own].otherwise = otherwise;
        own
    }

    /// An instruction that makes the term's value.
    fn computation(&mut self, action: Action, redex: Redex) -> InstructionId {
        let Redex { id, context, mut next, .. } = redex;
        let result = match context.goal {
            Goal::Keep(slot) => Some(slot),
            Goal::Discard => None,
            Goal::Return => {
                let holding = Context { height: context.height.plus(1), ..context };
                next = self.deliver(id, Operand::Slot(context.height), holding, next);
                Some(context.height)
            }
        };
        let own = self.branch(action, redex, next, UNSET);
        self.code.instructions[own].result = result;
        own
    }

    fn binding(&mut self, redex: Redex, name: BinderId, body: ExprId) -> InstructionId {
        let [value, _] = self.code.places[redex.place].operands;
        self.code.homes.insert(name, value);
        let height = height_above(redex.context.height, &[value]);
        let body = self.term(body, Context { height, scope: Some(name), ..redex.context }, redex.next);
        self.branch(Action::Let { outermost: self.scopes.bindings[name].outermost }, redex, body, UNSET)
    }

    fn arms(&mut self, redex: Redex, arms: Arms<ExprId>) -> InstructionId {
        let mut inner = redex.context;
        for binder in arms.pattern.binders() {
            self.code.homes.insert(binder, Operand::Slot(inner.height));
            inner.height = inner.height.plus(1);
            inner.scope = Some(binder);
        }
        let full = self.term(arms.full, inner, redex.next);
        let empty = self.term(arms.empty, redex.context, redex.next);
        let action = match arms.pattern {
            Pattern::Cons(..) => Action::MatchList,
            Pattern::Just(_) => Action::MatchMaybe,
        };
        self.branch(action, redex, full, empty)
    }

    fn repetition(&mut self, redex: Redex) -> InstructionId {
        let context = Context { repetition: Some(redex.place), ..redex.context };
        let within = Redex { place: self.place(redex.id, 0, [self.unit; 2], context), context, ..redex };
        let [first, again] = [redex, within].map(|it| self.branch(Action::Rewrite, it, UNSET, UNSET));
        self.open_loops.push(Loop { node: redex.id, first, again });
        if let Some(unfolded) = self.tree.nodes[redex.id].unfolded {
            let test = self.term(unfolded, context, redex.next);
            self.code.instructions[first].next = test;
            self.code.instructions[again].next = test;
        }
        self.loops.extend(self.open_loops.pop());
        first
    }

    fn call(&mut self, redex: Redex) -> InstructionId {
        if redex.context.goal == Goal::Return {
            return self.branch(Action::TailCall, redex, UNSET, UNSET);
        }
        let around = self.code.places[redex.place].outer_rules;
        self.code.rules_around_calls = self.code.rules_around_calls.union(around);
        let own = self.computation(Action::Call, redex);
        if self.can_raise {
            self.code.instructions[own].otherwise = self.unwinding(redex.context);
        }
        own
    }

    /// `v₁ |> v₂` steps to an application that has the same place in the source.
    fn pipe(&mut self, redex: Redex) -> InstructionId {
        let mut application = self.code.places[redex.place].clone();
        application.rule = Rule::Beta;
        application.operands.reverse();
        let place = self.code.places.alloc(application);
        let call = self.call(Redex { place, ..redex });
        self.branch(Action::Rewrite, redex, call, UNSET)
    }

    fn throw(&mut self, redex: Redex) -> InstructionId {
        let next = self.unwinding(redex.context);
        self.emit(Action::Throw, redex.place, redex.context.height, next)
    }
}
