//! Ties the rooms to the traits that the debugger drives.

use std::any::Any;
use std::rc::Rc;

use super::check::{Control, PiProgram, PiQuery};
use super::run::{Evaluation, FastPath, Place, State, Value};
use super::syntax::Term;
use super::view::{View, inspect, kind_of, notation, panes};
use crate::machine::{
    Arrangement, Call, CellId, Definition, Depth, Describe, Explanation, Extent, Field, Footprint,
    FrameLevel, Given, Halt, Io, Item, Listing, Machine, Mistake, Pane, PaneId, PaneKind, Program, Query,
    Question, Room, Rule, Site, SiteId, Step, Styled, Summary, Traps, Variable, Write, concrete,
};
use crate::source::Diagnostic;

#[derive(Clone)]
struct PiMachine {
    program: Rc<PiProgram>,
    fast_path: Rc<FastPath>,
    state: State,
}

impl PiMachine {
    fn view(&self) -> View<'_> {
        View { program: &self.program, state: &self.state }
    }

    fn evaluation<'a>(&'a self, query: &'a PiQuery, frame: FrameLevel) -> Result<Evaluation<'a>, String> {
        let env = self.state.env.of_frame(frame).ok_or("there is no such call")?;
        Ok(Evaluation { program: &self.program, state: &self.state, query, env, watched: None })
    }

    fn value_of(&self, query: &PiQuery, frame: FrameLevel) -> Result<(Value, Option<Place>), String> {
        let evaluation = self.evaluation(query, frame)?;
        let value =
            evaluation.value(query.root).map_err(|fault| self.view().query_error(evaluation, fault))?;
        Ok((value, evaluation.place(query.root)))
    }
}

const OTHER_LANGUAGE: &str = "this is not a π program";

impl Program for PiProgram {
    fn start(self: Rc<Self>) -> Box<dyn Machine> {
        Box::new(PiMachine { state: State::initial(&self), program: self, fast_path: Rc::default() })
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

    fn definition(&self, offset: usize) -> Option<Definition> {
        inspect::definition(self, offset)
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
        self.state
            .advance(&self.program, &self.fast_path, until, traps, io)
            .map_err(|fault| self.view().halt(fault))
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

    fn calls_begun(&self) -> u64 {
        self.state.env.calls_begun
    }

    fn returning(&self) -> Option<String> {
        self.view().returning()
    }

    fn variables(&self, frame: FrameLevel) -> Vec<Item<'_>> {
        self.view().variables(frame)
    }

    fn item(&self, cell: CellId) -> Option<Item<'_>> {
        self.view().item_in(cell)
    }

    fn summary(&self) -> Summary {
        self.view().summary()
    }

    fn mistakes(&self) -> Vec<Mistake> {
        self.view().mistakes()
    }

    fn given(&self) -> Vec<Given> {
        self.view().given()
    }

    fn questions(&self) -> Vec<Question> {
        self.view().questions()
    }
}

impl Query for PiQuery {
    fn evaluate<'a>(&self, machine: &'a dyn Machine, frame: FrameLevel) -> Result<Item<'a>, String> {
        let machine: &PiMachine = concrete(machine).ok_or(OTHER_LANGUAGE)?;
        let (value, place) = machine.value_of(self, frame)?;
        Ok(machine.view().item(value, place))
    }

    fn assign(&self, machine: &mut dyn Machine, frame: FrameLevel, value: &str) -> Result<(), String> {
        let machine: &mut PiMachine = (machine as &mut dyn Any).downcast_mut().ok_or(OTHER_LANGUAGE)?;
        let (old, place) = machine.value_of(self, frame)?;
        let place = place.ok_or(
            "only a variable, or an element of one, can be set; a constant or parameter has no cell",
        )?;
        let query = PiQuery::new(&machine.program, value).map_err(|error| error.sentence())?;
        let (new, _) = machine.value_of(&query, frame)?;
        if kind_of(&new) != kind_of(&old) {
            let view = machine.view();
            return Err(format!(
                "it holds {}, so it cannot be set to {}",
                view.described(Some(&old)),
                view.described(Some(&new))
            ));
        }
        machine.state.has_planted_pointer |=
            query.terms.iter().any(|(_, term)| matches!(term, Term::DeRef(_)));
        match machine.state.store.set(place.location, place.path, new) {
            Ok(_) => Ok(()),
            Err(_) => Err("its block has ended; step back to set it".to_owned()),
        }
    }

    fn is_condition(&self) -> bool {
        self.can_be_boolean()
    }

    fn holds(&self, machine: &dyn Machine, watched: Option<&Variable>) -> bool {
        let evaluation =
            concrete::<PiMachine>(machine).and_then(|it| it.evaluation(self, FrameLevel::INNERMOST).ok());
        evaluation
            .is_some_and(|it| matches!(Evaluation { watched, ..it }.value(self.root), Ok(Value::Bool(true))))
    }

    fn awaits_declaration(&self, machine: &dyn Machine) -> bool {
        let (Some(machine), Some(w)) = (concrete::<PiMachine>(machine), self.variable()) else {
            return false;
        };
        let PiMachine { program, state, .. } = machine;
        !state.is_final()
            && program.scopes.is_declared_elsewhere_in_procedure(state.env.scope, self.in_program(w))
    }
}
