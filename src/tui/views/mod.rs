//! The views that take the place of the machine's panes. They say what to show, and `draw` paints it.

mod calls;
pub mod picture;
mod sheet;
mod table;
mod writes;

pub use calls::CallsView;
pub use sheet::{Line, Place, Sheet, SheetView};
pub use table::TableView;
pub use writes::WritesView;
