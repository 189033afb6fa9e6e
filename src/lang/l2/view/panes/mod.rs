//! The rows of the four panes: the term, the derivation, the `let` values and the store.

mod derivation;
mod memory;
mod term;

use super::View;
use crate::machine::Arrangement::{self, Across, Down, Source};
use crate::machine::{Extent, Pane, PaneId, PaneKind};

const TERM: PaneId = PaneId(0);
const DERIVATION: PaneId = PaneId(1);
const SCOPE: PaneId = PaneId(2);
pub(super) const STORE: PaneId = PaneId(3);

pub const KINDS: [PaneKind; 4] = [
    PaneKind { title: "Term", legend: "redex marked", when_empty: "" },
    PaneKind { title: "Derivation", legend: "axiom on top", when_empty: "no rule applies to raise" },
    PaneKind { title: "Let values", legend: "", when_empty: "none in scope" },
    PaneKind { title: "Store", legend: "σ", when_empty: "no cells yet" },
];

pub const ARRANGEMENT: Arrangement = Across(&[
    (44, Down(&[(11, Source), (5, Across(&[(1, Arrangement::Pane(SCOPE)), (1, Arrangement::Pane(STORE))]))])),
    (56, Down(&[(9, Arrangement::Pane(TERM)), (7, Arrangement::Pane(DERIVATION))])),
]);

impl<'a> View<'a> {
    /// `before` is the previous state.
    pub fn pane(self, id: PaneId, extent: Extent, before: Option<View<'a>>) -> Pane<'a> {
        match id {
            TERM => self.term_pane(extent, before),
            DERIVATION => self.derivation_pane(extent),
            SCOPE => self.scope_pane(before),
            _ => self.store_pane(before),
        }
    }
}
