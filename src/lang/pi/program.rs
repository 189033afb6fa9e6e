//! Ties the rooms to the traits that the debugger drives.

use std::rc::Rc;

use super::check::{Control, PiProgram, PiQuery};
use super::run::{Evaluation, State, Value, address};
use super::syntax::Term;
use super::view::{View, notation, panes};
use crate::machine::{
    Arrangement, Call, CellId, Depth, Describe, Explanation, Extent, Field, Footprint, Halt, Io, Listing,
    Machine, Mistake, Pane, PaneId, PaneKind, Program, Query, Room, Rule, Site, SiteId, Step, Styled,
    Summary, Traps, Variable, Write, concrete,
};
use crate::source::Diagnostic;

#[derive(Clone)]
struct PiMachine {
    program: Rc<PiProgram>,
    state: State,
}

impl PiMachine {
    fn view(&self) -> View<'_> {
        View { program: &self.program, state: &self.state }
    }

    fn evaluation<'a>(&'a self, query: &'a PiQuery) -> Evaluation<'a> {
        Evaluation { program: &self.program, state: &self.state, query, watched: None }
    }
}

impl Program for PiProgram {
    fn start(self: Rc<Self>) -> Box<dyn Machine> {
        Box::new(PiMachine { state: State::initial(&self), program: self })
    }

    fn rules(&self) -> &[Rule] {
        &self.rules
    }

    fn site_count(&self) -> usize {
        self.terms.len() * Control::SITES_PER_TERM
    }

    fn site(&self, id: SiteId) -> Option<Site<'_>> {
        let item = Control::at(id);
        let rule = item.rule(&self.terms)?.id();
        let span = item.span(&self.terms);
        let facts = self.scopes.facts(item.term());
        let begins_statement = facts.is_statement && matches!(item, Control::Term(_) | Control::Repeat(_));
        let procedure = facts.body_of.filter(|_| matches!(item, Control::Term(_)));
        let procedure = procedure.map(|name| &self.terms.names[name]);
        Some(Site { rule, span, statement: begins_statement.then_some(span), procedure })
    }

    fn variable_names(&self) -> Vec<&str> {
        self.variables()
    }

    fn query(&self, text: &str) -> Result<Box<dyn Query>, Diagnostic> {
        Ok(Box::new(PiQuery::new(self, text)?))
    }

    fn listing(&self, listing: Listing) -> Option<Styled> {
        match listing {
            Listing::Plain => Some(notation::term(&self.terms, self.root, Room::Unlimited)),
            Listing::Indented(width) => Some(notation::term(&self.terms, self.root, Room::Page(width))),
            Listing::Types | Listing::Symbols => None,
        }
    }

    fn panes(&self) -> &'static [PaneKind] {
        &panes::KINDS
    }

    fn arrangement(&self) -> Arrangement {
        panes::ARRANGEMENT
    }
}

impl Machine for PiMachine {
    fn run(&mut self, until: Step, traps: &Traps, io: &mut Io) -> Result<Vec<Write>, Halt> {
        self.state.advance(&self.program, until, traps, io).map_err(|fault| self.view().halt(fault))
    }

    fn program(&self) -> &dyn Program {
        &*self.program
    }

    fn step(&self) -> Step {
        self.state.step
    }

    fn site(&self) -> Option<SiteId> {
        self.state.site()
    }

    fn depth(&self) -> Depth {
        self.state.env.depth()
    }

    fn fork(&mut self) -> Box<dyn Machine> {
        self.state.freeze();
        Box::new(self.clone())
    }

    fn footprint(&self) -> Footprint {
        self.state.footprint()
    }
}

impl Describe for PiMachine {
    fn fields(&self) -> Vec<Field> {
        self.view().fields()
    }

    fn pane<'a>(&'a self, id: PaneId, _: Extent, before: Option<&'a dyn Machine>) -> Pane<'a> {
        self.view().pane(id, before.and_then(concrete).map(PiMachine::view))
    }

    fn explain(&self) -> Explanation {
        self.view().explanation()
    }

    fn call(&self, level: usize) -> Option<Call> {
        self.view().call(level)
    }

    fn call_count(&self) -> usize {
        self.depth().0
    }

    fn summary(&self) -> Summary {
        self.view().summary()
    }

    fn mistakes(&self) -> Vec<Mistake> {
        self.view().mistakes()
    }
}

impl Query for PiQuery {
    fn value(&self, machine: &dyn Machine) -> Result<String, String> {
        let machine: &PiMachine = concrete(machine).ok_or("this is not a π program")?;
        match machine.evaluation(self).value(self.root) {
            Ok(value) => Ok(machine.view().text(&value)),
            Err(fault) => Err(machine.view().query_error(self, fault)),
        }
    }

    fn is_condition(&self) -> bool {
        self.can_be_boolean()
    }

    fn holds(&self, machine: &dyn Machine, watched: Option<&Variable>) -> bool {
        let Some(machine) = concrete::<PiMachine>(machine) else { return false };
        matches!(Evaluation { watched, ..machine.evaluation(self) }.value(self.root), Ok(Value::Bool(true)))
    }

    fn cell(&self, machine: &dyn Machine) -> Option<CellId> {
        let Term::Id(w) = self.terms[self.root] else { return None };
        let binding = concrete::<PiMachine>(machine)?.evaluation(self).bound(w).ok()?;
        Some(address(&binding).ok()?.cell_id())
    }

    fn awaits_declaration(&self, machine: &dyn Machine) -> bool {
        let (Some(machine), &Term::Id(w)) = (concrete::<PiMachine>(machine), &self.terms[self.root]) else {
            return false;
        };
        machine.program.scopes.is_declared_elsewhere_in_procedure(machine.state.env.scope, self.in_program(w))
    }
}
