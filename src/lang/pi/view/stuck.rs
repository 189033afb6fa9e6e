//! Says why no rule applies: what was found, what was needed, and what to try.

use super::View;
use crate::lang::common::{Ident, faults};
use crate::lang::pi::check::{Control, Declaration, Role, Rule, not_in_scope};
use crate::lang::pi::run::{Evaluation, Fault, Location, QueryFault, Value};
use crate::lang::pi::syntax::{Meaning, Operator, Term, TermId};
use crate::machine::{Halt, Room};
use crate::source::Diagnostic;
use crate::source::wording::counted;

fn needs(operator: Operator) -> String {
    let operands = match operator.meaning() {
        Meaning::And | Meaning::Or => "two booleans",
        Meaning::Index => "a list and an integer",
        Meaning::Concat => "a list and an element",
        Meaning::Append => "two lists",
        _ if operator == Operator::Eq => "two integers, two booleans, two locations or two lists",
        _ => "two integers",
    };
    format!("{} needs {operands}", Rule::of_operator(operator).name())
}

fn dangling(name: &str, location: Location) -> String {
    format!("`{name}` leads to Loc({}), whose block has ended", location.number)
}

impl<'a> View<'a> {
    #[cold]
    pub fn halt(self, fault: Fault) -> Halt {
        let Some(&top) = self.state.control.peek(0) else { return Halt::Finished };
        let (id, terms) = (top.term(), &self.program.terms);
        let span = terms.span(id);
        let diagnostic = match (fault, &terms[id]) {
            (Fault::Arithmetic(error), &Term::Binary(_, _, right)) => {
                return faults::arithmetic(error, span, terms.span(right));
            }
            (Fault::TooManyCells, _) => return faults::too_many_cells(span),
            (Fault::TooManyCalls, Term::Call(w, _) | Term::Apply(w, _)) => {
                let callers =
                    self.state.env.frames().map(|frame| self.program.name_of(frame.callee.declaration));
                return faults::too_many_calls(span, &terms.names[w.name], callers);
            }
            (Fault::NoResult, _) => self.no_result(top),
            (Fault::NotAList | Fault::NotAnIndex | Fault::OutOfRange, _) => self.list_fault(id, fault),
            (_, &Term::Binary(operator, left, right)) => self.wrong_operands(id, operator, [left, right]),
            (_, &(Term::Not(x) | Term::Loop(x, _) | Term::Cond(x, ..))) => self.not_a_boolean(top, x),
            (_, term) => match term.used_name() {
                Some(w) => self.misused_name(id, w, fault),
                None => Diagnostic::error(span, "no rule applies here"),
            },
        };
        Halt::Stuck(Box::new(diagnostic))
    }

    pub fn query_error(self, evaluation: Evaluation, QueryFault { fault, term }: QueryFault) -> String {
        let query = evaluation.query;
        let term = &query.terms[term];
        let name = term.used_name().map_or("", |w| &query.terms.names[w.name]);
        match (fault, term) {
            (Fault::Undeclared, _) => {
                let scopes = &self.program.scopes;
                let names: Vec<_> = if self.state.is_final() {
                    self.state
                        .store
                        .outermost(scopes)
                        .iter()
                        .filter_map(|it| self.variable_of(it.location))
                        .collect()
                } else {
                    self.state
                        .env
                        .entries(scopes, evaluation.env)
                        .iter()
                        .map(|it| self.program.name_of(it.declaration))
                        .collect()
                };
                faults::not_in_scope(name, &names)
            }
            (Fault::WrongOperands, &Term::Binary(op, ..)) => needs(op),
            (Fault::OutOfRange, &Term::Binary(_, list, index))
                if let (Ok(list), Ok(index)) = (evaluation.value(list), evaluation.value(index)) =>
            {
                self.out_of_range(&list, &index)
            }
            (Fault::NotAList, _) => "only a list has elements and a length".to_owned(),
            (Fault::NotAnIndex, _) => "an index must be an integer".to_owned(),
            (Fault::NotABoolean, _) => "`not` needs a boolean".to_owned(),
            (Fault::Arithmetic(error), _) => error.to_string(),
            (Fault::NotAVariable, _) => format!("`{name}` is not a variable, so it has no address"),
            (Fault::NotAPointer, _) => format!("`{name}` holds no location"),
            (Fault::Dangling(location), _) => dangling(name, location),
            (Fault::ProcedureAsValue, _) => format!("`{name}` is a procedure, not a value"),
            _ => "this has no value".to_owned(),
        }
    }

