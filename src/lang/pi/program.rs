//! A π term, ready to run.

use std::rc::Rc;

use super::automaton::Automaton;
use super::plan::Plan;
use super::rules::Rule;
use super::scopes::{OriginId, Role, Scopes};
use super::state::{Control, State};
use super::term::{Term, TermId, Terms};
use super::{ExpressionReader, notation, panes, query};
use crate::lang::common::id_at;
use crate::machine::{
    self, Arrangement, Listing, Machine, PaneKind, Program, Query, Room, Site, SiteId, Styled,
};
use crate::source::{Diagnostic, Span};

pub struct PiProgram {
    pub terms: Terms,
    pub root: TermId,
    pub scopes: Scopes,
    pub plan: Plan,
    pub read_expression: ExpressionReader,
    rules: Vec<machine::Rule>,
}

impl PiProgram {
    pub fn new(terms: Terms, root: TermId, scopes: Scopes, read_expression: ExpressionReader) -> Self {
        let plan = Plan::new(&terms, &scopes);
        Self { terms, root, scopes, plan, read_expression, rules: Rule::catalogue() }
    }

    /// Of a `Ref`.
    pub fn origin_of(&self, id: TermId) -> OriginId {
        self.scopes.facts(id).origin.unwrap_or(id_at(0))
    }

    /// `None` for an item that is never on the control stack.
    pub fn rule_of(&self, item: Control) -> Option<Rule> {
        match (item, &self.terms[item.term()]) {
            (Control::Term(_), term) | (Control::Repeat(_), term @ Term::Loop(..)) => {
                Some(Rule::of_term(term))
            }
            (Control::Opcode(_), term) => Rule::opcode_of(term),
            (Control::BlkCmd(_), Term::Blk(..) | Term::Abs(..)) => Some(Rule::BlkCmdOp),
            _ => None,
        }
    }

    /// For an opcode, the part of its term that it deals with.
    pub fn span_of(&self, item: Control) -> Span {
        let span = |id| self.terms.span(id);
        match (item, &self.terms[item.term()]) {
            (Control::BlkCmd(_), &(Term::Blk(.., end) | Term::Abs(.., end))) => end,
            (Control::Opcode(id), &(Term::Loop(head, _) | Term::Cond(head, ..) | Term::Blk(head, ..))) => {
                Span::new(span(id).start(), span(head).end())
            }
            _ => span(item.term()),
        }
    }
}

impl Program for PiProgram {
    fn start(self: Rc<Self>) -> Box<dyn Machine> {
        Box::new(Automaton { state: State::initial(self.root, &self.scopes), program: self })
    }

    fn rules(&self) -> &[machine::Rule] {
        &self.rules
    }

    fn site_count(&self) -> usize {
        self.terms.len() * Control::SITES_PER_TERM
    }

    fn site(&self, id: SiteId) -> Option<Site<'_>> {
        let item = Control::at(id);
        let (rule, span, facts) =
            (self.rule_of(item)?.id(), self.span_of(item), self.scopes.facts(item.term()));
        let begins_statement = facts.is_statement && matches!(item, Control::Term(_) | Control::Repeat(_));
        let procedure = facts.body_of.filter(|_| matches!(item, Control::Term(_)));
        let procedure = procedure.map(|name| &self.terms.names[name]);
        Some(Site { rule, span, statement: begins_statement.then_some(span), procedure })
    }

    fn variable_names(&self) -> Vec<&str> {
        let declarations = self.scopes.declarations.values();
        let variables =
            declarations.filter(|it| !matches!(it.role, Role::Procedure | Role::RecursiveProcedure));
        variables.map(|declaration| &self.terms.names[declaration.ident.name]).collect()
    }

    fn query(&self, text: &str) -> Result<Box<dyn Query>, Diagnostic> {
        query::compile(self, text)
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
