//! Expressions typed at the debugger's prompt.

use super::automaton::Automaton;
use super::program::PiProgram;
use super::term::{Meaning, Parsed, Sort, Term, TermId, Terms};
use super::value::{Fault, Value, address, operate, truth};
use super::{reader, stuck};
use crate::lang::common::{Ident, Name, deep, faults};
use crate::machine::{CellId, Machine, Program, Query, Room, Variable, concrete};
use crate::source::{Diagnostic, Span};

struct PiQuery {
    terms: Terms,
    root: TermId,
    /// For each of the query's names, the program's.
    names: Vec<Name>,
}

/// Takes the front end's syntax, or a term.
pub fn compile(program: &PiProgram, text: &str) -> Result<Box<dyn Query>, Diagnostic> {
    let as_term = match program.terms.names.find(text) {
        // A name in a `.pi` file may be any text.
        Some(_) => lone_name(text),
        None => reader::read(text),
    };
    let is_term = as_term.diagnostics.is_empty() && as_term.terms[as_term.root].sort() == Sort::Expression;
    let Parsed { terms, root, diagnostics } = if is_term { as_term } else { (program.read_expression)(text) };
    if let Some(error) = diagnostics.into_iter().find(Diagnostic::is_error) {
        return Err(error);
    }
    if terms.iter().any(|(_, term)| matches!(term, Term::Ref(_))) {
        return Err(Diagnostic::error(terms.span(root), "`Ref` would change the state"));
    }
    let in_program = |name| {
        let name = &terms.names[name];
        let declared =
            program.terms.names.find(name).filter(|&it| program.scopes.find_anywhere(it).is_some());
        declared.ok_or_else(|| faults::unknown_name(Span::default(), name, &program.variable_names()))
    };
    let names = terms.names.all().map(in_program).collect::<Result<_, _>>()?;
    Ok(Box::new(PiQuery { terms, root, names }))
}

fn lone_name(text: &str) -> Parsed {
    let mut terms = Terms::default();
    let ident = Ident { name: terms.names.intern(text), span: Span::default() };
    Parsed { root: terms.add(Term::Id(ident), ident.span), terms, diagnostics: Vec::new() }
}

impl PiQuery {
    /// E[w].
    fn bound(&self, automaton: &Automaton, w: Ident, watched: Option<&Variable>) -> Result<Value, Fault> {
        let Automaton { program, state } = automaton;
        if let Some(watched) = watched.filter(|it| it.name == self.terms.names[w.name]) {
            return state.store.numbered(watched.cell.serial).map(Value::Loc).ok_or(Fault::Undeclared);
        }
        let binding = state.env.lookup(&program.scopes, self.names[w.name.index()]);
        state.env.value(binding.ok_or(Fault::Undeclared)?).cloned()
    }

    /// A fault comes with the term that has it.
    fn evaluate(
        &self,
        automaton: &Automaton,
        id: TermId,
        watched: Option<&Variable>,
    ) -> Result<Value, (Fault, TermId)> {
        let state = &automaton.state;
        let bound = |w| self.bound(automaton, w, watched);
        let part = |id| deep(|| self.evaluate(automaton, id, watched));
        let value = match self.terms[id] {
            Term::Num(ref n) => Ok(Value::Int(n.clone())),
            Term::Boo(b) => Ok(Value::Bool(b)),
            Term::Id(w) => bound(w).and_then(|binding| state.store.read(&binding).cloned()),
            Term::DeRef(w) => bound(w).and_then(|binding| address(&binding)).map(Value::Loc),
            Term::ValRef(w) => bound(w).and_then(|binding| state.store.read_through(&binding).cloned()),
            Term::Binary(op, x1, x2) => operate(op, &part(x1)?, &part(x2)?),
            Term::Not(x) => truth(&part(x)?).map(|b| Value::Bool(!b)),
            _ => Err(Fault::WrongOperands),
        };
        value.map_err(|fault| (fault, id))
    }
}

impl Query for PiQuery {
    fn value(&self, machine: &dyn Machine) -> Result<String, String> {
        let automaton = concrete::<Automaton>(machine).ok_or("this is not a π program")?;
        let (fault, id) = match self.evaluate(automaton, self.root, None) {
            Ok(value) => return Ok(automaton.show(&value, Room::Unlimited).into_text()),
            Err(failure) => failure,
        };
        let name = self.terms[id].used_name().map_or("", |w| &self.terms.names[w.name]);
        Err(match (fault, &self.terms[id]) {
            (Fault::Undeclared, _) => automaton.not_in_scope(name),
            (Fault::WrongOperands, &Term::Binary(op, ..)) => stuck::needs(op),
            (Fault::NotABoolean, _) => "`not` needs a boolean".to_owned(),
            (Fault::Arithmetic(error), _) => error.to_string(),
            (Fault::NotAVariable, _) => format!("`{name}` is not a variable, so it has no address"),
            (Fault::NotAPointer, _) => format!("`{name}` holds no location"),
            (Fault::Dangling(location), _) => stuck::dangling(name, location),
            (Fault::ProcedureAsValue, _) => format!("`{name}` is a procedure, not a value"),
            _ => "this has no value".to_owned(),
        })
    }

    fn is_condition(&self) -> bool {
        match self.terms[self.root] {
            Term::Binary(op, ..) => !matches!(op.meaning(), Meaning::Arithmetic(_)),
            Term::Num(_) | Term::DeRef(_) => false,
            _ => true,
        }
    }

    fn holds(&self, machine: &dyn Machine, watched: Option<&Variable>) -> bool {
        concrete(machine).is_some_and(|it| self.evaluate(it, self.root, watched) == Ok(Value::Bool(true)))
    }

    fn cell(&self, machine: &dyn Machine) -> Option<CellId> {
        let Term::Id(w) = self.terms[self.root] else { return None };
        Some(address(&self.bound(concrete(machine)?, w, None).ok()?).ok()?.cell_id())
    }

    fn awaits_declaration(&self, machine: &dyn Machine) -> bool {
        let (Some(automaton), &Term::Id(w)) = (concrete::<Automaton>(machine), &self.terms[self.root]) else {
            return false;
        };
        automaton
            .program
            .scopes
            .is_declared_elsewhere_in_procedure(automaton.state.env.scope, self.names[w.name.index()])
    }
}
