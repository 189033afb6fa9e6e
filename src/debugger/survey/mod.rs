//! What happened over a stretch of the run: writes, calls, or the rows of a desk check.
//!
//! Nothing is recorded while a program runs. A [`Survey`] replays the stretch around one state with
//! traps set, a slice at a time, and forgets what falls far from that state.

mod calls;
mod columns;
mod reader;
mod table;
mod window;
mod writes;

pub use calls::{CallReader, CallRecord, call_records, latest_calls};
pub use columns::{Columns, value_of};
pub use reader::{Listed, Reader};
pub use table::{DeskCheck, TableReader, TableRow};
pub use window::Survey;
pub use writes::{WriteReader, WriteRecord, latest_writes};
