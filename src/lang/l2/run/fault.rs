//! Why a step cannot happen.

use crate::machine::{ArithmeticError, InputOffset};

#[derive(Debug, PartialEq)]
pub enum Fault {
    /// An operand is not what the axiom needs, which the type checker would have caught.
    IllTyped,
    Arithmetic(ArithmeticError),
    TooManyCells,
    /// No integer is at this place in the input.
    Input(InputOffset),
    Finished,
}
