//! The state, the rules that define the machine, and the fast path.

mod advance;
mod evaluate;
mod fast;
mod fault;
mod state;
mod step;

pub use evaluate::Unevaluated;
pub use fault::Fault;
pub use state::{Outermost, State, cell_id, location};
pub use step::operate;
