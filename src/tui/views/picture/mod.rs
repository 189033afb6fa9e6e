//! Memory as boxes and arrows: a band for each call, and the cells that have no name after them.
//!
//! `figure` reads an item into slots, `scene` finds the items, `arrange` places their `outline`s on a
//! `canvas`, with `blocks` and `heap` for the nameless ones, and `arrows` joins them.

mod arrange;
mod arrows;
mod blocks;
mod canvas;
mod figure;
mod heap;
mod outline;
mod scene;

pub use arrange::{Drawing, Picture, PlacedFigure};
pub use canvas::{Canvas, Ink};
