//! Where things are on the screen. Drawing and the mouse both ask here, so they agree.

mod areas;
pub mod columns;
mod geometry;
mod scroll;
mod timeline;

pub use areas::{Areas, Extra, ExtraRequirement, Focus, Need, PaneArea, Requirements};
pub use geometry::{LEAST_SIZE, after, bottom_edge, gutter_width, inside, is_too_small, padded, top_edge};
pub use scroll::{Scroll, Shift};
pub use timeline::Timeline;
