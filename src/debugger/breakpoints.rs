//! Breakpoints and watches. Each is a property of a state, so it holds alike in both directions.

use std::cell::OnceCell;
use std::fmt;
use std::rc::Rc;

use super::{Debugger, Subject};
use crate::machine::{
    CellId, Guard, Machine, Program, Query, RuleId, SiteId, SiteSet, Step, Traps, Variable, Write,
};
use crate::source::wording::{counted, did_you_mean, listed, quoted};
use crate::source::{LineNumber, spelling};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BreakpointId(pub usize);

impl fmt::Display for BreakpointId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    Rule(RuleId),
    Line(LineNumber),
    Procedure(String),
    /// A watch, with the state in which the name stood for the cell.
    Cell(Variable, Step),
}

impl Target {
    /// Reads the TARGET of `break`. A procedure's exact name wins over a rule's.
    pub fn parse(text: &str, subject: &Subject) -> Result<Target, String> {
        let program = &*subject.program;
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Target::line(LineNumber(text.parse().unwrap_or(usize::MAX)), subject);
        }
        let name = spelling(text);
        let procedures = procedures(program);
        if procedures.contains(&&*name) {
            return Ok(Target::Procedure(name.into_owned()));
        }
        find_rule(program, text).map(Target::Rule).ok_or_else(|| {
            let rules = || program.rules().iter().map(|rule| rule.name.as_str());
            let help = did_you_mean(text, rules().chain(procedures.iter().copied())).unwrap_or_else(|| {
                let procedures = Some(listed(&procedures)).filter(|it| !it.is_empty());
                let procedures =
                    procedures.map(|it| format!(", and the procedures are {it}")).unwrap_or_default();
                format!("the rules are {}{procedures}", listed(rules()))
            });
            format!("{} is not an opcode, a rule, a line or a procedure; {help}", quoted(text))
        })
    }

    pub fn line(line: LineNumber, subject: &Subject) -> Result<Target, String> {
        let source = &subject.source;
        match subject.nearest_statement(line) {
            Some(nearest) if nearest == line => Ok(Target::Line(line)),
            Some(nearest) if line.0 > source.line_count() => {
                let length = counted(source.text().lines().count(), "line");
                Err(format!("the program has only {length}; its last statement begins on line {nearest}"))
            }
            Some(nearest) => {
                Err(format!("no statement begins on line {line}; the nearest is on line {nearest}"))
            }
            None => Err("the program has no statement to stop on".to_owned()),
        }
    }

    fn covers(&self, subject: &Subject, id: SiteId) -> bool {
        let site = || subject.program.site(id);
        match self {
            Target::Rule(rule) => subject.program.may_apply(*rule, id),
            Target::Line(line) => site()
                .and_then(|site| site.statement)
                .is_some_and(|statement| subject.source.line_span(*line).contains(statement.start())),
            Target::Procedure(name) => site().is_some_and(|site| site.procedure == Some(name)),
            Target::Cell(..) => false,
        }
    }

    pub fn cell(&self) -> Option<CellId> {
        if let Target::Cell(variable, _) = self { Some(variable.cell) } else { None }
    }
}

impl Subject {
    /// The nearest line on which a statement begins, and of two the later.
    pub fn nearest_statement(&self, line: LineNumber) -> Option<LineNumber> {
        let Subject { source, program } = self;
        let statements = SiteId::all(program.site_count()).filter_map(|id| program.site(id)?.statement);
        let lines = statements.map(|span| source.line_of(span.start()));
        lines.min_by_key(|it| (it.0.abs_diff(line.0), *it < line))
    }
}

pub fn procedures(program: &dyn Program) -> Vec<&str> {
    let mut names: Vec<_> =
        SiteId::all(program.site_count()).filter_map(|id| program.site(id)?.procedure).collect();
    names.sort_unstable();
    names.dedup();
    names
}

/// By name or alias, in any letter case and spacing; failing that, with a `#` added or dropped.
fn find_rule(program: &dyn Program, text: &str) -> Option<RuleId> {
    let folded = |text: &str| text.replace(' ', "").to_lowercase();
    let find = |wanted: String| {
        let mut rules = program.rules().iter();
        rules.position(|rule| {
            folded(&rule.name) == wanted || rule.alias.as_deref().map(folded) == Some(wanted.clone())
        })
    };
    let other_form = text.strip_prefix('#').map_or_else(|| format!("#{text}"), str::to_owned);
    find(folded(text)).or_else(|| find(folded(&other_form))).map(RuleId)
}

pub struct Condition {
    pub text: String,
    query: Rc<dyn Query>,
}

impl Condition {
    pub fn parse(text: &str, program: &dyn Program) -> Result<Self, String> {
        let query = program.query(text).map_err(|error| error.sentence())?;
        if !query.is_condition() {
            return Err(format!(
                "{} is never true or false; a condition compares, as in `x > 0`",
                quoted(text)
            ));
        }
        Ok(Self { text: text.to_owned(), query: query.into() })
    }
}

/// What a motion does in a state where a breakpoint holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Stop,
    /// A logpoint: the motion goes on, and a forward one says that it passed.
    Report,
}

pub struct Breakpoint {
    pub id: BreakpointId,
    pub target: Target,
    pub condition: Option<Condition>,
    pub effect: Effect,
}

impl Breakpoint {
    /// `writes` is what the step into this state wrote.
    fn holds(&self, subject: &Subject, machine: &dyn Machine, writes: &[Write]) -> bool {
        let reached = match &self.target {
            Target::Cell(variable, _) => writes.iter().any(|it| it.cell == variable.cell && it.is_change()),
            Target::Rule(rule) => machine.applies(*rule),
            _ => machine.site().is_some_and(|site| self.target.covers(subject, site)),
        };
        let watched = if let Target::Cell(variable, _) = &self.target { Some(variable) } else { None };
        reached && self.condition.as_ref().is_none_or(|condition| condition.query.holds(machine, watched))
    }

