//! Finds the reads of a local that no assignment can have reached, by following the quadruples back.

use std::collections::{HashMap, HashSet, VecDeque};

use super::code::{Code, Layout, Pc, Quad};
use super::scopes::{Symbols, VariableId};
use crate::lang::ezl::syntax::{Dialect, Value};
use crate::source::Diagnostic;

/// The search may visit this many quadruples, and this many more for each that there is, so that it
/// is linear. A read that it has no time for is still caught when it runs.
const FREE_VISITS: usize = 1 << 20;
const VISITS_PER_QUADRUPLE: usize = 8;

/// Reports the first such read of each variable.
///
/// Beginners pass a variable with no value to a function that fills its own copy. In C that argument becomes 0.
pub fn reads_of_nothing(code: &mut Code, symbols: &Symbols, dialect: Dialect) -> Vec<Diagnostic> {
    let mut search = Search::new(code);
    let mut reported = HashSet::new();
    let mut errors = Vec::new();
    let mut idle_arguments = Vec::new();
    for pc in code.pcs() {
        let Some(id) = code.quad(pc).read() else { continue };
        let variable = &symbols.variables[id];
        let is_suspect = variable.may_be_unset && !variable.is_object() && search.is_reachable[pc.index()];
        if !is_suspect || reported.contains(&id) || search.may_be_assigned(id, pc) {
            continue;
        }
        let (name, span) = (&variable.name, code.origin(pc).span);
        if let Some(&parameter) = code.arguments.get(&pc).filter(|_| dialect == Dialect::C)
            && !search.may_be_used(parameter, symbols)
        {
            idle_arguments.push((pc, Value::new(variable.scalar(), 0)));
            let message =
                format!("`{name}` has no value yet, and the function never uses the one that it is given");
            errors.push(
                Diagnostic::warning(span, message)
                    .hint(format!("the function gets 0, and cannot change this `{name}`")),
            );
            continue;
        }
        reported.insert(id);
        let message = format!("`{name}` is read here, but nothing can have been assigned to it yet");
        let hint = match variable.of.pointee() {
            Some(element) if element.is_character() => {
                format!("a pointer has no room of its own; for a string, declare `char {name}[100];`")
            }
            Some(_) => "point it at a variable with `&`, or at a block from `malloc`".to_owned(),
            None => format!("give it a value first: `{} {name} = 0;`", symbols.type_name(&variable.of)),
        };
        let error = Diagnostic::error(span, message).related(variable.span, "it is declared here");
        errors.push(dialect.soften(error.hint(hint)));
    }
    for (pc, zero) in idle_arguments {
        code.quads[pc.index()] = Quad::Push(zero);
    }
    errors
}

struct Search<'a> {
    code: &'a Code,
    is_reachable: Vec<bool>,
    /// The jumps that can happen, by where they lead.
    jumps: HashMap<Pc, Vec<Pc>>,
    /// By quadruple: the read whose search last came to it.
    visited_for: Vec<Pc>,
    /// By quadruple: it is a read that an assignment may reach.
    is_cleared: Vec<bool>,
    visits_left: usize,
}

impl<'a> Search<'a> {
    fn new(code: &'a Code) -> Self {
        let count = code.quads.len();
        let mut is_reachable = vec![false; count];
        let mut jumps: HashMap<_, Vec<_>> = HashMap::new();
        let mut pending: Vec<_> = code.procedures.values().map(|it| it.code.start).collect();
        while let Some(pc) = pending.pop() {
            if pc.index() >= count || std::mem::replace(&mut is_reachable[pc.index()], true) {
                continue;
            }
            if let Some(label) = code.quad(pc).target() {
                jumps.entry(code.labels[label].at).or_default().push(pc);
                pending.push(code.labels[label].at);
            }
            if code.quad(pc).falls_through() {
                pending.push(pc.next());
            }
        }
        let visits_left = FREE_VISITS + VISITS_PER_QUADRUPLE * count;
        Self {
            code,
            is_reachable,
            jumps,
            visited_for: vec![Pc::NEVER; count],
            is_cleared: vec![false; count],
            visits_left,
        }
    }

    fn may_be_assigned(&mut self, variable: VariableId, read: Pc) -> bool {
        let layout = &self.code.layouts[variable];
        let mut pending = VecDeque::from([read]);
        while let Some(pc) = pending.pop_front() {
            for earlier in self.ways_to(pc, layout) {
                let quad = self.code.quad(earlier);
                let is_assigned = quad.written() == Some(variable)
                    || (quad.read() == Some(variable) && self.is_cleared[earlier.index()]);
                if is_assigned || self.visits_left == 0 {
                    self.is_cleared[read.index()] = true;
                    return true;
                }
                self.visits_left -= 1;
                if std::mem::replace(&mut self.visited_for[earlier.index()], read) != read {
                    pending.push_back(earlier);
                }
            }
        }
        false
    }

    /// Whether its function may read a parameter before it assigns to it.
    fn may_be_used(&mut self, parameter: VariableId, symbols: &Symbols) -> bool {
        let code = self.code;
        let variable = &symbols.variables[parameter];
        let procedure = variable.owner.and_then(|it| code.procedures.get(it));
        let Some(procedure) = procedure.filter(|_| !variable.is_object()) else { return true };
        let mut visited = HashSet::new();
        let mut pending = vec![procedure.body];
        while let Some(pc) = pending.pop() {
            let quad = code.quad(pc);
            if quad.read() == Some(parameter) || self.visits_left == 0 {
                return true;
            }
            self.visits_left -= 1;
            if visited.insert(pc) && !matches!(quad, Quad::Write(it) if it == parameter) {
                pending.extend(quad.target().map(|label| code.labels[label].at));
                pending.extend(quad.falls_through().then_some(pc.next()));
            }
        }
        false
    }

    /// The quadruples that can come just before `pc` with the same variable in being.
    fn ways_to(&self, pc: Pc, layout: &Layout) -> Vec<Pc> {
        let code = self.code;
        let renews = |jump: Quad| {
            let round = jump.target().and_then(|label| code.labels[label].round);
            round.zip(layout.flag).is_some_and(|(round, flag)| code.rounds[round].flags.contains(&flag))
        };
        let jumps = self.jumps.get(&pc).into_iter().flatten().copied().filter(|&it| !renews(code.quad(it)));
        let above =
            pc.0.checked_sub(1)
                .map(Pc)
                .filter(|&it| self.is_reachable[it.index()] && code.quad(it).falls_through());
        above.into_iter().chain(jumps).filter(|&it| it >= layout.declared_from).collect()
    }
}
