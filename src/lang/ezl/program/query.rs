//! Expressions typed at the debugger's prompt.

use super::machine::EzlMachine;
use crate::lang::common::faults;
use crate::lang::ezl::check::constants::{Obstacle, evaluate};
use crate::lang::ezl::check::scopes::{self, builtin_constant};
use crate::lang::ezl::program::EzlProgram;
use crate::lang::ezl::syntax::parser;
use crate::lang::ezl::syntax::tree::{Expr, ExprId, Tree};
use crate::lang::ezl::syntax::value::Value;
use crate::machine::{CellId, Machine, Program, Query, Variable, concrete};
use crate::source::Diagnostic;

const IMPURE: &str =
    "this would change the state; only operators on variables and literals can be evaluated here";

struct EzlQuery {
    tree: Tree,
    root: ExprId,
}

pub fn compile(program: &EzlProgram, text: &str) -> Result<Box<dyn Query>, Diagnostic> {
    let (tree, root, mut errors) = parser::parse_expression(text);
    let (span, declared) = (tree.exprs[root].span, program.variable_names());
    errors.extend(tree.exprs[root].has_effects.then(|| Diagnostic::error(span, IMPURE)));
    let unknown = tree
        .names
        .all()
        .map(|name| &tree.names[name])
        .find(|name| !declared.contains(name) && builtin_constant(name).is_none());
    errors.extend(unknown.map(|name| faults::unknown_name(span, name, &declared)));
    errors.into_iter().next().map_or(Ok(Box::new(EzlQuery { tree, root })), Err)
}

impl EzlQuery {
    fn evaluate(&self, ezl: &EzlMachine, watched: Option<&Variable>) -> Result<Value, Obstacle> {
        let lookup = |_, name| {
            let name = &self.tree.names[name];
            let value = match watched.filter(|it| it.name == name) {
                Some(watched) => ezl.state.held_in(watched.cell),
                None => ezl.lookup(name).map(|cell| cell.value).or_else(|| builtin_constant(name)),
            };
            value.filter(|value| value.is_set())
        };
        evaluate(&self.tree, self.root, &lookup).map_err(|(obstacle, _)| obstacle)
    }

    /// If the query is only a name.
    fn name(&self) -> Option<&str> {
        if let Expr::Name(name) = self.tree.exprs[self.root].expr {
            Some(&self.tree.names[name])
        } else {
            None
        }
    }
}

impl Query for EzlQuery {
    fn value(&self, machine: &dyn Machine) -> Result<String, String> {
        let ezl: &EzlMachine = concrete(machine).ok_or("this is not an EZL program")?;
        self.evaluate(ezl, None).map(|value| value.to_string()).map_err(|obstacle| match obstacle {
            Obstacle::NoValue(name) => match &self.tree.names[name] {
                name if ezl.lookup(name).is_some() => format!("nothing has been assigned to `{name}` yet"),
                name => faults::not_in_scope(
                    name,
                    &ezl.in_scope().map(|it| it.variable.name.as_str()).collect::<Vec<_>>(),
                ),
            },
            Obstacle::Undefined(why) => why.to_string(),
            Obstacle::NeedsIntegers => "that operator needs integers, but has a `float` operand".to_owned(),
            Obstacle::Impure => IMPURE.to_owned(),
        })
    }

    /// As in C, any value is true or false.
    fn is_condition(&self) -> bool {
        true
    }

    fn holds(&self, machine: &dyn Machine, watched: Option<&Variable>) -> bool {
        concrete(machine).is_some_and(|ezl| self.evaluate(ezl, watched).is_ok_and(Value::is_true))
    }

    /// A variable is in scope from its declarator on, so its initialising write can be watched.
    fn cell(&self, machine: &dyn Machine) -> Option<CellId> {
        let (ezl, name) = (concrete::<EzlMachine>(machine)?, self.name()?);
        let is_being_declared =
            |it: &&scopes::Variable| (it.declared_from..it.scope.start).contains(&ezl.state.pc);
        match own_variables(ezl, name).find(is_being_declared) {
            Some(variable) => Some(ezl.state.cell_of(variable)),
            None => Some(ezl.lookup(name)?.id),
        }
    }

    fn awaits_declaration(&self, machine: &dyn Machine) -> bool {
        let (Some(ezl), Some(name)) = (concrete::<EzlMachine>(machine), self.name()) else { return false };
        self.cell(machine).is_none() && own_variables(ezl, name).next().is_some()
    }
}

/// Those of the current function, which before the first call is `main`.
fn own_variables<'a>(ezl: &'a EzlMachine, name: &'a str) -> impl Iterator<Item = &'a scopes::Variable> {
    let symbols = &ezl.program.symbols;
    let function = ezl.state.frames.peek(0).map(|frame| frame.function).or(symbols.main);
    symbols.written(function).filter(move |variable| variable.name == name)
}
