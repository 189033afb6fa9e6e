//! Statements, declarations and functions.

use super::Checker;
use crate::lang::common::deep;
use crate::lang::ezl::check::code::Pc;
use crate::lang::ezl::check::scopes::{self, Role, Symbol};
use crate::lang::ezl::syntax::tree::{DeclaratorId, ExprId, Function, Statement, StatementId};
use crate::lang::ezl::syntax::value::Type;
use crate::source::{Diagnostic, Span};

impl Checker<'_> {
    pub(super) fn item(&mut self, id: StatementId) {
        let node = &self.tree.statements[id];
        let message = match node.statement {
            Statement::Function(ref function) => return self.function(function),
            Statement::Declare(_) | Statement::Empty => return self.statement(id),
            _ if self.tree.has_extra_brace => return,
            Statement::Block(_) => "a block cannot stand at global scope",
            Statement::Return(_) => "`return` is outside any function",
            _ => "a statement cannot stand at global scope",
        };
        self.report(
            Diagnostic::error(node.keyword, message).hint("put it in a function, such as `int main() { … }`"),
        );
    }

    fn function(&mut self, function: &Function) {
        let header = &self.tree.declarators[function.header];
        let name = &self.tree.names[header.ident.name];
        let id = self.symbols.functions.alloc(scopes::Function {
            name: name.to_owned(),
            span: header.ident.span,
            result: header.declared,
            variables: Vec::new(),
            parameter_count: function.parameters.len(),
            is_called: false,
            code: Pc(0)..Pc(0),
        });
        self.declare(header.ident, Symbol::Function(id));
        self.symbols.declared.insert(function.header, Symbol::Function(id));
        if name == "main" {
            self.symbols.main = Some(id);
            let is_sound = |&parameter: &DeclaratorId| self.tree.declarators[parameter].declared.is_some();
            if !function.parameters.is_empty() && function.parameters.iter().all(is_sound) {
                self.report(Diagnostic::error(header.ident.span, "`main` takes no parameters"));
            }
        }
        let outer =
            (self.function.replace(id), std::mem::take(&mut self.loops), std::mem::take(&mut self.switches));
        self.scoped(|checker| {
            function.parameters.iter().for_each(|&parameter| checker.variable(parameter, true));
            function.body.iter().for_each(|&statement| checker.statement(statement));
        });
        (self.function, self.loops, self.switches) = outer;
    }

    fn variable(&mut self, declarator_id: DeclaratorId, is_parameter: bool) {
        let declarator = &self.tree.declarators[declarator_id];
        let (ident, name) = (declarator.ident, &self.tree.names[declarator.ident.name]);
        let declared = match declarator.declared {
            Some(Type::Void) => self.report(Diagnostic::error(
                ident.span,
                format!("`{name}` cannot be `void`: only a result can"),
            )),
            Some(_) if declarator.is_constant && !is_parameter && declarator.initial.is_none() => self
                .report(
                    Diagnostic::error(ident.span, format!("the constant `{name}` has no value"))
                        .hint(format!("give it one: `{name} = …`")),
                ),
            declared => declared,
        };
        let id = self.declare_variable(
            ident,
            declared,
            if is_parameter { Role::Parameter } else { Role::Variable },
        );
        self.symbols.declared.insert(declarator_id, Symbol::Variable(id));
        let variable = &mut self.symbols.variables[id];
        variable.is_constant = declarator.is_constant;
        variable.may_be_unset = variable.owner.is_some() && !is_parameter && declarator.initial.is_none();
        let Some(initial) = declarator.initial else { return };
        if declared.is_none() {
            return self.excuse(initial);
        }
        self.initialising = Some(id);
        let found = self.value(initial);
        self.initialising = None;
        self.initialised.push(id);
        if declarator.is_constant {
            let value = self.constant(initial).ok().filter(|_| declared != Some(Type::Float));
            let variable = &mut self.symbols.variables[id];
            variable.constant = value.map(|value| value.convert(variable.value_type()));
            variable.declared = found.and(declared);
        }
    }

    pub(super) fn statement(&mut self, id: StatementId) {
        let node = &self.tree.statements[id];
        let misplaced = |message: &str| Diagnostic::error(node.keyword, message);
        deep(|| match node.statement {
            Statement::Empty => {}
            Statement::Expr(expr) => self.effect(expr),
            Statement::Declare(ref declarators) => {
                declarators.iter().for_each(|&it| self.variable(it, false))
            }
            Statement::Function(ref function) => {
                let name = self.tree.declarators[function.header].ident.span;
                self.report(
                    Diagnostic::error(name, "a function cannot be defined inside another")
                        .hint("move it to global scope"),
                );
                self.function(function);
            }
            Statement::Block(_) => self.branch(id),
            Statement::If(condition, then, otherwise) => {
                self.value(condition);
                std::iter::once(then).chain(otherwise).for_each(|branch| self.branch(branch));
            }
            Statement::For { start, condition, step, body } => self.scoped(|checker| {
                start.into_iter().for_each(|start| checker.statement(start));
                condition.into_iter().for_each(|condition| _ = checker.value(condition));
                step.into_iter().for_each(|step| checker.effect(step));
                checker.loop_body(body);
            }),
            Statement::Do(body, condition) => {
                self.scoped(|checker| checker.loop_body(body));
                self.value(condition);
            }
            Statement::Switch(subject, body) => self.switch(id, subject, body),
            Statement::Label(value, labelled) => {
                self.label(id, value);
                self.statement(labelled);
            }
            Statement::Break if self.loops == 0 && self.switches.is_empty() => {
                self.report(misplaced("`break` is outside any loop or `switch`"));
            }
            Statement::Continue if self.loops == 0 => {
                _ = self.report(misplaced("`continue` is outside any loop"))
            }
            Statement::Break | Statement::Continue => {}
            Statement::Return(value) => self.return_statement(node.keyword, value),
        });
    }

    /// A scope of its own, with or without braces.
    pub(super) fn branch(&mut self, id: StatementId) {
        self.scoped(|checker| checker.in_this_scope(id));
    }

    /// As in C++, the body shares its scope with what a `for` declares.
    fn loop_body(&mut self, id: StatementId) {
        self.loops += 1;
        self.in_this_scope(id);
        self.loops -= 1;
    }

    fn in_this_scope(&mut self, id: StatementId) {
        match &self.tree.statements[id].statement {
            Statement::Block(statements) => {
                statements.iter().for_each(|&statement| self.statement(statement))
            }
            _ => self.statement(id),
        }
    }

    fn return_statement(&mut self, keyword: Span, value: Option<ExprId>) {
        let found = value.map_or(Some(Type::Void), |value| self.expression(value));
        let Some(function) = self.function.map(|id| &self.symbols.functions[id]) else { return };
        let message = match (&function.name, function.result, found) {
            (_, None, _) | (_, _, None) | (_, Some(Type::Void), Some(Type::Void)) => return,
            (name, Some(Type::Void), _) => format!("`{name}` is `void`, so it cannot return a value"),
            (name, Some(result), Some(Type::Void)) => {
                let given = if value.is_some() { "this call has no value" } else { "this returns nothing" };
                format!("`{name}` must return a value of type `{result}`, but {given}")
            }
            _ => return,
        };
        let error = Diagnostic::error(keyword, message)
            .related(function.span, format!("`{}` is declared here", function.name));
        self.report(error);
    }
}
