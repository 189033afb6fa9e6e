//! The names of the panes.

use crate::machine::PaneId;

/// The panes that every language has, besides the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Extra {
    History,
    Output,
    Breakpoints,
    LastValues,
    Warnings,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Focus {
    #[default]
    Source,
    Machine(PaneId),
    Extra(Extra),
}
