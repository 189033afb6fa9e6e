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
    /// Any view but the machine.
    View,
}

/// What is beside the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ViewKind {
    #[default]
    Machine,
    Picture,
    Table,
    Calls,
    Writes,
}

impl ViewKind {
    pub const ALL: [ViewKind; 5] = [Self::Machine, Self::Picture, Self::Table, Self::Calls, Self::Writes];

    pub fn name(self) -> &'static str {
        match self {
            Self::Machine => "Machine",
            Self::Picture => "Picture",
            Self::Table => "Table",
            Self::Calls => "Calls",
            Self::Writes => "Writes",
        }
    }

    /// A letter of its name. `C` is taken, for continuing in reverse.
    pub const fn key(self) -> char {
        match self {
            Self::Machine => 'M',
            Self::Picture => 'P',
            Self::Table => 'T',
            Self::Calls => 'a',
            Self::Writes => 'W',
        }
    }
}
