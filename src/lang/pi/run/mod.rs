//! The state, the rules that are its definition, and the fast path that must agree with them.

mod advance;
mod environment;
mod evaluate;
mod fast;
mod fault;
mod list;
mod location;
mod state;
mod step;
mod store;
mod value;
mod writes;

pub use environment::Binding;
pub use evaluate::{Evaluation, Place, QueryFault};
pub use fast::FastPath;
pub use fault::Fault;
pub use list::{Element, List, Token};
pub use location::Location;
pub use state::State;
pub use store::Cell;
pub use value::{FrameId, Value, address, element, operate, truth};
