use super::location::Location;
use crate::machine::ArithmeticError;

/// Why no rule applies. The details are in the state, which it leaves whole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Finished,
    Undeclared,
    WrongOperands,
    NotABoolean,
    Arithmetic(ArithmeticError),
    NotAVariable,
    NotAPointer,
    Dangling(Location),
    NotAProcedure,
    WrongArgumentCount,
    ProcedureAsValue,
    NotAList,
    NotAnIndex,
    OutOfRange,
    /// `#ENDAPPLY` is on top of C.
    NoResult,
    TooManyCalls,
    TooManyCells,
}
