//! States and steps as words, panes and notation.

mod explain;
mod fields;
pub mod inspect;
pub mod listing;
mod mistakes;
mod notation;
pub mod panes;
pub mod questions;
mod quiz;
mod spots;
mod stuck;
mod violations;

use crate::lang::ezl::check::EzlProgram;
use crate::lang::ezl::check::code::Quad;
use crate::lang::ezl::check::scopes::VariableId;
use crate::lang::ezl::run::{Position, State};
use crate::source::Span;

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub program: &'a EzlProgram,
    pub state: &'a State,
}

impl<'a> View<'a> {
    /// `None` once finished.
    pub fn quad(self) -> Option<Quad> {
        Some(self.program.code.quad(self.state.pc)).filter(|quad| !matches!(quad, Quad::Halt))
    }

    fn span(self) -> Span {
        self.program.code.origin(self.state.pc).span
    }

    fn here(self) -> Position {
        self.state.position(0)
    }

    /// The variables in scope in a call, in order of declaration.
    fn locals(self, at: Position) -> impl DoubleEndedIterator<Item = VariableId> + use<'a> {
        let EzlProgram { symbols, code, .. } = self.program;
        let all = at.frame.into_iter().flat_map(|frame| symbols.written(Some(frame.function)));
        all.filter(move |&id| code.layouts[id].scope.contains(&at.pc))
    }

    fn globals(self) -> impl DoubleEndedIterator<Item = VariableId> + use<'a> {
        self.program.symbols.written(None)
    }

    fn function_name(self, level: usize) -> Option<&'a str> {
        Some(&self.program.symbols.functions[self.state.frames.peek(level)?.function].name)
    }
}
