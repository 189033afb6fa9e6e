//! The state, the quadruples that change it, and the fast path that must agree with them.

mod advance;
mod cells;
mod evaluate;
mod fast;
mod fault;
mod library;
mod memory;
mod state;
mod step;

pub use advance::advance;
pub use cells::{Owner, Serial};
pub use evaluate::Sight;
pub use fast::{Condition, FastPath};
pub use fault::{Access, Expected, Fault, Violation};
pub use memory::Object;
pub use state::{Position, State};
