//! Expressions typed at the debugger's prompt.

use super::evaluate::{Obstacle, evaluate};
use super::parser;
use super::program::EzlProgram;
use super::symbols::builtin_constant;
use super::syntax::{ExprId, Tree};
use super::value::Value;
use super::vm::Vm;
use crate::lang::common::faults;
use crate::machine::{Machine, Program, Query, concrete};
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
    fn evaluate(&self, vm: &Vm) -> Result<Value, Obstacle> {
        let lookup = |_, name| match vm.lookup(&self.tree.names[name]) {
            Some(cell) => Some(cell.value).filter(|value| value.is_set()),
            None => builtin_constant(&self.tree.names[name]),
        };
        evaluate(&self.tree, self.root, &lookup).map_err(|(obstacle, _)| obstacle)
    }
}

impl Query for EzlQuery {
    fn value(&self, machine: &dyn Machine) -> Result<String, String> {
        let vm: &Vm = concrete(machine).ok_or("this is not an EZL program")?;
        self.evaluate(vm).map(|value| value.to_string()).map_err(|obstacle| match obstacle {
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

    fn holds(&self, machine: &dyn Machine) -> bool {
        concrete(machine).is_some_and(|vm| self.evaluate(vm).is_ok_and(Value::is_true))
    }
}