    /// Such as "the boolean True".
    pub fn described(self, value: Option<&Value>) -> String {
        value.map_or_else(String::new, |it| format!("the {} {}", kind_of(it), self.show(it, Room::Line(40))))
    }

    fn wrong_operands(self, id: TermId, operator: Operator, operands: [TermId; 2]) -> Diagnostic {
        let values = [self.state.values.peek(1), self.state.values.peek(0)];
        let [left, right] = values.map(|value| self.described(value));
        let terms = &self.program.terms;
        let message = format!("{}, but found {left} and {right}", needs(operator));
        let is_chained = matches!(terms[operands[0]], Term::Binary(inner, ..)
            if matches!((inner.meaning(), operator.meaning()), (Meaning::Comparison(_), Meaning::Comparison(_))));
        let hint = match values {
            [Some(Value::Loc(_)), _] | [_, Some(Value::Loc(_))] => {
                "write `*p` for the value that a pointer `p` points to"
            }
            [Some(Value::List(_)), Some(Value::List(_))] if operator == Operator::Sum => {
                "join two lists with `++`"
            }
            [Some(Value::List(_)), _] if operator == Operator::Append => "add one element with `<<`",
            [Some(Value::List(_)), _] | [_, Some(Value::List(_))] => {
                "take an element with `l[i]`, or the length with `len(l)`"
            }
            _ if matches!(operator, Operator::Concat | Operator::Append) => "start from a list, such as `[]`",
            _ if is_chained => "comparisons do not chain: write `a < b and b < c`",
            _ if matches!(operator, Operator::And | Operator::Or) => {
                "compare an integer to get a boolean, as in `x != 0`"
            }
            _ => "booleans and integers never stand for one another; choose a number with `if`",
        };
        Diagnostic::error(terms.span(id), message).hint(hint)
    }

    fn no_result(self, ending: Control) -> Diagnostic {
        let terms = &self.program.terms;
        let procedure = self.program.scopes.facts(ending.term()).declaration;
        let name = procedure.map_or("", |it| self.program.name_of(it));
        let error =
            Diagnostic::error(ending.span(terms), format!("`{name}` has come to its end without a result"))
                .hint("give every path through it a `return`, or call it as a command");
        match self.state.env.frames().next() {
            Some(frame) => error.related(terms.span(frame.call), "its result is needed here"),
            None => error,
        }
    }

    fn not_a_boolean(self, top: Control, operand: TermId) -> Diagnostic {
        let opcode = top.rule(&self.program.terms).map_or("", |rule| rule.name());
        let message =
            format!("{opcode} needs a boolean, but found {}", self.described(self.state.values.peek(0)));
        Diagnostic::error(self.program.terms.span(operand), message)
            .hint("compare it to get a boolean, as in `x != 0`")
    }

