//! Ties the rooms to the traits of `machine`.

mod describe;
mod machine;
mod query;

use std::rc::Rc;

use super::check::{L2Program, L2Query};
use super::run::{FastPath, State};
use super::syntax::parse;
use super::view::{self, View};
use crate::lang::common::Options;
use crate::machine::{
    Arrangement, Definition, Listing, Machine, PaneKind, Program, Query, Rule, RuleId, Site, SiteId, Styled,
};
use crate::source::Diagnostic;

struct L2Machine {
    program: Rc<L2Program>,
    state: State,
    fast: Rc<FastPath>,
}

impl L2Machine {
    fn view(&self) -> View<'_> {
        View { program: &self.program, state: &self.state }
    }
}

impl Program for L2Program {
    fn start(self: Rc<Self>) -> Box<dyn Machine> {
        Box::new(L2Machine { state: State::initial(&self), program: self, fast: Rc::default() })
    }

    fn rules(&self) -> &[Rule] {
        &self.rules
    }

    fn site_count(&self) -> usize {
        L2Program::site_count(self)
    }

    fn site(&self, id: SiteId) -> Option<Site<'_>> {
        L2Program::site(self, id)
    }

    fn may_apply(&self, rule: RuleId, site: SiteId) -> bool {
        L2Program::may_apply(self, rule, site)
    }

    fn variable_names(&self) -> Vec<&str> {
        L2Program::variable_names(self)
    }

    fn definition(&self, offset: usize) -> Option<Definition> {
        view::definition(self, offset)
    }

    fn query(&self, text: &str) -> Result<Box<dyn Query>, Diagnostic> {
        Ok(Box::new(L2Query::new(self, text)?))
    }

    fn listing(&self, listing: Listing) -> Option<Styled> {
        view::listing(self, listing)
    }

    fn has_terms_in(&self, key: &str) -> bool {
        matches!(key, "term" | "store")
    }

    fn normal_form(&self, text: &str) -> Option<String> {
        let parsed =
            Some(parse(text, &[])).filter(|parsed| parsed.errors.is_empty() && !text.trim().is_empty())?;
        let unchecked = Options { skip_types: true, ..Options::default() };
        Some(view::normal_form(&L2Program::new(text, parsed.tree, parsed.root, &unchecked).ok()?))
    }

    fn panes(&self) -> &'static [PaneKind] {
        &view::KINDS
    }

    fn arrangement(&self) -> Arrangement {
        view::ARRANGEMENT
    }
}
