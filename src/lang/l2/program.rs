//! Ties the rooms to the traits of `machine`.

use std::rc::Rc;

use super::check::{Axiom, L2Program, L2Query, Rule};
use super::run::{State, cell_id, location};
use super::syntax::{Expr, Operator, Type, Value};
use super::view::{self, View};
use crate::machine::{
    self, Arrangement, CellId, Depth, Describe, Explanation, Extent, Field, Footprint, Halt, Inference, Io,
    Listing, Machine, Mistake, Pane, PaneId, PaneKind, Program, Query, RuleId, Site, SiteId, Stack, Step,
    Styled, Summary, Traps, Variable, Write, concrete,
};
use crate::source::Diagnostic;

#[derive(Clone)]
struct L2Machine {
    program: Rc<L2Program>,
    state: State,
}

impl L2Machine {
    fn view(&self) -> View<'_> {
        View { program: &self.program, state: &self.state }
    }
}

impl Program for L2Program {
    fn start(self: Rc<Self>) -> Box<dyn Machine> {
        Box::new(L2Machine { state: State::initial(&self), program: self })
    }

    fn rules(&self) -> &[machine::Rule] {
        &self.rules
    }

    fn site_count(&self) -> usize {
        2 * self.code.instructions.len()
    }

    fn site(&self, id: SiteId) -> Option<Site<'_>> {
        let (redex, rule) = self.redex_at(id)?;
        Some(Site { rule: rule.id(), span: self.span_of(redex), statement: redex.statement, procedure: None })
    }

    /// A step uses every rule of its derivation.
    fn may_apply(&self, rule: RuleId, site: SiteId) -> bool {
        self.redex_at(site).is_some_and(|(redex, axiom)| {
            self.code.places[redex.place].outer_rules.with(axiom).contains(rule)
                || matches!(redex.axiom, Axiom::Op(operator, ..) if Rule::operator_of(rule) == Some(operator))
        })
    }

    fn variable_names(&self) -> Vec<&str> {
        L2Program::variable_names(self)
    }

    fn query(&self, text: &str) -> Result<Box<dyn Query>, Diagnostic> {
        Ok(Box::new(L2Query::new(self, text)?))
    }

    fn listing(&self, listing: Listing) -> Option<Styled> {
        view::listing(self, listing)
    }

    fn panes(&self) -> &'static [PaneKind] {
        &view::KINDS
    }

    fn arrangement(&self) -> Arrangement {
        view::ARRANGEMENT
    }
}

impl Machine for L2Machine {
    fn run(&mut self, until: Step, traps: &Traps, io: &mut Io) -> Result<Vec<Write>, Halt> {
        let outcome = self.state.advance(&self.program, until, traps, io);
        outcome.map_err(|fault| self.view().halt(fault, io.input))
    }

    fn program(&self) -> &dyn Program {
        &*self.program
    }

    fn step(&self) -> Step {
        self.state.step
    }

    fn site(&self) -> Option<SiteId> {
        self.state.site(&self.program)
    }

    fn depth(&self) -> Depth {
        Depth(0)
    }

    fn fork(&mut self) -> Box<dyn Machine> {
        let State { computed, bound, store, outermost, .. } = &mut self.state;
        [computed, bound, store].into_iter().for_each(Stack::freeze);
        outermost.freeze();
        Box::new(self.clone())
    }

    fn footprint(&self) -> Footprint {
        let State { computed, bound, store, outermost, .. } = &self.state;
        computed.footprint() + bound.footprint() + store.footprint() + outermost.footprint()
    }
}

impl Describe for L2Machine {
    fn pane<'a>(&'a self, id: PaneId, extent: Extent, before: Option<&'a dyn Machine>) -> Pane<'a> {
        self.view().pane_rows(id, extent, before.and_then(concrete).map(Self::view))
    }

    fn fields(&self) -> Vec<Field> {
        self.view().fields()
    }

    fn explain(&self) -> Explanation {
        self.view().explain()
    }

    fn summary(&self) -> Summary {
        self.view().summary()
    }

    fn derivation(&self) -> Vec<Inference> {
        self.view().derivation()
    }

    fn mistakes(&self) -> Vec<Mistake> {
        self.view().mistakes()
    }
}

impl Query for L2Query {
    fn value(&self, machine: &dyn Machine) -> Result<String, String> {
        let machine: &L2Machine = concrete(machine).ok_or("this is not an L2 program")?;
        let value = machine.state.evaluate(&machine.program, self, self.root, None);
        value.map(|value| value.to_string()).map_err(|why| machine.view().refusal(self, why))
    }

    fn is_condition(&self) -> bool {
        self.result.is_none_or(|it| it == Type::BOOL)
            && !matches!(self.tree[self.root], Expr::Binary(Operator::Arithmetic(_), ..))
    }

    fn holds(&self, machine: &dyn Machine, watched: Option<&Variable>) -> bool {
        concrete::<L2Machine>(machine).is_some_and(|it| {
            it.state.evaluate(&it.program, self, self.root, watched) == Ok(Value::Bool(true))
        })
    }

    fn cell(&self, machine: &dyn Machine) -> Option<CellId> {
        let L2Machine { program, state } = concrete(machine)?;
        location(&state.evaluate(program, self, self.root, None).ok()?).ok().map(cell_id)
    }

    /// There are no calls, so the next cell that a name stands for is the right one.
    fn awaits_declaration(&self, _: &dyn Machine) -> bool {
        false
    }
}
