//! Where things are on the screen. Drawing and the mouse both ask here, so they agree.

mod areas;
pub mod columns;
mod focus;
mod geometry;
mod scroll;
mod share;
mod timeline;
pub mod wrap;

pub use areas::{Areas, Demand, PaneArea, Requirements, Stage};
pub use focus::{Extra, Focus, ViewKind};
pub use geometry::{
    LEAST_SIZE, after, bottom_edge, gutter_width, inside, is_too_small, padded, saturated, top_edge,
};
pub use scroll::{Scroll, Shift};
pub use share::{Claim, share};
pub use timeline::Timeline;
