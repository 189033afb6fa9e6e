//! Operands whose order C leaves open. Where it matters, they are taken in gcc's.

use std::collections::{HashMap, HashSet};

use crate::lang::common::{id_at, index_of};
use crate::lang::ezl::check::scopes::{FunctionId, VariableId};
use crate::lang::ezl::check::typed::{Node, TermId};
use crate::lang::ezl::check::typing::{Access, Checker};
use crate::lang::ezl::syntax::Scalar;
use crate::lang::ezl::syntax::tree::ExprId;
use crate::source::{Diagnostic, Span};

/// Longer expressions are not searched for a variable that is changed and used in one.
const MOST_ACCESSES_COMPARED: usize = 64;
const MOST_TERMS_SEARCHED: usize = 256;
/// Each takes a search of the call graph, so this keeps checking linear.
const MOST_VARIABLES_TRACED: usize = 256;

/// Which calls can change which static variables.
#[derive(Default)]
pub struct CallGraph {
    pub writers: HashMap<VariableId, Vec<FunctionId>>,
    /// Naming a function counts as calling it.
    pub callers: HashMap<FunctionId, Vec<FunctionId>>,
    /// The operations whose right operand has effects.
    pub operations: Vec<TermId>,
}

impl CallGraph {
    fn changers_of(&self, variable: VariableId) -> HashSet<FunctionId> {
        let mut changers = HashSet::new();
        let mut pending = self.writers.get(&variable).cloned().unwrap_or_default();
        while let Some(function) = pending.pop() {
            if changers.insert(function) {
                pending.extend(self.callers.get(&function).into_iter().flatten());
            }
        }
        changers
    }
}

impl Access {
    fn clashes_with(&self, other: &Access) -> bool {
        self.variable == other.variable && (self.is_write || other.is_write)
    }
}

