//! Ties the rooms to the traits of `machine/`.

use std::any::Any;
use std::rc::Rc;

use super::check::EzlProgram;
use super::check::code::Quad;
use super::check::rules::Family;
use super::check::sites::QuadSite;
use super::run::{self, Condition, FastPath, State};
use super::view::questions::{self, Assignment, EzlQuery};
use super::view::{View, inspect, listing, panes};
use crate::machine::{
    Arrangement, Call, CellId, Definition, Depth, Describe, Explanation, Extent, Field, Footprint,
    FrameLevel, Given, Halt, Io, Item, Listing, Machine, Mistake, Pane, PaneId, PaneKind, Program, Query,
    Question, Rule, RuleId, Site, SiteId, Step, Styled, Summary, Traps, Variable, Write, concrete, stepped,
};
use crate::source::Diagnostic;

#[derive(Clone)]
pub struct EzlMachine {
    program: Rc<EzlProgram>,
    state: State,
    fast: Rc<FastPath>,
}

impl EzlMachine {
    fn view(&self) -> View<'_> {
        View { program: &self.program, state: &self.state }
    }

    /// In the final state: the last one that was in `main`, and the level of `main` there.
    fn last_values(&self) -> Option<(View<'_>, FrameLevel)> {
        let state = self.state.before_end.as_deref()?;
        Some((View { state, ..self.view() }, FrameLevel(state.frames.len().checked_sub(1)?)))
    }
}

fn view_of(machine: &dyn Machine) -> Result<View<'_>, String> {
    concrete(machine).map(EzlMachine::view).ok_or_else(|| NOT_OURS.to_owned())
}

const NOT_OURS: &str = "this is not an EZL program";

impl Program for EzlProgram {
    fn start(self: Rc<Self>) -> Box<dyn Machine> {
        Box::new(EzlMachine { state: State::initial(&self), program: self, fast: Rc::default() })
    }

    fn rules(&self) -> &[Rule] {
        &self.rules.all
    }

    fn site_count(&self) -> usize {
        QuadSite::count(self.code.quads.len())
    }

    fn site(&self, id: SiteId) -> Option<Site<'_>> {
        let QuadSite { pc, is_entering } = QuadSite::of(id);
        let origin = self.code.origin(pc);
        let entered = origin.function.filter(|&it| is_entering && self.code.procedures[it].body == pc);
        (is_entering == entered.is_some() && !matches!(self.code.quad(pc), Quad::Halt)).then(|| Site {
            rule: self.rules.at(pc),
            span: origin.span,
            statement: origin.statement,
            procedure: entered.map(|it| self.symbols.functions[it].name.as_str()),
        })
    }

    fn may_apply(&self, rule: RuleId, site: SiteId) -> bool {
        self.site(site).is_some_and(|it| {
            it.rule == rule || Family::of(self.code.quad(QuadSite::of(site).pc)).id() == rule
        })
    }

    fn variable_names(&self) -> Vec<&str> {
        questions::variable_names(self)
    }

    fn definition(&self, offset: usize) -> Option<Definition> {
        inspect::definition(self, offset)
    }

    fn query(&self, text: &str) -> Result<Box<dyn Query>, Diagnostic> {
        Ok(Box::new(EzlQuery::parse(self, text)?))
    }

    fn listing(&self, listing: Listing) -> Option<Styled> {
        match listing {
            Listing::Plain => Some(listing::quadruples(self, 0)),
            Listing::Indented(_) => Some(listing::quadruples(self, 4)),
            Listing::Symbols => Some(listing::symbol_table(self)),
            Listing::Types => None,
        }
    }

    fn panes(&self) -> &'static [PaneKind] {
        panes::kinds(self)
    }

    fn arrangement(&self) -> Arrangement {
        panes::arrangement(self)
    }
}

fn conditions_at(program: &EzlProgram, traps: &Traps, site: SiteId) -> Option<Vec<Condition>> {
    let queries =
        traps.conditions_at(site)?.into_iter().map(|it| (it as &dyn Any).downcast_ref::<EzlQuery>());
    let queries: Vec<_> = queries.collect::<Option<_>>()?;
    Some(queries.into_iter().filter_map(|it| it.condition_at(program, QuadSite::of(site).pc)).collect())
}

impl Machine for EzlMachine {
    fn run(&mut self, until: Step, traps: &Traps, io: &mut Io) -> Result<Vec<Write>, Halt> {
        let conditions = |site| conditions_at(&self.program, traps, site);
        let outcome = run::advance(&mut self.state, &self.program, &self.fast, until, traps, &conditions, io);
        outcome.map_err(|fault| self.view().halt(fault, io.input))
    }

