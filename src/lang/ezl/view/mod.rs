//! States and steps as words, panes and notation.

pub mod explain;
pub mod fields;
pub mod listing;
pub mod panes;
