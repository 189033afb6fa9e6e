//! The terms that need no instruction: constants, and the names that substitution will have replaced.

use indexmap::IndexSet;

use super::{Compiler, Context, Goal, UNSET};
use crate::lang::common::deep;
use crate::lang::l2::check::code::{Action, Constant, ConstantId, Operand, Routine, Slot};
use crate::lang::l2::check::scopes::FunctionId;
use crate::lang::l2::syntax::{BinderId, Expr, ExprId, Prefix};

impl Compiler<'_> {
    /// Where the value of `id` is, if it is at hand in the function `within`.
    pub(super) fn operand(&mut self, id: ExprId, within: Option<FunctionId>) -> Option<Operand> {
        if let Some(&known) = self.operands.get(id) {
            return known;
        }
        let found = match self.tree[id] {
            Expr::Var(_) => {
                self.scopes.uses.get(id).and_then(|&binder| self.code.home(self.scopes, binder, within))
            }
            Expr::Fn(..) => deep(|| self.function(self.scopes.function_at[&id], within)),
            _ => deep(|| self.fold(id, within)).map(|constant| self.constant(constant)),
        };
        self.operands.insert(id, found);
        found
    }

    fn fold(&mut self, id: ExprId, within: Option<FunctionId>) -> Option<Constant> {
        let tree = self.tree;
        let mut part = |id| -> Option<ConstantId> {
            if let Operand::Constant(constant) = self.operand(id, within)? { Some(constant) } else { None }
        };
        Some(match tree[id] {
            Expr::Literal(ref literal) => Constant::Literal(literal.clone()),
            Expr::Nil(_) => Constant::Nil,
            Expr::Nothing(_) => Constant::Nothing,
            Expr::Pair(first, second) => Constant::Pair(part(first)?, part(second)?),
            Expr::Cons(head, tail, _) => Constant::Cons(part(head)?, part(tail)?),
            Expr::Prefix(Prefix::Just, element) => Constant::Just(part(element)?),
            _ => return None,
        })
    }

    pub(super) fn constant(&mut self, constant: Constant) -> Operand {
        Operand::Constant(self.code.constants.alloc(constant))
    }

    /// Compiles a function, which is a constant if it captures nothing.
    fn function(&mut self, id: FunctionId, within: Option<FunctionId>) -> Option<Operand> {
        let function = &self.scopes.functions[id];
        let varies = |&binder: &BinderId| {
            Some(binder) != function.itself()
                && !matches!(self.code.homes.get(binder), Some(Operand::Constant(_)))
        };
        let captured: IndexSet<_> = function.free.iter().copied().filter(varies).collect();
        let sources =
            captured.iter().filter_map(|&binder| self.code.home(self.scopes, binder, within)).collect();
        let keeps_itself = function.is_recursive && !captured.is_empty();
        let context = Context {
            outer: None,
            height: Slot::CAPTURED.plus(captured.len() + usize::from(keeps_itself)),
            scope: Some(function.parameter),
            function: Some(id),
            repetition: None,
            goal: Goal::Return,
        };
        let mut constant = None;
        if captured.is_empty() {
            constant = Some(self.constant(Constant::Function(id)));
        }
        if let (Some(itself), Some(constant)) = (function.itself(), constant) {
            self.code.homes.insert(itself, constant);
        }
        self.code.homes.insert(function.parameter, Operand::Slot(Slot::ARGUMENT));
        self.code
            .routines
            .insert(id, Routine { entry: UNSET, captured, sources, keeps_itself, takes_steps: false });

        let mut entry = self.term(function.body, context, UNSET);
        if function.is_recursive {
            let place = self.place(function.node, 0, [self.unit; 2], context);
            entry = self.emit(Action::Rewrite, place, context.height, entry);
        }
        let first_step = self.first_step(entry);
        if let Some(first_step) = first_step
            && !matches!(self.tree[function.body], Expr::Fn(..))
        {
            self.code.instructions[first_step].procedure = function.name;
        }
        let routine = &mut self.code.routines[id];
        routine.entry = entry;
        routine.takes_steps = first_step.is_some();
        constant
    }
}
