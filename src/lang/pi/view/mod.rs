//! States and steps as words, panes and notation.

mod explain;
mod fields;
mod formal;
mod mistakes;
pub mod notation;
pub mod panes;
mod stuck;
mod values;

use super::check::PiProgram;
use super::run::State;

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub program: &'a PiProgram,
    pub state: &'a State,
}
