//! A recursive call whose `return` is left off. gcc's code hands its result on by luck, so this does too.

use crate::lang::common::deep;
use crate::lang::ezl::check::scopes::FunctionId;
use crate::lang::ezl::check::typed::{Action, ActionId, Node, TermId};
use crate::lang::ezl::check::typing::Checker;
use crate::source::Diagnostic;

/// How the paths through a function end.
#[derive(Default)]
struct Tails {
    has_return: bool,
    calls: Vec<(ActionId, TermId)>,
}

impl Checker<'_> {
    /// It leaves alone a function that plainly has other ways to its end, since that is used as if it were `void`.
    pub fn return_recursive_calls(&mut self, function: FunctionId, actions: &[ActionId]) {
        let mut tails = Tails::default();
        let has_result = self.symbols.functions[function].signature.result.scalar().is_some();
        if !self.is_c() || !has_result || self.symbols.main == Some(function) {
            return;
        }
        if self.block_tails(function, actions, &mut tails).is_none() || !tails.has_return {
            return;
        }
        for (action, call) in tails.calls {
            self.typed.actions[action].action = Action::Return(Some(call));
            let warning = Diagnostic::warning(self.term(call).span, "this call's result is not returned");
            self.report(warning.hint("write `return` before it; it is run as if that were there"));
        }
    }

    fn block_tails(&self, function: FunctionId, actions: &[ActionId], tails: &mut Tails) -> Option<()> {
        let (&last, earlier) = actions.split_last()?;
        for &action in earlier {
            if let Action::If(_, then, _) = self.typed.actions[action].action {
                let mut early = Tails::default();
                self.tails(function, then, &mut early);
                tails.has_return |= early.has_return;
            }
        }
        self.tails(function, last, tails)
    }

    fn tails(&self, function: FunctionId, id: ActionId, tails: &mut Tails) -> Option<()> {
        match self.typed.actions[id].action {
            Action::Return(Some(_)) => tails.has_return = true,
            Action::Evaluate(term) => {
                let Node::Call(callee, _) = self.term(term).node else { return None };
                if !matches!(self.term(callee).node, Node::Function(it) if it == function) {
                    return None;
                }
                tails.calls.push((id, term));
            }
            Action::Block(ref actions) => deep(|| self.block_tails(function, actions, tails))?,
            Action::If(_, then, Some(otherwise)) => deep(|| {
                self.tails(function, then, tails)?;
                match self.typed.actions[otherwise].action {
                    // The last test of a chain is as good as an `else`: `else if (key > node->key)`.
                    Action::If(_, last, None) => self.tails(function, last, tails),
                    _ => self.tails(function, otherwise, tails),
                }
            })?,
            _ => return None,
        }
        Some(())
    }
}
