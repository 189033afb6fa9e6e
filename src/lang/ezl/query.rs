//! Expressions typed at the debugger's prompt.

use super::evaluate::{Obstacle, evaluate};
use super::parser;
use super::program::EzlProgram;
use super::symbols::{self, builtin_constant};
use super::syntax::{Expr, ExprId, Tree};
use super::value::Value;
use super::vm::Vm;
use crate::lang::common::faults;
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
    fn evaluate(&self, vm: &Vm, watched: Option<&Variable>) -> Result<Value, Obstacle> {
        let lookup = |_, name| {
            let name = &self.tree.names[name];
            let value = match watched.filter(|it| it.name == name) {
                Some(watched) => vm.state.held_in(watched.cell),
                None => vm.lookup(name).map(|cell| cell.value).or_else(|| builtin_constant(name)),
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
        let vm: &Vm = concrete(machine).ok_or("this is not an EZL program")?;
        self.evaluate(vm, None).map(|value| value.to_string()).map_err(|obstacle| match obstacle {
            Obstacle::NoValue(name) => match &self.tree.names[name] {
                name if vm.lookup(name).is_some() => format!("nothing has been assigned to `{name}` yet"),
                name => faults::not_in_scope(
                    name,
                    &vm.in_scope().map(|it| it.variable.name.as_str()).collect::<Vec<_>>(),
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
        concrete(machine).is_some_and(|vm| self.evaluate(vm, watched).is_ok_and(Value::is_true))
    }

    /// A variable is in scope from its declarator on, so its initialising write can be watched.
    fn cell(&self, machine: &dyn Machine) -> Option<CellId> {
        let (vm, name) = (concrete::<Vm>(machine)?, self.name()?);
        let is_being_declared =
            |it: &&symbols::Variable| (it.declared_from..it.scope.start).contains(&vm.state.pc);
        match own_variables(vm, name).find(is_being_declared) {
            Some(variable) => Some(vm.state.cell_of(variable)),
            None => Some(vm.lookup(name)?.id),
        }
    }

    fn awaits_declaration(&self, machine: &dyn Machine) -> bool {
        let (Some(vm), Some(name)) = (concrete::<Vm>(machine), self.name()) else { return false };
        self.cell(machine).is_none() && own_variables(vm, name).next().is_some()
    }
}

/// Those of the current function, which before the first call is `main`.
fn own_variables<'a>(vm: &'a Vm, name: &'a str) -> impl Iterator<Item = &'a symbols::Variable> {
    let symbols = &vm.program.symbols;
    let function = vm.state.frames.peek(0).map(|frame| frame.function).or(symbols.main);
    symbols.written(function).filter(move |variable| variable.name == name)
}
