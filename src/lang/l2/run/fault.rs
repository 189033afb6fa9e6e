//! Why a step cannot happen.

use crate::lang::l2::check::FunctionId;
use crate::machine::{ArithmeticError, InputOffset};

#[derive(Debug, PartialEq)]
pub enum Fault {
    /// The whole term is a value.
    Finished,
    /// The whole term is `raise`.
    Uncaught,
    /// An operand is not what the axiom needs, which the type checker would have caught.
    IllTyped,
    Arithmetic(ArithmeticError),
    TooManyCells,
    TooManyDigits,
    TooManyCalls(FunctionId),
    /// No integer is at this place in the input.
    Input(InputOffset),
}
