//! The screens that are not a debugger's.

mod quiz;
mod small;
mod start;

pub use quiz::quiz;
pub use small::small_window_note;
pub use start::start_screen;
