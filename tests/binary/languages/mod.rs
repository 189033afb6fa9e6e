//! What programs do, in each language.

mod against_gcc;
mod c;
mod cases;
mod imp;
mod input;
mod l2;
mod limits;
