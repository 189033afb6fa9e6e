//! Which variables can live in registers, and which other names never stand for a cell.

use std::collections::HashSet;

use crate::lang::common::Name;
use crate::lang::pi::check::{DeclarationId, OriginId, PiProgram, Role};
use crate::lang::pi::run::fast::Stops;
use crate::lang::pi::syntax::{Meaning, Term, TermId};

pub struct Homes {
    /// The variables that something reaches through their locations.
    shared: HashSet<DeclarationId>,
    /// The names that some call may take from a caller.
    inherited: HashSet<Name>,
    watched: Vec<OriginId>,
    shares_all: bool,
    /// The constants and parameters that may be bound to a location.
    aliases: HashSet<DeclarationId>,
    has_changed: bool,
}

impl Homes {
    pub fn new(program: &PiProgram, stops: &Stops) -> Self {
        Self {
            shared: HashSet::new(),
            inherited: HashSet::new(),
            watched: stops.watched.clone(),
            shares_all: stops.has_planted_pointer,
            aliases: aliases(program),
            has_changed: false,
        }
    }

    /// Translating finds out what is shared. Code is right only if it found nothing new.
    pub fn is_settled(&mut self) -> bool {
        !std::mem::take(&mut self.has_changed)
    }

    pub fn share(&mut self, variable: DeclarationId) {
        self.has_changed |= self.shared.insert(variable);
    }

    pub fn share_all_named(&mut self, program: &PiProgram, name: Name) {
        if self.inherited.insert(name) {
            for &(_, declaration) in &program.scopes.meanings[name.index()] {
                declaration.into_iter().for_each(|it| self.share(it));
            }
        }
    }

    /// Asked once for each variable, where it is declared.
    pub fn is_private(&mut self, variable: DeclarationId, origin: OriginId) -> bool {
        if self.watched.contains(&origin) {
            self.share(variable);
        }
        self.holds_value(variable, Role::Variable)
    }

    /// Whether the name's register holds its value, and not a binding that may be a location.
    pub fn holds_value(&self, declaration: DeclarationId, role: Role) -> bool {
        let bound = if role == Role::Variable { &self.shared } else { &self.aliases };
        !self.shares_all && !role.is_procedure() && !bound.contains(&declaration)
    }
}

fn aliases(program: &PiProgram) -> HashSet<DeclarationId> {
    let PiProgram { terms, scopes, .. } = program;
    let bound_values = terms.iter().flat_map(|(_, term)| match term {
        Term::Call(_, arguments) | Term::Apply(_, arguments) => &arguments[..],
        Term::Bind(_, value) => std::slice::from_ref(value),
        _ => &[],
    });
    let is_address = |term: &Term| matches!(term, Term::DeRef(_));
    // Reading a name follows its location, so one that is only ever bound never becomes a value.
    let are_values = bound_values.filter(|&&it| is_address(&terms[it])).count()
        < terms.iter().filter(|(_, term)| is_address(term)).count();
    let may_be_location = |id: TermId| match terms[id] {
        Term::DeRef(_) => true,
        Term::Id(_) | Term::ValRef(_) | Term::Apply(..) => are_values,
        Term::Binary(operator, ..) => are_values && matches!(operator.meaning(), Meaning::Index),
        _ => false,
    };

    let mut aliases = HashSet::new();
    let mut by_reference = HashSet::new();
    for (id, term) in terms.iter() {
        match *term {
            Term::Bind(_, value) if may_be_location(value) => aliases.extend(scopes.facts(id).declaration),
            Term::Call(callee, ref arguments) | Term::Apply(callee, ref arguments) => {
                let positions = (0..arguments.len()).filter(|&position| may_be_location(arguments[position]));
                by_reference.extend(positions.map(|position| (callee.name, position as u32)));
            }
            _ => {}
        }
    }
    let parameters = scopes.declarations.iter().filter(|(_, it)| it.role == Role::Parameter);
    for (id, parameter) in parameters {
        let procedure = parameter.procedure.and_then(|abs| scopes.facts(abs).declaration);
        let name = procedure.map(|it| scopes.declarations[it].ident.name);
        if name.is_none_or(|name| by_reference.contains(&(name, parameter.offset))) {
            aliases.insert(id);
        }
    }
    aliases
}
