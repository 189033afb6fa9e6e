//! The state, the quadruples that change it, and the fast path.

pub mod builtins;
pub mod fast;
pub mod scanf;
pub mod step;
