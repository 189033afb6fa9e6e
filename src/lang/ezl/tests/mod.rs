//! The fast path against single steps, and the variables as a tree.

mod fast;
mod inspect;
