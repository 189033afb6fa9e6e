//! The places where a step can happen: the items that can be on the control stack.

use super::rules::Rule;
use crate::lang::common::{id_at, index_of};
use crate::lang::pi::syntax::{Term, TermId, Terms};
use crate::machine::{SiteId, Weigh};
use crate::source::Span;

/// An item on the control stack. Each is also a [`SiteId`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Term(TermId),
    /// The opcode that this term left: `#SUM` for a `Sum`, `#BLKDEC` for a `Blk`.
    Opcode(TermId),
    /// The `#BLKCMD` of this `Blk`, or of a call of this `Abs`.
    BlkCmd(TermId),
    /// What ends a `Call` of this `Abs`, if it has a `Return`.
    EndCall(TermId),
    /// What ends an `Apply` of this `Abs`.
    EndApply(TermId),
    /// A `Loop` come round again, which unlike its first round cannot begin a procedure's body.
    Repeat(TermId),
}

impl Control {
    pub const SITES_PER_TERM: usize = 6;

    pub fn term(self) -> TermId {
        let (Self::Term(id)
        | Self::Opcode(id)
        | Self::BlkCmd(id)
        | Self::EndCall(id)
        | Self::EndApply(id)
        | Self::Repeat(id)) = self;
        id
    }

    /// Whether it marks the end of a block or call, for which V holds an E and an L.
    pub fn is_ending(self) -> bool {
        matches!(self, Self::BlkCmd(_) | Self::EndCall(_) | Self::EndApply(_))
    }

    #[inline]
    pub fn site(self) -> SiteId {
        let phase = match self {
            Self::Term(_) => 0,
            Self::Opcode(_) => 1,
            Self::BlkCmd(_) => 2,
            Self::EndCall(_) => 3,
            Self::EndApply(_) => 4,
            Self::Repeat(_) => 5,
        };
        SiteId((index_of(self.term()) * Self::SITES_PER_TERM + phase) as u32)
    }

    pub fn at(site: SiteId) -> Self {
        let id = id_at(site.index() / Self::SITES_PER_TERM);
        [
            Self::Term(id),
            Self::Opcode(id),
            Self::BlkCmd(id),
            Self::EndCall(id),
            Self::EndApply(id),
            Self::Repeat(id),
        ][site.index() % Self::SITES_PER_TERM]
    }

    /// `None` for an item that is never on the control stack.
    pub fn rule(self, terms: &Terms) -> Option<Rule> {
        match (self, &terms[self.term()]) {
            (Control::Term(_), term) | (Control::Repeat(_), term @ Term::Loop(..)) => {
                Some(Rule::of_term(term))
            }
            (Control::Opcode(_), term) => Rule::opcode_of(term),
            (Control::BlkCmd(_), Term::Blk(..) | Term::Abs(..)) => Some(Rule::BlkCmdOp),
            (Control::EndCall(_), Term::Abs(..)) => Some(Rule::EndCallOp),
            (Control::EndApply(_), Term::Abs(..)) => Some(Rule::EndApplyOp),
            _ => None,
        }
    }

    /// For an opcode, the part of its term that it deals with.
    pub fn span(self, terms: &Terms) -> Span {
        let span = |id| terms.span(id);
        match (self, &terms[self.term()]) {
            (_, &(Term::Blk(.., end) | Term::Abs(.., end))) if self.is_ending() => end,
            (Control::Opcode(id), &(Term::Loop(head, _) | Term::Cond(head, ..) | Term::Blk(head, ..))) => {
                Span::new(span(id).start(), span(head).end())
            }
            _ => span(self.term()),
        }
    }
}

impl Weigh for Control {}
