//! The state, the rules that define the machine, and the fast path.

mod advance;
mod collector;
mod evaluate;
mod fast;
mod fault;
mod heap;
mod limits;
mod paged;
mod state;
mod step;
mod value;

pub use advance::Returned;
pub use evaluate::{Evaluated, Refusal, Unevaluated};
pub use fast::FastPath;
pub use fault::Fault;
pub use state::{Activation, State};
pub use value::{Closure, Location, Value, Word};
