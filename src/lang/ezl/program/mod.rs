//! An EZL program, ready to run.

pub mod machine;
mod query;

use std::rc::Rc;

use self::machine::EzlMachine;
use crate::lang::ezl::check::code::{Code, Quad};
use crate::lang::ezl::check::rules::{self, Family};
use crate::lang::ezl::check::scopes::{Role, Symbols};
use crate::lang::ezl::run::fast::FastPath;
use crate::lang::ezl::run::step::State;
use crate::lang::ezl::view::listing::Lines;
use crate::lang::ezl::view::panes;
use crate::machine::{
    Arrangement, Listing, Machine, PaneKind, Program, Query, Rule, RuleId, Site, SiteId, Styled,
};
use crate::source::Diagnostic;

pub struct EzlProgram {
    pub code: Code,
    pub symbols: Symbols,
    pub lines: Lines,
    /// By quadruple.
    pub fast_paths: Vec<Option<FastPath>>,
    pub rules: Vec<Rule>,
}

impl EzlProgram {
    pub fn new(code: Code, symbols: Symbols) -> Self {
        let fast_paths =
            (0..code.quads.len()).map(|start| FastPath::of(&code.quads[start..], &symbols)).collect();
        Self { lines: Lines::new(&code), fast_paths, code, symbols, rules: rules::catalogue() }
    }
}

impl Program for EzlProgram {
    fn start(self: Rc<Self>) -> Box<dyn Machine> {
        Box::new(EzlMachine { state: State::initial(&self), program: self })
    }

    fn rules(&self) -> &[Rule] {
        &self.rules
    }

    fn site_count(&self) -> usize {
        2 * self.code.quads.len()
    }

    fn site(&self, id: SiteId) -> Option<Site<'_>> {
        let (index, is_entering) = (id.index() / 2, id.index() % 2 == 1);
        let (quad, origin) = (self.code.quads[index], self.code.origins[index]);
        let function = origin.function.map(|function| &self.symbols.functions[function]);
        let entered =
            function.filter(|it| is_entering && index == it.code.start.index() + 1 + it.parameter_count);
        (is_entering == entered.is_some() && !matches!(quad, Quad::Halt)).then(|| Site {
            rule: rules::rule_of(quad, &self.symbols),
            span: origin.span,
            statement: origin.statement,
            procedure: entered.map(|function| function.name.as_str()),
        })
    }

    fn may_apply(&self, rule: RuleId, site: SiteId) -> bool {
        self.site(site)
            .is_some_and(|it| it.rule == rule || Family::of(self.code.quads[site.index() / 2]).id() == rule)
    }

    fn variable_names(&self) -> Vec<&str> {
        self.symbols
            .variables
            .values()
            .filter(|it| it.role != Role::Temporary)
            .map(|it| it.name.as_str())
            .collect()
    }

    fn query(&self, text: &str) -> Result<Box<dyn Query>, Diagnostic> {
        query::compile(self, text)
    }

    fn listing(&self, listing: Listing) -> Option<Styled> {
        match listing {
            Listing::Plain => Some(self.quadruples(0)),
            Listing::Indented(_) => Some(self.quadruples(4)),
            Listing::Symbols => Some(self.symbol_table()),
            Listing::Types => None,
        }
    }

    fn panes(&self) -> &'static [PaneKind] {
        &panes::KINDS
    }

    fn arrangement(&self) -> Arrangement {
        panes::ARRANGEMENT
    }
}