    pub fn kind(&self) -> &'static str {
        match self.effect {
            Effect::Report => "logpoint",
            Effect::Stop if self.target.cell().is_some() => "watch",
            Effect::Stop => "breakpoint",
        }
    }

    /// Such as `line 3 if y == 2`.
    pub fn describe(&self, program: &dyn Program) -> String {
        let target = match &self.target {
            Target::Rule(rule) => {
                program.rules().get(rule.0).map(|rule| rule.name.clone()).unwrap_or_default()
            }
            Target::Line(line) => format!("line {line}"),
            Target::Procedure(name) => format!("calls of {name}"),
            Target::Cell(variable, _) => format!("changes of {}", variable.name),
        };
        let condition = self.condition.as_ref().map(|condition| format!(" if {}", condition.text));
        target + &condition.unwrap_or_default()
    }
}

#[derive(Default)]
pub struct Breakpoints {
    all: Vec<Breakpoint>,
    last_number: usize,
    edition: u64,
    /// Finding the sites takes a pass over the program, so they are kept until something changes.
    traps: OnceCell<Traps>,
    traps_with_statements: OnceCell<Traps>,
}

impl Breakpoints {
    pub fn all(&self) -> &[Breakpoint] {
        &self.all
    }

    /// Changes whenever they do.
    pub fn edition(&self) -> u64 {
        self.edition
    }

    /// The first that stops a motion in the state of `machine`.
    pub fn hit(&self, subject: &Subject, machine: &dyn Machine, writes: &[Write]) -> Option<&Breakpoint> {
        self.all.iter().find(|it| it.effect == Effect::Stop && it.holds(subject, machine, writes))
    }

    /// The logpoints that hold in the state of `machine`.
    pub fn reports(&self, subject: &Subject, machine: &dyn Machine, writes: &[Write]) -> Vec<BreakpointId> {
        let logpoints = self.all.iter().filter(|it| it.effect == Effect::Report);
        logpoints.filter(|it| it.holds(subject, machine, writes)).map(|it| it.id).collect()
    }

    /// Traps for every state in which one may hold, and on request for every statement too.
    pub fn traps(&self, subject: &Subject, statements: bool) -> Traps {
        let kept = if statements { &self.traps_with_statements } else { &self.traps };
        kept.get_or_init(|| self.find_traps(subject, statements)).clone()
    }

    fn find_traps(&self, subject: &Subject, statements: bool) -> Traps {
        let program = &subject.program;
        let sites_of = |is_chosen: &dyn Fn(&Breakpoint) -> bool| {
            SiteSet::new(program.site_count(), |id| {
                let is_statement =
                    statements && program.site(id).is_some_and(|site| site.statement.is_some());
                is_statement || self.all.iter().any(|it| is_chosen(it) && it.target.covers(subject, id))
            })
        };
        let guards = self.all.iter().filter_map(|breakpoint| {
            let condition = breakpoint.condition.as_ref()?.query.clone();
            let sites = SiteSet::new(program.site_count(), |id| breakpoint.target.covers(subject, id));
            Some(Guard { sites, condition })
        });
        Traps {
            sites: sites_of(&|_| true),
            unguarded: sites_of(&|breakpoint| breakpoint.condition.is_none()),
            guards: guards.collect(),
            cells: self.all.iter().filter_map(|breakpoint| breakpoint.target.cell()).collect(),
            ..Traps::default()
        }
    }
}

impl Debugger {
    pub(super) fn edit_breakpoints(&mut self) -> &mut Vec<Breakpoint> {
        self.breakpoints.edition += 1;
        self.breakpoints.traps.take();
        self.breakpoints.traps_with_statements.take();
        self.hit_search = Default::default();
        &mut self.breakpoints.all
    }

    pub fn add_breakpoint(
        &mut self,
        target: Target,
        condition: Option<Condition>,
        effect: Effect,
    ) -> BreakpointId {
        self.breakpoints.last_number += 1;
        let id = BreakpointId(self.breakpoints.last_number);
        self.edit_breakpoints().push(Breakpoint { id, target, condition, effect });
        id
    }

    /// Those that hold in this state, apart from watches. A motion does not look at the state that it leaves.
    pub fn breakpoints_here(&self) -> impl Iterator<Item = &Breakpoint> {
        self.breakpoints().iter().filter(|it| it.holds(&self.subject, self.machine(), &[]))
    }

    pub fn breakpoint(&self, id: BreakpointId) -> Option<&Breakpoint> {
        self.breakpoints().iter().find(|breakpoint| breakpoint.id == id)
    }

    /// Such as `breakpoint 2: line 3 if y == 2`.
    pub fn describe_breakpoint(&self, id: BreakpointId) -> String {
        let describe =
            |it: &Breakpoint| format!("{} {id}: {}", it.kind(), it.describe(&*self.subject.program));
        self.breakpoint(id).map(describe).unwrap_or_default()
    }

    /// Deletes the breakpoints on `target`, or sets one if there is none. Says which it did.
    pub fn toggle(&mut self, target: Target) -> String {
        let is_same = |it: &Breakpoint| {
            it.target == target || (target.cell().is_some() && it.target.cell() == target.cell())
        };
        if let Some(id) = self.breakpoints().iter().find(|it| is_same(it)).map(|it| it.id) {
            let description = self.describe_breakpoint(id);
            self.edit_breakpoints().retain(|it| !is_same(it));
            return format!("deleted {description}");
        }
        let id = self.add_breakpoint(target, None, Effect::Stop);
        format!("set {}", self.describe_breakpoint(id))
    }
}