    fn program(&self) -> &dyn Program {
        &*self.program
    }

    fn step(&self) -> Step {
        self.state.step
    }

    fn site(&self) -> Option<SiteId> {
        self.view().quad().map(|_| {
            QuadSite { pc: self.state.pc, is_entering: self.state.is_entering(&self.program.code) }.id()
        })
    }

    fn depth(&self) -> Depth {
        self.state.depth()
    }

    fn fork(&mut self) -> Box<dyn Machine> {
        self.state.freeze();
        Box::new(self.clone())
    }

    fn footprint(&self) -> Footprint {
        self.state.footprint()
    }

    fn extra_history_bytes(&self) -> usize {
        const COPIES: u64 = 16;
        const MOST: u64 = 160 << 20;
        (COPIES * self.state.memory().live_bytes()).min(MOST) as usize
    }
}

impl Describe for EzlMachine {
    fn fields(&self) -> Vec<Field> {
        self.view().fields()
    }

    fn pane<'a>(&'a self, id: PaneId, _: Extent, before: Option<&'a dyn Machine>) -> Pane<'a> {
        self.view().pane(id, before.and_then(concrete).map(EzlMachine::view))
    }

    fn explain(&self) -> Explanation {
        self.view().explain()
    }

    fn call(&self, level: usize) -> Option<Call> {
        self.view().call(level)
    }

    fn call_count(&self) -> usize {
        self.state.frames.len()
    }

    fn returning(&self) -> Option<String> {
        self.view().returning()
    }

    fn calls_begun(&self) -> u64 {
        self.state.calls_begun
    }

    fn variables(&self, frame: FrameLevel) -> Vec<Item<'_>> {
        let mut variables = self.view().variables(frame);
        if let Some((view, main)) = self.last_values().filter(|_| frame == FrameLevel::INNERMOST) {
            variables.extend(view.variables(main));
        }
        variables
    }

    fn item(&self, cell: CellId) -> Option<Item<'_>> {
        self.view().item(cell).or_else(|| {
            let (view, _) = self.last_values()?;
            view.item(cell)
        })
    }

    fn summary(&self) -> Summary {
        self.view().summary()
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        self.view().warnings()
    }

    fn mistakes(&self) -> Vec<Mistake> {
        let swapped =
            self.view().with_operands_swapped().and_then(|state| stepped(&Self { state, ..self.clone() }));
        swapped
            .map(|after| Mistake { cause: Mistake::OPERANDS_SWAPPED, fields: after.fields() })
            .into_iter()
            .collect()
    }

    fn given(&self) -> Vec<Given> {
        self.view().given()
    }

    fn questions(&self) -> Vec<Question> {
        self.view().questions()
    }
}

impl Query for EzlQuery {
    fn evaluate<'a>(&self, machine: &'a dyn Machine, level: FrameLevel) -> Result<Item<'a>, String> {
        let machine: &EzlMachine = concrete(machine).ok_or(NOT_OURS)?;
        let (view, FrameLevel(level)) = machine.last_values().unwrap_or((machine.view(), level));
        view.evaluate(self, view.state.position(level.min(view.state.frames.len())))
    }

    fn assign(
        &self,
        machine: &mut dyn Machine,
        FrameLevel(level): FrameLevel,
        value: &str,
    ) -> Result<(), String> {
        let machine: &mut EzlMachine = (machine as &mut dyn Any).downcast_mut().ok_or(NOT_OURS)?;
        let at = machine.state.position(level.min(machine.state.frames.len()));
        let outcome = match machine.view().assignment(self, value, at)? {
            Assignment::Variable(variable, value) => {
                machine.state.assign(&machine.program, at, variable, value.bits).map(drop)
            }
            Assignment::Store(to, value) => machine.state.world.memory.store(to, value),
            Assignment::Copy { from, to, size } => machine.state.world.memory.copy(from, to, size),
        };
        outcome.map_err(|fault| machine.view().unreadable("this", fault))
    }

    /// As in C, any value is true or false.
    fn is_condition(&self) -> bool {
        true
    }

    fn holds(&self, machine: &dyn Machine, watched: Option<&Variable>) -> bool {
        view_of(machine).is_ok_and(|view| view.holds(self, watched))
    }

    fn cell(&self, machine: &dyn Machine) -> Option<CellId> {
        match machine.site() {
            Some(_) => view_of(machine).ok()?.cell(self),
            None => self.evaluate(machine, FrameLevel::INNERMOST).ok()?.cell,
        }
    }

    fn awaits_declaration(&self, machine: &dyn Machine) -> bool {
        view_of(machine).is_ok_and(|view| view.awaits_declaration(self))
    }
}
