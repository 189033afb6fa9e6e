//! What a format of `pidbg trace` must do.

use super::state::State;

pub trait StateWriter {
    fn prologue(&self, _file_name: &str) -> String {
        String::new()
    }

    /// `printed` is what the next step writes.
    fn state(&self, state: &State, printed: &str) -> String;

    fn epilogue(&self) -> &'static str {
        ""
    }

    /// A derivation repeats the term at every level, so it is made only for a format that draws it.
    fn draws_derivations(&self) -> bool {
        false
    }
}