    fn misused_name(self, id: TermId, w: Ident, fault: Fault) -> Diagnostic {
        let (terms, scopes) = (&self.program.terms, &self.program.scopes);
        let Ok(binding) = self.state.env.binding_for(scopes, id, w.name) else {
            return not_in_scope(terms, scopes, id, w);
        };
        let (name, declaration) = (&terms.names[w.name], &scopes.declarations[binding.declaration]);
        let bound = self.state.env.value(binding).ok();
        let error = |message: String| Diagnostic::error(terms.span(id), message);
        let role = role_name(declaration.role);
        let diagnostic = match (fault, &terms[id]) {
            (Fault::Dangling(location), _) => return self.freed(error(dangling(name, location)), location),
            (Fault::NotAVariable, Term::Assign(..)) => {
                error(format!("cannot assign to `{name}`: it is a {role}"))
                    .hint(how_to_vary(name, declaration))
            }
            (Fault::NotAVariable, Term::AssignIndex(..)) => {
                let hint = match declaration.role {
                    Role::Parameter => format!(
                        "a list is passed as a copy: to change the caller's, pass it as `&{name}`; to change a copy, declare `var copy = {name}`"
                    ),
                    _ => how_to_vary(name, declaration),
                };
                error(format!("cannot assign to an element of `{name}`: it is a {role}")).hint(hint)
            }
            (Fault::NotAVariable, _) => {
                error(format!("`{name}` has no address: it is a {role}")).hint(how_to_vary(name, declaration))
            }
            (Fault::NotAPointer, _) => self.not_a_pointer(id, name, declaration, bound),
            (Fault::WrongArgumentCount, Term::Call(_, arguments) | Term::Apply(_, arguments)) => {
                let formals = bound.map_or(&[][..], |procedure| self.formals(procedure));
                let (takes, given) = (counted(formals.len(), "argument"), arguments.len());
                error(format!("`{name}` takes {takes}, but this call gives it {given}"))
            }
            (Fault::ProcedureAsValue, _) => error(format!("`{name}` is a procedure, not a value"))
                .hint(format!("a procedure can only be called, as in `{name}(…)`")),
            _ if scopes.is_imp0 => {
                return error(format!("cannot call `{name}`: no procedure of that name is declared"))
                    .hint(format!("declare it first: `let fn {name}(…) = … in …`"));
            }
            _ => error(format!("cannot call `{name}`: it is a {role}, not a procedure")),
        };
        if scopes.is_imp0 || declaration.ident.span.is_empty() {
            return diagnostic;
        }
        diagnostic.related(declaration.ident.span, format!("`{name}` is declared here"))
    }

    fn not_a_pointer(
        self,
        id: TermId,
        name: &str,
        declaration: &Declaration,
        bound: Option<&Value>,
    ) -> Diagnostic {
        let held = self.described(bound.map(|binding| self.state.store.read(binding).unwrap_or(binding)));
        let hint = match (declaration.role, bound) {
            (Role::Variable, _) => format!("make it point somewhere first: `{name} := &other`"),
            (_, Some(Value::Loc(_))) => {
                format!("`{name}` is already another name for that variable: write it without `*`")
            }
            _ => "only a variable can hold a pointer: `var p = &x`".to_owned(),
        };
        let message = format!("`*{name}` needs `{name}` to hold a location, but it holds {held}");
        Diagnostic::error(self.program.terms.span(id), message).hint(hint)
    }

    fn freed(self, error: Diagnostic, location: Location) -> Diagnostic {
        let origin = &self.program.scopes.origins[location.origin];
        let made_at = origin.variable.map_or(origin.span, |variable| variable.span);
        let error = error.related(made_at, format!("Loc({}) was allocated here", location.number));
        let error = match origin.freed_at {
            Some(end) => error.related(end, "and freed when its block ended here"),
            None => error,
        };
        error.hint("declare that variable in a block that lasts as long as the pointer")
    }
}

pub fn kind_of(value: &Value) -> &'static str {
    match value {
        Value::Small(_) | Value::Big(_) => "integer",
        Value::Bool(_) => "boolean",
        Value::Loc(_) => "location",
        Value::List(_) => "list",
        _ => "procedure",
    }
}

pub fn role_name(role: Role) -> &'static str {
    match role {
        Role::Variable => "variable",
        Role::Constant => "constant",
        Role::Parameter => "parameter",
        Role::Procedure | Role::RecursiveProcedure => "procedure",
    }
}

fn how_to_vary(name: &str, declaration: &Declaration) -> String {
    match declaration.role {
        Role::Parameter => format!("copy it with `let var copy = {name} in …`, or pass the argument as `&x`"),
        Role::Constant => "declare it with `var` instead".to_owned(),
        _ => "only a name declared with `var` has a cell".to_owned(),
    }
}
