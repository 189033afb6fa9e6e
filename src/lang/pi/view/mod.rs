//! States and steps as words, panes and notation.

mod explain;
mod fields;
mod formal;
pub mod inspect;
mod mistakes;
pub mod notation;
pub mod panes;
mod quiz;
mod stuck;
mod stuck_lists;
mod values;

pub use stuck::kind_of;

use super::check::PiProgram;
use super::run::State;

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub program: &'a PiProgram,
    pub state: &'a State,
}
