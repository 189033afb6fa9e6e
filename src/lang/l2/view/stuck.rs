//! Says why no axiom applies.

use super::View;
use crate::lang::common::faults;
use crate::lang::l2::check::L2Query;
use crate::lang::l2::run::{Fault, Refusal, Unevaluated};
use crate::lang::l2::syntax::{Arms, Expr, Operator, Pattern, Prefix};
use crate::machine::{FrameLevel, Halt, Input};
use crate::source::Diagnostic;
use crate::source::wording::listed;

/// What the axiom of `expr` needs of its operands.
fn needs(expr: &Expr) -> String {
    let needs = match *expr {
        Expr::Binary(operator, ..) => {
            let operands = match operator {
                Operator::Comparison(it) if it.is_equality() => "two integers or two booleans",
                Operator::And | Operator::Or => "two booleans",
                _ => "two integers",
            };
            return format!("`{}` needs {operands}", operator.symbol());
        }
        Expr::Prefix(prefix, _) => {
            let operand = match prefix {
                Prefix::Not => "a boolean",
                Prefix::Deref => "a location",
                Prefix::Print => "an integer",
                Prefix::Fst | Prefix::Snd => "a pair",
                Prefix::Hd | Prefix::Tl | Prefix::IsEmpty => "a list",
                Prefix::New | Prefix::Just => "a value",
            };
            return format!("`{}` needs {operand}", prefix.word());
        }
        Expr::If(..) => "a condition must be a boolean",
        Expr::Assign(..) => "`:=` needs a location on its left",
        Expr::Seq(..) => "`;` needs `()` before it",
        Expr::Match(_, Arms { pattern: Pattern::Cons(..), .. }) => "this `match` needs a list",
        Expr::Match(..) => "this `match` needs a maybe",
        _ => "an application needs a function",
    };
    needs.to_owned()
}

impl View<'_> {
    #[cold]
    pub fn halt(self, fault: Fault, input: &Input) -> Halt {
        let View { program, state } = self;
        let expr = &program.tree[self.place().expr];
        let span = program.tree.span(self.place().expr);
        match fault {
            Fault::Finished => Halt::Finished,
            Fault::Uncaught => Halt::Stuck(Box::new(self.uncaught())),
            Fault::Input(offset) => faults::bad_input(span, "an integer", input, offset),
            Fault::TooManyCells => faults::too_many_cells(span),
            Fault::TooManyDigits => {
                let message = "the integers that this program keeps take more than the limit of 1 GiB";
                Halt::Limit(Box::new(Diagnostic::error(span, message).hint("does a list grow without end?")))
            }
            Fault::TooManyCalls(callee) => {
                let callers =
                    (0..state.depth()).filter_map(|level| state.function_at(program, FrameLevel(level)));
                faults::too_many_calls(
                    span,
                    self.name_of_function(callee),
                    callers.map(|it| self.name_of_function(it)),
                )
            }
            Fault::Arithmetic(error) => faults::arithmetic(
                error,
                span,
                expr.operands().last().map_or(span, |&it| program.tree.span(it)),
            ),
            Fault::IllTyped => {
                let hint = "without `--no-types`, the type checker refuses this before the run";
                let error = Diagnostic::error(span, self.ill_typed(expr));
                Halt::Stuck(Box::new(error.maybe_hint(program.types.is_none().then_some(hint))))
            }
        }
    }

    fn ill_typed(self, expr: &Expr) -> String {
        if let Expr::Var(ident) = expr {
            return format!("no rule applies to the unbound name `{}`", &self.program.tree.names[ident.name]);
        }
        let count = if matches!(expr, Expr::Binary(..)) { 2 } else { 1 };
        let found = listed(self.operands().into_iter().take(count).map(|value| self.brief(value, 40)));
        format!("no rule applies: {}, but found {found}", needs(expr))
    }

    fn uncaught(self) -> Diagnostic {
        let tree = &self.program.tree;
        let origin =
            self.state.raised_at.map_or(self.program.root, |place| self.program.code.places[place].expr);
        let (cause, hint) = match tree[origin] {
            Expr::Prefix(prefix, _) => (
                format!("`{}` of `nil` raised an exception", prefix.word()),
                "test the list first with `isempty` or `match`, or catch it with `try … with …`",
            ),
            _ => ("this raised an exception".to_owned(), "catch it with `try … with …`"),
        };
        Diagnostic::error(tree.span(origin), format!("{cause}, and no `try` caught it")).hint(hint)
    }

    /// Why a query has no value in that call.
    pub fn refusal(
        self,
        query: &L2Query,
        frame: FrameLevel,
        Unevaluated { part, why }: Unevaluated,
    ) -> String {
        let expr = &query.tree[part];
        let name = if let Expr::Var(ident) = expr { &query.tree.names[ident.name] } else { "" };
        match why {
            Refusal::NoSuchFrame => "there is no such call in progress".to_owned(),
            Refusal::NotInScope => {
                let visible = if self.redex().is_some() { self.visible(frame) } else { self.outermost() };
                let names: Vec<_> =
                    visible.iter().map(|bound| self.program.tree.name_of(bound.binder)).collect();
                faults::not_in_scope(name, &names)
            }
            Refusal::NotCaptured => {
                format!("this function does not use `{name}`, so its value was not substituted into it")
            }
            Refusal::NoSuchCell => format!("the store has no `{name}` in this state"),
            Refusal::Raises => "this raises an exception".to_owned(),
            Refusal::TooLong => "this call takes too many steps to be evaluated here".to_owned(),
            Refusal::Fault(Fault::Arithmetic(error)) | Refusal::InCall(Fault::Arithmetic(error)) => {
                error.to_string()
            }
            Refusal::Fault(Fault::IllTyped) => needs(expr),
            Refusal::InCall(Fault::Input(_)) => {
                "this call reads the input, so it cannot be evaluated here".to_owned()
            }
            Refusal::InCall(Fault::IllTyped) => "this call gets stuck".to_owned(),
            Refusal::Fault(_) | Refusal::InCall(_) => "this call goes past a limit of the run".to_owned(),
        }
    }
}
