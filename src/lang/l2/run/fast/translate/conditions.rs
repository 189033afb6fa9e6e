//! The conditions of breakpoints, compiled in. Where one holds or cannot be worked out, the fast
//! path ends, and the debugger decides.

use std::any::Any;

use super::Translator;
use super::actions::prefix_op;
use super::jumps::LabelId;
use crate::lang::l2::check::{L2Query, Meaning, Outcome, site_of};
use crate::lang::l2::run::fast::ops::{Op, Register, Source};
use crate::lang::l2::run::value::{Location, Word};
use crate::lang::l2::syntax::{BinderId, Expr, ExprId, Literal, Operator, Prefix};
use crate::machine::{Int, MAX_LIVE_CELLS};

/// In all the conditions of one instruction.
const MOST_NODES: usize = 128;

/// Whether it neither calls, chooses nor needs room in the heap.
fn is_plain(expr: &Expr) -> bool {
    match expr {
        Expr::Literal(literal) => word_of(literal).is_some(),
        Expr::Prefix(prefix, _) => *prefix != Prefix::Just,
        _ => matches!(expr, Expr::Var(_) | Expr::Binary(..)),
    }
}

fn word_of(literal: &Literal) -> Option<Word> {
    match *literal {
        Literal::Int(Int::Small(number)) => Word::small(number),
        Literal::Int(Int::Big(_)) => None,
        Literal::Bool(value) => Some(Word::boolean(value)),
        Literal::Unit => Some(Word::UNIT),
    }
}

impl<'a> Translator<'a> {
    /// Emits the test of the instruction's conditions. False if a trap may catch it whatever they are.
    pub(super) fn guard(&mut self) -> bool {
        let Some(conditions) = self.conditions() else { return false };
        for condition in conditions {
            let passed = self.new_label();
            self.skip_unless(condition, condition.root, passed);
            self.emit(Op::Leave);
            self.place_label(passed);
        }
        true
    }

    fn conditions(&self) -> Option<Vec<&'a L2Query>> {
        let mut conditions: Vec<&L2Query> = Vec::new();
        for site in [Outcome::Next, Outcome::Otherwise].map(|outcome| site_of(self.at, outcome)) {
            if !self.stops.sites.contains(site) {
                continue;
            }
            for condition in self.traps.conditions_at(site)? {
                let condition = (condition as &dyn Any).downcast_ref()?;
                let is_new = !conditions.iter().any(|&other| std::ptr::eq(other, condition));
                if is_new && !self.lacks_a_name(condition) {
                    conditions.push(condition);
                }
            }
        }
        let nodes = || conditions.iter().flat_map(|condition| condition.tree.nodes.values());
        (nodes().count() <= MOST_NODES && nodes().all(|node| is_plain(&node.expr))).then_some(conditions)
    }

    /// Whether it must look at a name that has no value here, so that it never holds.
    fn lacks_a_name(&self, query: &L2Query) -> bool {
        let mut pending = vec![query.root];
        while let Some(id) = pending.pop() {
            if let Expr::Var(ident) = query.tree[id]
                && matches!(query.meaning(self.program, ident.name), Meaning::Variable(_))
                && self.binder_of(query, id).is_none()
            {
                return true;
            }
            pending.extend(query.tree[id].operands());
        }
        false
    }

    fn binder_of(&self, query: &L2Query, id: ExprId) -> Option<BinderId> {
        let Expr::Var(ident) = query.tree[id] else { return None };
        let binder = self.program.binder_named(&query.tree.names[ident.name], self.place())?;
        let is_at_hand = self.program.home(binder, self.place().function).is_some();
        (is_at_hand || self.program.scopes.bindings[binder].outermost.is_some()).then_some(binder)
    }

    /// Jumps to `label` if that part of `query` is false.
    fn skip_unless(&mut self, query: &L2Query, id: ExprId, label: LabelId) {
        match query.tree[id] {
            Expr::Binary(Operator::And, left, right) => {
                self.skip_unless(query, left, label);
                self.skip_unless(query, right, label);
            }
            Expr::Binary(Operator::Or, left, right) => {
                let [is_false, is_true] = [(); 2].map(|()| self.new_label());
                self.skip_unless(query, left, is_false);
                self.jump(is_true);
                self.place_label(is_false);
                self.skip_unless(query, right, label);
                self.place_label(is_true);
            }
            Expr::Binary(Operator::Comparison(comparison), left, right) => {
                let (left, right) = (self.value(query, left), self.value(query, right));
                let op = self.jump_if(comparison.negated(), left, right, self.edge(label, 0));
                self.emit(op);
            }
            _ => {
                let value = self.value_in_register(query, id);
                self.emit(Op::IfFalse(value, self.edge(label, 0)));
            }
        }
    }

    fn value_in_register(&mut self, query: &L2Query, id: ExprId) -> Register {
        let value = self.value(query, id);
        self.in_register(value)
    }

    fn value(&mut self, query: &L2Query, id: ExprId) -> Source {
        let to = self.spare();
        let op = match query.tree[id] {
            Expr::Literal(ref literal) if let Some(word) = word_of(literal) => return Source::Constant(word),
            Expr::Var(ident) if let Meaning::Location(number) = query.meaning(self.program, ident.name) => {
                return Source::Constant(Location(number.min(MAX_LIVE_CELLS)).word());
            }
            Expr::Var(_) if let Some(binder) = self.binder_of(query, id) => {
                if let Some(home) = self.program.home(binder, self.place().function) {
                    return self.source(home);
                }
                let position = self.program.scopes.bindings[binder].outermost;
                position.map_or(Op::Leave, |position| Op::Outermost(to, position as u32))
            }
            Expr::Prefix(Prefix::Deref, location) => {
                let binder = self.binder_of(query, location);
                if let Some(cell) = binder.and_then(|binder| self.held_as(binder)) {
                    return Source::Register(cell.contents);
                }
                if !binder.is_some_and(|binder| self.cells.is_made(binder)) {
                    for cell in self.held.clone().iter() {
                        self.emit(Op::WriteBack(cell.registers));
                    }
                }
                Op::Load(to, self.value_in_register(query, location))
            }
            Expr::Prefix(prefix, operand) => prefix_op(prefix, to, self.value_in_register(query, operand)),
            Expr::Binary(operator, left, right) => {
                let (left, right) = (self.value(query, left), self.value(query, right));
                self.choose(operator, left, right).op(to)
            }
            _ => Op::Leave,
        };
        self.emit(op);
        Source::Register(to)
    }
}
