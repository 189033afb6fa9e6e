//! The docs are true of the product and of its code.

mod docs;
mod imports;
mod layers;