impl Checker<'_> {
    /// In `total + next()` gcc reads `total` last. It can be told only at the end of the file whether that matters.
    pub fn order_around_calls(&mut self) {
        let graph = std::mem::take(&mut self.call_graph);
        let mut changers = HashMap::new();
        for &id in &graph.operations {
            let Node::Binary(operator, left, right) = self.term(id).node else { continue };
            let (Some(mirrored), &Node::Read(place)) = (operator.mirrored(), &self.term(left).node) else {
                continue;
            };
            let Node::Variable(variable) = self.term(place).node else { continue };
            if self.symbols.variables[variable].is_static && changers.len() < MOST_VARIABLES_TRACED {
                changers.entry(variable).or_insert_with(|| graph.changers_of(variable));
            }
            let is_it = |place| matches!(self.term(place).node, Node::Variable(it) if it == variable);
            let is_addressed = self.symbols.variables[variable].is_addressed;
            let mut inside =
                (index_of(left)..index_of(id)).take(MOST_TERMS_SEARCHED).map(|it| &self.term(id_at(it)).node);
            let is_changed = inside.clone().any(|node| match *node {
                Node::Function(callee) => changers.get(&variable).is_some_and(|it| it.contains(&callee)),
                Node::Address(place) => is_it(place),
                Node::Assign(place, _) | Node::Update(_, place, _) | Node::Increment(_, _, place) => {
                    is_it(place)
                }
                _ => false,
            });
            let takes_pointer = |node: &Node| matches!(node, Node::Call(_, all) if all.iter().any(|&it| self.term(it).of.pointee().is_some()));
            if is_changed || (is_addressed && inside.any(takes_pointer)) {
                self.typed.terms[id].node = Node::Binary(mirrored, right, left);
            }
            if is_changed {
                self.warn_of_open_order(variable, self.term(left).span);
            }
        }
    }

    fn warn_of_open_order(&mut self, variable: VariableId, span: Span) {
        let name = &self.symbols.variables[variable].name;
        let message =
            format!("`{name}` is changed and used in one expression, in an order that C leaves open");
        self.report(Diagnostic::warning(span, message).hint("change it in a statement of its own"));
    }

    /// Of two sides, whose accesses begin at `start` and at `middle`.
    pub fn warn_of_clash(&mut self, start: usize, middle: usize, span: Span) {
        let (Some(left), Some(right)) = (self.accesses.get(start..middle), self.accesses.get(middle..))
        else {
            return;
        };
        if !self.is_c() || left.len() + right.len() > MOST_ACCESSES_COMPARED {
            return;
        }
        if let Some(access) = left.iter().find(|it| right.iter().any(|other| it.clashes_with(other))) {
            self.warn_of_open_order(access.variable, span);
        }
    }

    /// Checks operands whose order C leaves open. If one changes a variable that another uses, they
    /// come back as gcc takes them: first the effects, and the variable itself last of all.
    pub fn operands(
        &mut self,
        written: &[ExprId],
        are_arguments: bool,
        mut check: impl FnMut(&mut Self, usize, ExprId) -> Option<TermId>,
    ) -> Option<(Vec<TermId>, Vec<TermId>)> {
        let mut bounds = vec![self.accesses.len()];
        let mut operands = Vec::new();
        for (index, &id) in written.iter().enumerate() {
            operands.push(check(self, index, id));
            bounds.push(self.accesses.len());
        }
        let mut operands: Vec<_> = operands.into_iter().collect::<Option<_>>()?;
        let all =
            self.accesses.get(bounds[0]..).filter(|it| self.is_c() && it.len() <= MOST_ACCESSES_COMPARED);
        if !all.is_some_and(|all| all.iter().any(|it| it.is_write)) {
            return Some((operands, Vec::new()));
        }
        let mut order: Vec<_> = (0..operands.len()).collect();
        if are_arguments {
            order.reverse();
        }
        let accesses = |index: usize| &self.accesses[bounds[index]..bounds[index + 1]];
        let mut clash = None;
        let mut is_reordered = false;
        for (position, &earlier) in order.iter().enumerate() {
            for later in order[position + 1..].iter().flat_map(|&it| accesses(it)) {
                if accesses(earlier).iter().any(|it| it.clashes_with(later)) {
                    clash = Some((later.variable, operands[earlier]));
                }
                is_reordered |= later.is_write
                    && self.plain_variable(operands[earlier], are_arguments) == Some(later.variable);
            }
        }
        if let Some((variable, operand)) = clash {
            self.warn_of_open_order(variable, self.term(operand).span);
        }
        let mut effects = Vec::new();
        for index in order.into_iter().filter(|_| is_reordered) {
            operands[index] = self.held(operands[index], are_arguments, &mut effects)?;
        }
        Some((operands, effects))
    }

    /// The variable that an operand is, if gcc keeps it out of memory and uses it unconverted.
    fn plain_variable(&self, id: TermId, is_argument: bool) -> Option<VariableId> {
        let Node::Read(place) = self.term(id).node else { return None };
        let place = match self.term(place).node {
            Node::Increment(_, _, target) | Node::Assign(target, _) | Node::Update(_, target, _) => target,
            _ => place,
        };
        let Node::Variable(id) = self.term(place).node else { return None };
        let variable = &self.symbols.variables[id];
        let is_promoted = variable.scalar().size() < Scalar::Int.size()
            || (is_argument && variable.scalar() == Scalar::Float);
        (!variable.is_static && !variable.is_object() && !variable.is_scanned && !is_promoted).then_some(id)
    }

    fn held(&mut self, operand: TermId, is_argument: bool, effects: &mut Vec<TermId>) -> Option<TermId> {
        let (of, span) = (self.type_of(operand), self.term(operand).span);
        let place = match self.plain_variable(operand, is_argument) {
            Some(variable) => {
                effects.extend(Some(operand).filter(|&it| self.term(it).has_effects));
                self.variable_term(variable, span)
            }
            None if of.scalar().is_none() => return Some(operand),
            None => {
                let temporary = self.temporary(of.clone(), span);
                let place = self.variable_term(temporary, span);
                effects.push(self.add(Node::Assign(place, operand), of, span));
                place
            }
        };
        self.decay(place)
    }

    pub fn after(&mut self, effects: Vec<TermId>, mut value: TermId) -> TermId {
        for effect in effects.into_iter().rev() {
            value = self.add(Node::Comma(effect, value), self.type_of(value), self.term(value).span);
        }
        value
    }
}
