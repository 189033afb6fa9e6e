//! What pidbg says about its own command line, all made from the arguments.

mod completions;
mod man;

pub use self::completions::completions;
pub use self::man::man;
